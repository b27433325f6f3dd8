// Mandates in basis points, and the same again for HiGHS, written from the manual with nothing from the product.
import { range, sum } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { solveLp } from './highs.js';
import { dynamicSpec } from './problems.js';

const BUDGET = 10_000;

/** Limits drawn closely around a hidden portfolio, which therefore meets them all. `slack` is in units. */
export function plantedMandate(seed, { assets = 24, held = 8, periods = 3, slack = 0, groups = 4, ...rest } = {}) {
  const random = new Random(seed, 9);
  const spread = (count, least, total) => {
    const shares = range(count).map(() => 0.1 + random.uniform() ** 2);
    const places = random.shuffle(range(assets));
    const units = range(assets).map(() => 0);
    shares.forEach((share, k) => (units[places[k]] = least + ((total - count * least) * share) / sum(shares)));
    return units;
  };
  const least = Math.floor(((0.3 + 0.6 * random.uniform()) * BUDGET) / held);
  const planted = spread(held, least, BUDGET).map(Math.floor);
  planted[planted.findIndex(Boolean)] += BUDGET - sum(planted);
  const others = spread(Math.min(assets, 2 * held), 0, BUDGET);
  const mix = 0.2 + 0.6 * random.uniform();
  const initial = planted.map((units, n) => (1 - mix) * units + mix * others[n]);
  // Sectors that share out the assets, and two groups that cut across them.
  const members = [
    ...range(groups).map((k) => range(assets).filter((n) => n % groups === k)),
    ...range(2).map(() => range(assets).filter((n) => n === 0 || random.below(3) === 0)),
  ];
  return dynamicSpec({
    ...{ seed, assets, periods, initial, bits: 14, budget: BUDGET, riskAversion: 20, tradeCost: { linear: 0.002 } },
    maxAssets: held,
    minWeight: least / BUDGET,
    bands: { max: (Math.max(...planted) + slack) / BUDGET },
    groups: members.map((own, k) => {
      const total = sum(own.map((n) => planted[n]));
      const [min, max] = [Math.max(0, total - slack) / BUDGET, Math.min(BUDGET, total + slack) / BUDGET];
      return { name: `G${k}`, assets: own.map((n) => `A${n}`), min, max };
    }),
    maxTurnover: (sum(planted.map((units, n) => Math.abs(units - initial[n]))) + slack + 1e-6) / BUDGET,
    ...rest,
  });
}

const terms = (pairs) =>
  pairs.map(([factor, name]) => `${factor < 0 ? '-' : '+'} ${Math.abs(factor)} ${name}`).join(' ');

/** The limits as rows of an LP file, in u (holding), z (whether it is held), d (size of the trade) and b (holding over 5%). */
function rowsOf(spec, scale) {
  const { assets, periods, initial, maxAssets, minWeight = 0, groups = [], maxTurnover, tenFiveForty } = spec;
  const { min: leastCash = 0, max: mostCash = 0 } = spec.cashWeight ?? {};
  const ceiling = Math.min(spec.bands?.max ?? 1, tenFiveForty ? 0.1 : 1);
  const units = (weight) => +(weight * scale).toFixed(9);
  return range(periods.length).flatMap((t) => {
    const total = (letter, some = range(assets.length)) => terms(some.map((n) => [1, `${letter}${t}_${n}`]));
    const between = (text, min, max) => [`${text} >= ${units(min)}`, `${text} <= ${units(max)}`];
    return [
      ...between(total('u'), 1 - mostCash, 1 - leastCash),
      ...groups.flatMap(({ assets: names, min = 0, max = 1 }) =>
        between(
          total(
            'u',
            names.map((name) => assets.indexOf(name)),
          ),
          min,
          max,
        ),
      ),
      ...(maxAssets ? [`${total('z')} <= ${maxAssets}`] : []),
      ...(maxTurnover === undefined ? [] : [`${total('d')} <= ${units(maxTurnover)}`]),
      ...(tenFiveForty ? [`${total('b')} <= ${units(0.4)}`] : []),
      ...range(assets.length).flatMap((n) => {
        const [u, z, d, b, y] = [...'uzdby'].map((letter) => `${letter}${t}_${n}`);
        const start = (initial[n] * scale) / BUDGET;
        return [
          ...(maxAssets || minWeight
            ? [`${u} - ${units(ceiling)} ${z} <= 0`, `${u} - ${units(minWeight)} ${z} >= 0`]
            : [`${u} <= ${units(ceiling)}`]),
          ...(t === 0
            ? [`${d} - ${u} >= ${-start}`, `${d} + ${u} >= ${start}`]
            : [`${d} - ${u} + u${t - 1}_${n} >= 0`, `${d} + ${u} - u${t - 1}_${n} >= 0`]),
          ...(tenFiveForty
            ? [`${u} - ${units(0.05)} ${y} <= ${units(0.05)}`, `${b} - ${u} - ${units(0.1)} ${y} >= ${-units(0.1)}`]
            : []),
        ];
      }),
    ];
  });
}

