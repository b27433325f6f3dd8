// Invented calibrations for the tests, in the form that IBM serves.
import { readCalibration } from '../../src/circuit/device/calibration.js';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';

/** Each qubit and coupler has figures of its own. `noise` multiplies the errors, and divides the lifetimes. */
export function propertiesOf(
  { basis_gates: [entangler], coupling_map: pairs, broken = [] },
  { noise = 1, seed = 1 } = {},
) {
  const random = new Random(seed);
  const about = (value) => value * (0.5 + random.uniform());
  const figure = (name, value, unit = '') => ({ name, value, unit });
  const gate = (name, qubits, error, length) => ({
    gate: name,
    qubits,
    parameters: [figure('gate_error', error), figure('gate_length', length, 'ns')],
  });
  const qubits = range(1 + Math.max(...pairs.flat()));
  const errors = new Map(pairs.map((pair) => [pair.toSorted().join(), about(0.004 * noise)]));
  const errorOf = (pair) =>
    broken.some((other) => other.join() === pair.join()) ? 1 : errors.get(pair.toSorted().join());
  return {
    backend_name: 'invented',
    last_update_date: '2026-01-02T03:04:05Z',
    qubits: qubits.map(() => [
      figure('T1', about(150 / noise), 'us'),
      figure('T2', about(50 / noise), 'us'),
      figure('prob_meas1_prep0', about(0.004 * noise)),
      figure('prob_meas0_prep1', about(0.012 * noise)),
      figure('readout_length', 1500, 'ns'),
    ]),
    gates: [
      ...qubits.map((qubit) => gate('sx', [qubit], about(0.0005 * noise), 30)),
      ...pairs.map((pair) => gate(entangler, pair, errorOf(pair), 300)),
    ],
  };
}

export const deviceOf = (configuration, settings?) =>
  readCalibration(JSON.stringify(propertiesOf(configuration, settings)), 'invented.json').device;
