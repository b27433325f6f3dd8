// What the methods that flip bits share. A read is one independent run from random bits.
import { quantile, range } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import type { Problem } from '../../problems/problem.js';
import type { Encoding } from '../../qubo/encode.js';
import { quboUnit } from '../../qubo/energy-unit.js';
import type { Qubo } from '../../qubo/qubo.js';
import type { EncodeInTime } from '../../solver/encode-in-time.js';
import type { Run } from '../../solver/run.js';
import { CHUNKS, FREEZING, OFFERS } from './defaults.js';

export interface Read<Options> {
  problem: Problem;
  run: Run;
  options: Options;
  /** The QUBO at the derived penalties, and the way to one at others. */
  encoding: Encoding;
  encode: EncodeInTime;
  /** Counted from 1. */
  number: number;
  random: Random;
  /** The read lasts this many sweeps, each of which tries every bit once; or else this many seconds. */
  length: { sweeps: number } | { seconds: number };
}

/** The tries of a bit in a read, and the time that they took. */
export interface Tally {
  flipAttempts: number;
  flipSeconds: number;
}

/** A finished read. Its sample is the string on which its schedule ended, before any rescue. */
export interface ReadOutcome extends Tally {
  sample: Uint8Array;
}

/** Takes a read through its length, a few sweeps at a time. */
export class Pace implements Tally {
  flipAttempts = 0;
  flipSeconds = 0;
  sweeps = 0;
  private readonly began: number;
  private chunk: number;

  constructor(
    private readonly read: Pick<Read<unknown>, 'run' | 'length'>,
    private readonly bits: number,
  ) {
    this.began = read.run.seconds;
    this.chunk = 'sweeps' in read.length ? this.chunkFor(read.length.sweeps / OFFERS) : 1;
  }

  private chunkFor(wanted: number): number {
    return Math.max(1, Math.floor(Math.min(CHUNKS.attempts / this.bits, wanted)));
  }

  outcome(sample: Uint8Array): ReadOutcome {
    return { flipAttempts: this.flipAttempts, flipSeconds: this.flipSeconds, sample };
  }

  /** From 0 at the start to 1 at the end. */
  get progress(): number {
    const { length, run } = this.read;
    if ('sweeps' in length) return this.sweeps / length.sweeps;
    return length.seconds > 0 ? (run.seconds - this.began) / length.seconds : 1;
  }

  /** Has `work` do some sweeps. By the clock, their number adapts so that they take a few milliseconds at most. */
  sweep(work: (sweeps: number) => void, sweeps = this.chunk): void {
    const { run, length } = this.read;
    const before = run.seconds;
    work(sweeps);
    const taken = run.seconds - before;
    this.sweeps += sweeps;
    this.flipAttempts += sweeps * this.bits;
    this.flipSeconds += taken;
    if ('seconds' in length)
      this.chunk = this.chunkFor(
        sweeps * Math.min(2, Math.min(CHUNKS.seconds, length.seconds / CHUNKS.fewest) / taken),
      );
  }

  /** Has `work` do so many sweeps, a few at a time, unless the run stops first. */
  async sweepFor(count: number, work: (sweeps: number) => void): Promise<void> {
    const end = this.sweeps + count;
    while (this.sweeps < end && !(await this.read.run.shouldStop()))
      this.sweep(work, Math.min(this.chunk, end - this.sweeps));
  }
}

/** For a bare QUBO: the size of a typical move, and a temperature at which even the smallest ones freeze. */
export function quboTemperatures(qubo: Qubo): { unit: number; frozen: number } {
  const unit = quboUnit(qubo);
  const sizes = [qubo.linear, qubo.pairs.value].flatMap((values) => {
    const stride = Math.ceil(values.length / FREEZING.sample);
    const sample = range(Math.floor(values.length / stride)).map((k) => Math.abs(values[k * stride]));
    return sample.some(Boolean) ? [quantile(sample.filter(Boolean), FREEZING.quantile)] : [];
  });
  return { unit, frozen: Math.max(FREEZING.lowest * unit, Math.min(unit / FREEZING.below, ...sizes) / FREEZING.below) };
}
