import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { Remarks } from '../market/read/remarks.js';
import { builtFile } from '../node/built-files.js';
import { printable } from '../report/forms/text.js';
import type { Observer } from '../solver/run.js';

export const EXIT = { done: 0, other: 1, badInput: 2, infeasible: 3 } as const;

const controller = new AbortController();
export const interruption = controller.signal;

/** npm and npx pass on a Ctrl-C that the terminal has already delivered. One within this many milliseconds is that echo. */
const ECHO = 500;

let stoppedAt = 0;

function stop(): void {
  if (interruption.aborted) return;
  stoppedAt = performance.now();
  inform('Stopping. Press Ctrl-C again to quit at once.');
  controller.abort();
}

/** Takes over Ctrl-C: the first one asks the work to stop and show what it has. The second ends the process. */
export function interruptible(): AbortSignal {
  if (process.listenerCount('SIGINT') > 0) return interruption;
  for (const name of ['SIGINT', 'SIGTERM'] as const) {
    process.on(name, () =>
      interruption.aborted && performance.now() - stoppedAt > ECHO ? process.exit(EXIT.other) : stop(),
    );
  }
  // Once it has started, this thread hears Ctrl-C in place of the handler above.
  const watch = new Worker(builtFile('cli/interrupt-watch.js'), { workerData: { echo: ECHO }, execArgv: [] });
  watch.on('message', (wish) => (wish === 'quit' ? process.exit(EXIT.other) : stop())).unref();
  return interruption;
}

/** Milliseconds between updates of the progress on a terminal, and between lines of it in a log. */
const [REDRAW, LOG_LINE] = [50, 10_000];
let shownAt = process.stderr.isTTY ? -Infinity : 0;
let drawn = false;

/** Shows progress on standard error: on a terminal as one line that is rewritten, in a log as a line now and then. */
export function showProgress(text: string): void {
  const { isTTY, columns } = process.stderr;
  if (performance.now() - shownAt < (isTTY ? REDRAW : LOG_LINE)) return;
  [shownAt, drawn] = [performance.now(), isTTY];
  process.stderr.write(isTTY ? `\r${printable(text).slice(0, (columns || 80) - 1)}\x1b[K` : `${printable(text)}\n`);
}

export const stepProgress: Observer = ({ seconds, ...figures }, best) => {
  const shown = Object.entries({ ...(best !== null && { best }), ...figures }).map(
    ([name, value]) => `${name} ${Number(value.toPrecision(6))}`,
  );
  showProgress(`${seconds.toFixed(1)} s  ${shown.join('  ')}`);
};

export function countProgress(done: number, total: number, label: string): void {
  showProgress(`[${done}/${total}] ${label}`);
}

function clearProgress(): void {
  if (!drawn) return;
  process.stderr.write('\r\x1b[K');
  [shownAt, drawn] = [-Infinity, false];
}

export function inform(message: string): void {
  clearProgress();
  process.stderr.write(`${printable(message)}\n`);
}

export function warn(message: string): void {
  inform(`warning: ${message}`);
}

/** Warns of the flags and the files of a command, and keeps the warnings for its result. */
export const remarks = new Remarks(warn);

export function print(text: string): void {
  clearProgress();
  process.stdout.write(text);
}

/** Prints a long text piece by piece. It waits for a slow reader, so that the text is never whole in memory. */
export async function printChunks(chunks: Iterable<string>): Promise<void> {
  clearProgress();
  for (const chunk of chunks) if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
}
