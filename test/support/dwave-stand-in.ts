import assert from 'node:assert';
import { createHash } from 'node:crypto';
import { Random } from '../../src/core/random.js';
import { Refusal, standIn } from './stand-in.js';

const TOKEN = 'DEV-secret-leap-token';
const SOLVER = 'hybrid_binary_quadratic_model_version2p';
const md5 = (bytes) => createHash('md5').update(bytes).digest();

/** Reads dimod's format 2.0 with no code of the product's, and insists on sorted, two-sided neighbour lists. */
function readBqm(file: Buffer) {
  assert.equal(file.toString('latin1', 0, 10), 'DIMODBQM\x02\x00');
  let at = 14 + file.readUInt32LE(10);
  const {
    shape: [n, m],
    vartype,
    variables,
  } = JSON.parse(file.toString('latin1', 14, at));
  assert.deepEqual([at % 64, vartype, variables, file.length], [0, 'BINARY', false, at + 8 + 12 * n + 24 * m]);
  const offset = file.readDoubleLE(at);
  at += 8;
  const entries = Array.from({ length: n + 2 * m }, (_, k) => [
    file.readInt32LE(at + 12 * k),
    file.readDoubleLE(at + 12 * k + 4),
  ]);
  const rows = entries
    .slice(0, n)
    .map(([start], i) => entries.slice(n + start, n + (i + 1 < n ? entries[i + 1][0] : 2 * m)));
  const lookup = rows.map((row) => new Map(row));
  rows.forEach((row, i) =>
    row.forEach(([j, bias], k) => assert.ok(j !== i && (k === 0 || j > row[k - 1][0]) && lookup[j].get(i) === bias)),
  );
  return { offset, linear: entries.slice(0, n).map(([, bias]) => bias), rows };
}

/** A plain tabu search. */
function minimise({ linear, rows }) {
  const random = new Random(1);
  const [bits, field, freeAt] = [linear.map(() => 0), [...linear], linear.map(() => 0)];
  let [energy, best] = [0, { energy: 0, bits: [...bits] }];
  for (let step = 0; step < Math.min(100 * bits.length, 2e7 / bits.length); step++) {
    let [pick, least] = [random.below(bits.length), Infinity];
    bits.forEach((bit, i) => {
      if (freeAt[i] <= step && (1 - 2 * bit) * field[i] < least) [pick, least] = [i, (1 - 2 * bit) * field[i]];
    });
    const sign = 1 - 2 * bits[pick];
    energy += sign * field[pick];
    bits[pick] += sign;
    for (const [j, bias] of rows[pick]) field[j] += sign * bias;
    freeAt[pick] = step + 2 + random.below(Math.min(10, bits.length / 2));
    if (energy < best.energy) best = { energy, bits: [...bits] };
  }
  return best.bits;
}

/** The columns come in reverse order, since nothing promises the order of the upload. */
function sampleSet(bits, packed) {
  const columns = bits.toReversed();
  const words = Array.from(
    { length: Math.ceil(bits.length / 32) },
    (_, w) => columns.slice(32 * w, 32 * w + 32).reduce((word, bit, j) => word | (bit << j), 0) >>> 0,
  );
  const data = {
    type: 'SampleSet',
    version: { sampleset_schema: '3.2.0' },
    variable_labels: bits.map((_, i) => i).reverse(),
    ...(!packed && { sample_packed: false }),
    sample_data: { type: 'array', data: [packed ? words : columns] },
    info: { charge_time: 2_991_000 },
  };
  return { format: 'bq', data };
}

const SOLVERS = [
  {
    identity: { name: 'Advantage_system4.1' },
    status: 'ONLINE',
    properties: { category: 'qpu', supported_problem_types: ['ising', 'qubo'] },
  },
  ...[
    [SOLVER, '2.10'],
    ['older', 2.2],
  ].map(([name, version]) => ({
    identity: { name },
    status: 'ONLINE',
    properties: {
      category: 'hybrid',
      supported_problem_types: ['bqm'],
      version,
      minimum_time_limit: [
        [1, 3],
        [1024, 3],
        [4096, 10],
      ],
    },
  })),
];

