import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { afterAll, describe, expect, test } from 'vitest';
import { range, sum } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { LIMIT_KINDS } from '../../src/model/limits/kinds.js';
import { objective } from '../../src/model/score.js';
import { trajectoryProblem } from '../../src/model/trajectory.js';
import { chargedChain } from '../../src/mps/charged-chain.js';
import { qubitChain } from '../../src/mps/qubit-chain.js';
import { sweep } from '../../src/tensor/sweep.js';
import { toQubo } from '../../src/problems/problem.js';
import { energy } from '../../src/qubo/qubo.js';
import { kernelEngine } from '../../src/tensor/dmrg-engine.js';
import { startingState } from '../../src/tensor/starting-state.js';
import { plainEngine, siteEntries } from '../support/plain-dmrg.js';
import { bitsOf, dynamic, everyPlan, frictions, isFeasible, randomQubo } from '../support/problems.js';

const DRIVER = 0.4;
const never = async () => false;

const members = (limit, asset, units) => (limit.members.includes(asset) ? units : 0);
LIMIT_KINDS.members = { usage: members };
afterAll(() => void delete LIMIT_KINDS.members);

/** The Hamiltonian from its definition: the objective on the diagonal, and −g between feasible plans one move apart. */
function chargedCase(problem) {
  const chain = chargedChain(problem);
  const assets = problem.assets.length;
  const plans = [];
  for (const units of everyPlan(problem)) if (isFeasible(problem, units, { members })) plans.push(units.slice());
  const oneMove = (a, b) => {
    const changed = range(a.length).filter((i) => a[i] !== b[i]);
    const periods = new Set(changed.map((i) => Math.floor(i / assets)));
    return changed.length <= 2 && periods.size === 1 && changed.every((i) => Math.abs(a[i] - b[i]) === 1);
  };
  const dense = plans.map((a) =>
    plans.map((b) => (a === b ? objective(problem, a) : -DRIVER * chain.unit * Number(oneMove(a, b)))),
  );
  const paths = new Map(everyPath(chain).map((levels) => [chain.decode(levels).join(), levels]));
  return { chain, states: plans.map((plan) => paths.get(plan.join())), dense, pathCount: everyPath(chain).length };
}

/** Every sequence of levels that the chain's links allow. */
function everyPath({ sites }) {
  const extended = (paths, { levels, links }) =>
    paths.flatMap(({ label, path }) =>
      range(levels).flatMap((s) =>
        links[label * levels + s] < 0 ? [] : [{ label: links[label * levels + s], path: [...path, s] }],
      ),
    );
  return sites.reduce(extended, [{ label: 0, path: [] }]).map(({ path }) => Int32Array.from(path));
}

/** Two groups that overlap, one of them exact, and a cap on the large holdings. */
function severalLimits() {
  const problem = dynamic({ assets: 4, periods: 2, bits: 2, budget: 4, fee: 0.1 });
  const limits = [
    { name: 'first', kind: 'members', members: [0, 2], min: 1, max: 2 },
    { name: 'second', kind: 'members', members: [2, 3], min: 2, max: 2 },
    { name: 'large', kind: 'concentration', threshold: 1, min: 0, max: 2 },
  ];
  return trajectoryProblem({ ...problem, limits: [...problem.limits, ...limits] });
}

function qubitCase(problem) {
  const chain = qubitChain(problem);
  const { qubo } = toQubo(problem);
  const states = range(2 ** qubo.size).map((index) => bitsOf(index, qubo.size));
  const oneFlip = (a, b) => sum(a.map((bit, i) => bit ^ b[i])) === 1;
  const dense = states.map((a) =>
    states.map((b) => (a === b ? energy(qubo, a) : -DRIVER * chain.unit * Number(oneFlip(a, b)))),
  );
  return { chain, states, dense, pathCount: states.length };
}

const CASES = {
  'budget form': () => chargedCase(dynamic({ assets: 3, periods: 2, bits: 2, budget: 4, initial: [1, 0.5, 2] })),
  'budget form, three periods': () => chargedCase(dynamic({ assets: 4, periods: 3, bits: 1, budget: 3, fee: 0.2 })),
  'linear fees': () => chargedCase(dynamic({ assets: 3, periods: 2, bits: 2, budget: 3, tradeCost: { linear: 0.05 } })),
  'net and gross limits, with shorts': () =>
    chargedCase(frictions({ assets: 2, periods: 2, maxPerAsset: 2, maxUnits: 2, capital: 1, minNet: -1 })),
  'several limits at once': () => chargedCase(severalLimits()),
  'qubit form of a portfolio': () => qubitCase(dynamic({ assets: 2, periods: 2, bits: 2, budget: 4 })),
  'qubit form of a bare QUBO': () => qubitCase(randomQubo(7)),
};

async function sweeps(chain, makeEngine, count, settings) {
  const engine = await makeEngine(
    chain,
    startingState(chain.sites, settings.bondDimension, new Random(3)),
    settings.bondDimension,
    never,
  );
  const reports = [];
  const complete = {
    driver: DRIVER,
    ramp: 1,
    noise: 1e-4,
    objectiveShare: 0.1,
    cutoff: 0,
    davidsonSteps: 4,
    ...settings,
  };
  for (let k = 0; k < count; k++)
    reports.push({ ...(await sweep(chain, engine, complete, never)), ...engine.readOut(), engine });
  return reports;
}

