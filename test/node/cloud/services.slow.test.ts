import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { dwaveConfig } from '../../../src/node/cloud/dwave/config.js';
import { openCloud } from '../../../src/node/cloud/open-cloud.js';
import { VERSION } from '../../../src/node/version.js';
import { solve } from '../../../src/catalogue/solve.js';
import { dwaveStandIn } from '../../support/dwave-stand-in.js';
import { HEAVY_HEX, ibmStandIn, SMALL_DEVICES } from '../../support/ibm-stand-in.js';
import { dynamic, randomQubo } from '../../support/problems.js';
import { scratchFolder } from '../../support/scratch.js';

const IBM = { solver: 'vqe', options: { backend: 'ibm:heron', restarts: 1, deviceShots: 200 } };

async function setUp(start, request) {
  const server = await start();
  const home = scratchFolder();
  const cloud = (settings?) =>
    openCloud({ env: server.env, home, jobsFolder: join(home, 'jobs'), pause: 0.002, ...settings });
  const run = (settings?, extra?, problem = dynamic()) =>
    solve(problem, { ...request, cloud: cloud(settings), ...extra });
  return { ...server, home, cloud, run };
}

describe.each([
  {
    name: 'IBM',
    open: () => setUp(ibmStandIn, IBM),
    paid: ({ state }) => state.jobs.length,
    SUBMIT: /POST .*jobs$/,
    POLL: /GET .*jobs\/job-\d+$/,
    ANSWER: /results$/,
    endings: [{ status: 'Failed', reason: 'The lab is flooded' }, { status: 'Cancelled' }],
    key: 'QISKIT_IBM_TOKEN',
  },
  {
    name: 'D-Wave',
    open: () => setUp(dwaveStandIn, { solver: 'dwave' }),
    paid: ({ state }) => state.problems.length,
    SUBMIT: /POST .*problems\/$/,
    POLL: /GET .*problems\/$/,
    ANSWER: /GET .*problems\/problem/,
    endings: [{ status: 'FAILED', error_message: 'The lab is flooded' }, { status: 'CANCELLED' }],
    key: 'DWAVE_API_TOKEN',
  },
])('$name', ({ open, paid, SUBMIT, POLL, ANSWER, endings, key }) => {
  test('one job gives the optimum, labelled as from a stand-in, and no secret is kept', async () => {
    const service = await open();
    service.state.polls = 3;
    const result = await service.run();
    expect([result.gap, paid(service)]).toEqual([0, 1]);
    expect(result.notes.join()).toContain('stand-in');
    const stored = readdirSync(join(service.home, 'jobs')).map((file) =>
      readFileSync(join(service.home, 'jobs', file), 'utf8'),
    );
    expect(JSON.stringify([result, stored])).not.toContain('secret');
  });

  test('a dry run, and a cap, send nothing', async () => {
    const service = await open();
    await expect(service.run({ dryRun: true })).rejects.toMatchObject({
      message: expect.stringContaining('Dry run'),
      request: { url: expect.stringContaining(service.url) },
    });
    await expect(service.run({ maxJobs: 0 })).rejects.toThrow('over the cap of 0');
    await expect(service.run({ maxDeviceSeconds: 2 })).rejects.toThrow('device time, over the cap of 2');
    expect(service.requests(/^(PUT|POST) (?!.*token)/)).toEqual([]);
  });

  test('429 is retried no sooner than Retry-After says, and 5xx while polling is ridden out', async () => {
    const service = await open();
    service.interfere(SUBMIT, [429, '', { 'Retry-After': '1' }]);
    service.interfere(POLL, [500], [503, '<html>'], [502]);
    expect([(await service.run()).gap, paid(service)]).toEqual([0, 1]);
    const [first, second] = service.requests(SUBMIT);
    expect(second.at - first.at).toBeGreaterThan(990);
  });

  test('a job that is paid for is polled through a long outage, which is said once, as is its state', async () => {
    const [service, messages] = [await open(), []];
    service.state.polls = 3;
    service.interfere(POLL, ...new Array(15).fill([503]));
    service.interfere(ANSWER, ...new Array(8).fill([502]));
    expect([(await service.run({ onMessage: (message) => messages.push(message) })).gap, paid(service)]).toEqual([
      0, 1,
    ]);
    expect(messages.slice(1)).toEqual([
      expect.stringContaining('the waiting goes on'),
      expect.stringMatching(/ is queued/),
    ]);
  });

  test.each([
    ['a dropped connection after the job was taken', 'drop', 1],
    ['a 503 before it was taken', [503], 2],
    ['a malformed reply', [200, '{"id'], 2],
  ])('after %s, it looks before it sends again', async (_, fault, submissions) => {
    const service = await open();
    service.interfere(SUBMIT, fault);
    expect([(await service.run()).gap, paid(service), service.requests(SUBMIT).length]).toEqual([0, 1, submissions]);
  });

  test('if the look fails too it stops, and the next run finds the job by its tag', async () => {
    const service = await open();
    service.interfere(SUBMIT, 'drop');
    service.interfere(/GET .*(jobs|problems\/)$/, ...new Array(6).fill([500]));
    await expect(service.run()).rejects.toThrow('answered 500');
    expect([(await service.run()).gap, paid(service)]).toEqual([0, 1]);
  });

  test('an interrupted run reattaches, and another seed pays again', async () => {
    const service = await open();
    const controller = new AbortController();
    service.state.polls = Infinity;
    const waiting = service.run({}, { signal: controller.signal });
    await vi.waitUntil(() => service.requests(POLL).length > 0, 60_000);
    controller.abort();
    await expect(waiting).rejects.toThrow('Run again to reattach');
    service.state.polls = 0;
    expect([(await service.run()).gap, paid(service)]).toEqual([0, 1]);
    await service.run({}, { seed: 2 });
    expect(paid(service)).toBe(2);
  });

  test('a stored job can be cancelled while a run waits for it', async () => {
    const service = await open();
    service.state.polls = Infinity;
    const waiting = expect(service.run()).rejects.toThrow('was cancelled');
    await vi.waitUntil(() => service.requests(POLL).length > 0, 60_000);
    const [{ id }] = await service.cloud().jobs();
    expect(await service.cloud().cancel(id)).toBe(`Cancelled job ${id}.`);
    await waiting;
  });

  test('failed and cancelled jobs give their reason, and are not reattached to', async () => {
    const service = await open();
    for (const [k, message] of ['failed: The lab is flooded', 'was cancelled'].entries()) {
      service.state.ending = endings[k];
      await expect(service.run()).rejects.toThrow(message);
    }
    expect(paid(service)).toBe(2);
  });

  test.each([
    [[204], /has no result|came back empty \(204\)/],
    [[200, 'Traceback'], 'is not JSON'],
    [[200, { results: [{}], answer: { format: 'qp' } }], 'is malformed at'],
  ])('an answer of %j is an error, and the job is kept', async (reply, message) => {
    const service = await open();
    service.interfere(ANSWER, reply);
    await expect(service.run()).rejects.toThrow(message);
    expect([(await service.run()).gap, paid(service)]).toEqual([0, 1]);
  });

  test('every request names the program and its release', async () => {
    const service = await open();
    await service.run();
    const agents = service.requests(/./).map(({ headers }) => headers['user-agent']);
    expect(new Set(agents)).toEqual(new Set([`tensorfolio/${VERSION}`]));
  });

  test('429 without Retry-After is retried for more than sixty first pauses, which is a minute', async () => {
    const service = await open();
    const onMessage = vi.fn();
    service.interfere(SUBMIT, ...new Array(19).fill([429]));
    await expect(service.run({ onMessage })).rejects.toThrow('answered 429');
    const tries = service.requests(SUBMIT);
    expect(tries.at(-1).at - tries[0].at).toBeGreaterThan(60 * 2);
    expect(onMessage.mock.calls).toEqual([[expect.stringContaining('too many requests')]]);
    expect([(await service.run()).gap, paid(service)]).toEqual([0, 1]);
  });

  test('a wrong key that the service echoes stays out of the error', async () => {
    const service = await open();
    const { message } = await service.run({ env: { ...service.env, [key]: 'wrong-secret' } }).catch((error) => error);
    expect(message).toContain('[hidden]');
    expect(message).not.toContain('secret');
  });
});

