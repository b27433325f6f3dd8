import { bitsOfState, stateOfBits, type BasisState } from '../../circuit/basis.js';
import type { Circuit } from '../../circuit/circuit.js';
import { dot, range, sum } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { meanField, termsWithin } from '../../qubo/mean-field.js';
import type { Qubo } from '../../qubo/qubo.js';
import type { Engine } from '../engine.js';
import { addDerivative } from '../fusion.js';
import { ChainPiece } from '../chain/chain-piece.js';
import type { Blend, Piece } from './piece.js';
import type { Plan } from './plan.js';
import { SharedVector, VectorPiece } from './vector-piece.js';

const PLAIN: Blend = { penalty: 1, field: 0, temperature: 0 };
/** Shots are drawn in batches, so that their bits never take much memory. */
const SHOTS_AT_ONCE = 1024;

/** A cost without its penalties, and with them. */
type Costs = [objective: Qubo, penalised: Qubo];

function openPieces({ parts, bondDimension }: Plan, threads: number): Piece[] {
  const chains = (['mps', 'truncated mps'] as const).flatMap((engine) => {
    const own = parts.filter((part) => part.engine === engine);
    const [layouts, complex] = [own.map(({ layout }) => layout), own.some((part) => part.complex)];
    if (own.length === 0) return [];
    // Truncation gives even a real state complex tensors.
    return engine === 'mps' ? new ChainPiece(layouts, complex) : new ChainPiece(layouts, true, bondDimension);
  });
  const shared = new Map<Circuit, SharedVector>();
  const vectors = parts.flatMap((part) => {
    if (!part.shape) return [];
    if (!shared.has(part.shape)) shared.set(part.shape, new SharedVector(part.shape, part.engine, threads));
    return new VectorPiece(part, shared.get(part.shape)!);
  });
  return [...chains, ...vectors];
}

function gathered(values: ArrayLike<number>, qubits: number[]): Float64Array {
  const own = new Float64Array(qubits.length);
  for (let k = 0; k < qubits.length; k++) own[k] = values[qubits[k]];
  return own;
}

/**
 * A circuit as the product of its unconnected parts, each on its own engine. Terms of the cost within a part are that
 * engine's work; terms between parts see only the qubits' means. It has no CVaR, which is not a sum of such terms.
 */
export class ProductEngine implements Engine {
  readonly name: string;
  readonly dimension: number;
  private readonly pieces: { piece: Piece; qubits: number[]; within?: Costs }[];
  private costs: Costs | undefined;
  private parameters: ArrayLike<number> = [];
  private knownMeans: Float64Array | undefined;

  constructor(
    readonly plan: Plan,
    threads = 1,
  ) {
    this.pieces = openPieces(plan, threads).map((piece) => ({ piece, qubits: piece.parts.flat() }));
    this.name = [...new Set(this.pieces.map(({ piece }) => piece.name))].join(' + ');
    this.dimension = this.pieces.reduce((product, { piece }) => product * piece.dimension, 1);
  }

  private get chains(): ChainPiece[] {
    return this.pieces.flatMap(({ piece }) => (piece instanceof ChainPiece ? piece : []));
  }

  /** The largest bond dimension, if some part is a matrix product state. */
  get bond(): number | undefined {
    return this.chains.length > 0 ? Math.max(...this.chains.map(({ bond }) => bond)) : undefined;
  }

  /** The share of the prepared state's weight that truncation has cut away. */
  get discardedWeight(): number {
    return sum(this.chains.map(({ discardedWeight }) => discardedWeight));
  }

  /** Roughly the nanoseconds of a gradient, once the cost is set. */
  get work(): number {
    const { pairs, blocks } = this.costs![1];
    return sum(this.pieces.map(({ piece }) => piece.work)) + 3 * (pairs.value.length + blocks.value.length);
  }

  /** `objective` is the cost without its penalties, for `loss` to blend with it. */
  setCost(cost: Qubo, objective = cost): void {
    this.costs = [objective, cost];
    for (const entry of this.pieces) {
      const own = termsWithin(objective, entry.piece.parts);
      entry.within = [own, cost === objective ? own : termsWithin(cost, entry.piece.parts)];
      entry.piece.setCosts(...entry.within);
    }
  }

