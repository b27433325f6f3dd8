import { range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { checkLimit, LIMITS } from '../core/size-limits.js';
import { convexSlopes, totalUsage } from '../model/limits/usage.js';
import { portfolioOf, type TrajectoryProblem } from '../model/trajectory.js';
import { combine, constant, digits, QuboBuilder, variable, type Affine } from './builder.js';
import { holdingBits, type HoldingBits } from './holding-bits.js';
import { derivePenalties, type Penalty } from './penalties.js';
import { registerBits, registerValues, type Qubo } from './qubo.js';
import { encodedSize, slackWeights, unencodable } from './size.js';
import { addTabulatedLimit } from './tabulated-limit.js';
import { addTurnoverPenalties, turnoverRegisters, turnoverValues } from './turnover-bits.js';

/** A problem as a QUBO, with the maps between its bit strings and the problem's answers. */
export interface Encoding {
  qubo: Qubo;
  /** One for each period; none for a bare QUBO. */
  penalties: Penalty[];
  /** The units by which each period misses each limit, where that is linear in the registers. */
  misses: Affine[];
  /** The period-major units that a bit string stands for. */
  decode(bits: ArrayLike<number>): Int32Array;
  /** The bits that stand for an answer. For a feasible one, their energy is its objective. */
  bitsOf(answer: Int32Array): number[];
}

/** The choices that an encoding leaves open. */
interface Layout {
  holdings: HoldingBits[];
  /** The weights of each limit's slack bits. */
  slack: number[][];
  penalty(period: number, limit: number): Penalty;
  /** Where the k-th bit of a period's register goes. Registers are each asset's up and down, then the slacks. */
  position?(period: number, register: number, k: number): number;
}

/** The building of a QUBO, which pauses after each period so that its caller can look at the clock. */
type EncodingSteps = Generator<void, Encoding>;

function finish(steps: EncodingSteps): Encoding {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/**
 * Gives the way to build a problem's QUBO at any multiple of the derived penalties. Below 1, the ground state may be
 * infeasible. Bits run by period; within it by asset, up before down and lowest weight first, and then come each limit's
 * slack bits and those of a cap on turnover.
 */
export function encoder(problem: TrajectoryProblem): (penaltyScale: number) => EncodingSteps {
  const reason = unencodable(problem);
  if (reason)
    throw new InputError({
      cause: reason,
      fix: 'Keep the problem as json, and solve it with auto or branch-and-bound',
    });
  const derived = derivePenalties(problem);
  return (penaltyScale) =>
    encodingSteps(problem, {
      holdings: holdingBits(problem),
      slack: problem.limits.map(slackWeights),
      penalty: (t) => ({ weight: penaltyScale * derived[t].weight, centre: derived[t].centre }),
    });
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
  const registers = registerBits(qubo);
  const each = registers.length / periods.length;
  return periods.map((_, t) => ({
    assets: assets.map((_, n) => registers.slice(t * each + 2 * n, t * each + 2 * n + 2).flat()),
    slack: registers.slice(t * each + 2 * assets.length, (t + 1) * each).flat(),
  }));
}

/** The registers of one holding, with the forms u and |u|. */
interface Held {
  up: number;
  down: number;
  units: Affine;
  magnitude: Affine;
}

/** Adds rate · |u − before| for unary bits, as the count of bits that differ: x + y − 2xy for each pair. */
function addLinearFee(
  builder: QuboBuilder,
  { pivot }: HoldingBits,
  held: Held,
  before: Held | number,
  rate: number,
): void {
  for (const [side, sign] of [
    ['up', 1],
    ['down', -1],
  ] as const) {
    builder.bits[held[side]].forEach((bit, k) => {
      if (typeof before === 'number') {
        const was = Math.max(0, Math.min(1, sign * (before - pivot) - k));
        builder.addConstant(rate * was);
        builder.addBit(bit, rate * (1 - 2 * was));
        return;
      }
      const earlier = builder.bits[before[side]][k];
      for (const either of [bit, earlier]) builder.addBit(either, rate);
      builder.addBitPair(bit, earlier, -2 * rate);
    });
    // Initial holdings may lie beyond the bounds.
    if (typeof before === 'number')
      builder.addConstant(rate * Math.max(0, sign * (before - pivot) - builder.bits[held[side]].length));
  }
}

function* encodingSteps(problem: TrajectoryProblem, layout: Layout): EncodingSteps {
  const { costs, initial, limits, periods } = problem;
  checkLimit(encodedSize(problem), LIMITS.variables, 'bits in the QUBO', 'Choose a solver that works on holdings');
  const assets = initial.length;
  const common = [...layout.holdings.flatMap(({ up, down }) => [up, down]), ...layout.slack];
  const [firstWeights, laterWeights] = [0, 1].map((t) => [...common, ...turnoverRegisters(problem, t)]);
  const weightsOf = (t: number): number[][] => (t === 0 ? firstWeights : laterWeights);
  const builder = new QuboBuilder();
  const holdings: Held[] = [];
  const misses: Affine[] = [];
  const slopes = limits.map((limit) => convexSlopes(limit, assets));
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
      if (costs.tradeLinear[at] !== 0) addLinearFee(builder, layout.holdings[n], held, before, costs.tradeLinear[at]);
      builder.addSquare(held.units, costs.quadratic[t][n * assets + n]);
      for (let m = 0; m < n; m++)
        builder.addProduct(held.units, period[m].units, 2 * costs.quadratic[t][n * assets + m]);
    });
    const forms = {
      registers: range(weights.length - common.length).map((k) => form(common.length + k)),
      held: period.map(({ units }) => units),
      before: t > 0 ? holdings.slice(-assets).map(({ units }) => units) : undefined,
    };
    addTurnoverPenalties(builder, problem, t, forms, layout.penalty(t, 0).weight);
    holdings.push(...period);
    limits.forEach((limit, k) => {
      const { weight, centre } = layout.penalty(t, k);
      if (!slopes[k]) {
        const unary = period.map(({ up, down }, n) => ({
          pivot: layout.holdings[n].pivot,
          up: builder.bits[up],
          down: builder.bits[down],
        }));
        const slack = builder.bits[registers[2 * assets + k]].map((bit, j): [number, number] => [
          bit,
          layout.slack[k][j],
        ]);
        return addTabulatedLimit(builder, limit, unary, slack, weight);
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
  for (const t of periods.keys()) yield addPeriod(t);

  const qubo = builder.build();
  const { bits: bitsIn } = builder;
  return {
    qubo,
    penalties: periods.map((_, t) => layout.penalty(t, 0)),
    misses,
    decode(bits) {
      const registers = registerValues(qubo, bits);
      const units = new Int32Array(holdings.length);
      holdings.forEach(
        ({ up, down }, at) => (units[at] = layout.holdings[at % assets].pivot + registers[up] - registers[down]),
      );
      return units;
    },
    bitsOf(answer) {
      const bits = new Array<number>(qubo.size).fill(0);
      periods.forEach((_, t) => {
        const portfolio = portfolioOf(problem, answer, t);
        const values = [
          ...layout.holdings.flatMap(({ pivot }, n) => [portfolio[n] - pivot, pivot - portfolio[n]]),
          ...limits.map((limit) => limit.max - totalUsage(limit, portfolio)),
          ...turnoverValues(problem, answer, t),
        ];
        const weights = weightsOf(t);
        values.forEach((value, r) =>
          digits(value, weights[r]).forEach((bit, k) => (bits[bitsIn[t * weights.length + r][k]] = bit)),
        );
      });
      return bits;
    },
  };
}
