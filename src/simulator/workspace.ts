import { host } from '../core/host.js';
import type { Pointer } from '../core/kernel.js';
import { instantiate, MOST_OPERATIONS, PROGRAM, SHARES, SUMS, SUMS_PER_SHARE, Team, type RunBlocks } from './team.js';

/** The operations of assembly/statevector, in the order of their numbers. */
// prettier-ignore
const KINDS = [
  'clear', 'realPair', 'realScalarPair', 'realQuad', 'complexPair',
  'realOverlap', 'realScalarOverlap', 'realQuadOverlap', 'complexOverlap',
  'gather', 'phase', 'phaseOverlap', 'weigh',
  'realListed', 'interleave', 'realListedUndo', 'complexListed', 'complexListedOverlap',
] as const;

/** One loop over a state; assembly/statevector/operation.ts says what each kind makes of the fields. */
export interface Operation {
  kind: (typeof KINDS)[number];
  turns: number;
  state: Pointer;
  other?: Pointer;
  held?: number;
  first?: number;
  second?: number;
  values?: readonly number[];
  /** Given the operation's four sums, once it has run. */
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
  private used = SUMS + SHARES * SUMS_PER_SHARE;
  private queued: Operation[] = [];
  private blocks = 1;

  constructor(threads: number) {
    this.call = instantiate(host().kernel('statevector'), this.memory) as unknown as Exports;
    this.team = new Team(this.memory, this.call.runBlocks, threads);
  }

  /** `keep` may say, once the room has been written, how few of the bytes were needed. */
  allocate(bytes: number, keep?: (pointer: Pointer) => number): Pointer {
    const pointer = this.used;
    const short = pointer + bytes + 64 - this.memory.buffer.byteLength;
    if (short > 0) this.memory.grow(Math.ceil(short / PAGE) + 16);
    this.used += 64 * Math.ceil((keep?.(pointer) ?? bytes) / 64);
    return pointer;
  }

  doubles(pointer: Pointer, length: number): Float64Array {
    return new Float64Array(this.memory.buffer, pointer, length);
  }

  offsets(pointer: Pointer, length: number): Uint32Array {
    return new Uint32Array(this.memory.buffer, pointer, length);
  }

  /** Operations that are queued with one count of `blocks` run block by block, so each must stay within its block. */
  queue(operation: Operation, blocks = 1): void {
    if (blocks !== this.blocks || this.queued.length === MOST_OPERATIONS) this.flush();
    const { kind, turns, state, other = 0, held = 0, first = 0, second = 0, values } = operation;
    const record = PROGRAM + 128 * this.queued.length;
    this.words.set([KINDS.indexOf(kind), state, other, held, first, second, turns], record / 4);
    if (values) this.values.set(values, record / 8 + 4);
    this.queued.push(operation);
    this.blocks = blocks;
  }

  flush(): void {
    const { queued, blocks, values } = this;
    if (queued.length === 0) return;
    const shares = blocks < SHARES ? 1 : SHARES;
    if (shares === 1) this.call.runBlocks(PROGRAM, queued.length, blocks, 0, blocks, SUMS);
    else this.team.run(queued.length, blocks);
    this.queued = [];
    queued.forEach(({ then }, k) => {
      if (!then) return;
      const sums = [0, 0, 0, 0];
      for (let share = 0; share < shares; share++)
        for (let j = 0; j < 4; j++) sums[j] += values[(SUMS + share * SUMS_PER_SHARE) / 8 + 4 * k + j];
      then(sums);
    });
  }

  close(): void {
    this.team.close();
  }
}
