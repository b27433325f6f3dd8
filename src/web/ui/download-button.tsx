import type { VNode } from 'preact';
import type { Download } from '../tasks/sheet.js';

export function save(file: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: file }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function DownloadButton({ label, file, content }: Download): VNode {
  return (
    <button type="button" class="download" onClick={() => save(file, content)}>
      {label}
    </button>
  );
}