/** D-Wave's Solver API. A problem is pending for `state.polls` looks, and then ends as `state.ending` says. */
export async function dwaveStandIn() {
  const state = { uploads: [], problems: [], polls: 0, ending: undefined, packed: true };
  const statusOf = ({ id, label, looks, ended }) => ({
    id,
    label,
    ...(ended ?? (looks > state.polls ? (state.ending ?? { status: 'COMPLETED' }) : { status: 'PENDING' })),
  });

  function multipart(method, [id, step, number], headers, body) {
    if (!id) return [200, { id: String(state.uploads.push({ size: JSON.parse(body).size, parts: [] }) - 1) }];
    const upload = state.uploads[id];
    if (step === 'part') {
      assert.deepEqual(
        [method, headers['content-type'], headers['content-md5']],
        ['PUT', 'application/octet-stream', md5(body).toString('base64')],
      );
      upload.parts[number - 1] = body;
      return [200, {}];
    }
    if (step === 'status')
      return [
        200,
        {
          status: 'UPLOAD_IN_PROGRESS',
          parts: upload.parts.map((part, k) => ({ part_number: k + 1, checksum: `"${md5(part).toString('hex')}"` })),
        },
      ];
    assert.equal(JSON.parse(body).checksum, md5(Buffer.concat(upload.parts.map(md5))).toString('hex'));
    assert.ok(upload.parts.slice(0, -1).every((part) => part.length === 5_242_880));
    upload.file = Buffer.concat(upload.parts);
    assert.equal(upload.file.length, upload.size);
    return [200, {}];
  }

  function submit(body) {
    const [{ solver, type, label, data, params }] = JSON.parse(body);
    assert.deepEqual([solver, type, data.format], [{ name: SOLVER }, 'bqm', 'ref']);
    const model = readBqm(state.uploads[data.data].file);
    assert.ok(params.time_limit >= 3 + (7 * Math.max(0, model.linear.length - 1024)) / 3072);
    state.problems.push({ id: `problem-${state.problems.length + 1}`, label, looks: 0, model, bits: minimise(model) });
    return [200, [statusOf(state.problems.at(-1))]];
  }

  const server = await standIn(({ line, query, headers, body }) => {
    if (headers['x-auth-token'] !== TOKEN) throw new Refusal(401, `Invalid token ${headers['x-auth-token']}`);
    const [, method, path] = /^(\w+) \/sapi\/v2\/(.*?)\/?$/.exec(line);
    const [resource, ...rest] = path.split('/');
    if (body.length > 0 && method === 'POST') assert.equal(headers['content-type'], 'application/json');
    if (resource === 'bqm') return multipart(method, rest.slice(1), headers, body);
    const kind = resource === 'solvers' ? 'solver-definition-list' : rest.length > 0 ? 'problem' : 'problems';
    assert.equal(headers.accept, `application/vnd.dwave.sapi.${kind}+json; version=3.0.0`);
    if (resource === 'solvers') return [200, SOLVERS];
    if (method === 'POST') return submit(body);
    if (query.has('label'))
      return [200, state.problems.filter(({ label }) => label.includes(query.get('label'))).map(statusOf)];
    const problem = state.problems.find(({ id }) => id === (rest[0] ?? query.get('id')));
    if (method === 'DELETE') problem.ended = { status: 'CANCELLED' };
    if (rest.length > 0) return [200, { ...statusOf(problem), answer: sampleSet(problem.bits, state.packed) }];
    assert.match(query.get('timeout'), /^([1-9]|[12]\d|30)$/);
    problem.looks++;
    return [200, [statusOf(problem)]];
  });
  return { ...server, state, env: { DWAVE_API_TOKEN: TOKEN, DWAVE_API_ENDPOINT: `${server.url}/sapi/v2` } };
}