describe.each(Object.entries(CASES))('%s', (_, make) => {
  const { chain, states, dense, pathCount } = make();
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(dense), {
    assumeSymmetric: true,
  });
  const ground = eigenvectorMatrix.getColumn(0);
  const converged = async () =>
    (await sweeps(chain, kernelEngine, 12, { bondDimension: 32, noise: 1e-8, davidsonSteps: 10 })).at(-1);

  test('the chain holds every feasible state once, and no other', () => {
    expect(states).not.toContain(undefined);
    expect(pathCount).toBe(states.length);
  });

  test('the MPO contracts to the dense Hamiltonian', () => {
    const entries = chain.sites.map((_, site) => siteEntries(chain, site, DRIVER, 1));
    const element = (bra, ket) =>
      entries.reduce(
        (row, site, i) => {
          const next = new Array(row.length).fill(0);
          for (const [s1, s, a, b, value] of site) if (s1 === bra[i] && s === ket[i]) next[b] += row[a] * value;
          return next;
        },
        range(chain.objective.channels + 2).map((a) => Number(a === 0)),
      )[1];
    const errors = states.flatMap((bra, i) =>
      states.map((ket, j) => chain.unit * element(bra, ket) + (i === j ? chain.constant : 0) - dense[i][j]),
    );
    expect(errors.reduce((worst, error) => Math.max(worst, Math.abs(error)), 0) / chain.unit).toBeLessThan(1e-11);
  });

  test('energy and entropies at non-zero driver are those of exact diagonalisation', async () => {
    const entropyAt = (cut) => {
      const [lefts, rights] = [[0, cut], [cut]].map((part) => [
        ...new Set(states.map((state) => state.slice(...part).join())),
      ]);
      const psi = Matrix.zeros(lefts.length, rights.length);
      states.forEach((state, i) =>
        psi.set(lefts.indexOf(state.slice(0, cut).join()), rights.indexOf(state.slice(cut).join()), ground[i]),
      );
      const weights = new EigenvalueDecomposition(psi.mmul(psi.transpose()), { assumeSymmetric: true }).realEigenvalues;
      return -sum(weights.map((p) => (p > 1e-15 ? p * Math.log(p) : 0)));
    };
    const last = await converged();
    expect((last.energy - realEigenvalues[0]) / chain.unit).toBeCloseTo(0, 8);
    last.entropies.forEach((entropy, bond) => expect(entropy).toBeCloseTo(entropyAt(bond + 1), 4));
    expect(last.truncationError).toBeLessThan(1e-10);
  });

  test('samples come with, and follow, the squared amplitudes of the ground state', async () => {
    const SHOTS = 20_000;
    const chances = new Map(states.map((state, i) => [state.join(), ground[i] ** 2]));
    const counts = new Map();
    let worst = 0;
    for (const { levels, logProbability } of await (await converged()).engine.sample(SHOTS, new Random(1), never)) {
      worst = Math.max(worst, Math.abs(Math.exp(logProbability) - chances.get(levels.join())));
      counts.set(levels.join(), (counts.get(levels.join()) ?? 0) + 1);
    }
    expect(worst).toBeLessThan(1e-5);
    // Five standard deviations of a count, and a little more for the rare states, whose counts are not normal.
    for (const [state, chance] of chances)
      expect(Math.abs((counts.get(state) ?? 0) - SHOTS * chance)).toBeLessThan(5 * Math.sqrt(SHOTS * chance) + 3);
  });
});

test('the objective takes one channel for each asset, besides the two that every MPO has', () => {
  expect(chargedChain(dynamic({ assets: 8, periods: 5, bits: 3, budget: 15 })).objective.channels).toBe(10);
});

test('a cutoff lowers the bond dimension, and bounds what is discarded', async () => {
  const chain = chargedChain(dynamic({ assets: 5, periods: 4, bits: 2, budget: 6, fee: 0.1 }));
  const fine = (await sweeps(chain, kernelEngine, 4, { bondDimension: 64 })).at(-1);
  const settings = {
    driver: DRIVER,
    ramp: 1,
    noise: 0,
    objectiveShare: 0,
    bondDimension: 64,
    davidsonSteps: 4,
    cutoff: 1e-4,
  };
  const coarse = await sweep(chain, fine.engine, settings, never);
  expect(coarse.bondDimension).toBeLessThan(fine.bondDimension);
  expect(coarse.truncationError).toBeGreaterThan(1e-5);
  expect(coarse.truncationError).toBeLessThanOrEqual(1.01e-4);
});

test.each([
  ['a budget', () => chargedChain(dynamic({ assets: 5, periods: 4, bits: 2, budget: 6, fee: 0.1 })), 5],
  [
    'net and gross limits',
    () => chargedChain(frictions({ assets: 4, periods: 3, maxPerAsset: 2, maxUnits: 3, fee: 0.01 })),
    7,
  ],
  ['qubits', () => qubitChain(randomQubo(16)), 5],
])('the kernels follow the plain engine through truncated sweeps, with %s', async (_, make, bondDimension) => {
  const chain = make();
  const [fast, plain] = await Promise.all(
    [kernelEngine, plainEngine].map((engine) => sweeps(chain, engine, 4, { bondDimension, noise: 1e-2 })),
  );
  expect(plain.slice(1).every((report) => report.bondDimension === bondDimension)).toBe(true);
  expect(Math.max(...plain.slice(1).map((report) => report.truncationError))).toBeGreaterThan(1e-7);
  fast.forEach((report, k) => {
    expect(report.energy / plain[k].energy).toBeCloseTo(1, 4);
    expect(report.entropy).toBeCloseTo(plain[k].entropy, 2);
    expect(report.levels).toEqual(plain[k].levels);
  });
});
