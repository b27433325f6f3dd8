import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { prepare, syntheticMarket } from '../../src/index.js';
import { tensorfolio, tensorfolioJson } from '../support/cli.js';
import { propertiesOf } from '../support/devices.js';
import { HEAVY_HEX } from '../support/ibm-stand-in.js';
import { scratchFolder } from '../support/scratch.js';

const folder = (size) => ({
  cwd: scratchFolder({
    'p.json': JSON.stringify(prepare(syntheticMarket(), { size, preset: 'stiff' }).spec),
    'study/device.json': JSON.stringify(propertiesOf(HEAVY_HEX)),
  }),
});
const TRAINED = ['--backend', 'sim:study/device.json', '--set', 'train=device'];

function keptCounts(cwd) {
  const text = gunzipSync(readFileSync(join(cwd, 'out/counts.jsonl.gz'))).toString();
  const [header, ...circuits] = text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  return { header, circuits };
}
const shotsIn = (circuits) => circuits.flatMap(({ counts }) => Object.values(counts)).reduce((a, b) => a + b);

test('112 qubits end within 1%, their counts are kept, and their angles give the same circuit again', async () => {
  const options = folder('7x4x4x25');
  const args = ['solve', 'p.json', ...TRAINED, '--set', 'shotBudget=1000000', '--set', 'controls=false'];
  const dry = await tensorfolio([...args, '--dry-run'], options);
  const { details, bound } = await tensorfolioJson([...args, '--out', 'out', '--max-jobs', '1'], options);
  expect((details.trained.objective - bound) / Math.abs(bound)).toBeLessThan(0.01);
  expect(details.device).toMatchObject({ ...JSON.parse(dry.stdout).device, shots: JSON.parse(dry.stdout).bill.shots });
  const { header, circuits } = keptCounts(options.cwd);
  expect([header.format, circuits.at(-1).angles]).toEqual(['tensorfolio.counts', details.parameters]);
  expect(shotsIn(circuits)).toBe(details.device.shots);
  expect(readFileSync(join(options.cwd, 'out/result.md'), 'utf8')).toContain('A real one would bill 152 jobs');
  const { stdout, stderr } = await tensorfolio(['circuit', 'p.json', '--angles', 'out/result.json', '--qasm'], options);
  expect(stdout.match(/^cz /gm)).toHaveLength(details.device.twoQubitGates);
  expect(stderr).toContain(`${details.device.twoQubitGates} native two-qubit gates at depth 2`);
});

test('ansatze and circuit say what the device does, and warn of noise', async () => {
  const options = folder('M');
  const args = ['ansatze', 'p.json', '--ansatz', 'lines,strongly-entangling', '--depths', '1', '--seeds', '1'];
  const { stdout } = await tensorfolio([...args, ...TRAINED, '--set', 'shotBudget=5000'], options);
  expect(stdout).toMatch(/On invented, simulated\n.*native two-qubit gates.*\n +lines +1 +2\d +2 /);
  const dry = await tensorfolio([...args, ...TRAINED, '--set', 'shotBudget=5000', '--dry-run'], options);
  expect(dry.stderr).toContain('for 2 trainings');
  expect(JSON.parse(dry.stdout).bill.shots).toBeGreaterThan(5000);
  const deep = await tensorfolio(
    ['circuit', 'p.json', '--ansatz', 'cyclic', '--depth', '9', '--backend', 'sim:eagle'],
    options,
  );
  expect([deep.stdout, deep.stderr]).toEqual([
    expect.stringMatching(/^On eagle: \d+ native/),
    expect.stringContaining('mostly noise'),
  ]);
});

test('strategies keeps its counts too', async () => {
  const cwd = scratchFolder();
  const args = ['strategies', '--keep', '3', '--backend', 'sim:heron', '--set', 'iterations=2', '--out', 'out'];
  const { result } = await tensorfolioJson(args, { cwd });
  expect(shotsIn(keptCounts(cwd).circuits)).toBe(result.details.device.shots);
});

test("a grid runs a simulated device from a file beside its own, and again when that file's figures change", async () => {
  const options = folder('XS');
  const grid = 'data: { problem: ../p.json }\nsolvers: [{ name: vqe, options: { backend: "sim:device.json" } }]\n';
  writeFileSync(join(options.cwd, 'study/grid.yaml'), grid);
  const counts = async () => (await tensorfolioJson(['run', 'study/grid.yaml'], options)).counts;
  expect([await counts(), await counts()]).toMatchObject([{ computed: 1, failed: 0 }, { reused: 1 }]);
  writeFileSync(join(options.cwd, 'study/device.json'), JSON.stringify(propertiesOf(HEAVY_HEX, { seed: 2 })));
  expect(await counts()).toMatchObject({ computed: 1, reused: 0 });
});
