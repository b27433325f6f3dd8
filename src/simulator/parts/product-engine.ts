import { bitsOfState, stateOfBits, type BasisState } from '../../circuit/basis.js';
import type { Circuit } from '../../circuit/circuit.js';
import { dot, sum } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { meanField, termsWithin } from '../../qubo/mean-field.js';
import { padded, type Qubo } from '../../qubo/qubo.js';
import type { PauliString, WeightedString } from '../../state/observable.js';
import { BuiltInEngine, type Support } from '../built-in-engine.js';
import { ChainPiece } from '../chain/chain-piece.js';
import { meanFieldWork, NANOSECONDS, PRODUCT_SHOTS_AT_ONCE } from '../defaults.js';
import type { Amplitude, PartFigures, Slope } from '../engine.js';
import { addDerivative } from '../fusion.js';
import type { ThreadRule } from '../statevector.js';
import { inSlices, type Work } from '../../core/work.js';
import type { Blend, Piece } from './piece.js';
import type { Plan } from './plan.js';
import { factoringStrings, factorWeights, joinedMeans, type StringFactors } from './string-factors.js';
import { openingShared, VectorPiece, type SharedVector } from './vector-piece.js';

const PLAIN: Blend = { penalty: 1, field: 0, temperature: 0 };

/** A cost without its penalties, and with them. */
type Costs = [objective: Qubo, penalised: Qubo];

const storedEntries = ({ pairs, blocks }: Qubo): number => pairs.value.length + blocks.value.length;

