// A thread that listens for Ctrl-C. A handler on the main thread runs only when its event loop turns, so it could not end
// a command that is stuck in a loop. Signals do not reach threads, but they do break a script run with `breakOnSigint`.
import { performance } from 'node:perf_hooks';
import { runInNewContext } from 'node:vm';
import { parentPort, workerData } from 'node:worker_threads';

/** Milliseconds that the main thread gets to end the process by itself. */
const GRACE = 200;

const { echo }: { echo: number } = workerData;
const sleep = (milliseconds: number): unknown =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

function untilInterrupted(work: () => void): void {
  try {
    runInNewContext('work()', { work }, { breakOnSigint: true });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
  }
}

let [first, last] = [Infinity, -Infinity];
function passOn(): void {
  last = performance.now();
  first = Math.min(first, last);
  parentPort!.postMessage(last - first > echo ? 'quit' : 'stop');
}

function listen(): void {
  while (last - first <= echo) {
    untilInterrupted(() => sleep(Infinity));
    passOn();
  }
  sleep(GRACE);
}

// Outside any such script, Ctrl-C kills the process. The outer ones cover the moments between two waits.
untilInterrupted(() => {
  while (last - first <= echo) untilInterrupted(listen);
});
process.kill(process.pid, 'SIGINT');
