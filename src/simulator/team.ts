// Splits a pass over a statevector among threads, which coordinate through atomic words in the shared memory.
import { range } from '../core/arrays.js';
import { host } from '../core/host.js';
import type { Pointer } from '../core/kernel.js';
import { MOST_ENTRIES, OPERATION, SUMS_PER_OPERATION } from './operation.js';
import type { Work } from '../core/work.js';

/** A pass is cut into this many chunks at any thread count, so that its sums always add up in the same order. */
export const CHUNKS = 16;
export const MOST_OPERATIONS = 128;

/** Addresses in the shared memory: the control words, the operations' records and entries, then sums[chunk][operation][k]. */
const CONTROL = 1024;
const CONTROL_BYTES = 128;
export const PROGRAM = CONTROL + CONTROL_BYTES;
export const ENTRIES = PROGRAM + OPERATION.bytes * MOST_OPERATIONS;
export const SUMS = ENTRIES + 8 * MOST_ENTRIES * MOST_OPERATIONS;
export const CHUNK_SUMS_BYTES = 8 * SUMS_PER_OPERATION * MOST_OPERATIONS;

/** The control words: passes begun, the next chunk to take, chunks finished, and this pass's two counts. */
const [PASS, NEXT_CHUNK, DONE, OPERATIONS, BLOCKS] = [0, 1, 2, 3, 4];

export type RunBlocks = (
  program: Pointer,
  operations: number,
  blocks: number,
  first: number,
  end: number,
  sums: Pointer,
) => void;

export function instantiate(kernel: WebAssembly.Module, memory: WebAssembly.Memory): WebAssembly.Exports {
  return new WebAssembly.Instance(kernel, { env: { memory } }).exports;
}

const controlWords = (memory: WebAssembly.Memory): Int32Array => new Int32Array(memory.buffer, CONTROL, 8);

/** Runs the next chunk of the pass, and says whether there was one. */
function takeChunk(control: Int32Array, runBlocks: RunBlocks): boolean {
  const chunk = Atomics.add(control, NEXT_CHUNK, 1);
  if (chunk >= CHUNKS) return false;
  const each = control[BLOCKS] / CHUNKS;
  const sums = SUMS + chunk * CHUNK_SUMS_BYTES;
  runBlocks(PROGRAM, control[OPERATIONS], control[BLOCKS], chunk * each, (chunk + 1) * each, sums);
  Atomics.add(control, DONE, 1);
  Atomics.notify(control, DONE);
  return true;
}

/** The main loop of an extra thread: it takes chunks of each pass, and sleeps until the next. */
export function help(kernel: WebAssembly.Module, memory: WebAssembly.Memory): never {
  const control = controlWords(memory);
  const runBlocks = instantiate(kernel, memory).runBlocks as RunBlocks;
  for (;;) {
    const pass = Atomics.load(control, PASS);
    while (takeChunk(control, runBlocks));
    Atomics.wait(control, PASS, pass);
  }
}

/** Threads that share a pass over one state. The calling thread works too, so no pass waits for another to start. */
export class Team {
  private readonly control: Int32Array;
  private readonly stops: (() => void)[];

  constructor(
    memory: WebAssembly.Memory,
    private readonly runBlocks: RunBlocks,
    threads: number,
  ) {
    this.control = controlWords(memory);
    this.control[NEXT_CHUNK] = CHUNKS;
    this.stops = range(Math.min(threads, CHUNKS) - 1).flatMap(() => host().startStatevectorHelper?.(memory) ?? []);
  }

  /** Runs the program as one pass, of about `nanoseconds` on one thread. `blocks` must be a multiple of CHUNKS. */
  *running(operations: number, blocks: number, nanoseconds: number): Work {
    const { control } = this;
    control[OPERATIONS] = operations;
    control[BLOCKS] = blocks;
    Atomics.store(control, DONE, 0);
    Atomics.store(control, NEXT_CHUNK, 0);
    Atomics.add(control, PASS, 1);
    Atomics.notify(control, PASS);
    try {
      do yield nanoseconds / CHUNKS;
      while (takeChunk(control, this.runBlocks));
    } finally {
      // If the pass is given up, no more chunks are handed out. Those that were must end before the memory is used again.
      const taken = Math.min(CHUNKS, Atomics.exchange(control, NEXT_CHUNK, CHUNKS));
      for (let done; (done = Atomics.load(control, DONE)) < taken;) Atomics.wait(control, DONE, done);
    }
  }

  close(): void {
    for (const stop of this.stops) stop();
  }
}
