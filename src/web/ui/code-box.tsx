import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import { FailureNotice } from './messages.js';
import { useLoaded } from './use-job.js';

interface Props {
  code: string;
  faultyLine?: number;
  /** If the editor did not load, it is tried again when this changes. */
  attempt: unknown;
  onChange(code: string): void;
}

let failures = 0;

/** A browser remembers an address that failed to load, so each further try has its own. */
const loadEditor = (): Promise<typeof import('./editor.js')> =>
  import(new URL(`editor.js${failures > 0 ? `?${failures}` : ''}`, import.meta.url).href).catch((error: unknown) => {
    failures++;
    throw error;
  });

export function CodeBox({ code, faultyLine, attempt, onChange }: Props): VNode {
  const box = useRef<HTMLDivElement>(null);
  const { loaded: editor, failure } = useLoaded(
    async () => (await loadEditor()).openEditor(box.current!, code, onChange),
    attempt,
  );
  useEffect(() => editor?.close, [editor]);
  useLayoutEffect(() => editor?.setText(code), [editor, code]);
  useEffect(() => editor?.markLine(faultyLine), [editor, faultyLine]);
  return (
    <>
      {failure && <FailureNotice failure={failure} />}
      <div class="editor" ref={box} />
    </>
  );
}
