import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';

/** Markup that holds a box of the class `scroll`. Many browsers hide their scroll bars, so a line says when there is more. */
export function Scrolling({ html }: { html: string }): VNode {
  const [outer, [more, setMore]] = [useRef<HTMLDivElement>(null), useState('')];
  useLayoutEffect(() => {
    const box = outer.current!.querySelector('.scroll')!;
    const observer = new ResizeObserver(() => {
      const ways = [
        box.scrollWidth > box.clientWidth + 1 && 'sideways →',
        box.scrollHeight > box.clientHeight + 1 && 'down ↓',
      ];
      setMore(ways.filter(Boolean).join(' and '));
    });
    observer.observe(box);
    return () => observer.disconnect();
  }, [html]);
  return (
    <>
      {more && <p class="more">There is more: scroll {more}</p>}
      <div ref={outer} dangerouslySetInnerHTML={{ __html: html }} />
    </>
  );
}
