import { range } from '../../core/arrays.js';
import { Kernel, type Pointer } from '../../core/kernel.js';
import type { Random } from '../../core/random.js';
import { registerBits, type Qubo } from '../../qubo/qubo.js';

interface Exports {
  seed(high: number, low: number): void;
  configure(model: Pointer, replicas: number): Pointer;
  /** The address of a replica's signs: 1 − 2x for each bit x, as doubles. */
  signsOf(replica: number): Pointer;
  /** A replica's energy, less the QUBO's offset. */
  energyOf(replica: number): number;
  /** Brings the fields up to date, after a change of bits or coefficients. */
  reset(): void;
  anneal(temperature: number, sweeps: number): void;
  annealDigitally(temperature: number, steps: number, offsetStep: number): void;
  annealSlices(temperature: number, coupling: number, sweeps: number): void;
  /** Remembers the first replica's bits. */
  keepString(): void;
  /** Undoes each connected part of the change since then that raised the energy, and remembers the outcome. */
  undoWorseParts(): void;
  scatterParticles(): void;
  bifurcate(detuning: number, coupling: number, dt: number, steps: number, ballistic: number): void;
  /** Walks to the signs at `target`, searches from there for `batchFlips` flips, and gives the lowest energy. */
  searchBatch(target: Pointer, search: number, searchFlips: number, batchFlips: number): number;
}

/** The kernel's Model record is 32-bit words: the counts of bits and of registers, then one address for each array. */
const MODEL_COUNTS = 2;

/** The QUBO's arrays, in the order of the fields of Model in assembly/flips/replica.ts. */
function arraysOf(qubo: Qubo): (Float64Array | Int32Array)[] {
  const { linear, register, weight, squares, pairs, blocks } = qubo;
  const members = registerBits(qubo);
  const memberStart = new Int32Array(members.length + 1);
  members.forEach((bits, r) => (memberStart[r + 1] = memberStart[r] + bits.length));
  const sparse = [pairs, blocks].flatMap(({ start, column, value }) => [start, column, value]);
  return [linear, register, weight, squares, ...sparse, memberStart, Int32Array.from(members.flat())];
}

/** Replicas of a bit string on one QUBO, held in the kernel assembly/flips. They start with random bits. */
export class Flips {
  readonly call: Exports;
  private readonly kernel = new Kernel<Exports>('flips');
  private readonly model: Pointer;
  private readonly best: Pointer;
  private readonly target: Pointer;
  /** The bytes that each of the model's arrays has room for. */
  private readonly capacities: number[] = [];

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
    this.randomise();
  }

  /** Switches to a QUBO with other coefficients on the same bits. The replicas keep their bits. */
  use(qubo: Qubo): void {
    const { kernel } = this;
    this.qubo = qubo;
    arraysOf(qubo).forEach((array, k) => {
      if (!(array.byteLength <= this.capacities[k])) {
        const pointer = kernel.call.allocate((this.capacities[k] = array.byteLength));
        this.arrayAddresses()[k] = pointer;
      }
      kernel.put(array, this.arrayAddresses()[k]);
    });
    this.call.reset();
  }

  private arrayAddresses(): Int32Array {
    return this.kernel.ints(this.model, MODEL_COUNTS + this.capacities.length).subarray(MODEL_COUNTS);
  }

  randomise(): void {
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

  /** Runs one batch of the bulk search, and gives the best string that it passed. */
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
