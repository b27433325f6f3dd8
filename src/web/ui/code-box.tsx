import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { Editor } from './editor.js';
import { useJob } from './use-job.js';

interface Props {
  /** The text that the editor opens with. From then on the editor owns it. */
  code: string;
  faultyLine?: number;
  onChange(code: string): void;
}

export function CodeBox({ code, faultyLine, onChange }: Props): VNode {
  const box = useRef<HTMLDivElement>(null);
  const { output: editor, failure, start } = useJob<Editor>();
  useEffect(() => start('', async () => (await import('./editor.js')).openEditor(box.current!, code, onChange)), []);
  useEffect(() => editor?.close, [editor]);
  useEffect(() => editor?.markLine(faultyLine), [editor, faultyLine]);
  return (
    <>
      {failure && (
        <p class="notice failure">
          The editor did not load. Check that the page’s server is still running, and reload.
        </p>
      )}
      <div class="editor" ref={box} />
    </>
  );
}
