import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

/** Copies what `text` gives at the time of the click. Where the browser forbids that, it shows the text to copy by hand. */
export function CopyButton({ label, text }: { label: string; text(): string }): VNode {
  const [isCopied, setCopied] = useState(false);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text());
      setCopied(true);
      setTimeout(() => setCopied(false), 1500);
    } catch {
      prompt('Copy this:', text());
    }
  };
  return (
    <button type="button" onClick={copy} aria-live="polite">
      {isCopied ? 'Copied' : label}
    </button>
  );
}