describe('IBM alone', () => {
  test('a token that expires in mid-job is renewed', async () => {
    const service = await setUp(ibmStandIn, IBM);
    Object.assign(service.state, { polls: 2, expireAtPoll: true });
    expect((await service.run()).gap).toBe(0);
    expect(service.requests(/token/)).toHaveLength(4);
  });

  test('a token past its life is renewed before it is refused', async () => {
    const service = await setUp(ibmStandIn, IBM);
    service.state.lifetime = 0;
    await service.run();
    expect(service.requests(/token/)).toHaveLength(service.requests(/api/).length);
  });

  test('least-busy skips devices that are offline', async () => {
    const service = await setUp(ibmStandIn, { solver: 'qaoa', options: { backend: 'ibm:least-busy', depth: 1 } });
    expect((await service.run()).details.sampling).toMatchObject({ shots: 2048, feasibleShare: 1 });
    expect(service.state.jobs[0].backend).toBe('eagle');
  });

  test('training on the device sends all periods in each job, and is refused whole if it would pass the cap', async () => {
    const service = await setUp(ibmStandIn, {
      solver: 'vqe-constrained',
      options: { backend: 'ibm:eagle', train: 'device', optimiser: 'spsa', iterations: 3, depth: 1, deviceShots: 100 },
    });
    await expect(service.run()).rejects.toThrow('needs 7 jobs, over the cap of 5');
    expect(service.state.jobs).toEqual([]);
    expect((await service.run({ maxJobs: 7 })).details.sampling.shots).toBe(7 * 2 * 100);
    expect(service.state.jobs.map(({ results }) => results.length)).toEqual(new Array(7).fill(2));
  });

  const withDevice = (changes, options?) =>
    setUp(() => ibmStandIn({ heron: { ...SMALL_DEVICES.heron, ...changes } }), {
      ...IBM,
      options: { ...IBM.options, ...options },
    });
  const sentJob = (service) => JSON.parse(service.requests(/POST .*jobs$/)[0].body);

  test.each([
    [250, 5, 16],
    [4000, 35, 76],
  ])('with %i µs between shots, 8,000 take about %i s, and the cap lets them finish', async (delay, about, cap) => {
    const service = await withDevice({ default_rep_delay: delay }, { deviceShots: 8000 });
    await expect(service.run({ dryRun: true })).rejects.toThrow(`about ${about} s and capped at ${cap} s`);
    expect([(await service.run()).gap, sentJob(service).cost]).toEqual([0, cap]);
  });

  test('training on a slow device is refused whole if its shots would pass the cap on device time', async () => {
    const service = await withDevice(
      { default_rep_delay: 4000 },
      { train: 'device', optimiser: 'spsa', iterations: 2, deviceShots: 8000 },
    );
    await expect(service.run()).rejects.toThrow('380 s of device time, over the cap of 300');
    expect(service.state.jobs).toEqual([]);
  });

  test.each([
    ['a poor readout', { qubits: [[], [], [], [], [], [], [{ name: 'readout_error', value: 0.07 }]] }],
    ['a qubit that is not operational', { qubits: [[], [], [], [], [], [], [{ name: 'operational', value: 0 }]] }],
    [
      'a coupler that is not operational',
      {
        gates: [
          {
            gate: 'cz',
            qubits: [11, 6],
            parameters: [
              { name: 'gate_error', value: 0.001 },
              { name: 'operational', value: 0 },
            ],
          },
        ],
      },
    ],
  ])('the layout avoids %s', async (_, faults) => {
    const best = { gate: 'cz', qubits: [11, 6], parameters: [{ name: 'gate_error', value: 0.001 }] };
    const usesBest = async (properties) => {
      const service = await withDevice({ broken: [], properties: { gates: [best], ...properties } }, { depth: 1 });
      await service.run({}, {}, randomQubo(3));
      return /cz \$(6, \$11|11, \$6);/.test(sentJob(service).params.pubs[0][0]);
    };
    expect([await usesBest({}), await usesBest(faults)]).toEqual([true, false]);
  });

  test('a saved account without a CRN takes it from the environment', async () => {
    const service = await setUp(ibmStandIn, IBM);
    const { QISKIT_IBM_TOKEN: token, QISKIT_IBM_URL: url, ...env } = service.env;
    for (const instance of [undefined, 'my-instance', 'auto']) {
      const saved = { mine: { channel: 'ibm_quantum_platform', token, url, instance } };
      const home = scratchFolder({ '.qiskit/qiskit-ibm.json': JSON.stringify(saved) });
      expect(await service.cloud({ env, home }).devices('ibm')).toHaveLength(3);
    }
  });

  test('a job without a result says so, and cancelling drops its record, but not that of an answered job', async () => {
    const service = await setUp(ibmStandIn, IBM);
    service.interfere(/results$/, [204]);
    await expect(service.run()).rejects.toThrow(/job-1 has ended, but has no result.*cloud cancel job-1/);
    expect(await service.cloud().cancel('job-1')).toContain('record is dropped');
    expect([(await service.run()).gap, service.state.jobs.length]).toEqual([0, 2]);
    expect(await service.cloud().cancel('job-2')).toContain('collect its answer');
    expect(await service.cloud().jobs()).toMatchObject([{ id: 'job-2' }]);
  });

  test("a failed job gives IBM's remedy, however long its reason", async () => {
    const service = await setUp(ibmStandIn, IBM);
    service.state.ending = { status: 'Failed', reason: 'Too deep. '.repeat(80), reason_solution: 'Use fewer gates.' };
    await expect(service.run()).rejects.toThrow('. Use fewer gates. Running again');
  });

  test.each([
    [{ usage: { usage_limit_reached: true } }, 'allowance of device time is spent'],
    [{ usage: { usage_consumed_seconds: 599, usage_limit_seconds: 600 } }, 'has 1 s of device time left'],
    [{ paused: ['heron'] }, 'heron is paused'],
  ])('%j is said before anything is sent', async (state, words) => {
    const [service, messages] = [await setUp(ibmStandIn, IBM), []];
    Object.assign(service.state, state);
    await service.run({ onMessage: (message) => messages.push([message, service.state.jobs.length]) });
    expect(messages[0]).toEqual([expect.stringContaining(words), 0]);
  });

  test('least-busy passes over a device with too few working qubits, and names them if all have', async () => {
    const broken = [
      [0, 1],
      [2, 1],
      [0, 5],
      [5, 7],
      [7, 8],
    ];
    const start = () => ibmStandIn({ heron: SMALL_DEVICES.heron, eagle: { ...SMALL_DEVICES.eagle, broken } });
    const service = await setUp(start, { solver: 'vqe', options: { ...IBM.options, backend: 'ibm:least-busy' } });
    await expect(service.run({}, {}, randomQubo(13))).rejects.toThrow('eagle has 8, heron has 12');
    await service.run({}, {}, randomQubo(9));
    expect(service.state.jobs.map(({ backend }) => backend)).toEqual(['heron']);
  });

  test('a failed job without a reason gives the end of its text, without the key', async () => {
    const service = await setUp(ibmStandIn, IBM);
    const failure = `Traceback\n${'  in a frame\n'.repeat(200)}ValueError: ${service.env.QISKIT_IBM_TOKEN} has no gate h`;
    Object.assign(service.state, { ending: { status: 'Failed' }, failure });
    await expect(service.run()).rejects.toThrow(/failed: ….{250,280}ValueError: \[hidden\] has no gate h/);
  });

  test('a job whose result would be too large to fetch is refused before any is sent', async () => {
    const options = { backend: 'ibm:heron', train: 'device', iterations: 1, shots: 300_000 };
    const service = await setUp(() => ibmStandIn({ heron: HEAVY_HEX }), { solver: 'vqe', options });
    const wide = service.run({ maxDeviceSeconds: 1e6 }, {}, randomQubo(120));
    await expect(wide).rejects.toThrow("bytes in one job's result");
    expect(service.state.jobs).toEqual([]);
  });

  test('settings of a saved account that are not honoured are named, and their values are not', async () => {
    const [service, onMessage] = [await setUp(ibmStandIn, IBM), vi.fn()];
    const { QISKIT_IBM_TOKEN: token, QISKIT_IBM_URL: url, ...env } = service.env;
    const mine = { token, url, verify: false, proxies: { username_ntlm: 'a-secret', urls: {} } };
    const home = scratchFolder({ '.qiskit/qiskit-ibm.json': JSON.stringify({ mine }) });
    await service.cloud({ env, home, onMessage }).devices('ibm');
    expect(onMessage.mock.calls).toEqual([[expect.stringContaining('not used: verify; proxies.username_ntlm.')]]);
  });

  test('without a back end chosen, an open cloud gets no request', async () => {
    const service = await setUp(ibmStandIn, { solver: 'hybrid', options: { solver: 'vqe', bits: 4, rounds: 1 } });
    await service.run();
    expect(service.requests(/./)).toEqual([]);
  });
});

