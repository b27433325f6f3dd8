// The sweep on chains that no portfolio stands behind.
import { expect, test } from 'vitest';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { FLIP, freeSite } from '../../src/tensor/chain.js';
import { kernelEngine, leastBytes } from '../../src/tensor/dmrg-engine.js';
import { buildMpo } from '../../src/tensor/diagonal-mpo.js';
import { leastChannels, quboMpo } from '../../src/tensor/qubo-mpo.js';
import { startingState } from '../../src/tensor/starting-state.js';
import { sweep } from '../../src/tensor/sweep.js';
import { randomQubo } from '../support/problems.js';

const never = async () => false;
const Z = [1, -1];
const SPIN = freeSite(2, FLIP);
const SETTINGS = { driver: 1, ramp: 1, noise: 1e-6, objectiveShare: 1, cutoff: 0, davidsonSteps: 4 };

/** −Σ Z_i Z_{i + distance} − driver · Σ X_i, with open ends. */
function isingChain(length, distance = 1) {
  const objective = buildMpo(length, (terms) => {
    for (const i of range(length - distance)) {
      terms.open(i, i, Z, 1);
      terms.close(i, i + distance, Z, -1);
    }
  });
  return { sites: range(length).map(() => SPIN), objective, constant: 0, unit: 1 };
}

async function swept(chain, bondDimension, sweeps) {
  const engine = await kernelEngine(chain, startingState(chain.sites, 1, new Random(1)), bondDimension, never);
  let report;
  for (let k = 0; k < sweeps; k++) report = await sweep(chain, engine, { ...SETTINGS, bondDimension }, never);
  return { engine, ...report };
}

test('finds the ground energy of the critical Ising chain, which has a closed form', async () => {
  const length = 24;
  const { energy } = await swept(isingChain(length), 20, 10);
  expect(energy).toBeCloseTo(1 - 1 / Math.sin(Math.PI / (4 * length + 2)), 7);
});

test('sampling a long chain can be stopped between stretches of it, and then gives only whole samples', async () => {
  const { engine } = await swept(isingChain(3000), 2, 1);
  const whole = await engine.sample(70, new Random(1), never);
  let looks = 0;
  // Each batch of 64 takes three stretches.
  const partial = await engine.sample(70, new Random(1), async () => ++looks === 5);
  expect(partial.map(({ logProbability }) => logProbability)).toEqual(
    whole.slice(0, 64).map(({ logProbability }) => logProbability),
  );
  expect(whole).toHaveLength(70);
});

test.each([0.02, 0.1, 0.6])('the channels of a QUBO of density %d are counted without building its MPO', (density) => {
  const { qubo } = randomQubo(60, 1, density);
  expect(leastChannels(qubo)).toBe(quboMpo(qubo, qubo).channels);
});

test.each([700, 800])(
  'the least memory for %i channels is about what the kernel takes at bond dimension 1',
  async (distance) => {
    const chain = isingChain(2000, distance);
    const { engine } = await swept(chain, 1, 1);
    const least = leastBytes(2000, chain.objective.channels);
    expect(engine.bytes()).toBeGreaterThan(least);
    // The kernel's memory doubles as it grows.
    expect(engine.bytes()).toBeLessThan(2.3 * least);
  },
);
