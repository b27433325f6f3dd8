import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Picture } from '../tasks/sheet.js';
import { toFailure } from '../workers/protocol.js';
import { inTurn } from './pools.js';

/** A chart is drawn again when its box has changed by this many pixels. */
const STEP = 20;

/** A chart at the width of its box. The last drawing stays until the next is ready. */
export function Chart({ picture }: { picture: Picture }): VNode {
  const { title, json } = picture;
  const box = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const [failure, setFailure] = useState('');
  const failed = useRef(false);
  failed.current ||= failure !== '';

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(STEP * Math.floor(contentRect.width / STEP)));
    observer.observe(box.current!);
    return () => observer.disconnect();
  }, []);

  // A chart holds one place in the queue, and is drawn as it stands when its turn comes.
  const wanted = useRef<{ json: string; width: number } | undefined>(undefined);
  useEffect(() => {
    if (width === 0) return;
    const isQueued = wanted.current !== undefined;
    wanted.current = { json, width };
    if (isQueued) return;
    inTurn(async (worker) => {
      const input = wanted.current!;
      wanted.current = undefined;
      const svg = box.current && (await worker.run('draw', input));
      // Vega escapes the text in what it draws.
      if (box.current) box.current.innerHTML = svg!;
    }).then(
      () => setFailure(''),
      (error) => setFailure(`This chart could not be drawn. ${toFailure(error).message}`),
    );
    // A chart that failed is tried again with each new result.
  }, [json, width, failed.current && picture]);

  return (
    <>
      {failure && <p class="notice failure">{failure}</p>}
      <div ref={box} class="chart" role="img" aria-label={title} />
    </>
  );
}
