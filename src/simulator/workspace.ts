import { host } from '../core/host.js';
import type { Pointer } from '../core/kernel.js';
import {
  instantiate,
  MOST_OPERATIONS,
  PROGRAM,
  RECORD_BYTES,
  RECORD_VALUES_OFFSET,
  CHUNKS,
  CHUNK_SUMS_BYTES,
  SUMS,
  SUMS_PER_OPERATION,
  Team,
  type RunBlocks,
} from './team.js';

/** The kinds of operation, in the order of Kind in assembly/statevector/index.ts. */
// prettier-ignore
const KINDS = [
  'clear', 'realPair', 'realScalarPair', 'realQuad', 'complexPair', 'tripleTurn', 'productDiagonal',
  'realOverlap', 'realScalarOverlap', 'realQuadOverlap', 'complexOverlap',
  'gather', 'phase', 'phaseOverlap', 'weightByEnergy',
  'realListed', 'interleave', 'realListedUndo', 'complexListed', 'complexListedOverlap',
] as const;

/** One loop over a state. assembly/statevector/operation.ts describes the fields. */
export interface Operation {
  kind: (typeof KINDS)[number];
  iterations: number;
  state: Pointer;
  other?: Pointer;
  fixedBits?: number;
  first?: number;
  second?: number;
  values?: readonly number[];
  /** Called with the operation's sums once it has run. */
  then?: (sums: number[]) => void;
}

interface Exports {
  runBlocks: RunBlocks;
  fillEnergies(energies: Pointer, qubits: number, couplings: Pointer, offset: number): void;
  listEnergies(energies: Pointer, qubits: number, couplings: Pointer, offset: number): void;
  energyQuantile(
    state: Pointer,
    energies: Pointer,
    count: number,
    complex: number,
    alpha: number,
    low: number,
    high: number,
    bins: Pointer,
  ): number;
  sample(state: Pointer, count: number, complex: number, uniforms: Pointer, shots: number): void;
  startSubspace(labels: Pointer, slots: Pointer, slotBits: number, capacity: number, start: number): void;
  link(mask: number, first: number, second: number, diagonal: number, pairs: Pointer): number;
  basisState(position: number): number;
  positionOf(state: number): number;
  reached: WebAssembly.Global;
}

const PAGE = 65536;

/** The statevector kernel with its memory. Pages cost nothing until they are touched. */
export class Workspace {
  readonly call: Exports;
  private readonly memory = new WebAssembly.Memory({ initial: 4, maximum: 65536, shared: true });
  private readonly team: Team;
  private readonly words = new Uint32Array(this.memory.buffer);
  private readonly values = new Float64Array(this.memory.buffer);
  private used = SUMS + CHUNKS * CHUNK_SUMS_BYTES;
  private queued: Operation[] = [];
  private blocks = 1;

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

  /**
   * Adds an operation to the next pass. A pass runs all its operations on one block of the state before the next, so an
   * operation that shares a pass must stay within its block.
   */
  queue(operation: Operation, blocks = 1): void {
    if (blocks !== this.blocks || this.queued.length === MOST_OPERATIONS) this.flush();
    const { kind, iterations, state, other = 0, fixedBits = 0, first = 0, second = 0, values } = operation;
    const record = PROGRAM + RECORD_BYTES * this.queued.length;
    this.words.set([KINDS.indexOf(kind), state, other, fixedBits, first, second, iterations], record / 4);
    if (values) this.values.set(values, (record + RECORD_VALUES_OFFSET) / 8);
    this.queued.push(operation);
    this.blocks = blocks;
  }

  /** Runs the queued operations as one pass. */
  flush(): void {
    const { queued, blocks, values } = this;
    if (queued.length === 0) return;
    const chunks = blocks < CHUNKS ? 1 : CHUNKS;
    if (chunks === 1) this.call.runBlocks(PROGRAM, queued.length, blocks, 0, blocks, SUMS);
    else this.team.run(queued.length, blocks);
    this.queued = [];
    queued.forEach(({ then }, k) => {
      if (!then) return;
      const sums = new Array<number>(SUMS_PER_OPERATION).fill(0);
      for (let chunk = 0; chunk < chunks; chunk++)
        for (let j = 0; j < SUMS_PER_OPERATION; j++)
          sums[j] += values[(SUMS + chunk * CHUNK_SUMS_BYTES) / 8 + SUMS_PER_OPERATION * k + j];
      then(sums);
    });
  }

  close(): void {
    this.team.close();
  }
}
