import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../core/errors.js';
import type { Picture } from '../tasks/sheet.js';
import { inTurn } from './pools.js';

/** A chart is drawn again when its box has changed by this many pixels. */
const STEP = 20;

/** A chart at the width of its box. The last drawing stays until the next is ready. */
export function Chart({ title, json }: Picture): VNode {
  const box = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const [failure, setFailure] = useState('');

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
      (error) => setFailure(`This chart could not be drawn. ${messageOf(error)}`),
    );
  }, [json, width]);

  return (
    <>
      {failure && <p class="notice failure">{failure}</p>}
      <div ref={box} class="chart" role="img" aria-label={title} />
    </>
  );
}
