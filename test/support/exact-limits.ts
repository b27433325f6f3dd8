// Problems in which some plan meets a limit exactly, with scorers written from docs/models.md. They import nothing of the
// product's, and count money and units in whole numbers, so that no rounding can hide a plan from them.
import fc from 'fast-check';

const header = { format: 'tensorfolio.problem', version: 1 };
const total = (values) => values.reduce((a, b) => a + b, 0);
const upTo = (count) => [...Array(count).keys()];
const everyChoice = ([first, ...rest]) =>
  first ? everyChoice(rest).flatMap((tail) => first.map((head) => [head, ...tail])) : [[]];
const variance = (covariance, w) => total(w.flatMap((a, i) => w.map((b, j) => a * b * covariance[i][j])));
const whole = (min, max) => fc.integer({ min, max });
const several = (count, each) => fc.array(each, { minLength: count, maxLength: count });
const gram = (factors) =>
  factors.map((a, i) => factors.map((b, j) => (total(a.map((x, k) => x * b[k])) + (i === j ? 20 : 0)) / 1e4));

/** Money is counted in millionths, in which a fee of whole basis points on whole cents is a whole number. */
const [CENT, WHOLE] = [1e4, 1e6];

function sharesCase({ cents, held, bought, feePoints, fixedCents, spare, atLowerEnd, returns, factors, riskAversion }) {
  const fees = (shares) =>
    total(
      shares.map((count, n) =>
        count === held[n] ? 0 : Math.abs(count - held[n]) * cents[n] * feePoints + fixedCents * CENT,
      ),
    );
  const outlay = (shares) => total(shares.map((count, n) => (count - held[n]) * cents[n] * CENT)) + fees(shares);
  const maxCash = spare * cents[0] * CENT;
  const cash = outlay(bought) + (atLowerEnd ? maxCash : 0);
  const wealth = cash + total(held.map((count, n) => count * cents[n] * CENT));
  if (cash < 0 || wealth === 0) return undefined;
  const covariance = gram(factors);
  const mostShares = cents.map((price) => Math.floor(wealth / (price * CENT)));
  if (mostShares.reduce((count, most) => count * (most + 1), 1) > 4000) return undefined;
  return {
    spec: {
      ...{
        ...header,
        model: 'shares',
        assets: cents.map((_, n) => `A${n}`),
        prices: cents.map((price) => price / 100),
      },
      ...{ cash: cash / WHOLE, maxCash: maxCash / WHOLE, fee: feePoints / 1e4, fixedFee: fixedCents / 100 },
      ...{ initial: held, returns: returns.map((percent) => percent / 100), covariance, riskAversion },
    },
    plans: everyChoice(mostShares.map((most) => upTo(most + 1))).map((shares) => [shares]),
    score([shares]) {
      if (outlay(shares) > cash || outlay(shares) < cash - maxCash) return Infinity;
      const w = shares.map((count, n) => (count * cents[n] * CENT) / wealth);
      return (
        -total(w.map((x, n) => (x * returns[n]) / 100)) +
        (riskAversion / 2) * variance(covariance, w) +
        fees(shares) / wealth
      );
    },
  };
}

/** Whole shares, where one plan spends the cash to the cent, or leaves exactly the most that may be left. */
export const exactCash = whole(1, 3)
  .chain((assets) =>
    fc.record({
      cents: several(assets, whole(300, 9999)),
      held: several(assets, fc.constantFrom(0, 0, 1, 3)),
      bought: several(assets, whole(0, 8)),
      feePoints: fc.constantFrom(0, 0, 10, 35),
      fixedCents: fc.constantFrom(0, 0, 100, 99),
      spare: fc.constantFrom(0, 1, 1, 2),
      atLowerEnd: fc.boolean(),
      returns: several(assets, whole(-10, 20)),
      factors: several(assets, several(2, whole(-12, 12))),
      riskAversion: fc.constantFrom(0, 2, 50),
    }),
  )
  .map(sharesCase)
  .filter(Boolean);

function mandateCase({ budget, cuts, returns, factors, feePoints, riskAversion }) {
  const [initial, first] = cuts.map((pair) => {
    const [low, high] = pair.map((cut) => cut % (budget + 1)).sort((a, b) => a - b);
    return [low, high - low, budget - high];
  });
  const traded = (from, to) => total(to.map((units, n) => Math.abs(units - from[n])));
  const [cap, least, inGroup] = [traded(initial, first), Math.min(...first.filter(Boolean)), first[0] + first[1]];
  const covariance = gram(factors);
  const portfolios = everyChoice([upTo(budget + 1), upTo(budget + 1)])
    .map(([a, b]) => [a, b, budget - a - b])
    .filter((units) => units[2] >= 0 && units[0] + units[1] <= inGroup && units.every((u) => u === 0 || u >= least));
  return {
    spec: {
      ...{ ...header, model: 'dynamic', assets: ['A', 'B', 'C'], periods: ['P0', 'P1'], budget, bits: 5, initial },
      ...{ riskAversion, tradeCost: { linear: feePoints / 1e4 }, covariances: [covariance, covariance] },
      ...{ returns: returns.map((row) => row.map((percent) => percent / 100)), maxTurnover: cap / budget },
      ...{ minWeight: least / budget, groups: [{ name: 'G', assets: ['A', 'B'], max: inGroup / budget }] },
    },
    plans: everyChoice([portfolios.filter((units) => traded(initial, units) <= cap), portfolios]),
    score(plan) {
      const costs = plan.map((units, t) => {
        const moved = traded(plan[t - 1] ?? initial, units);
        if (moved > cap || !portfolios.some((other) => traded(other, units) === 0)) return Infinity;
        const w = units.map((u) => u / budget);
        const earned = total(w.map((x, n) => (x * returns[t][n]) / 100));
        return -earned + (riskAversion / 2) * variance(covariance, w) + (feePoints / 1e4) * (moved / budget);
      });
      return total(costs);
    },
  };
}

/** Two periods, where one portfolio stands exactly at a cap on turnover, a minimum weight and a group's ceiling. */
export const exactMandate = fc
  .record({
    budget: fc.constantFrom(7, 10),
    cuts: several(2, several(2, whole(0, 1000))),
    returns: several(2, several(3, whole(-10, 20))),
    factors: several(3, several(2, whole(-12, 12))),
    feePoints: fc.constantFrom(0, 50),
    riskAversion: fc.constantFrom(0, 20),
  })
  .map(mandateCase);

/** Solves seeded cases, and gives every way in which a result differs from what the independent scorer says. */
export async function misjudged(cases, count, solve) {
  const faults = [];
  for (const { spec, plans, score } of fc.sample(cases, { seed: 21, numRuns: count })) {
    const optimum = plans.reduce((best, plan) => Math.min(best, score(plan)), Infinity);
    for (const { solver, status, objective, bound, holdings, fault, mustProve } of await solve(spec)) {
      const own = holdings ? score(holdings) : Infinity;
      const checks = {
        'no fault': fault === undefined,
        'the same feasibility': (status === 'infeasible') === (own === Infinity),
        'the same objective': own === Infinity || Math.abs(own - objective) < 1e-11,
        'a valid bound': bound === null || bound <= optimum + 1e-9,
        'a true proof': status !== 'optimal' || own <= optimum + 1e-9,
        'a proof': !mustProve || status === 'optimal',
      };
      for (const [wanted, holds] of Object.entries(checks))
        if (!holds) faults.push({ wanted, solver, status, objective, bound, optimum, spec: JSON.stringify(spec) });
    }
  }
  return faults;
}
