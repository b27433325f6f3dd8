// Proves that no portfolio meets some requirements, by splitting cases until prices rule out each.
import { range, sum } from '../../core/arrays.js';
import { mixtureWithin, type Allowance, type Part } from './mixture.js';
import type { Constraints, Requirement } from './requirements.js';

/** Σ_n use(n, u[n]) ≤ cap. */
interface Row {
  use(asset: number, units: number): number;
  cap: number;
}

/** How many of some assets pass a test, such as being held. In a portfolio that is a whole number. */
interface Tally {
  assets: number[];
  test(asset: number, units: number): boolean;
}

/** A tally closer than this to a whole number counts as one. */
const WHOLE = 1e-5;

/** The holdings of each asset at which priced usage can be least: its bounds, and those beside a kink. */
function cornersOf({ lower, upper }: Constraints, requirements: Requirement[]): number[][] {
  return range(lower.length).map((n) => {
    const near = [0, ...requirements.flatMap(({ kinks }) => kinks(n))].flatMap((kink) => [kink - 1, kink, kink + 1]);
    return [...new Set([lower[n], upper[n], ...near.filter((units) => units > lower[n] && units < upper[n])])];
  });
}

/**
 * The tallies to split on, broadest first: over all assets, over those of each limit, over those that are in the same
 * limits, and then one by one. Splitting on single assets first would try every order of assets that are alike.
 */
function talliesOf(corners: number[][], requirements: Requirement[]): Tally[] {
  const assets = range(corners.length);
  const jumpy = requirements.filter(({ isConvex }) => !isConvex);
  if (jumpy.length === 0) return [];
  const tests: Tally['test'][] = [
    (_n, units) => units !== 0,
    ...jumpy.map(
      (each): Tally['test'] =>
        (n, units) =>
          each.use(n, units) > 0,
    ),
  ];
  const counts = requirements.map(({ use }) => assets.map((n) => corners[n].some((units) => use(n, units) !== 0)));
  const kinds = assets.map((n) => counts.map((own) => own[n]).join());
  const sets = [
    assets,
    ...counts.map((own) => assets.filter((n) => own[n])),
    ...[...new Set(kinds)].map((kind) => assets.filter((n) => kinds[n] === kind)),
    ...assets.map((n) => [n]),
  ];
  const distinct = [...new Map(sets.map((set) => [set.join(), set])).values()];
  return distinct.flatMap((set) => tests.map((test) => ({ assets: set, test })));
}

/** A least total needs so many assets to take part. A mixture could otherwise meet it with a fraction of one. */
function coverOf(corners: number[][], { use, min }: Requirement): Row[] {
  const largest = Math.max(...corners.map((own, n) => Math.max(...own.map((units) => use(n, units)))));
  if (min <= 0 || largest <= 0) return [];
  return [{ use: (n, units) => -Number(use(n, units) > 0), cap: -Math.ceil(min / largest - WHOLE) }];
}

/** The ends of the requirements that some portfolio could pass. */
function rowsOf(corners: number[][], requirements: Requirement[]): Row[] {
  const hasJumps = requirements.some(({ isConvex }) => !isConvex);
  return requirements
    .flatMap((each): Row[] => [
      { use: each.use, cap: each.max },
      { use: (n, units) => -each.use(n, units), cap: -each.min },
      ...(hasJumps ? coverOf(corners, each) : []),
    ])
    .filter(({ use, cap }) => sum(corners.map((own, n) => Math.max(...own.map((units) => use(n, units))))) > cap);
}

/** Whether every case is ruled out. False if a portfolio in fractions of units is found, or the allowance runs out. */
export function casesRuleOut(problem: Constraints, requirements: Requirement[], allowance: Allowance): boolean {
  const allCorners = cornersOf(problem, requirements);
  const tallies = talliesOf(allCorners, requirements);

  const isEmpty = (corners: number[][], rows: Row[]): boolean => {
    if (rows.length === 0) return false;
    const choices = corners.map((own, n) => own.map((units) => rows.map(({ use }) => use(n, units))));
    const mixture = mixtureWithin(
      choices,
      rows.map(({ cap }) => cap),
      allowance,
    );
    if (!Array.isArray(mixture)) return mixture === 'none';
    const countIn = ({ assets, test }: Tally, { picks }: Part): number =>
      assets.filter((n) => test(n, corners[n][picks[n]])).length;
    for (const tally of tallies) {
      const mean = sum(mixture.map((part) => part.share * countIn(tally, part)));
      if (Math.abs(mean - Math.round(mean)) < WHOLE) continue;
      const { assets, test } = tally;
      const members = new Set(assets);
      const isEmptyOn = (side: number): boolean => {
        const [n] = assets;
        if (assets.length === 1)
          return isEmpty(
            corners.with(
              n,
              corners[n].filter((units) => test(n, units) === side < 0),
            ),
            rows,
          );
        const use: Row['use'] = (asset, units) => side * Number(members.has(asset) && test(asset, units));
        return isEmpty(corners, [...rows, { use, cap: Math.floor(side * mean) }]);
      };
      // Side 1 has the tally below its mean, and side −1 above. The nearer is likelier to hold a portfolio.
      return (Math.round(mean) < mean ? [1, -1] : [-1, 1]).every(isEmptyOn);
    }
    return false;
  };
  return isEmpty(allCorners, rowsOf(allCorners, requirements));
}
