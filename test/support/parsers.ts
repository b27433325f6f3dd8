import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { InputError } from '../../src/core/errors.js';
import { convert } from '../../src/formats/convert.js';
import { parsePlan } from '../../src/formats/plan-text.js';
import { readAssetMatrix } from '../../src/market/read/asset-matrix.js';
import { readAssetValues } from '../../src/market/read/asset-values.js';
import { readFees } from '../../src/market/read/fees.js';
import { loadAnsatz } from '../../src/node/user-code/load-ansatz.js';
import { dwaveConfig } from '../../src/node/cloud/dwave/config.js';
import { ibmAccount } from '../../src/node/cloud/ibm/account.js';
import { JobStore } from '../../src/node/cloud/job-store.js';
import { inputFile, readBytes, readText } from '../../src/node/files.js';
import { readForecasts, readPrices } from '../../src/node/read-prices.js';
import { readOrLibrary, readProblem } from '../../src/node/read-problem.js';
import { parseExperiment } from '../../src/node/grids/experiment-file.js';
import { parseSize } from '../../src/problems/dynamic/sizes.js';
import { answerLength, judge } from '../../src/problems/problem.js';
import { score } from '../../src/catalogue/score.js';
import { buildCircuit } from '../../src/vqe/circuits/choice.js';
import { lines } from '../market/fixtures.js';
import { SPELLINGS } from '../market/spellings.js';
import { damaged } from './damage.js';
import { dimodModel } from './dimod.js';
import { dynamicSpec, frictions, frictionsSpec, header, randomQubo } from './problems.js';
import { qoblibFiles } from './qoblib.js';
import { scratchFolder } from './scratch.js';

const expectFinite = (values) => expect([...values].filter((value) => !Number.isFinite(value))).toEqual([]);
const expectScorable = (problem) =>
  expectFinite([judge(problem, new Int32Array(answerLength(problem)).fill(1)).objective]);

const onePeriod = {
  ...header,
  assets: ['A', 'B'],
  covariance: [
    [0.04, 0.01],
    [0.01, 0.02],
  ],
};
const PROBLEMS = [
  { ...dynamicSpec(), bands: { min: 0, max: [1, 1, 1] }, marketImpact: 0.1, initial: [1, 1, 0] },
  frictionsSpec(),
  { ...onePeriod, model: 'shares', prices: [12.5, 33], cash: 100, lots: [1, 2], returns: [0.08, 0.05] },
  { ...onePeriod, model: 'strategies', bits: 3, sharpes: [1, 2] },
];
const QOBLIB = qoblibFiles(frictionsSpec({ form: 'qoblib' }));
const PLANNED = frictions();
const CRN = 'crn:v1:bluemix:public:quantum-computing:us-east:a/1:2::';

