import { range } from '../../core/arrays.js';
import { Kernel, type Pointer } from '../../core/kernel.js';
import type { Random } from '../../core/random.js';
import { registerBits, type Qubo } from '../../qubo/qubo.js';

interface Exports {
  seed(high: number, low: number): void;
  configure(model: Pointer, replicas: number): Pointer;
  signsOf(replica: number): Pointer;
  /** Without the QUBO's offset. */
  energyOf(replica: number): number;
  /** Brings the fields up to date, after a change of bits or coefficients. */
  reset(): void;
  anneal(temperature: number, sweeps: number): void;
  annealDigitally(temperature: number, steps: number, offsetStep: number): void;
  annealSlices(temperature: number, coupling: number, sweeps: number): void;
  searchBatch(target: Pointer, search: number, searchFlips: number, batchFlips: number): number;
}

function arraysOf(qubo: Qubo): (Float64Array | Int32Array)[] {
  const { linear, register, weight, squares, pairs, blocks } = qubo;
  const members = registerBits(qubo);
  const memberStart = new Int32Array(members.length + 1);
  members.forEach((bits, r) => (memberStart[r + 1] = memberStart[r] + bits.length));
  const sparse = [pairs, blocks].flatMap(({ start, column, value }) => [start, column, value]);
  return [linear, register, weight, squares, ...sparse, memberStart, Int32Array.from(members.flat())];
}

/** Bit strings on one QUBO, in the kernel assembly/flips. They start at random. */
export class Flips {
  readonly call: Exports;
  private readonly kernel = new Kernel<Exports>('flips');
  private readonly model: Pointer;
  private readonly best: Pointer;
  private readonly target: Pointer;
  /** The bytes that each of the model's arrays has room for. */
  private readonly room: number[] = [];

  constructor(
    private qubo: Qubo,
    private readonly replicas: number,
    private readonly random: Random,
  ) {
    const { call } = this.kernel;
    this.call = call;
    this.model = this.kernel.put(Int32Array.of(qubo.size, qubo.squares.length, ...arraysOf(qubo).map(() => 0)));
    this.target = call.allocate(8 * qubo.size);
    call.seed(random.word(), random.word());
    this.best = call.configure(this.model, replicas);
    this.use(qubo);
    this.scramble();
  }

  /** Changes the coefficients, and keeps the bits. */
  use(qubo: Qubo): void {
    const { kernel } = this;
    this.qubo = qubo;
    arraysOf(qubo).forEach((array, k) => {
      if (!(array.byteLength <= this.room[k])) {
        const pointer = kernel.call.allocate((this.room[k] = array.byteLength));
        kernel.ints(this.model, 3 + k)[2 + k] = pointer;
      }
      kernel.put(array, kernel.ints(this.model, 3 + k)[2 + k]);
    });
    this.call.reset();
  }

  scramble(): void {
    for (const replica of range(this.replicas)) {
      const signs = this.signs(this.call.signsOf(replica));
      for (let i = 0; i < signs.length; i++) signs[i] = 1 - 2 * this.random.below(2);
    }
    this.call.reset();
  }

  private signs(pointer: Pointer): Float64Array {
    return this.kernel.doubles(pointer, this.qubo.size);
  }

  private bitsAt(pointer: Pointer): Uint8Array {
    const signs = this.signs(pointer);
    return new Uint8Array(signs.length).map((_, i) => Number(signs[i] < 0));
  }

  bits(replica: number): Uint8Array {
    return this.bitsAt(this.call.signsOf(replica));
  }

  energy(replica: number): number {
    return this.qubo.offset + this.call.energyOf(replica);
  }

  /** One batch of the bulk search, and the best string on its way. */
  batch(
    target: Uint8Array,
    search: number,
    searchFlips: number,
    batchFlips: number,
  ): { bits: Uint8Array; energy: number } {
    const signs = this.signs(this.target);
    target.forEach((bit, i) => (signs[i] = 1 - 2 * bit));
    const energy = this.qubo.offset + this.call.searchBatch(this.target, search, searchFlips, batchFlips);
    return { bits: this.bitsAt(this.best), energy };
  }
}
