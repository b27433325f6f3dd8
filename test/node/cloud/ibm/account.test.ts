import { expect, test } from 'vitest';
import { ibmAccount } from '../../../../src/node/cloud/ibm/account.js';
import { scratchFolder } from '../../../support/scratch.js';

const crn = (region) => `crn:v1:bluemix:public:quantum-computing:${region}:a/1:2::`;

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

test('of several accounts without one default, none is billed unless it is named', async () => {
  const account = (token, more?) => ({ channel: 'ibm_quantum_platform', token, instance: crn('us-east'), ...more });
  const chosen = async (accounts, name?) =>
    (await ibmAccount({}, scratchFolder({ '.qiskit/qiskit-ibm.json': JSON.stringify(accounts) }), name)).apiKey;
  const [work, own, marked] = [account('a'), account('b'), account('c', { is_default_account: true })];
  await expect(chosen({ work, own })).rejects.toThrow('none is the default. Choose one with --account: work, own');
  await expect(chosen({ marked, again: marked })).rejects.toThrow('more than one is the default');
  expect([await chosen({ work, own }, 'own'), await chosen({ own }), await chosen({ work, marked, own })]).toEqual([
    'b',
    'b',
    'c',
  ]);
});