export const PARSERS = {
  prices: {
    samples: Object.values(SPELLINGS),
    async read(file) {
      const { dates, assets, prices } = await readPrices(file);
      expect(dates).toEqual([...new Set(dates)].sort());
      expect(prices.map((row) => row.length)).toEqual(assets.map(() => dates.length));
      expectFinite(prices.flatMap((row) => [...row].map(Math.log)));
    },
  },
  holdings: {
    samples: [lines('Symbol,Name,Quantity', 'AAA,A Ltd,1', 'BBB,B Inc,2'), 'A;1,5\nB;2', 'A,B,C\n60%,30%,10%'],
    read: async (file) => expectFinite((await readAssetValues(inputFile(file))).values()),
  },
  covariances: {
    samples: [lines(',A,B', 'A,1,2', 'B,2,5'), lines('"A" "B"', '"A" 1 0.5', '"B" 0.5 2')],
    read: async (file) => expectFinite((await readAssetMatrix(inputFile(file))).matrix),
  },
  'problem files': {
    samples: PROBLEMS.map((content) => JSON.stringify(content)),
    read: async (file) => expectScorable(await readProblem(file)),
  },
  'QUBO files': {
    samples: [
      ...['qs', 'coo'].map((format) => [...convert(randomQubo(3), format)].join('')),
      'c remark\np qubo 0 3 2 1\n0 0 -1\n2 2 3\n0 1 -4\n',
      '2\n3 2\n1 1 4\n1 2 -3\n2 1\n1 2 5\n',
      JSON.stringify(dimodModel()),
    ],
    read: async (file) => expectScorable(await readProblem(file)),
  },
  ...Object.fromEntries(
    Object.entries(QOBLIB).map(([name, sample]) => [
      `QOBLIB's ${name}`,
      {
        name,
        beside: QOBLIB,
        samples: [sample],
        read: async (file) => expectScorable(await readProblem(dirname(file), { risk: 1e-4, maxUnits: 2 })),
      },
    ]),
  ),
  'OR-Library files': {
    samples: [lines('2', '.001 .04', '.004 .05', '1 1 1.0', '1 2 .56', '2 2 1.0')],
    read: async (file) => expectFinite((await readOrLibrary(file))?.covariance ?? []),
  },
  plans: {
    samples: [
      lines('instance x', 'budget 4', 'lambda 1e-4', 'objective 5', '0 A0 1 0', '1 A1 1 2'),
      lines('period,A0,A1', ...PLANNED.periods.map((period) => `${period},1,0`)),
      JSON.stringify({ assets: ['A1'], holdings: PLANNED.periods.map(() => [1]), objective: 2 }),
    ],
    async read(file) {
      const plan = await parsePlan(await readBytes(file), file, PLANNED);
      expectFinite([(await score(PLANNED, plan, { bound: false })).objective]);
    },
  },
  experiments: {
    samples: [
      lines(
        'data: [{ prices: a.csv, from: 2020 }]',
        'model: &a',
        '  fee: [0, 1]',
        'solvers:',
        '- name: mps',
        '  options: { <<: *a }',
        'seeds: 2',
      ),
    ],
    read: async (file) => expect((await parseExperiment(await readText(file), file)).solvers).not.toEqual([]),
  },
  sizes: {
    samples: ['XXL', '6x24x2x8'],
    read: async (file) => expect(parseSize(await readText(file)).budget).toBeGreaterThan(0),
  },
  forecasts: {
    samples: [
      lines('date,asset,horizon,forecast', '2024-01-31,A,21,5%', '2024-01-31,A,63,0.02', '29 Feb 2024,B,,-0.1'),
      lines('Datum;A;B', '31.01.2024;0,05;', '29.02.2024;-2%;0,1'),
    ],
    async read(file) {
      const values = Object.values(await readForecasts(file)).flatMap(Object.values);
      expect(
        values.flatMap((value) => (typeof value === 'number' ? value : Object.values(value))).every(Number.isFinite),
      ).toBe(true);
    },
  },
  fees: {
    samples: [
      lines('asset,fee (bps)', 'A,7', 'B,0.1%', '*,20'),
      lines('asset,buy,sell', 'A,0.6%,7 bp', '*,0.002,0.001'),
    ],
    async read(file) {
      const { fee, sellFee = {} } = await readFees(inputFile(file));
      expect([fee, sellFee].flatMap(Object.values).every((rate) => rate >= 0 && rate < 1)).toBe(true);
    },
  },
  OpenQASM: {
    name: 'a.qasm',
    samples: [
      lines(
        'OPENQASM 3.0;',
        'include "stdgates.inc";',
        'input float[64] a;',
        'qubit[3] q;',
        'gate g(t) x, y { cx x, y; ry(t / 2) y; }',
        'for int i in [0:1] { g(sin(a) * pi) q[i], q[i + 1]; }',
      ),
    ],
    async read(file) {
      const { gates } = buildCircuit(randomQubo(3), await loadAnsatz(file), 1);
      expect(gates.flatMap(({ qubits }) => qubits).filter((qubit) => ![0, 1, 2].includes(qubit))).toEqual([]);
    },
  },
  'dwave.conf': {
    samples: [
      lines('[defaults]', 'region = eu-central-1', '[mine]', 'token = abc', 'endpoint = https://127.0.0.1/sapi'),
    ],
    async read(file, home) {
      const { endpoint } = await dwaveConfig({ env: { DWAVE_CONFIG_FILE: file }, home, cwd: home, platform: 'linux' });
      expect(endpoint).toMatch(/^https:/);
    },
  },
  "Qiskit's accounts": {
    name: '.qiskit/qiskit-ibm.json',
    samples: [JSON.stringify({ mine: { channel: 'ibm_quantum_platform', token: 'abc', instance: CRN } })],
    read: async (_, home) => expect((await ibmAccount({}, home)).api).toMatch(/^https:/),
  },
  'stored jobs': {
    name: 'ab.json',
    samples: [
      JSON.stringify({
        format: 'tensorfolio.job',
        version: 1,
        service: 'ibm',
        summary: 'x',
        created: '2026',
        tag: 't',
      }),
    ],
    read: async (_, folder) => expect(await new JobStore(folder).list()).toMatchObject([{ key: 'ab' }]),
  },
};

/** Expects a parser to accept its samples, and to give a sound result or an input error on damaged copies of them. */
export async function expectSoundOnDamage(kind, numRuns) {
  const { name = 'input', beside, samples, read } = PARSERS[kind];
  const folder = scratchFolder(beside);
  const file = join(folder, name);
  mkdirSync(dirname(file), { recursive: true });
  const accepts = async (bytes) => {
    writeFileSync(file, bytes);
    try {
      await read(file, folder);
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  for (const sample of samples) expect(await accepts(sample), String(sample)).toBe(true);
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(damaged(samples), async (bytes) => void outcomes.add(await accepts(bytes))),
    { numRuns },
  );
  expect(outcomes).toEqual(new Set([true, false]));
}
