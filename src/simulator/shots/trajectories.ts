// Shots of a noisy circuit, of which each draws its own errors. assembly/shots does the work.
import { errorChance, type NoisyCircuit } from '../../circuit/noisy-circuit.js';
import { Shots } from '../../circuit/shots.js';
import type { Turn } from '../../circuit/turn.js';
import { Kernel, RecordLayout, type Pointer } from '../../core/kernel.js';
import type { Random } from '../../core/random.js';
import { MOST_ALIVE, NANOSECONDS, trajectoryWork } from '../defaults.js';
import { inSlices, type Work } from '../../core/work.js';
import { ordering, type OrderedStep } from './order.js';

interface Exports {
  seed(high: number, low: number): void;
  run(state: Pointer, steps: Pointer, first: number, end: number, out: Pointer, outStep: number): void;
}

const STEP = new RecordLayout('shots/index.ts', 'Step', {
  kind: 'i32',
  alive: 'i32',
  first: 'i32',
  second: 'i32',
  values: 'usize',
});

/** In the order of the kernel's `Kind`. */
const KINDS: OrderedStep['kind'][] = ['add', 'turn', 'cz', 'error', 'pair error', 'measure'];

/** The doubles of each step, and the bytes of one amplitude for a word of 32 shots. */
const [VALUES, AMPLITUDE_BYTES] = [8, 256];

export class Trajectories {
  /** The most qubits that are alive at once. */
  readonly width: number = 0;
  /** The estimated nanoseconds of one shot. */
  readonly work: number = 0;

  private readonly kernel = new Kernel<Exports>('shots');
  private readonly qubits: number;
  private readonly count: number;
  private readonly state: Pointer;
  private readonly steps: Pointer;
  private readonly values: Pointer;
  /** The turns that depend on the parameters, each with its place among the steps. */
  private readonly trained: [place: number, turn: Turn][] = [];

  private constructor({ measured }: NoisyCircuit, ordered: OrderedStep[]) {
    const { kernel } = this;
    [this.qubits, this.count] = [measured.length, ordered.length];
    const [bitOf, alive] = [new Map(measured.map(({ qubit }, bit) => [qubit, bit])), [] as number[]];
    const values = new Float64Array(VALUES * ordered.length);
    this.values = kernel.call.allocate(values.byteLength);
    const records = [];
    for (const [place, step] of ordered.entries()) {
      const [first, second = bitOf.get(step.qubits[0]) ?? -1] = step.qubits.map((qubit) => alive.indexOf(qubit));
      const at = VALUES * place;
      records.push({
        kind: KINDS.indexOf(step.kind),
        alive: alive.length,
        first,
        second,
        values: this.values + 8 * at,
      });
      if (step.kind === 'add') this.width = Math.max(this.width, alive.push(step.qubits[0]));
      else if (step.kind === 'measure') values.set((alive.splice(first, 1), measured[second]?.misread ?? []), at);
      else if (step.kind === 'turn' && step.turn.isFixed) values.set(step.turn.matrix(Number), at);
      else if (step.kind === 'turn') this.trained.push([place, step.turn]);
      else if (step.kind === 'error') values.set(step.chances, at);
      if (step.kind === 'error' || step.kind === 'pair error')
        values[at + 3] = -Math.log1p(-Math.min(errorChance(step), 1 - Number.EPSILON));
      else this.work += trajectoryWork(alive.length);
    }
    kernel.put(values, this.values);
    this.steps = kernel.putRecords(STEP, records);
    this.state = kernel.call.allocate(AMPLITUDE_BYTES << this.width);
  }

  /** Undefined if the circuit is too entangled: it would keep over `most` qubits alive at once. */
  static *opening(circuit: NoisyCircuit, most = MOST_ALIVE): Work<Trajectories | undefined> {
    const qubits = circuit.measured.map(({ qubit }) => qubit);
    yield circuit.steps.length * NANOSECONDS.coupling;
    const ordered = yield* ordering(circuit.steps, qubits, most);
    yield circuit.steps.length * NANOSECONDS.coupling;
    return ordered && new Trajectories(circuit, ordered);
  }

  *sampling(parameters: ArrayLike<number>, count: number, random: Random): Work<Shots> {
    const { kernel, state, steps } = this;
    const shots = new Shots(this.qubits, count);
    const out = kernel.room('shots', shots.bits.byteLength);
    yield this.trained.length * NANOSECONDS.coupling;
    const values = kernel.doubles(this.values, VALUES * this.count);
    for (const [place, turn] of this.trained) {
      const matrix = turn.matrix((angle) => angle.value(parameters));
      for (let k = 0; k < VALUES; k++) values[VALUES * place + k] = matrix[k];
    }
    kernel.call.seed(random.word(), random.word());
    for (let word = 0; word < shots.words; word++) {
      yield* inSlices(this.count, (32 * this.work) / this.count, (first, end) =>
        kernel.call.run(state, steps, first, end, out + 4 * word, shots.words),
      );
    }
    shots.bits.set(kernel.ints(out, shots.bits.length));
    return shots.trimmed();
  }
}
