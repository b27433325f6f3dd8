import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { Circuit } from '../../../src/circuit/circuit.js';
import { generatedDevice } from '../../../src/circuit/device/families.js';
import { graphOf } from '../../../src/circuit/device/graph.js';
import { coverWithLines } from '../../../src/circuit/device/lines.js';
import { nativeFigures } from '../../../src/circuit/device/noise.js';
import { simulatedDevice } from '../../../src/circuit/device/simulated.js';
import { transpile } from '../../../src/circuit/device/transpile.js';
import { circuitFor } from '../../../src/vqe/circuits/choice.js';
import { deviceOf, propertiesOf } from '../../support/devices.js';
import { HEAVY_HEX, SMALL_DEVICES } from '../../support/ibm-stand-in.js';
import { randomQubo } from '../../support/problems.js';
import { scratchFolder } from '../../support/scratch.js';
import { needSharedData, sharedData } from '../../support/shared.js';

const undirected = (pairs) => new Set(pairs.map((pair) => pair.toSorted((a, b) => a - b).join()));

test.for([
  ['heron', 156, 176],
  ['eagle', 127, 144],
  ['nighthawk', 120, 218],
])("the generated %s has %i qubits, and IBM's %i couplers", ([name, qubits, count], context) => {
  const device = generatedDevice(name);
  const couplers = undirected(device.couplers.map(({ from, to }) => [from, to]));
  expect([device.qubits.length, couplers.size]).toEqual([qubits, count]);
  needSharedData(context);
  expect(couplers).toEqual(undirected(JSON.parse(readFileSync(sharedData(`ibm/${name}.json`), 'utf8')).coupling_map));
});

test("ibm_fez's calibration is read with its units, and without its seven dead couplers", async (context) => {
  needSharedData(context);
  const { device, note } = await simulatedDevice(`sim:${sharedData('ibm/props_fez.json.gz')}`);
  expect([device.couplers.length, note]).toEqual([2 * (176 - 7), expect.stringContaining('ibm_fez on 2025-02-26')]);
  expect(device.qubits[0]).toMatchObject({ misread: [0.00537109375, 0.017578125], t1: expect.closeTo(48.806e-6, 8) });
});

test('a calibration file may be gzipped, and any other file is refused with its cause', async () => {
  const good = propertiesOf(SMALL_DEVICES.eagle);
  const folder = scratchFolder({
    'good.gz': gzipSync(JSON.stringify(good)),
    'configuration.json': JSON.stringify(SMALL_DEVICES.eagle),
    'chance.json': JSON.stringify({ ...good, qubits: [[], [{ name: 'readout_error', value: 1.5 }]] }),
    'no-gates.json': JSON.stringify({ ...good, gates: [] }),
    'cut.json': '{"qubits": [',
  });
  const open = (name) => simulatedDevice(`sim:${join(folder, name)}`);
  expect((await open('good.gz')).device).toMatchObject({ entangler: 'ecr', couplers: { length: 11 } });
  await expect(open('configuration.json')).rejects.toThrow('configuration, with no calibration');
  await expect(open('chance.json')).rejects.toThrow(/qubits\[1\].*readout_error cannot be 1.5/);
  await expect(open('no-gates.json')).rejects.toThrow('no cz or ecr');
  await expect(open('cut.json')).rejects.toThrow('cut.json');
  await expect(open('absent.json')).rejects.toThrow('no such file');
  await expect(simulatedDevice('sim:herron')).rejects.toThrow('Choose sim:heron, sim:eagle');
});

test.each([1, 20, 112, 156])('lines of %i qubits need no swap, and have a two-qubit depth of 2', async (qubits) => {
  const device = deviceOf({
    ...HEAVY_HEX,
    broken: [
      [4, 5],
      [5, 4],
    ],
  });
  const lines = coverWithLines(graphOf(device), qubits);
  expect(new Set(lines.flat()).size).toBe(qubits);
  // The lattice has 92 qubits on one side and 64 on the other, and a line takes at most one more from the larger.
  expect(lines.length).toBeLessThanOrEqual(Math.max(qubits - 128, 0) + 10);
  const circuit = await circuitFor(randomQubo(qubits), {}, device);
  expect(transpile({ circuit, probe: [] }, device)).toMatchObject({
    twoQubitGates: qubits - lines.length,
    depth: Math.min(2, qubits - 1),
    measured: lines.flat(),
  });
});

test('lines leave out a qubit whose readout is poor', () => {
  const usual = coverWithLines(graphOf(deviceOf(HEAVY_HEX)), 60).flat();
  const device = deviceOf(HEAVY_HEX);
  device.qubits[usual[30]].misread = [0.2, 0.2];
  expect(coverWithLines(graphOf(device), 60).flat()).not.toContain(usual[30]);
});

test('the duration and the fidelity of three qubits are those worked out by hand', () => {
  const circuit = new Circuit(3).h(0).x(2).cz(0, 1).cz(1, 2);
  const figures = nativeFigures(transpile({ circuit, probe: [] }, generatedDevice('heron')));
  // Two pulses and two CZs. Qubit 0 waits for the second CZ; qubit 2 starts late, and so does not wait.
  const waiting = (1 - Math.exp(-0.084 / 145)) / 4 + (1 - Math.exp(-0.084 / 88)) / 2;
  const fidelity = (1 - 1.5 * 2.3e-4) ** 2 * (1 - 1.25 * 0.0039) ** 2 * (1 - waiting) * (1 - 0.0077) ** 3;
  expect(figures).toEqual({
    twoQubitGates: 2,
    depth: 2,
    duration: expect.closeTo((24 + 2 * 84 + 1560) * 1e-9, 15),
    fidelity: expect.closeTo(fidelity, 12),
  });
});
