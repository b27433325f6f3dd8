import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { syntheticMarket } from '../../src/market/synthetic.js';
import { prepare } from '../../src/problems/prepare.js';
import { tensorfolio, tensorfolioJson } from '../support/cli.js';
import { dwaveStandIn } from '../support/dwave-stand-in.js';
import { ibmStandIn, SMALL_DEVICES } from '../support/ibm-stand-in.js';
import { scratchFolder } from '../support/scratch.js';
import { sharedData } from '../support/shared.js';

/** The real coupling maps where they are at hand, and small ones of the same kinds where not. */
const realMap = (name) => sharedData(`ibm/${name}.json`);
const devices = Object.fromEntries(
  Object.entries(SMALL_DEVICES).map(([name, small]) => [
    name,
    existsSync(realMap(name)) ? JSON.parse(readFileSync(realMap(name), 'utf8')) : small,
  ]),
);

function prepared(size, server) {
  const home = scratchFolder({ 'p.json': JSON.stringify(prepare(syntheticMarket(), { size }).spec) });
  return { cwd: home, env: { ...server.env, HOME: home, XDG_CONFIG_DIRS: home } };
}

test.each(
  ['heron', 'eagle'].flatMap((device) => [
    ['XS', 'vqe', device, 1],
    ['M', 'vqe-constrained', device, 7],
  ]),
)('%s by %s on %s, in one job', async (size, solver, device, circuits) => {
  const server = await ibmStandIn(devices);
  const result = await tensorfolioJson(
    ['solve', 'p.json', '--solver', solver, '--backend', `ibm:${device}`],
    prepared(size, server),
  );
  expect(result).toMatchObject({ gap: 0, details: { sampling: { feasibleShare: 1, shots: 2048 * circuits } } });
  expect(server.state.jobs.map(({ results }) => results.length)).toEqual([circuits]);
});

test('L by dwave, after a dry run', async () => {
  const server = await dwaveStandIn();
  const options = prepared('L', server);
  const dry = await tensorfolio(['solve', 'p.json', '--solver', 'dwave', '--dry-run'], options);
  expect([dry.status, JSON.parse(dry.stdout).body[0].params, server.state.uploads]).toEqual([0, { time_limit: 3 }, []]);
  expect(await tensorfolioJson(['solve', 'p.json', '--solver', 'dwave'], options)).toMatchObject({
    status: 'feasible',
    details: { qubits: 272 },
  });
  expect(await tensorfolioJson(['cloud', 'jobs'], options)).toMatchObject([{ service: 'dwave', id: 'problem-1' }]);
});

test('compare shares one cap among its cells, and cloud lists the devices', async () => {
  const server = await ibmStandIn();
  const options = prepared('XS', server);
  const { cells } = await tensorfolioJson(
    ['compare', '--sizes', 'XS,S', '--solvers', 'vqe-constrained', '--backend', 'ibm:heron', '--max-jobs', '1'],
    options,
  );
  expect(
    cells
      .filter(({ solver }) => solver !== 'myopic')
      .map(({ outcome }) => outcome)
      .sort(),
  ).toEqual(['failed', 'solved']);
  expect(server.state.jobs).toHaveLength(1);
  expect((await tensorfolio(['cloud', 'ibm'], options)).stdout).toMatch(/ibm:eagle +online/);
});