  prepare(parameters: ArrayLike<number>): void {
    [this.parameters, this.knownMeans] = [parameters, undefined];
    for (const { piece } of this.pieces) {
      const angles = new Float64Array(piece.angles.length);
      piece.angles.forEach((angle, k) => (angles[k] = angle.value(parameters)));
      piece.prepare(angles);
    }
  }

  /** The chance that each qubit of the prepared state is measured as 1. */
  means(): Float64Array {
    if (this.knownMeans) return this.knownMeans;
    const means = new Float64Array(this.plan.circuit.qubits);
    for (const { piece, qubits } of this.pieces) piece.means().forEach((mean, k) => (means[qubits[k]] = mean));
    return (this.knownMeans = means);
  }

  /** The prepared state's mean of a blend plus Σ bias · bit. Its gradient is added to `gradient`, if that is given. */
  loss(blend: Blend, biases: Float64Array, gradient?: Float64Array): number {
    const independent = (
      [objective, penalised]: Costs,
      means: Float64Array,
      sign: number,
      slopes: Float64Array,
    ): number =>
      objective === penalised
        ? meanField(objective, means, sign, slopes)
        : meanField(objective, means, sign * (1 - blend.penalty), slopes) +
          meanField(penalised, means, sign * blend.penalty, slopes);
    // The loss is that of independent qubits, with the terms within each part replaced by their true means.
    const [means, slopes] = [this.means(), biases.slice()];
    let value = dot(biases, means) + independent(this.costs!, means, 1, slopes);
    for (const { piece, qubits, within } of this.pieces) {
      const [ownMeans, ownSlopes] = [gathered(means, qubits), gathered(slopes, qubits)];
      const byAngle = gradient && new Float64Array(piece.angles.length);
      value += independent(within!, ownMeans, -1, ownSlopes);
      value += piece.loss(blend, ownSlopes, byAngle) - dot(ownSlopes, ownMeans);
      if (gradient) piece.angles.forEach((angle, k) => addDerivative(gradient, angle, this.parameters, byAngle![k]));
    }
    return value;
  }

  expectation(): number {
    return this.loss(PLAIN, new Float64Array(this.plan.circuit.qubits));
  }

  /** Only for a plan in which no part is truncated. */
  gradient(): { value: number; gradient: Float64Array } {
    const { qubits, parameters } = this.plan.circuit;
    const gradient = new Float64Array(parameters.length);
    return { value: this.loss(PLAIN, new Float64Array(qubits), gradient), gradient };
  }

  /** Joins shot number `shot` of each piece. */
  private joined(drawn: Uint8Array[], shot: number): BasisState {
    const bits = new Uint8Array(this.plan.circuit.qubits);
    this.pieces.forEach(({ qubits }, p) => {
      for (let k = 0; k < qubits.length; k++) bits[qubits[k]] = drawn[p][shot * qubits.length + k];
    });
    return stateOfBits(bits);
  }

  sample(shots: number, random: Random): BasisState[] {
    return range(Math.ceil(shots / SHOTS_AT_ONCE)).flatMap((batch) => {
      const count = Math.min(SHOTS_AT_ONCE, shots - batch * SHOTS_AT_ONCE);
      const drawn = this.pieces.map(({ piece }) => piece.sample(count, random));
      return range(count).map((shot) => this.joined(drawn, shot));
    });
  }

  uniformState(random: Random): BasisState {
    return this.joined(
      this.pieces.map(({ piece }) => piece.uniformBits(random)),
      0,
    );
  }

  amplitude(state: BasisState): [real: number, imaginary: number] {
    const bits = bitsOfState(state, this.plan.circuit.qubits);
    return this.pieces
      .map(({ piece, qubits }) => piece.amplitude(Uint8Array.from(qubits, (qubit) => bits[qubit])))
      .reduce(([a, b], [c, d]) => [a * c - b * d, a * d + b * c]);
  }

  close(): void {
    for (const { piece } of this.pieces) piece.close();
  }
}
