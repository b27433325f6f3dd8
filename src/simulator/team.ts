import { range } from '../core/arrays.js';
import { host } from '../core/host.js';
import type { Pointer } from '../core/kernel.js';

/** A pass is cut into this many shares at any thread count, so that its sums always add up in the same order. */
export const SHARES = 16;
export const MOST_OPERATIONS = 128;

/** The start of the shared memory: control words, the operations' records, and four sums for each share and operation. */
const CONTROL = 1024;
export const PROGRAM = CONTROL + 128;
export const SUMS = PROGRAM + 128 * MOST_OPERATIONS;
export const SUMS_PER_SHARE = 32 * MOST_OPERATIONS;

const [PASS, NEXT_SHARE, DONE, OPERATIONS, BLOCKS] = [0, 1, 2, 3, 4];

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

function takeShares(control: Int32Array, runBlocks: RunBlocks): void {
  for (let share; (share = Atomics.add(control, NEXT_SHARE, 1)) < SHARES;) {
    const each = control[BLOCKS] / SHARES;
    runBlocks(
      PROGRAM,
      control[OPERATIONS],
      control[BLOCKS],
      share * each,
      (share + 1) * each,
      SUMS + share * SUMS_PER_SHARE,
    );
    if (Atomics.add(control, DONE, 1) === SHARES - 1) Atomics.notify(control, DONE);
  }
}

/** The life of a helping thread. */
export function help(kernel: WebAssembly.Module, memory: WebAssembly.Memory): never {
  const control = controlWords(memory);
  const runBlocks = instantiate(kernel, memory).runBlocks as RunBlocks;
  for (;;) {
    const pass = Atomics.load(control, PASS);
    takeShares(control, runBlocks);
    Atomics.wait(control, PASS, pass);
  }
}

/** Threads that share a pass over one state. The caller works too, so nothing waits for a helper to start. */
export class Team {
  private readonly control: Int32Array;
  private readonly stops: (() => void)[];

  constructor(
    memory: WebAssembly.Memory,
    private readonly runBlocks: RunBlocks,
    threads: number,
  ) {
    this.control = controlWords(memory);
    this.control[NEXT_SHARE] = SHARES;
    this.stops = range(Math.min(threads, SHARES) - 1).flatMap(() => host().startStatevectorHelper?.(memory) ?? []);
  }

  /** `blocks` is a multiple of SHARES. */
  run(operations: number, blocks: number): void {
    const { control } = this;
    control[OPERATIONS] = operations;
    control[BLOCKS] = blocks;
    Atomics.store(control, DONE, 0);
    Atomics.store(control, NEXT_SHARE, 0);
    Atomics.add(control, PASS, 1);
    Atomics.notify(control, PASS);
    takeShares(control, this.runBlocks);
    for (let done; (done = Atomics.load(control, DONE)) < SHARES;) Atomics.wait(control, DONE, done);
  }

  close(): void {
    for (const stop of this.stops) stop();
  }
}
