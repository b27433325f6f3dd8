import { host } from '../core/host.js';
import type { Pointer } from '../core/kernel.js';
import { BLOCK_BYTES, MOST_CHUNK_NANOSECONDS, NANOSECONDS } from './defaults.js';
import { MOST_ENTRIES, SUMS_PER_OPERATION, writeOperation, type Operation } from './operation.js';
import {
  CHUNK_SUMS_BYTES,
  CHUNKS,
  ENTRIES,
  instantiate,
  MOST_OPERATIONS,
  PROGRAM,
  SUMS,
  Team,
  type RunBlocks,
} from './team.js';
import type { Work } from '../core/work.js';

/** assembly/statevector describes these. */
interface Exports {
  runBlocks: RunBlocks;
  shiftEnergies(target: Pointer, source: Pointer, count: number, shift: number): void;
  addEnergies(target: Pointer, source: Pointer, count: number): void;
  listEnergies(energies: Pointer, qubits: number, couplings: Pointer, offset: number, first: number, end: number): void;
  openBins(search: Pointer): number;
  fillBins(search: Pointer, first: number, end: number): void;
  narrowRange(search: Pointer): void;
  sample(state: Pointer, count: number, complex: number, uniforms: Pointer, shots: number): void;
  // prettier-ignore
  applyString(
    state: Pointer, out: Pointer, complex: number, isSubspace: number, flips: number, signs: number, ones: number,
    real: number, imaginary: number, first: number, end: number,
  ): number;
  startSubspace(labels: Pointer, slots: Pointer, slotBits: number, capacity: number, start: number): void;
  link(mask: number, first: number, second: number, diagonal: number, pairs: Pointer): number;
  basisState(position: number): number;
  positionOf(state: number): number;
  reached: WebAssembly.Global;
}

/** Operations that all run on one block of the state before any runs on the next. */
interface Pass {
  operations: Operation[];
  blocks: number;
  nanoseconds: number;
}

const PAGE = 65536;

/** Clearing may be the first touch of a page, gathering reads out of order, and a phase takes a sine and a cosine. */
const SLOW_KINDS: Operation['kind'][] = ['clear', 'gather', 'phase'];

const chunksOf = ({ blocks }: Pass): number => (blocks < CHUNKS ? 1 : CHUNKS);

/** The statevector kernel with its memory. Pages cost nothing until they are touched. */
export class Workspace {
  readonly call: Exports;
  private readonly memory = new WebAssembly.Memory({ initial: 4, maximum: 65536, shared: true });
  private readonly team: Team;
  private readonly program = this.view(PROGRAM);
  private readonly values = new Float64Array(this.memory.buffer);
  private used = SUMS + CHUNKS * CHUNK_SUMS_BYTES;
  /** The pass that takes more operations, and the ones before it that have yet to run. */
  private open: Pass | undefined;
  private ended: Pass[] = [];

  constructor(threads: number) {
    this.call = instantiate(host().kernel('statevector'), this.memory) as unknown as Exports;
    this.team = new Team(this.memory, this.call.runBlocks, threads);
  }

  /** Reserves up to `bytes`. If given, `fill` writes there and returns the bytes it used, and only those are kept. */
  allocate(bytes: number, fill?: (pointer: Pointer) => number): Pointer {
    const pointer = this.used;
    const short = pointer + bytes + 64 - this.memory.buffer.byteLength;
    if (short > 0) this.memory.grow(Math.ceil(short / PAGE) + 16);
    this.used += 64 * Math.ceil((fill?.(pointer) ?? bytes) / 64);
    return pointer;
  }

  doubles(pointer: Pointer, length: number): Float64Array {
    return new Float64Array(this.memory.buffer, pointer, length);
  }

  offsets(pointer: Pointer, length: number): Uint32Array {
    return new Uint32Array(this.memory.buffer, pointer, length);
  }

  /** The memory from `pointer` on, for a record's layout. */
  view(pointer: Pointer): DataView {
    return new DataView(this.memory.buffer, pointer);
  }

  /** Adds an operation to the open pass, or to a new one. An operation that shares a pass must stay within its block. */
  queue(operation: Operation, blocks = 1): void {
    if (blocks !== this.open?.blocks) this.endPass();
    const pass = (this.open ??= { operations: [], blocks, nanoseconds: 0 });
    const each = SLOW_KINDS.includes(operation.kind) ? NANOSECONDS.slowAmplitude : NANOSECONDS.amplitude;
    const loop = blocks > 1 ? ((blocks * BLOCK_BYTES) / 16) * each : operation.iterations * NANOSECONDS.lookup;
    pass.nanoseconds += NANOSECONDS.gate + loop;
    const isLong = pass.nanoseconds > chunksOf(pass) * MOST_CHUNK_NANOSECONDS;
    if (pass.operations.push(operation) === MOST_OPERATIONS || isLong) this.endPass();
  }

  endPass(): void {
    if (this.open) this.ended.push(this.open);
    this.open = undefined;
  }

  get hasEndedPasses(): boolean {
    return this.ended.length > 0;
  }

  /** Forgets the operations of work that was given up. */
  discard(): void {
    [this.open, this.ended] = [undefined, []];
  }

  *runningEnded(): Work {
    const { program, values } = this;
    for (const pass of this.ended.splice(0)) {
      const { operations, blocks, nanoseconds } = pass;
      operations.forEach((operation, k) => {
        const entries = ENTRIES + 8 * MOST_ENTRIES * k;
        writeOperation(program, k, operation, entries);
        if (operation.entries) values.set(operation.entries, entries / 8);
      });
      if (chunksOf(pass) > 1) yield* this.team.running(operations.length, blocks, nanoseconds);
      else {
        yield nanoseconds;
        this.call.runBlocks(PROGRAM, operations.length, blocks, 0, blocks, SUMS);
      }
      operations.forEach(({ then }, k) => then?.(this.sumsOf(k, chunksOf(pass))));
    }
  }

  /** Runs everything that is queued. */
  flushing(): Work {
    this.endPass();
    return this.runningEnded();
  }

  private sumsOf(operation: number, chunks: number): number[] {
    const sums = new Array<number>(SUMS_PER_OPERATION).fill(0);
    for (let chunk = 0; chunk < chunks; chunk++)
      for (let j = 0; j < SUMS_PER_OPERATION; j++)
        sums[j] += this.values[(SUMS + chunk * CHUNK_SUMS_BYTES) / 8 + SUMS_PER_OPERATION * operation + j];
    return sums;
  }

  close(): void {
    this.team.close();
  }
}
