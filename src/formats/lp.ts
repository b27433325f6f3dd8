import { range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { turnoverCap } from '../model/limits/turnover.js';
import { convexSlopes, pricesOf, usage, usageKinks } from '../model/limits/usage.js';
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

function* absoluteValues(
  { costs, limits, initial, turnover }: TrajectoryProblem,
  name: Namer,
): Generator<AbsoluteValue> {
  const assets = initial.length;
  const countsMagnitudes = limits.some((limit) => convexSlopes(limit, assets)?.some(([, b]) => b !== 0));
  for (let at = 0; at < costs.linear.length; at++) {
    const n = at % assets;
    const held: LpTerm = [1, name('u', at)];
    const trade: Pick<AbsoluteValue, 'form' | 'shift'> =
      at < assets ? { form: [held], shift: initial[n] } : { form: [held, [-1, name('u', at - assets)]], shift: 0 };
    if (countsMagnitudes || costs.absolute[at] !== 0)
      yield { name: name('a', at), cost: costs.absolute[at], form: [held], shift: 0 };
    if (turnover || costs.tradeLinear[at] !== 0) yield { name: name('d', at), cost: costs.tradeLinear[at], ...trade };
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

/** A range of a holding over which every limit's usage is linear. Its 0-1 variable says that the holding is in it. */
interface Piece {
  low: number;
  high: number;
  chosen: string;
  /** The units above `low`, if it is chosen. */
  above: string;
}

function piecesOf({ lower, upper, limits }: TrajectoryProblem, name: Namer, at: number): Piece[] {
  const n = at % lower.length;
  const kinks = limits.flatMap((limit) => usageKinks(limit, n, lower[n], upper[n]));
  const starts = [...new Set([lower[n], ...kinks.flatMap((kink) => [kink, kink + 1])])]
    .filter((units) => units >= lower[n] && units <= upper[n])
    .sort((a, b) => a - b);
  return starts.map((low, k) => ({
    low,
    high: (starts[k + 1] ?? upper[n] + 1) - 1,
    chosen: `${name('z', at)}_${k}`,
    above: `${name('v', at)}_${k}`,
  }));
}

/** The terms of a function of the holding that is linear on each piece. */
function piecewise(pieces: Piece[], value: (units: number) => number): LpTerm[] {
  return pieces.flatMap(({ low, high, chosen, above }): LpTerm[] =>
    high > low
      ? [
          [value(low), chosen],
          [value(low + 1) - value(low), above],
        ]
      : [[value(low), chosen]],
  );
}

/** Exactly one of a holding's pieces is chosen, and the holding lies in that piece. */
function pieceRows(problem: TrajectoryProblem, name: Namer, at: number): LpRow[] {
  const pieces = piecesOf(problem, name, at);
  return [
    { name: `${name('z', at)}_one`, terms: pieces.map(({ chosen }) => [1, chosen]), sense: '=', value: 1 },
    {
      name: `${name('z', at)}_units`,
      terms: [[1, name('u', at)], ...piecewise(pieces, (units) => -units)],
      sense: '=',
      value: 0,
    },
    ...pieces
      .filter(({ low, high }) => high > low)
      .map(({ low, high, chosen, above }): LpRow => ({
        name: `${above}_room`,
        terms: [
          [1, above],
          [low - high, chosen],
        ],
        sense: '<=',
        value: 0,
      })),
  ];
}

function* limitRows(problem: TrajectoryProblem, name: Namer): Generator<LpRow> {
  const { limits, periods, assets } = problem;
  // The names of groups are the user's, so two may look alike here.
  const labels = limits.map((limit) => limit.name.slice(0, 40).replace(/\W/g, '_'));
  for (const t of periods.keys()) {
    if (turnoverCap(problem, t) < Infinity) {
      const terms = assets.map((_, n): LpTerm => [1, name('d', t * assets.length + n)]);
      yield { name: `turnover_${t}`, terms, sense: '<=', value: problem.turnover!.max };
    }
    for (const [k, limit] of limits.entries()) {
      const { min, max } = limit;
      const slopes = convexSlopes(limit, assets.length);
      const terms = assets.flatMap((_, n): LpTerm[] => {
        const at = t * assets.length + n;
        if (!slopes) return piecewise(piecesOf(problem, name, at), (units) => usage(limit, n, units));
        return slopes[n].flatMap((slope, part): LpTerm[] => (slope === 0 ? [] : [[slope, name('ua'[part], at)]]));
      });
      if (terms.length === 0) terms.push([0, 'one']);
      const row = `limit_${labels[k]}${labels.indexOf(labels[k]) < k ? `_${k}_` : ''}_${t}`;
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
  const pieces = tabulated.flatMap((at) => piecesOf(problem, name, at));
  const binaries = pieces.map(({ chosen }) => chosen);
  const opening = (at: number): number => (at < assets.length ? initial[at] : 0);
  return lpText({
    comments: [
      'u_T_N: units of asset N in period T; a: their absolute value; d: units traded.',
      ...(binaries.length > 0
        ? ['z_T_N_K is 1 if that holding is in its K-th range, and v_T_N_K is its units into that range.']
        : []),
      ...assets.map((asset, n) => `asset ${n} is ${asset}`),
      ...periods.map((period, t) => `period ${t} is ${period}`),
    ],
    constant: initial.reduce((total, held, n) => total + costs.tradeSquare[n] * held ** 2, costs.constant),
    linear: [
      ...positions.map((at): LpTerm => [costs.linear[at] - 2 * costs.tradeSquare[at] * opening(at), name('u', at)]),
      ...auxiliary.map((variable): LpTerm => [variable.cost, variable.name]),
      ...piecewise(pieces, () => 0),
    ],
    quadratic: quadraticTerms(problem, name),
    rows: [
      ...limitRows(problem, name),
      ...auxiliary.flatMap(absoluteValueRows),
      ...tabulated.flatMap((at) => pieceRows(problem, name, at)),
    ],
    integers: positions.map((at) => ({
      name: name('u', at),
      min: lower[at % assets.length],
      max: upper[at % assets.length],
    })),
    binaries,
  });
}