const cellsOf = ({ periods, assets }) => range(periods.length).flatMap((t) => range(assets.length).map((n) => [t, n]));

async function minimum(spec, objective, { scale, whole = false, rows = [] }) {
  const names = (letter) => cellsOf(spec).map(([t, n]) => `${letter}${t}_${n}`);
  const binaries = [...(spec.maxAssets || spec.minWeight ? names('z') : []), ...(spec.tenFiveForty ? names('y') : [])];
  const { status, objective: value } = await solveLp(
    [
      ...['Minimize', ` cost: ${objective}`, 'Subject To'],
      ...[...rowsOf(spec, scale), ...rows].map((row, k) => ` r${k}: ${row}`),
      ...(whole ? ['Generals', ` ${names('u').join(' ')}`] : []),
      ...(binaries.length > 0 ? ['Binaries', ` ${binaries.join(' ')}`] : []),
      'End',
    ].join('\n'),
  );
  if (status !== 'Optimal' && status !== 'Infeasible') throw new Error(`HiGHS: ${status}`);
  return status === 'Optimal' ? value : Infinity;
}

/** The least turnover by which whole units can reach the other limits. */
export async function leastTurnover(spec) {
  const first = { ...spec, periods: ['P0'], maxTurnover: undefined };
  const traded = terms(cellsOf(first).map(([, n]) => [1, `d0_${n}`]));
  return (await minimum(first, traded, { scale: BUDGET, whole: true })) / BUDGET;
}

/** The optimum in fractions, in basis points, under some more rows in percent. HiGHS takes risk only without binaries. */
export function fractionalOptimum(spec, rows = []) {
  const { returns, covariances, riskAversion, tradeCost, assets } = spec;
  const linear = cellsOf(spec).flatMap(([t, n]) => [
    [-100 * returns[t][n], `u${t}_${n}`],
    [100 * tradeCost.linear, `d${t}_${n}`],
  ]);
  const squares = cellsOf(spec).flatMap(([t, n]) => [
    ...range(assets.length)
      .slice(n)
      .map((m) => [(m === n ? 1 : 2) * riskAversion * covariances[t][n][m], `u${t}_${n} * u${t}_${m}`]),
    ...(tradeCost.impact ? [[2 * tradeCost.impact, `d${t}_${n} * d${t}_${n}`]] : []),
  ]);
  return minimum(spec, `${terms(linear)}${riskAversion > 0 ? ` + [ ${terms(squares)} ] / 2` : ''}`, {
    scale: 100,
    rows,
  });
}

/** The rows that a plan breaks. */
export function brokenRows(spec, holdings) {
  const value = (name) => {
    const [t, n] = name.slice(1).split('_').map(Number);
    const [units, isLarge] = [holdings[t][n], holdings[t][n] > 0.05 * BUDGET];
    const traded = Math.abs(units - (holdings[t - 1] ?? spec.initial)[n]);
    return { u: units, z: Number(units > 0), d: traded, y: Number(isLarge), b: isLarge ? units : 0 }[name[0]];
  };
  return rowsOf(spec, BUDGET).filter((row) => {
    const [left, sense, right] = row.split(/ ([<>])= /);
    const parts = [...left.matchAll(/(-)? ?([\d.]+ )?([a-z]\d+_\d+)/g)];
    const total = sum(parts.map(([, minus, factor = 1, name]) => (minus ? -1 : 1) * factor * value(name)));
    return (sense === '<' ? total - right : right - total) > 1e-6;
  });
}
