import { once } from 'node:events';
import { printable } from '../report/text.js';

export const EXIT = { done: 0, other: 1, badInput: 2, infeasible: 3 } as const;

const controller = new AbortController();
export const interruption = controller.signal;

/** From here on, the first Ctrl-C asks the work to stop and show what it has. The second ends the process. */
export function interruptible(): AbortSignal {
  for (const name of ['SIGINT', 'SIGTERM'] as const) {
    if (process.listenerCount(name) > 0) continue;
    let first = 0;
    process.on(name, () => {
      // npm and npx pass on a Ctrl-C that the terminal has already delivered, which is not a second one.
      if (interruption.aborted && performance.now() - first > 500) process.exit(EXIT.other);
      if (interruption.aborted) return;
      first = performance.now();
      inform('Stopping. Press Ctrl-C again to quit at once.');
      controller.abort();
    });
  }
  return interruption;
}

let shownAt = -Infinity;

/** One line on a terminal, rewritten in place; nothing elsewhere. */
export function showProgress(text: string): void {
  if (!process.stderr.isTTY || performance.now() - shownAt < 50) return;
  shownAt = performance.now();
  process.stderr.write(`\r${printable(text).slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
}

export function countProgress(done: number, total: number, label: string): void {
  showProgress(`[${done}/${total}] ${label}`);
}

function clearProgress(): void {
  if (shownAt > -Infinity) process.stderr.write('\r\x1b[K');
  shownAt = -Infinity;
}

export function inform(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}

export function warn(message: string): void {
  inform(`warning: ${message}`);
}

export function print(text: string): void {
  clearProgress();
  process.stdout.write(text);
}

/** Waits for a slow reader, so that a long text is never held whole. */
export async function printChunks(chunks: Iterable<string>): Promise<void> {
  for (const chunk of chunks) if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
}
