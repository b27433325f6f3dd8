import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { range, sum } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { objective, violations } from '../../src/model/score.js';
import { budgetChain } from '../../src/mps/budget-chain.js';
import { qubitChain } from '../../src/mps/qubit-chain.js';
import { sweep } from '../../src/mps/sweep.js';
import { toQubo } from '../../src/problems/problem.js';
import { energy } from '../../src/qubo/qubo.js';
import { randomState } from '../../src/tensor/chain.js';
import { kernelEngine } from '../../src/tensor/dmrg-engine.js';
import { entryValues } from '../../src/tensor/mpo.js';
import { plainEngine, siteEntries } from '../support/plain-dmrg.js';
import { bitsOf, dynamic, everyPlan, randomQubo } from '../support/problems.js';

const DRIVER = 0.4;

/** The Hamiltonian from its definition: the objective on the diagonal, and −g between states one move apart. */
function budgetCase(problem) {
  const chain = budgetChain(problem, problem.spec.budget);
  const assets = problem.assets.length;
  const states = [];
  for (const units of everyPlan(problem)) if (violations(problem, units).length === 0) states.push(units.slice());
  const oneHop = (a, b) => {
    const changed = range(a.length).filter((i) => a[i] !== b[i]);
    const samePeriod = Math.floor(changed[0] / assets) === Math.floor(changed[1] / assets);
    return changed.length === 2 && samePeriod && Math.abs(a[changed[0]] - b[changed[0]]) === 1;
  };
  const dense = states.map((a) =>
    states.map((b) => (a === b ? objective(problem, a) : -DRIVER * chain.unit * Number(oneHop(a, b)))),
  );
  return { chain, states, dense };
}

function qubitCase(problem) {
  const chain = qubitChain(problem);
  const { qubo } = toQubo(problem);
  const states = range(2 ** qubo.size).map((index) => bitsOf(index, qubo.size));
  const oneFlip = (a, b) => sum(a.map((bit, i) => bit ^ b[i])) === 1;
  const dense = states.map((a) =>
    states.map((b) => (a === b ? energy(qubo, a) : -DRIVER * chain.unit * Number(oneFlip(a, b)))),
  );
  return { chain, states, dense };
}

const CASES = {
  'budget form': () => budgetCase(dynamic({ assets: 3, periods: 2, bits: 2, budget: 4, initial: [1, 0.5, 2] })),
  'budget form, three periods': () => budgetCase(dynamic({ assets: 4, periods: 3, bits: 1, budget: 3, fee: 0.2 })),
  'qubit form of a portfolio': () => qubitCase(dynamic({ assets: 2, periods: 2, bits: 2, budget: 4 })),
  'qubit form of a bare QUBO': () => qubitCase(randomQubo(7)),
};

async function sweeps(chain, makeEngine, count, settings) {
  const engine = makeEngine(chain, randomState(chain, new Random(3)), settings.bondDimension);
  const reports = [];
  const complete = { driver: DRIVER, ramp: 1, noise: 1e-4, davidsonSteps: 4, ...settings };
  for (let k = 0; k < count; k++)
    reports.push({ ...(await sweep(chain, engine, complete, async () => false)), levels: engine.readOut() });
  return reports;
}

describe.each(Object.entries(CASES))('%s', (_, make) => {
  const { chain, states, dense } = make();

  test('the MPO contracts to the dense Hamiltonian', () => {
    const values = entryValues(chain.mpo, DRIVER, 1);
    const entries = chain.sites.map((_, site) => siteEntries(chain.mpo, values, site));
    const element = (bra, ket) =>
      entries.reduce(
        (row, site, i) => {
          const next = new Array(chain.mpo.channels).fill(0);
          for (const [s1, s, a, b, value] of site) if (s1 === bra[i] && s === ket[i]) next[b] += row[a] * value;
          return next;
        },
        range(chain.mpo.channels).map((a) => Number(a === 0)),
      )[1];
    const errors = states.flatMap((bra, i) =>
      states.map((ket, j) => chain.unit * element(bra, ket) + (i === j ? chain.constant : 0) - dense[i][j]),
    );
    expect(errors.reduce((worst, error) => Math.max(worst, Math.abs(error)), 0)).toBeLessThan(1e-12);
  });

  test('energy and entropy at non-zero driver are those of exact diagonalisation', async () => {
    const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(new Matrix(dense), {
      assumeSymmetric: true,
    });
    const ground = eigenvectorMatrix.getColumn(0);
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
    const last = (await sweeps(chain, kernelEngine, 12, { bondDimension: 32, noise: 1e-8, davidsonSteps: 10 })).at(-1);
    expect(last.energy).toBeCloseTo(realEigenvalues[0], 9);
    expect(last.entropy).toBeCloseTo(Math.max(...range(chain.sites.length - 1).map((k) => entropyAt(k + 1))), 4);
    expect(last.truncationError).toBeLessThan(1e-10);
  });
});

test('the budget form has assets + 4 channels', () => {
  expect(budgetChain(dynamic({ assets: 8, periods: 5, bits: 3, budget: 15 }), 15).mpo.channels).toBe(12);
});

test.each([
  ['budget', () => budgetChain(dynamic({ assets: 5, periods: 4, bits: 2, budget: 6, fee: 0.1 }), 6)],
  ['qubit', () => qubitChain(randomQubo(16))],
])('the kernels follow the plain engine through truncated sweeps: %s form', async (_, make) => {
  const chain = make();
  const [fast, plain] = await Promise.all(
    [kernelEngine, plainEngine].map((engine) => sweeps(chain, engine, 4, { bondDimension: 5 })),
  );
  expect(plain.at(-1).truncationError).toBeGreaterThan(1e-7);
  fast.forEach((report, k) => {
    expect(report.energy / plain[k].energy).toBeCloseTo(1, 4);
    expect(report.entropy).toBeCloseTo(plain[k].entropy, 2);
    expect(report.levels).toEqual(plain[k].levels);
  });
});
