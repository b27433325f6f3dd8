import { expect, test } from 'vitest';
import { nativeQasm } from '../../../src/circuit/device/native-qasm.js';
import { transpile } from '../../../src/circuit/device/transpile.js';
import { Random } from '../../../src/core/random.js';
import { samplingDevice } from '../../../src/simulator/shots/on-device.js';
import { finish } from '../../../src/core/work.js';
import { circuitFor } from '../../../src/vqe/circuits/choice.js';
import { AER_PATH, askAer, deviations } from '../../support/aer-noise.js';
import { deviceOf, propertiesOf } from '../../support/devices.js';
import { SMALL_DEVICES } from '../../support/ibm-stand-in.js';
import { dynamic } from '../../support/problems.js';

test.skipIf(!AER_PATH).each([
  ['heron', 'lines', 4],
  ['eagle', 'lines', 3],
  ['heron', 'staircase', 3],
  ['eagle', 'efficient-su2', 3],
  ['heron', 'cyclic', 3],
  ['eagle', 'budget-preserving', 3],
])("on a small %s, the counts of %s are Aer's, and not those of slightly other noise", async (name, ansatz, assets) => {
  const [configuration, random] = [SMALL_DEVICES[name], new Random(1)];
  const device = deviceOf(configuration, { noise: 4 });
  const circuit = await circuitFor(dynamic({ assets, periods: 2, bits: 1, budget: 2 }), { ansatz }, device);
  const bound = { circuit, probe: Float64Array.from(circuit.parameters, () => 0.6 * random.normal()) };
  const qasm = nativeQasm(transpile(bound, device), bound.probe);
  const { answers } = askAer([4, 4.8].map((noise) => ({ qasm, properties: propertiesOf(configuration, { noise }) })));
  const states = finish(samplingDevice(bound, device, 200_000, random)).states();
  expect(deviations(states, answers[0])).toBeLessThan(4);
  expect(deviations(states, answers[1])).toBeGreaterThan(8);
});
