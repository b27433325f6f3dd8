import { range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { lpText, type LpRow, type LpTerm } from './lp-text.js';
import { quboRows, type Qubo } from './qubo.js';

/** A QUBO as an LP file, in binary variables x_0, x_1, … */
export function writeQuboLp(qubo: Qubo): Generator<string> {
  function* linear(): Generator<LpTerm> {
    for (const row of quboRows(qubo)) yield [row.linear, `x_${row.bit}`];
  }
  function* quadratic(): Generator<LpTerm> {
    for (const { bit, couplings } of quboRows(qubo))
      for (const [other, value] of couplings) yield [value, `x_${bit} * x_${other}`];
  }
  return lpText({
    comments: ['x_I is bit I of a QUBO, counted from 0.'],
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

/** A variable that is held at or above |form − shift|, and is pressed down onto it by its cost or a limit. */
interface Envelope {
  name: string;
  cost: number;
  form: LpTerm[];
  shift: number;
}

function* envelopes({ costs, limits, initial }: TrajectoryProblem, name: Namer): Generator<Envelope> {
  const assets = initial.length;
  const gross = limits.some(({ kind }) => kind === 'gross');
  for (let at = 0; at < costs.linear.length; at++) {
    const n = at % assets;
    const held: LpTerm = [1, name('u', at)];
    const trade: Pick<Envelope, 'form' | 'shift'> =
      at < assets ? { form: [held], shift: initial[n] } : { form: [held, [-1, name('u', at - assets)]], shift: 0 };
    if (gross || costs.absolute[at] !== 0)
      yield { name: name('a', at), cost: costs.absolute[at], form: [held], shift: 0 };
    if (costs.tradeLinear[at] !== 0) yield { name: name('d', at), cost: costs.tradeLinear[at], ...trade };
  }
}

function envelopeRows({ name, form, shift }: Envelope): LpRow[] {
  return [1, -1].map((sign) => ({
    name: `${name}_${sign > 0 ? 'down' : 'up'}`,
    terms: [[1, name], ...form.map(([coefficient, variable]): LpTerm => [sign * coefficient, variable])],
    sense: '>=',
    value: sign * shift,
  }));
}

function* limitRows({ limits, periods, assets }: TrajectoryProblem, name: Namer): Generator<LpRow> {
  for (const t of periods.keys()) {
    for (const { name: label, kind, min, max } of limits) {
      const terms = assets.map((_, n): LpTerm => [1, name(kind === 'net' ? 'u' : 'a', t * assets.length + n)]);
      const row = `limit_${label.replace(/\W/g, '_')}_${t}`;
      yield { name: `${row}_max`, terms, sense: min === max ? '=' : '<=', value: max };
      if (kind === 'net' && min < max) yield { name: `${row}_min`, terms, sense: '>=', value: min };
    }
  }
}

/** The risk matrices, and c · (u − before)² multiplied out. */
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
  const unwritten = limits.find(({ kind }) => kind !== 'net' && kind !== 'gross');
  if (unwritten)
    throw new InputError({
      cause: `the limit on ${unwritten.name} has no LP form here`,
      fix:
        unwritten.kind === 'spend'
          ? 'Whole shares can be written as json only'
          : 'Leave that rule out, or write another format',
    });
  const auxiliary = [...envelopes(problem, name)];
  if (auxiliary.some(({ cost }) => cost < 0) || limits.some(({ kind, min }) => kind === 'gross' && min > 0))
    throw new RangeError('An LP file cannot reward an absolute value, or bound one from below');
  const positions = range(costs.linear.length);
  const opening = (at: number): number => (at < assets.length ? initial[at] : 0);
  return lpText({
    comments: [
      'u_T_N: units of asset N in period T; a: their absolute value; d: units traded.',
      ...assets.map((asset, n) => `asset ${n} is ${asset}`),
      ...periods.map((period, t) => `period ${t} is ${period}`),
    ],
    constant: initial.reduce((total, held, n) => total + costs.tradeSquare[n] * held ** 2, costs.constant),
    linear: [
      ...positions.map((at): LpTerm => [costs.linear[at] - 2 * costs.tradeSquare[at] * opening(at), name('u', at)]),
      ...auxiliary.map((variable): LpTerm => [variable.cost, variable.name]),
    ],
    quadratic: quadraticTerms(problem, name),
    rows: [...limitRows(problem, name), ...auxiliary.flatMap(envelopeRows)],
    integers: positions.map((at) => ({
      name: name('u', at),
      min: lower[at % assets.length],
      max: upper[at % assets.length],
    })),
    binaries: [],
  });
}
