import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bqmFile } from '../../../src/node/cloud/dwave/bqm-file.js';
import { dwaveConfig } from '../../../src/node/cloud/dwave/config.js';
import { leastSeconds } from '../../../src/node/cloud/dwave/leap.js';
import { ibmAccount } from '../../../src/node/cloud/ibm/account.js';
import { flatQubo } from '../../../src/qubo/qubo.js';
import { SparseBuilder } from '../../../src/qubo/sparse.js';
import { scratchFolder } from '../../support/scratch.js';

const crn = (region) => `crn:v1:bluemix:public:quantum-computing:${region}:a/1:2::`;
const md5 = (bytes) => createHash('md5').update(bytes).digest('hex');

function file(offset, linear, couplings) {
  const pairs = new SparseBuilder();
  for (const [i, j, value] of couplings) pairs.add(i, j, value);
  return bqmFile(flatQubo(offset, Float64Array.from(linear), pairs.build(linear.length)));
}

test('the BQM file has the golden checksum', () => {
  expect(
    md5(
      file(
        1.5,
        [-0.5, 0.25, 2],
        [
          [0, 1, 1],
          [1, 2, -4.5],
        ],
      ),
    ),
  ).toBe('a0f0e227b0f23924c7ae1ed96f4f8b3a');
});

test("with the labels added, it is the example in D-Wave's documentation", () => {
  const unlabelled = file(0, [0, 0], [[0, 1, -1]]).toString('latin1');
  const labelled = `${unlabelled.replace('false', 'true').replace('\n', '\n ')}VARS\x38\0\0\0${'["x", "y"]'.padEnd(56)}`;
  expect(md5(Buffer.from(labelled, 'latin1'))).toBe('9a40e21eec39c590f7a1c6128a41389f');
});

test('the least time is interpolated', () => {
  expect(
    [500, 2560, 7048, 1e5].map((size) =>
      leastSeconds(
        [
          [1, 3],
          [1024, 3],
          [4096, 10],
          [10000, 40],
        ],
        size,
      ),
    ),
  ).toEqual([3, 6.5, 25, 40]);
});

test("IBM accounts are chosen in Qiskit's order, and the CRN picks the host", async () => {
  const accounts = {
    old: { channel: 'ibm_quantum', token: 'retired', is_default_account: true },
    other: { channel: 'ibm_cloud', token: 'b', instance: crn('eu-de'), private_endpoint: true },
    'default-ibm-quantum-platform': {
      channel: 'ibm_quantum_platform',
      token: 'a',
      instance: crn('us-east'),
      url: 'https://cloud.ibm.com',
    },
  };
  const home = scratchFolder({ '.qiskit/qiskit-ibm.json': JSON.stringify(accounts) });
  const env = { QISKIT_IBM_TOKEN: 'c', QISKIT_IBM_INSTANCE: crn('eu-de') };
  expect(await ibmAccount({}, home)).toMatchObject({
    apiKey: 'a',
    api: 'https://quantum.cloud.ibm.com/api/v1',
    iam: 'https://iam.cloud.ibm.com/identity/token',
  });
  expect(await ibmAccount(env, home)).toMatchObject({ apiKey: 'c', api: 'https://eu-de.quantum.cloud.ibm.com/api/v1' });
  expect(await ibmAccount(env, home, 'other')).toMatchObject({
    apiKey: 'b',
    api: 'https://private.eu-de.quantum.cloud.ibm.com/api/v1',
    iam: 'https://private.iam.cloud.ibm.com/identity/token',
  });
  await expect(ibmAccount({ ...env, QISKIT_IBM_INSTANCE: 'my-instance' }, home)).rejects.toThrow('not a CRN');
  await expect(ibmAccount({ ...env, IAM_URL: 'http://iam.example' }, home)).rejects.toThrow('HTTPS only');
});

test("Ocean's files merge, profiles inherit, and the environment wins", async () => {
  const home = scratchFolder({
    '.config/dwave/dwave.conf':
      '[defaults]\nendpoint = https://old.example/sapi\n# note\n[work]\ntoken = a\nregion = eu-central-1\n[play]\ntoken: b\n',
    'project/dwave.conf': '[work]\r\ntoken = c\r\n',
  });
  const config = (env, cwd = home) =>
    dwaveConfig({ env: { XDG_CONFIG_DIRS: home, ...env }, home, cwd, platform: 'linux' });
  expect(await config({ DWAVE_API_TOKEN: '' })).toMatchObject({
    token: 'a',
    endpoint: 'https://eu-central-1.cloud.dwavesys.com/sapi/v2/',
  });
  expect(await config({ DWAVE_PROFILE: 'play' })).toMatchObject({ token: 'b', endpoint: 'https://old.example/sapi/' });
  expect(await config({}, join(home, 'project'))).toMatchObject({ token: 'c' });
  expect(await config({ DWAVE_API_TOKEN: 'd' })).toMatchObject({ token: 'd' });
  await expect(config({ DWAVE_API_ENDPOINT: 'http://127.0.0.1.example/' })).rejects.toThrow('HTTPS only');
});