/** Adds the pieces of a plan to `pieces`, as they are opened. */
function* openingPieces({ parts, bondDimension }: Plan, threadsFor: ThreadRule, pieces: Piece[]): Work {
  for (const engine of ['chain', 'truncated chain']) {
    const own = parts.filter((part) => part.engine === engine);
    if (own.length === 0) continue;
    const [layouts, complex] = [own.map(({ layout }) => layout), own.some((part) => part.complex)];
    // Truncation gives even a real state complex tensors.
    const chain =
      engine === 'chain' ? ChainPiece.opening(layouts, complex) : ChainPiece.opening(layouts, true, bondDimension);
    pieces.push(yield* chain);
  }
  const shared = new Map<Circuit, SharedVector>();
  for (const part of parts) {
    if (!part.shape) continue;
    if (!shared.has(part.shape)) shared.set(part.shape, yield* openingShared(part.shape, part.engine, threadsFor));
    pieces.push(new VectorPiece(part, shared.get(part.shape)!));
  }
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
export class ProductEngine extends BuiltInEngine {
  readonly name: string;
  readonly dimension: number;
  override readonly truncated: boolean;
  private readonly pieces: { piece: Piece; qubits: number[]; within?: Costs }[];
  /** The costs as they were given, and with a bit for every qubit. */
  private given: Costs | undefined;
  private costs: Costs | undefined;
  private factored: StringFactors | undefined;
  private parameters: ArrayLike<number> = [];
  private knownMeans: Float64Array | undefined;

  private constructor(
    private readonly plan: Plan,
    pieces: Piece[],
  ) {
    super();
    this.pieces = pieces.map((piece) => ({ piece, qubits: piece.parts.flat() }));
    this.name = [...new Set(pieces.map(({ name }) => name))].join(' + ');
    this.dimension = pieces.reduce((product, { dimension }) => product * dimension, 1);
    this.truncated = plan.parts.some(({ engine }) => engine === 'truncated chain');
  }

  static *opening(plan: Plan, threadsFor: ThreadRule = () => 1): Work<ProductEngine> {
    const pieces: Piece[] = [];
    try {
      yield* openingPieces(plan, threadsFor, pieces);
      return new ProductEngine(plan, pieces.splice(0));
    } finally {
      // Pieces are left here only if the work was refused or given up.
      for (const piece of pieces) piece.close();
    }
  }

  override get partFigures(): PartFigures {
    const chains = this.pieces.flatMap(({ piece }) => (piece instanceof ChainPiece ? piece : []));
    return {
      parts: this.plan.parts.length,
      bondDimension: chains.length > 0 ? Math.max(...chains.map(({ bond }) => bond)) : undefined,
      ...(this.truncated && { discardedWeight: sum(chains.map(({ discardedWeight }) => discardedWeight)) }),
    };
  }

  get work(): number {
    return sum(this.pieces.map(({ piece }) => piece.work)) + meanFieldWork(storedEntries(this.costs![1]));
  }

  /** `objective` is the cost without its penalties, for `blending` to blend with it. */
  *settingCost(givenCost: Qubo, givenObjective = givenCost): Work {
    if (this.given?.[0] === givenObjective && this.given[1] === givenCost) return;
    this.given = this.costs = undefined;
    const cost = padded(givenCost, this.plan.circuit.qubits);
    const objective = givenObjective === givenCost ? cost : padded(givenObjective, cost.size);
    for (const entry of this.pieces) {
      const nanoseconds = ((storedEntries(cost) * entry.qubits.length) / cost.size) * NANOSECONDS.bit;
      yield nanoseconds;
      const own = termsWithin(objective, entry.piece.parts);
      yield nanoseconds;
      entry.within = [own, cost === objective ? own : termsWithin(cost, entry.piece.parts)];
      yield* entry.piece.settingCosts(...entry.within);
    }
    this.given = [givenObjective, givenCost];
    this.costs = [objective, cost];
  }

  *preparing(parameters: ArrayLike<number>): Work {
    [this.parameters, this.knownMeans] = [parameters, undefined];
    for (const { piece } of this.pieces) {
      const angles = new Float64Array(piece.angles.length);
      piece.angles.forEach((angle, k) => (angles[k] = angle.value(parameters)));
      yield* piece.preparing(angles);
    }
  }

  /** The chance that each qubit of the prepared state is measured as 1. */
  *findingMeans(): Work<Float64Array> {
    if (this.knownMeans) return this.knownMeans;
    const means = new Float64Array(this.plan.circuit.qubits);
    for (const { piece, qubits } of this.pieces)
      (yield* piece.findingMeans()).forEach((mean, k) => (means[qubits[k]] = mean));
    return (this.knownMeans = means);
  }

  /** The prepared state's mean of a blend plus Σ bias · bit. Its gradient is added to `gradient`, if that is given. */
  *blending(blend: Blend, biases: Float64Array, gradient?: Float64Array): Work<number> {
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
    const [means, slopes] = [yield* this.findingMeans(), biases.slice()];
    yield meanFieldWork(storedEntries(this.costs![1]));
    let value = dot(biases, means) + independent(this.costs!, means, 1, slopes);
    for (const { piece, qubits, within } of this.pieces) {
      const [ownMeans, ownSlopes] = [gathered(means, qubits), gathered(slopes, qubits)];
      const byAngle = gradient && new Float64Array(piece.angles.length);
      value += independent(within!, ownMeans, -1, ownSlopes);
      value += (yield* piece.blending(blend, ownSlopes, byAngle)) - dot(ownSlopes, ownMeans);
      if (gradient) this.addDerivatives(gradient, piece, byAngle!);
    }
    return value;
  }

  averaging(): Work<number> {
    return this.blending(PLAIN, new Float64Array(this.plan.circuit.qubits));
  }

  /** Only for a plan in which no part is truncated. */
  *differentiating(): Work<Slope> {
    const { qubits, parameters } = this.plan.circuit;
    const gradient = new Float64Array(parameters.length);
    return { value: yield* this.blending(PLAIN, new Float64Array(qubits), gradient), gradient };
  }

  /** Joins shot number `shot` of each piece. */
  private joined(drawn: Uint8Array[], shot: number): BasisState {
    const bits = new Uint8Array(this.plan.circuit.qubits);
    this.pieces.forEach(({ qubits }, p) => {
      for (let k = 0; k < qubits.length; k++) bits[qubits[k]] = drawn[p][shot * qubits.length + k];
    });
    return stateOfBits(bits);
  }

  *sampling(shots: number, random: Random, states: BasisState[]): Work {
    for (let left = shots; left > 0; left -= PRODUCT_SHOTS_AT_ONCE) {
      const [count, drawn] = [Math.min(PRODUCT_SHOTS_AT_ONCE, left), [] as Uint8Array[]];
      for (const { piece } of this.pieces) drawn.push(yield* piece.sampling(count, random));
      yield* inSlices(count, this.plan.circuit.qubits * NANOSECONDS.bit, (first, end) => {
        for (let shot = first; shot < end; shot++) states.push(this.joined(drawn, shot));
      });
    }
  }

  *findingSupport(): Work<Support> {
    const supports: Support<Uint8Array>[] = [];
    for (const { piece } of this.pieces) supports.push(yield* piece.findingSupport());
    return {
      states: supports.reduce((product, { states }) => product * states, 1),
      isFull: supports.every(({ isFull }) => isFull),
      draw: (random) =>
        this.joined(
          supports.map(({ draw }) => draw(random)),
          0,
        ),
    };
  }

  /** The means of the strings' parts, by piece. */
  private *expectingFactors(strings: PauliString[]): Work<Float64Array[]> {
    if (this.factored?.strings !== strings)
      this.factored = yield* factoringStrings(
        strings,
        this.pieces.map(({ qubits }) => qubits),
      );
    const means: Float64Array[] = [];
    for (const [p, own] of this.factored.own.entries())
      means.push(own.length > 0 ? yield* this.pieces[p].piece.expectingStrings(own) : new Float64Array());
    return means;
  }

  *expectingStrings(strings: PauliString[]): Work<Float64Array> {
    const means = yield* this.expectingFactors(strings);
    return joinedMeans(this.factored!, means);
  }

  private addDerivatives(gradient: Float64Array, { angles }: Piece, byAngle: Float64Array): void {
    angles.forEach((angle, k) => addDerivative(gradient, angle, this.parameters, byAngle[k]));
  }

  *differentiatingStrings(strings: WeightedString[], withCost: boolean): Work<Slope> {
    const { value, gradient } = withCost
      ? yield* this.differentiating()
      : { value: 0, gradient: new Float64Array(this.plan.circuit.parameters.length) };
    const [means, weights] = [yield* this.expectingFactors(strings), strings.map(({ weight }) => weight)];
    const factored = this.factored!;
    for (const [p, own] of factorWeights(factored, means, weights).entries()) {
      const { piece } = this.pieces[p];
      if (own.length > 0)
        this.addDerivatives(gradient, piece, yield* piece.differentiatingStrings(factored.own[p], own));
    }
    return { value: value + dot(joinedMeans(factored, means), weights), gradient };
  }

  *anchoring(): Work {
    for (const { piece } of this.pieces) yield* piece.anchoring();
  }

  *differentiatingFidelity(): Work<Float64Array> {
    const gradient = new Float64Array(this.plan.circuit.parameters.length);
    for (const { piece } of this.pieces) this.addDerivatives(gradient, piece, yield* piece.differentiatingFidelity());
    return gradient;
  }

  *findingEntropy(cut: number): Work<number | undefined> {
    let total = 0;
    for (const { piece } of this.pieces) {
      const own = yield* piece.findingEntropy(cut);
      if (own === undefined) return undefined;
      total += own;
    }
    return total;
  }

  *findingAmplitude(state: BasisState): Work<Amplitude> {
    const [bits, factors] = [bitsOfState(state, this.plan.circuit.qubits), [] as Amplitude[]];
    for (const { piece, qubits } of this.pieces)
      factors.push(yield* piece.findingAmplitude(Uint8Array.from(qubits, (qubit) => bits[qubit])));
    return factors.reduce(([a, b], [c, d]) => [a * c - b * d, a * d + b * c]);
  }

  close(): void {
    for (const { piece } of this.pieces) piece.close();
  }
}
