import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openCloud } from '../../../src/node/cloud/open-cloud.js';
import { solve } from '../../../src/catalogue/solve.js';
import { HEAVY_HEX, ibmStandIn } from '../../support/ibm-stand-in.js';
import { dynamic } from '../../support/problems.js';
import { scratchFolder } from '../../support/scratch.js';

async function onDevice(problem, solver, options = {}) {
  const { env, state } = await ibmStandIn({ heron: HEAVY_HEX });
  const home = scratchFolder();
  const cloud = openCloud({ env, home, jobsFolder: join(home, 'jobs'), pause: 0.002, maxJobs: 9 });
  const own = { backend: 'ibm:heron', deviceShots: 40, restarts: 1, ...options };
  return { ...(await solve(problem, { solver, cloud, options: own })), jobs: state.jobs };
}

test.each([
  [112, 'staircase', { assets: 7, periods: 4, bits: 4, budget: 25 }],
  [112, 'through-time', { assets: 7, periods: 4, bits: 4, budget: 25 }],
  [156, 'staircase', { assets: 6, periods: 13, bits: 2, budget: 8 }],
])('%i qubits of %s go to the device, whose shots are near the optimum', async (qubits, ansatz, shape) => {
  const { gap, details, jobs, notes } = await onDevice(dynamic(shape), 'vqe', { ansatz });
  expect(jobs.map(({ results }) => results[0].data.c.num_bits)).toEqual([qubits]);
  expect(details).toMatchObject({ engine: 'mps', sampling: { shots: 40 }, unentangled: { shots: 40 } });
  expect(details.sampling.feasibleShare).toBeGreaterThan(0.2);
  // The product's own simulator must also find the stand-in's best shot likely.
  expect(details.sampling.bestProbability).toBeGreaterThan(0.01);
  expect(gap).toBeLessThan(0.005);
  expect(notes.join()).toContain('stand-in');
});

test('vqe-constrained sends its 24-qubit periods in one job, and its control none', async () => {
  const { gap, details, jobs } = await onDevice(
    dynamic({ assets: 8, periods: 3, bits: 3, budget: 15 }),
    'vqe-constrained',
  );
  expect(jobs.map(({ results }) => results.length)).toEqual([3]);
  expect([details.sampling.shots, details.unentangled.shots]).toEqual([120, 120]);
  expect(gap).toBeLessThan(0.05);
});

test('differential evolution on the device costs one job for each member of each generation', async () => {
  const options = { train: 'device', optimiser: 'differential-evolution', population: 4, iterations: 2 };
  const { details, jobs } = await onDevice(dynamic({ assets: 4, periods: 4, bits: 2, budget: 6 }), 'vqe', options);
  expect(jobs).toHaveLength(4 * 2 + 1);
  expect([details.sampling.shots, details.unentangled.shots]).toEqual([360, 360]);
});

test('a circuit wider than the device is refused before any job', async () => {
  const problem = dynamic({ assets: 8, periods: 10, bits: 2, budget: 8 });
  await expect(onDevice(problem, 'vqe', { iterations: 5 })).rejects.toThrow('no 160 connected working qubits');
});
