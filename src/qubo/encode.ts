import { range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { checkLimit, LIMITS } from '../core/size-limits.js';
import { finish, inOneSlice, type Work } from '../core/work.js';
import { convexSlopes } from '../model/limits/usage.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { combine, constant, QuboBuilder, variable, type Affine } from './builder.js';
import type { Sides } from './encodings/encoding.js';
import { inexpressible, readHolding, type HoldingBits } from './holding-bits.js';
import { derivePenalties, type Penalty } from './penalties.js';
import { registerValues, type Qubo } from './qubo.js';
import { encodedSize, unencodable } from './size.js';
import { registersOf, speller, type Registers } from './spelling.js';
import { addTabulatedLimit } from './tabulated-limit.js';
import { turnoverMisses, turnoverRegisters } from './turnover-bits.js';
import { validityWeights } from './validity.js';

/** A problem as a QUBO, with the maps between its bit strings and the problem's answers. */
export interface Encoding {
  qubo: Qubo;
  /** One for each period; none for a bare QUBO. */
  penalties: Penalty[];
  /** The units by which each period misses each limit, where that is linear in the registers. */
  misses: Affine[];
  /** The period-major units that a bit string stands for. */
  decode(bits: ArrayLike<number>): Int32Array;
  /** @internal The mean of each holding, from each bit's chance of being 1. */
  meanUnits?(chances: number[]): number[];
  /** The bits that stand for an answer. For a feasible one, their energy is its objective. */
  bitsOf(answer: Int32Array): number[];
}

/** The choices that a QUBO leaves open. */
interface Layout extends Registers {
  penalty(period: number, limit: number): Penalty;
  /** The weight of the penalty that keeps a period's holdings valid, in an encoding that has one. */
  validity?(period: number): number;
  /** Where the k-th bit of a period's register goes. Registers are each asset's up and down, then the slacks. */
  position?(period: number, register: number, k: number): number;
}

/**
 * Gives the way to build a problem's QUBO at any multiple of its penalties, which are `problem.penaltyScale` times
 * the derived ones. Below those, the ground state may be infeasible. Bits run by period; within it by asset, up before down and lowest weight first, and then come each limit's
 * slack bits and those of a cap on turnover.
 */
export function encoder(problem: TrajectoryProblem): (penaltyScale: number) => Work<Encoding> {
  const reason = unencodable(problem);
  if (reason)
    throw new InputError({
      cause: reason,
      fix: inexpressible(problem)
        ? 'Choose another --encoding'
        : 'Keep the problem as json, and solve it with auto or branch-and-bound',
    });
  const [derived, registers] = [derivePenalties(problem), registersOf(problem)];
  const validity = registers.encoding.canCheat
    ? validityWeights(problem, derived)
    : derived.map(({ weight }) => weight);
  return (multiple) => {
    const scale = multiple * (problem.penaltyScale ?? 1);
    return encodingSteps(problem, {
      ...registers,
      penalty: (t) => ({ weight: scale * derived[t].weight, centre: derived[t].centre }),
      validity: (t) => scale * validity[t],
    });
  };
}

export const encode = (problem: TrajectoryProblem, { penaltyScale = 1 }: { penaltyScale?: number } = {}): Encoding =>
  finish(encoder(problem)(penaltyScale));

export const encodeWith = (problem: TrajectoryProblem, layout: Layout): Encoding =>
  finish(encodingSteps(problem, layout));

export interface PeriodBits {
  assets: number[][];
  /** The bits that belong to no one asset. */
  slack: number[];
}

/** Which bits of a problem's QUBO stand for what. */
export function periodBits({ periods, assets }: TrajectoryProblem, qubo: Qubo): PeriodBits[] {
  // A bit of weight 0 belongs to its holding too.
  const registers = range(qubo.squares.length).map((): number[] => []);
  qubo.register.forEach((r, bit) => registers[r].push(bit));
  const each = registers.length / periods.length;
  return periods.map((_, t) => ({
    assets: assets.map((_, n) => registers.slice(t * each + 2 * n, t * each + 2 * n + 2).flat()),
    slack: registers.slice(t * each + 2 * assets.length, (t + 1) * each).flat(),
  }));
}

/** Roughly what a period takes for each pair of its assets. */
const PAIR_NANOSECONDS = 100;

/** The registers of one holding, with the forms u and |u|. */
interface Held {
  up: number;
  down: number;
  units: Affine;
  magnitude: Affine;
}

function* encodingSteps(problem: TrajectoryProblem, layout: Layout): Work<Encoding> {
  const { costs, initial, limits, periods } = problem;
  checkLimit(encodedSize(problem), LIMITS.variables, 'bits in the QUBO', 'Choose a solver that works on holdings');
  const [assets, { encoding }] = [initial.length, layout];
  const common = [...layout.holdings.flatMap(({ up, down }) => [up, down]), ...layout.slack];
  const [firstWeights, laterWeights] = [0, 1].map((t) => [...common, ...turnoverRegisters(problem, t)]);
  const weightsOf = (t: number): number[][] => (t === 0 ? firstWeights : laterWeights);
  const builder = new QuboBuilder();
  const holdings: Held[] = [];
  const misses: Affine[] = [];
  const slopes = limits.map((limit) => convexSlopes(limit, assets));
  const bitsOf = ({ up, down }: Held): Sides => ({ up: builder.bits[up], down: builder.bits[down] });
  builder.addConstant(costs.constant);

  const addPeriod = (t: number): void => {
    const weights = weightsOf(t);
    const registers = weights.map((own, r) =>
      builder.addRegister(own, layout.position && range(own.length).map((k) => layout.position!(t, r, k))),
    );
    builder.gather(registers);
    const form = (r: number): Affine => (weights[r].length > 0 ? variable(registers[r]) : constant(0));
    const period = layout.holdings.map(({ pivot }, n): Held => ({
      up: registers[2 * n],
      down: registers[2 * n + 1],
      units: combine([1, constant(pivot)], [1, form(2 * n)], [-1, form(2 * n + 1)]),
      magnitude: combine([1, constant(Math.abs(pivot))], [1, form(2 * n)], [1, form(2 * n + 1)]),
    }));
    period.forEach((held, n) => {
      const at = t * assets + n;
      const before = t > 0 ? holdings[at - assets] : initial[n];
      builder.add(held.units, costs.linear[at]);
      builder.add(held.magnitude, costs.absolute[at]);
      builder.addSquare(
        combine([1, held.units], [-1, typeof before === 'number' ? constant(before) : before.units]),
        costs.tradeSquare[at],
      );
      if (costs.tradeLinear[at] !== 0) {
        const from = typeof before === 'number' ? before - layout.holdings[n].pivot : bitsOf(before);
        encoding.addDistance!(builder, bitsOf(held), from, costs.tradeLinear[at]);
      }
      encoding.keepValid?.(builder, bitsOf(held), layout.validity!(t));
      builder.addSquare(held.units, costs.quadratic[t][n * assets + n]);
      for (let m = 0; m < n; m++)
        builder.addProduct(held.units, period[m].units, 2 * costs.quadratic[t][n * assets + m]);
    });
    const forms = {
      registers: range(weights.length - common.length).map((k) => form(common.length + k)),
      held: period.map(({ units }) => units),
      before: t > 0 ? holdings.slice(-assets).map(({ units }) => units) : undefined,
    };
    for (const miss of turnoverMisses(problem, t, forms)) {
      builder.addSquare(miss, layout.penalty(t, 0).weight);
      misses.push(miss);
    }
    holdings.push(...period);
    limits.forEach((limit, k) => {
      const { weight, centre } = layout.penalty(t, k);
      if (!slopes[k]) {
        const spelt = period.map((held, n): [HoldingBits, Sides] => [layout.holdings[n], bitsOf(held)]);
        const slack = builder.bits[registers[2 * assets + k]].map((bit, j): [number, number] => [
          bit,
          layout.slack[k][j],
        ]);
        return addTabulatedLimit(builder, encoding, limit, spelt, slack, weight);
      }
      const used = period.flatMap(({ units, magnitude }, n) => {
        const [a, b] = slopes[k]![n];
        return (
          [
            [a, units],
            [b, magnitude],
          ] as [number, Affine][]
        ).filter(([factor]) => factor !== 0);
      });
      const miss = combine(...used, [1, form(2 * assets + k)], [-1, constant(limit.max)]);
      builder.addSquare(miss, weight);
      builder.add(miss, centre);
      misses.push(miss);
    });
  };
  for (const t of periods.keys()) yield* inOneSlice(PAIR_NANOSECONDS * assets * assets, () => addPeriod(t));

  const qubo = yield* builder.building();
  const [order, spell] = [builder.bits.flat(), speller(problem, layout)];
  const places = encoding.keepValid && holdings.map(bitsOf);
  return {
    qubo,
    penalties: periods.map((_, t) => layout.penalty(t, 0)),
    misses,
    meanUnits(chances) {
      const registers = registerValues(qubo, chances);
      return holdings.map(({ up, down }, at) => layout.holdings[at % assets].pivot + registers[up] - registers[down]);
    },
    decode(bits) {
      const valuesAt = (some: number[]): number[] => some.map((bit) => bits[bit]);
      if (places)
        return Int32Array.from(places, ({ up, down }, at) =>
          readHolding(encoding, layout.holdings[at % assets], { up: valuesAt(up), down: valuesAt(down) }),
        );
      const registers = registerValues(qubo, bits);
      const units = new Int32Array(holdings.length);
      holdings.forEach(
        ({ up, down }, at) => (units[at] = layout.holdings[at % assets].pivot + registers[up] - registers[down]),
      );
      return units;
    },
    bitsOf(answer) {
      const bits = new Array<number>(qubo.size).fill(0);
      spell(answer).forEach((bit, k) => (bits[order[k]] = bit));
      return bits;
    },
  };
}