describe('D-Wave alone', () => {
  test('a file of two parts arrives as the same model, and an unpacked answer is read', async () => {
    const service = await setUp(dwaveStandIn, { solver: 'dwave', bound: false });
    const problem = randomQubo(1100, 1, 0.4);
    service.state.packed = false;
    const { bits } = await service.run({}, {}, problem);
    const [{ model, bits: sent }] = service.state.problems;
    expect(service.state.uploads[0].parts).toHaveLength(2);
    expect([model.offset, model.linear, bits]).toEqual([problem.qubo.offset, [...problem.qubo.linear], sent]);
    expect(
      Float64Array.from(model.rows.flat(), ([, bias]) => bias).every((bias, k) => bias === problem.qubo.pairs.value[k]),
    ).toBe(true);
  });

  test('an error inside a 200 reply is a refusal', async () => {
    const service = await setUp(dwaveStandIn, { solver: 'dwave' });
    service.interfere(/POST .*problems/, [200, [{ error_code: 400, error_msg: 'Solver does not exist' }]]);
    await expect(service.run()).rejects.toThrow('refused: Solver does not exist');
    expect(service.requests(/POST .*problems/)).toHaveLength(1);
  });

  test('each notice of deprecation is shown once', async () => {
    const service = await setUp(dwaveStandIn, { solver: 'dwave' });
    const header =
      'dep-1;context="solver";message="Use \\"v3\\", not v2; soon";sunset=@1798761600;link="https://example.org/a", odd';
    service.interfere(/solvers/, [503, '', { 'X-Deprecation': header }], [503, '', { 'X-Deprecation': header }]);
    const messages = [];
    await service.run({ onMessage: (message) => messages.push(message) });
    expect(messages.slice(0, -1)).toEqual([
      'D-Wave Leap: deprecated: Use "v3", not v2; soon. Support ends on 2027-01-01. See https://example.org/a',
      'D-Wave Leap: deprecated: odd',
    ]);
  });

  test("a profile's region does not take the token away from the endpoint under [defaults]", async () => {
    const service = await setUp(dwaveStandIn, { solver: 'dwave' });
    const { DWAVE_API_TOKEN: token, DWAVE_API_ENDPOINT: endpoint } = service.env;
    const home = scratchFolder({
      'leap.conf': `[defaults]\nendpoint = ${endpoint}\n[work]\nregion = eu-central-1\ntoken = ${token}\n`,
    });
    const env = { DWAVE_CONFIG_FILE: '~/leap.conf' };
    // Checked first, so that a fault here cannot send a request off this computer.
    expect((await dwaveConfig({ env, home, cwd: home, platform: 'linux' })).endpoint).toBe(`${endpoint}/`);
    expect(await service.cloud({ env, home }).devices('dwave')).toHaveLength(2);
  });

  test('settings of a profile that are not honoured are named', async () => {
    const [service, onMessage] = [await setUp(dwaveStandIn, { solver: 'dwave' }), vi.fn()];
    const profile = '[work]\npermissive_ssl = yes\nclient_cert = my.pem\nheaders =\n  Solver: a-secret\n';
    const env = { ...service.env, DWAVE_CONFIG_FILE: '~/leap.conf' };
    await service.cloud({ env, home: scratchFolder({ 'leap.conf': profile }), onMessage }).devices('dwave');
    expect(onMessage.mock.calls).toEqual([
      [expect.stringContaining('not used: permissive_ssl, client_cert, headers.')],
    ]);
  });

  test('hybrid stops at the cap with what it has', async () => {
    const service = await setUp(dwaveStandIn, { solver: 'hybrid', options: { solver: 'dwave', bits: 3 } });
    const result = await service.run({ maxJobs: 3 });
    expect([result.status, service.state.problems.length]).toEqual(['feasible', 3]);
    expect(result.notes.join()).toContain('cap on paid jobs');
    expect(result.notes.join()).not.toContain('Local');
  });
});
