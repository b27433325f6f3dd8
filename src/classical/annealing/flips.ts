import { range } from '../../core/arrays.js';
import { Kernel, RecordLayout, type Pointer } from '../../core/kernel.js';
import type { Random } from '../../core/random.js';
import { registerBits, type Qubo } from '../../qubo/qubo.js';
import type { Clock } from '../../core/clock.js';
import { CHUNKS } from './defaults.js';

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
  /** Starts a batch, which walks to the signs at `target` and searches from there for `batchFlips` flips. */
  beginBatch(target: Pointer, search: number, searchFlips: number, batchFlips: number): void;
  /** Goes on with the batch for about `flips` flips, and says whether it has ended. */
  advanceBatch(flips: number): number;
  /** Ends the batch where it stands, and gives its lowest energy. */
  endBatch(): number;
}

const MODEL = new RecordLayout('flips/replica.ts', 'Model', {
  size: 'i32',
  registers: 'i32',
  linear: 'usize',
  register: 'usize',
  weight: 'usize',
  squares: 'usize',
  pairStart: 'usize',
  pairColumn: 'usize',
  pairValue: 'usize',
  blockStart: 'usize',
  blockColumn: 'usize',
  blockValue: 'usize',
  memberStart: 'usize',
  member: 'usize',
});

/** The model's arrays that change with the penalty. */
const coefficientsOf = ({ linear, squares, pairs, blocks }: Qubo): Record<string, Float64Array | Int32Array> => ({
  linear,
  squares,
  pairStart: pairs.start,
  pairColumn: pairs.column,
  pairValue: pairs.value,
  blockStart: blocks.start,
  blockColumn: blocks.column,
  blockValue: blocks.value,
});

/** Replicas of a bit string on one QUBO, held in the kernel assembly/flips. They start with random bits. */
export class Flips {
  readonly call: Exports;
  private readonly kernel = new Kernel<Exports>('flips');
  private readonly best: Pointer;
  private readonly target: Pointer;

  constructor(
    private qubo: Qubo,
    private readonly replicas: number,
    private readonly random: Random,
  ) {
    const { call } = this.kernel;
    this.call = call;
    const members = registerBits(qubo);
    const memberStart = new Int32Array(members.length + 1);
    members.forEach((bits, r) => (memberStart[r + 1] = memberStart[r] + bits.length));
    const model = this.kernel.replaceRecord('model', MODEL, {
      size: qubo.size,
      registers: members.length,
      register: qubo.register,
      weight: qubo.weight,
      memberStart,
      member: Int32Array.from(members.flat()),
    });
    this.kernel.replaceRecord('model', MODEL, coefficientsOf(qubo));
    this.target = call.allocate(8 * qubo.size);
    call.seed(random.word(), random.word());
    this.best = call.configure(model, replicas);
    this.randomise();
  }

  /** Switches to a QUBO with other coefficients on the same bits. The replicas keep their bits. */
  use(qubo: Qubo): void {
    this.qubo = qubo;
    this.kernel.replaceRecord('model', MODEL, coefficientsOf(qubo));
    this.call.reset();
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
    const bits = new Uint8Array(signs.length);
    for (let i = 0; i < bits.length; i++) bits[i] = Number(signs[i] < 0);
    return bits;
  }

  bits(replica: number): Uint8Array {
    return this.bitsAt(this.call.signsOf(replica));
  }

  energy(replica: number): number {
    return this.qubo.offset + this.call.energyOf(replica);
  }

  /** Runs one batch of the bulk search, or as much as the clock allows, and gives the best string that it passed. */
  async batch(
    target: Uint8Array,
    { search, searchFlips, batchFlips }: Record<'search' | 'searchFlips' | 'batchFlips', number>,
    clock: Clock,
  ): Promise<{ bits: Uint8Array; energy: number }> {
    const signs = this.signs(this.target);
    for (let i = 0; i < signs.length; i++) signs[i] = 1 - 2 * target[i];
    this.call.beginBatch(this.target, search, searchFlips, batchFlips);
    // Each flip scans every bit.
    const flips = Math.ceil(CHUNKS.scans / this.qubo.size);
    while (!this.call.advanceBatch(flips) && !(await clock.shouldStop()));
    return { energy: this.qubo.offset + this.call.endBatch(), bits: this.bitsAt(this.best) };
  }
}
