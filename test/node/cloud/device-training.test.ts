import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sum } from '../../../src/core/arrays.js';
import { compare, compareAnsatze, openCloud, solve, syntheticMarket } from '../../../src/index.js';
import { propertiesOf } from '../../support/devices.js';
import { ibmStandIn, SMALL_DEVICES } from '../../support/ibm-stand-in.js';
import { dynamic } from '../../support/problems.js';
import { scratchFolder } from '../../support/scratch.js';

const PROBLEM = dynamic({ assets: 3, periods: 2, bits: 1, budget: 2 });
const OPTIONS = { backend: 'ibm:least-busy', train: 'device', iterations: 12, shotBudget: 4000, controls: false };
const calibrated = (seed) => ({ ...SMALL_DEVICES.heron, properties: propertiesOf(SMALL_DEVICES.heron, { seed }) });

async function setUp() {
  const devices = { heron: calibrated(1) };
  const [server, home] = [await ibmStandIn(devices), scratchFolder()];
  const cloudWith = (caps?) =>
    openCloud({ env: server.env, home, jobsFolder: join(home, 'jobs'), pause: 0.002, maxJobs: 14, ...caps });
  const run = (caps?, settings?) =>
    solve(PROBLEM, { solver: 'vqe', options: OPTIONS, cloud: cloudWith(caps), ...settings });
  return { ...server, devices, cloudWith, run };
}

test('the bill of a dry run is what the service is then sent, and a cap refuses the whole before any job', async () => {
  const { run, state, requests } = await setUp();
  const { request } = await run({ dryRun: true }).catch((error) => error);
  await expect(run({ maxJobs: 13 })).rejects.toThrow('needs 14 jobs');
  await expect(run({ maxDeviceSeconds: request.bill.mostSeconds - 1 })).rejects.toThrow('device time');
  expect(state.jobs).toEqual([]);
  const { gap, details } = await run();
  const sent = requests(/POST .*jobs$/).map(({ body }) => JSON.parse(body));
  const pubs = sent.flatMap(({ params }) => params.pubs);
  expect(request.bill).toEqual({
    jobs: sent.length,
    circuits: pubs.length,
    shots: pubs.reduce((total, pub) => total + pub[2], 0),
    seconds: details.device.seconds,
    mostSeconds: sent.reduce((total, { cost }) => total + cost, 0),
  });
  expect([request.body.params, gap, details.device.simulated]).toEqual([sent[0].params, 0, false]);
});

const BRIEF = { ...OPTIONS, iterations: 1 };

test.each([
  [
    'compareAnsatze',
    (more) => compareAnsatze(PROBLEM, { ansatze: ['lines', 'staircase'], depths: [1], options: BRIEF, ...more }),
    'staircase, depth 1, window 0, seed 2',
  ],
  [
    'compare',
    (more) => compare(syntheticMarket(), { sizes: ['XS'], solvers: ['vqe'], options: { vqe: BRIEF }, ...more }),
    'XS, vqe, window 0, seed 2',
  ],
])('%s bills all its trainings before it sends one, and keeps the counts that were paid for', async (_, study, run) => {
  const { cloudWith, state, requests } = await setUp();
  const told = await study({ seeds: 2, cloud: cloudWith({ dryRun: true }) }).then(
    ({ notes }) => notes[0],
    ({ message }) => message,
  );
  expect(state.jobs).toEqual([]);
  const circuits = [];
  await study({ seeds: 2, cloud: cloudWith(), onCounts: (each) => circuits.push(each) });
  const pubs = requests(/POST .*jobs$/).flatMap(({ body }) => JSON.parse(body).params.pubs);
  const shots = sum(pubs.map((pub) => pub[2]));
  expect(told).toContain(`${state.jobs.length} jobs, ${pubs.length} circuits, ${shots.toLocaleString('en-US')} shots`);
  expect(sum(circuits.flatMap(({ counts }) => Object.values(counts)))).toBe(shots);
  expect(circuits.map((each) => each.run)).toContain(run);
});

test('after Ctrl-C a training goes on without paying twice, though the device has been calibrated anew', async () => {
  const whole = await (await setUp()).run();
  const { run, state, devices } = await setUp();
  const controller = new AbortController();
  const observer = ({ iteration }) => iteration === 5 && controller.abort();
  await expect(run({}, { signal: controller.signal, observer })).rejects.toThrow(/Interrupted|Stopped waiting/);
  expect(state.jobs).toHaveLength(6);
  Object.assign(devices, { heron: calibrated(2), eagle: SMALL_DEVICES.eagle });
  const { details } = await run();
  expect([details.parameters, details.device]).toEqual([whole.details.parameters, whole.details.device]);
  expect(state.jobs.map(({ backend }) => backend)).toEqual(new Array(14).fill('heron'));
});
