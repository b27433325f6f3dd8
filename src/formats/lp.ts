import { range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { convexSlopes, pricesOf, usage } from '../model/limits/usage.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { negate, quboRows, type QuboProblem } from '../qubo/qubo.js';
import { lpText, type LpRow, type LpTerm } from './lp-text.js';

/** A QUBO as an LP file, in binary variables x_0, x_1, … */
export function writeQuboLp({ qubo: minimised, origin }: QuboProblem): Generator<string> {
  const maximise = origin?.input.sense === 'maximise';
  const qubo = maximise ? negate(minimised) : minimised;
  const labels = origin?.labels?.map((label, bit) => `x_${bit} is ${JSON.stringify(label)}.`) ?? [];
  function* linear(): Generator<LpTerm> {
    for (const row of quboRows(qubo)) yield [row.linear, `x_${row.bit}`];
  }
  function* quadratic(): Generator<LpTerm> {
    for (const { bit, couplings } of quboRows(qubo))
      for (const [other, value] of couplings) yield [value, `x_${bit} * x_${other}`];
  }
  return lpText({
    comments: ['x_I is bit I of a QUBO, counted from 0.', ...labels],
    maximise,
    constant: qubo.offset,
    linear: linear(),
    quadratic: quadratic(),
    rows: [],
    integers: [],
    binaries: range(qubo.size).map((bit) => `x_${bit}`),
  });
}

/** Names the variable of a kind at a flat position. Names hold numbers only, so any asset name is safe. */
type Namer = (kind: string, at: number) => string;

/** An auxiliary variable for |form − shift|. Two rows bound it from below, and its cost or a limit makes that tight. */
interface AbsoluteValue {
  name: string;
  cost: number;
  form: LpTerm[];
  shift: number;
}

function* absoluteValues({ costs, limits, initial }: TrajectoryProblem, name: Namer): Generator<AbsoluteValue> {
  const assets = initial.length;
  const countsMagnitudes = limits.some((limit) => convexSlopes(limit, assets)?.some(([, b]) => b !== 0));
  for (let at = 0; at < costs.linear.length; at++) {
    const n = at % assets;
    const held: LpTerm = [1, name('u', at)];
    const trade: Pick<AbsoluteValue, 'form' | 'shift'> =
      at < assets ? { form: [held], shift: initial[n] } : { form: [held, [-1, name('u', at - assets)]], shift: 0 };
    if (countsMagnitudes || costs.absolute[at] !== 0)
      yield { name: name('a', at), cost: costs.absolute[at], form: [held], shift: 0 };
    if (costs.tradeLinear[at] !== 0) yield { name: name('d', at), cost: costs.tradeLinear[at], ...trade };
  }
}

function absoluteValueRows({ name, form, shift }: AbsoluteValue): LpRow[] {
  return [1, -1].map((sign) => ({
    name: `${name}_${sign > 0 ? 'down' : 'up'}`,
    terms: [[1, name], ...form.map(([coefficient, variable]): LpTerm => [sign * coefficient, variable])],
    sense: '>=',
    value: sign * shift,
  }));
}

/** The 0-1 variables z_T_N_K of one holding: the one that is set has K = units − lower bound. */
function choicesOf(
  { lower, upper }: TrajectoryProblem,
  name: Namer,
  at: number,
): { variable: string; units: number }[] {
  const n = at % lower.length;
  return range(upper[n] - lower[n] + 1).map((k) => ({ variable: `${name('z', at)}_${k}`, units: lower[n] + k }));
}

/** Two rows for a holding: exactly one of its z variables is 1, and u equals that variable's units. */
function choiceRows(problem: TrajectoryProblem, name: Namer, at: number): LpRow[] {
  const choices = choicesOf(problem, name, at);
  const chosen = choices.map(({ variable, units }): LpTerm => [-units, variable]);
  return [
    { name: `${name('z', at)}_one`, terms: choices.map(({ variable }) => [1, variable]), sense: '=', value: 1 },
    { name: `${name('z', at)}_units`, terms: [[1, name('u', at)], ...chosen], sense: '=', value: 0 },
  ];
}

function* limitRows(problem: TrajectoryProblem, name: Namer): Generator<LpRow> {
  const { limits, periods, assets } = problem;
  for (const t of periods.keys()) {
    for (const limit of limits) {
      const { min, max } = limit;
      const slopes = convexSlopes(limit, assets.length);
      const terms = assets.flatMap((_, n): LpTerm[] => {
        const at = t * assets.length + n;
        if (!slopes)
          return choicesOf(problem, name, at).map(({ variable, units }) => [usage(limit, n, units), variable]);
        return slopes[n].flatMap((slope, part): LpTerm[] => (slope === 0 ? [] : [[slope, name('ua'[part], at)]]));
      });
      const row = `limit_${limit.name.replace(/\W/g, '_')}_${t}`;
      yield { name: `${row}_max`, terms, sense: min === max ? '=' : '<=', value: max };
      // A convex usage that counts |u| is never negative, and its lower end is never positive.
      const alwaysAboveMin = slopes?.some(([, b]) => b !== 0);
      if (min < max && !alwaysAboveMin) yield { name: `${row}_min`, terms, sense: '>=', value: min };
    }
  }
}

/** The quadratic terms: the risk matrices, and each tradeSquare · (u_t − u_{t−1})² multiplied out. */
function* quadraticTerms({ costs, assets: { length: assets } }: TrajectoryProblem, name: Namer): Generator<LpTerm> {
  const { quadratic, tradeSquare } = costs;
  for (let at = 0; at < tradeSquare.length; at++) {
    const [matrix, n, held] = [quadratic[Math.floor(at / assets)], at % assets, name('u', at)];
    yield [matrix[n * assets + n] + tradeSquare[at] + (tradeSquare[at + assets] ?? 0), `${held} ^2`];
    for (let m = n + 1; m < assets; m++) yield [2 * matrix[n * assets + m], `${held} * ${name('u', at + m - n)}`];
    if (at + assets < tradeSquare.length) yield [-2 * tradeSquare[at + assets], `${held} * ${name('u', at + assets)}`];
  }
}

/** A trajectory problem as an LP file: the integer model itself, with its limits as rows and no penalties. */
export function writeTrajectoryLp(problem: TrajectoryProblem): Generator<string> {
  const { costs, assets, periods, initial, lower, upper, limits } = problem;
  const name: Namer = (kind, at) => `${kind}_${Math.floor(at / assets.length)}_${at % assets.length}`;
  const inMoney = limits.find(pricesOf);
  if (inMoney)
    throw new InputError({
      cause: `the limit on ${inMoney.name} has no LP form here`,
      fix: 'Whole shares can be written as json only',
    });
  if (costs.tradeFixed.some(Boolean))
    throw new InputError({ cause: 'a fixed fee for each trade has no LP form here', fix: 'Write the problem as json' });
  const auxiliary = [...absoluteValues(problem, name)];
  if (auxiliary.some(({ cost }) => cost < 0)) throw new RangeError('An LP file cannot reward an absolute value');
  const positions = range(costs.linear.length);
  const tabulated = limits.every((limit) => convexSlopes(limit, assets.length)) ? [] : positions;
  const binaries = tabulated.flatMap((at) => choicesOf(problem, name, at).map(({ variable }) => variable));
  const opening = (at: number): number => (at < assets.length ? initial[at] : 0);
  return lpText({
    comments: [
      'u_T_N: units of asset N in period T; a: their absolute value; d: units traded.',
      ...(binaries.length > 0 ? ['z_T_N_K is 1 if that holding is K units above its lower bound.'] : []),
      ...assets.map((asset, n) => `asset ${n} is ${asset}`),
      ...periods.map((period, t) => `period ${t} is ${period}`),
    ],
    constant: initial.reduce((total, held, n) => total + costs.tradeSquare[n] * held ** 2, costs.constant),
    linear: [
      ...positions.map((at): LpTerm => [costs.linear[at] - 2 * costs.tradeSquare[at] * opening(at), name('u', at)]),
      ...auxiliary.map((variable): LpTerm => [variable.cost, variable.name]),
      ...binaries.map((variable): LpTerm => [0, variable]),
    ],
    quadratic: quadraticTerms(problem, name),
    rows: [
      ...limitRows(problem, name),
      ...auxiliary.flatMap(absoluteValueRows),
      ...tabulated.flatMap((at) => choiceRows(problem, name, at)),
    ],
    integers: positions.map((at) => ({
      name: name('u', at),
      min: lower[at % assets.length],
      max: upper[at % assets.length],
    })),
    binaries,
  });
}
