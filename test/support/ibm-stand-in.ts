import assert from 'node:assert';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { runNative, sampleWide } from './native-simulator.js';
import { Refusal, standIn } from './stand-in.js';

const API_KEY = 'secret-api-key+1';
const CRN = 'crn:v1:bluemix:public:quantum-computing:eu-de:a/account:instance::';

/** Two rows of five qubits with two rungs, as in a heavy-hex lattice. One coupler does not work. */
const LINKS = [
  [0, 1],
  [2, 1],
  [2, 3],
  [4, 3],
  [0, 5],
  [6, 4],
  [5, 7],
  [7, 8],
  [9, 8],
  [9, 10],
  [11, 10],
  [11, 6],
];
const both = (pairs) =>
  pairs.flatMap(([a, b]) => [
    [a, b],
    [b, a],
  ]);

export const SMALL_DEVICES = {
  heron: { basis_gates: ['cz', 'id', 'rz', 'sx', 'x'], coupling_map: both(LINKS), broken: both([[2, 1]]) },
  eagle: { basis_gates: ['ecr', 'id', 'rz', 'sx', 'x'], coupling_map: LINKS, broken: [[2, 1]] },
};

/** A device of Heron's shape and size: eight rows of sixteen qubits, with four qubits between each row and the next. */
export const HEAVY_HEX = {
  basis_gates: SMALL_DEVICES.heron.basis_gates,
  coupling_map: both(
    range(8).flatMap((row) => [
      ...range(15).map((q) => [20 * row + q, 20 * row + q + 1]),
      ...range(row < 7 ? 4 : 0).flatMap((k) =>
        [row, row + 1].map((side) => [20 * side + 4 * k + (row % 2 ? 1 : 3), 20 * row + 16 + k]),
      ),
    ]),
  ),
};

function sampleNarrow(qasm: string, device, shots: number, uniform: () => number): number[] {
  let total = 0;
  const cumulative = runNative(qasm, device).map((p) => (total += p));
  return Array.from({ length: shots }, uniform).map((u) => cumulative.findIndex((sum) => sum > u * total));
}

/** IBM's token service and Qiskit Runtime. A job is queued for `state.polls` looks, and then ends as `state.ending` says. */
export async function ibmStandIn(devices = SMALL_DEVICES) {
  const state = { jobs: [], tokens: [], polls: 0, ending: undefined, expireAtPoll: false, lifetime: 3600 };
  Object.assign(state, { usage: {}, paused: [], failure: undefined });
  const refuse = (status, message) => {
    throw new Refusal(status, { errors: [{ code: 1000, message }], trace: 'x' });
  };

  function submit(body) {
    const { program_id: program, backend, cost, tags, params, ...rest } = JSON.parse(body);
    assert.deepEqual(
      [program, rest, params.version, params.support_qiskit, Object.keys(params).length],
      ['sampler', {}, 2, false, 3],
    );
    assert.ok(Number.isInteger(cost) && cost > 0 && cost <= 10_800 && tags.length === 1 && tags[0].length <= 86);
    const random = new Random(state.jobs.length + 1);
    const results = params.pubs.map(([qasm, values, shots]) => {
      assert.equal(values, null);
      const bits = Number(/bit\[(\d+)\]/.exec(qasm)[1]);
      const states = (bits > 20 ? sampleWide : sampleNarrow)(qasm, devices[backend], shots, () => random.uniform());
      const samples = states.map((drawn) => `0x${drawn.toString(16)}`);
      return { data: { c: { samples, num_bits: bits } }, metadata: {} };
    });
    // The device rests between shots, and a job that passes its cap is cancelled.
    const rests = params.pubs.reduce((total, pub) => total + pub[2] * (devices[backend].default_rep_delay ?? 250), 0);
    const ended = 2 + rests / 1e6 > cost ? { status: 'Cancelled', reason_code: 1305 } : undefined;
    state.jobs.push({ id: `job-${state.jobs.length + 1}`, backend, tags, results, looks: 0, ended });
    return [200, { id: state.jobs.at(-1).id, backend }];
  }

  const statusOf = (job) =>
    job.ended ?? (job.looks > state.polls ? (state.ending ?? { status: 'Completed' }) : { status: 'Queued' });

  const server = await standIn(({ line, query, headers, body }) => {
    if (line === 'POST /identity/token') {
      const form = new URLSearchParams(body.toString());
      assert.deepEqual(
        [headers['content-type'], form.get('grant_type')],
        ['application/x-www-form-urlencoded', 'urn:ibm:params:oauth:grant-type:apikey'],
      );
      if (form.get('apikey') !== API_KEY)
        return [
          400,
          { errorCode: 'BXNIM0415E', errorMessage: `Provided API key ${form.get('apikey')} could not be found.` },
        ];
      state.tokens.push(`secret-bearer-${Math.random()}`);
      return [200, { access_token: state.tokens.at(-1), token_type: 'Bearer', expires_in: state.lifetime }];
    }
    assert.deepEqual(
      [headers['service-crn'], headers['ibm-api-version'], headers.accept],
      [CRN, '2026-04-15', 'application/json'],
    );
    assert.equal(headers['content-type'], body.length > 0 ? 'application/json' : undefined);
    if (!state.tokens.includes(headers.authorization.replace(/^Bearer /, ''))) refuse(401, 'The token has expired.');

    if (line === 'GET /api/v1/instances/usage')
      return [200, { instance_id: CRN, usage_consumed_seconds: 0, ...state.usage }];
    const [, method, kind, name, part] = /^(\w+) \/api\/v1\/(backends|jobs)(?:\/([^/]+))?(?:\/(\w+))?$/.exec(line);
    if (kind === 'backends' && !name) {
      const online = Object.keys(devices).map((each, k) => ({
        name: each,
        status: { name: state.paused.includes(each) ? 'paused' : 'online' },
        queue_length: 9 - k,
        qubits: null,
      }));
      return [
        200,
        { devices: [...online, { name: 'resting', status: { name: 'offline' }, queue_length: 0, qubits: 127 }] },
      ];
    }
    if (kind === 'backends') {
      const { broken = [], properties, ...configuration } = devices[name];
      const gates = broken.map((qubits) => ({
        gate: configuration.basis_gates[0],
        qubits,
        parameters: [{ name: 'gate_error', value: 1 }],
      }));
      return [200, { configuration, properties: { qubits: [], gates, ...properties } }[part]];
    }
    if (!name)
      return method === 'POST'
        ? submit(body)
        : [
            200,
            {
              jobs: state.jobs
                .filter(({ tags }) => tags.includes(query.get('tags')))
                .map(({ id, tags }) => ({ id, tags })),
            },
          ];
    const job = state.jobs.find(({ id }) => id === name) ?? refuse(404, 'No such job.');
    if (part === 'results' && state.failure) return [200, state.failure];
    if (part === 'results')
      return statusOf(job).status === 'Completed' ? [200, { results: job.results, metadata: { version: 2 } }] : [204];
    if (part === 'cancel') {
      assert.equal(method, 'POST');
      if (statusOf(job).status !== 'Queued') refuse(409, 'The job has ended.');
      job.ended = { status: 'Cancelled' };
      return [204];
    }
    job.looks++;
    if (state.expireAtPoll) state.tokens = [];
    return [200, { id: job.id, state: statusOf(job) }];
  });
  return {
    ...server,
    state,
    env: { QISKIT_IBM_TOKEN: API_KEY, QISKIT_IBM_INSTANCE: CRN, QISKIT_IBM_URL: server.url, IAM_URL: server.url },
  };
}
