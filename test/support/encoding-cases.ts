// Small problems of every model that has a QUBO, and their ground states by enumeration.
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { parseProblem, toQubo } from '../../src/index.js';
import { declinesQubo, judge, qubitCount } from '../../src/problems/problem.js';
import { ENCODING_NAMES } from '../../src/qubo/encodings/list.js';
import { quboRows } from '../../src/qubo/qubo.js';
import { dynamicSpec, frictionsSpec, header, randomCovariance } from './problems.js';

function specOf(random, model) {
  const any = (...values) => values[random.below(values.length)];
  const [seed, assets, periods] = [random.word(), any(2, 2, 3), any(1, 2, 2, 3)];
  if (model === 'strategies') {
    const [sharpes, covariance] = [
      range(assets + 1).map(() => 2 * random.normal()),
      randomCovariance(random, assets + 1),
    ];
    return { ...header, model, assets: range(assets + 1).map((n) => `S${n}`), bits: any(1, 2), sharpes, covariance };
  }
  if (model === 'frictions') {
    const [capital, minNet] = any([1, -1], [1, 0], [0, 0], [2, -1]);
    const keys = { maxPerAsset: any(1, 1, 2), maxUnits: any(1, 2, 3), capital, minNet, form: any('paper', 'qoblib') };
    return frictionsSpec({
      seed,
      assets: any(1, 2),
      periods,
      riskWeight: any(0, 1e-4, 1e-2),
      fee: any(0, 0.001, 0.02),
      ...keys,
    });
  }
  const budget = any(2, 3, 4, 5);
  return dynamicSpec({
    ...{ seed, assets, periods, bits: 2, budget, riskAversion: any(0, 5, 200) },
    tradeCost: any({}, { quadratic: 0.02 }, { quadratic: 1 }, { linear: 0.01 }, { linear: 0.3, sell: 0.1 }),
    initial: any(
      undefined,
      range(assets).map(() => any(0, 0.5, 2, 4.5)),
    ),
    ...any({}, {}, { maxAssets: assets - 1 }, { minWeight: 0.45 }, { maxTurnover: any(0.5, 1) }, { marketImpact: 0.1 }),
    ...any(
      {},
      {},
      { bands: { min: range(assets).map((n) => (n === 0 ? 0.2 : 0)) } },
      { groups: [{ name: 'G', assets: ['A0'], max: 0.6 }] },
    ),
  });
}

function leastObjective(problem) {
  const { lower, upper, periods } = problem;
  const units = Int32Array.from(periods.flatMap(() => [...lower]));
  for (let least = Infinity; ;) {
    const { objective, excess } = judge(problem, units);
    if (excess === 0) least = Math.min(least, objective);
    let at = 0;
    for (; at < units.length && units[at] === upper[at % upper.length]; at++) units[at] = lower[at % lower.length];
    if (at === units.length) return least;
    units[at]++;
  }
}

/** A feasible problem with a choice to make, and at most `mostBits` bits in each encoding that can express it. */
export function encodingCase(seed, mostBits) {
  const model = ['dynamic', 'dynamic', 'dynamic', 'frictions', 'strategies'][seed % 5];
  for (const random = new Random(seed, 7); ;) {
    const problem = parseProblem(specOf(random, model));
    const encodings = ENCODING_NAMES.filter((encoding) => !declinesQubo({ ...problem, encoding }));
    if (encodings.length < 3 || encodings.some((encoding) => qubitCount({ ...problem, encoding }) > mostBits)) continue;
    const optimum = leastObjective(problem);
    if (optimum < Infinity) return { problem, encodings, optimum };
  }
}

/** Calls `visit` with every bit string of a QUBO and its energy, changing one bit at a time. */
export function everyString(qubo, visit) {
  const [bits, fields] = [new Uint8Array(qubo.size), new Float64Array(qubo.size)];
  const matrix = range(qubo.size).map(() => new Float64Array(qubo.size));
  for (const { bit, linear, couplings } of quboRows(qubo)) {
    fields[bit] = linear;
    for (const [other, value] of couplings) matrix[bit][other] = matrix[other][bit] = value;
  }
  let energy = qubo.offset;
  visit(bits, energy);
  for (let step = 1; step < 2 ** qubo.size; step++) {
    const flipped = 31 - Math.clz32(step & -step);
    const [sign, row] = [1 - 2 * bits[flipped], matrix[flipped]];
    bits[flipped] ^= 1;
    energy += sign * fields[flipped];
    for (let other = 0; other < row.length; other++) fields[other] += sign * row[other];
    visit(bits, energy);
  }
}

/** What is wrong with the ground states of a case, in words. */
export function groundStateFaults({ problem, encodings, optimum }) {
  return encodings.flatMap((encoding) => {
    const { qubo, decode } = toQubo(problem, { encoding });
    let [lowest, highest, ground] = [Infinity, 0, undefined];
    everyString(qubo, (bits, energy) => {
      if (energy < lowest) [lowest, ground] = [energy, bits.slice()];
      highest = Math.max(highest, Math.abs(energy));
    });
    const { objective, excess } = judge(problem, decode(ground));
    const isRight = excess === 0 && [objective, lowest].every((value) => Math.abs(value - optimum) <= 1e-11 * highest);
    return isRight
      ? []
      : [`${encoding}: energy ${lowest}, objective ${objective}, excess ${excess}, optimum ${optimum}`];
  });
}
