// A device on this machine: the shots of a native circuit, under the device's calibrated noise.
import type { Circuit } from '../../circuit/circuit.js';
import type { BoundCircuit } from '../../circuit/device/backend.js';
import type { Device } from '../../circuit/device/device.js';
import { withDeviceNoise } from '../../circuit/device/noise.js';
import { transpile, type NativeCircuit } from '../../circuit/device/transpile.js';
import type { Shots } from '../../circuit/shots.js';
import { changing } from '../../core/errors.js';
import type { Random } from '../../core/random.js';
import { grouped } from '../../core/wording.js';
import type { Qubo } from '../../qubo/qubo.js';
import { MOST_ALIVE, MOST_DEVICE_SIMULATION_SECONDS } from '../defaults.js';
import { CannotSimulate } from '../engine.js';
import { finish, type Work } from '../../core/work.js';
import { ordering } from './order.js';
import { Trajectories } from './trajectories.js';
import { withUniformNoise } from './uniform-noise.js';

const TOO_ENTANGLED = 'the circuit is too entangled to simulate under noise';
const TOO_MANY = `over ${MOST_ALIVE} qubits at once`;

const opened = new WeakMap<NativeCircuit, Trajectories | undefined>();

function trajectoriesOf(native: NativeCircuit): Trajectories | undefined {
  if (!opened.has(native)) opened.set(native, finish(Trajectories.opening(withDeviceNoise(native))));
  return opened.get(native);
}

/** Why so many shots of a circuit cannot be simulated on a device, if they cannot. */
function tooEntangled(bound: BoundCircuit, device: Device, shots: number): string | undefined {
  const native = transpile(bound, device);
  const own = trajectoriesOf(native);
  const routed = `its ${grouped(native.twoQubitGates)} native two-qubit gates on ${device.name}`;
  if (!own) return `${TOO_ENTANGLED}: ${routed} join ${TOO_MANY}`;
  const seconds = Math.round((shots * own.work) / 1e9);
  return seconds > MOST_DEVICE_SIMULATION_SECONDS
    ? `the circuit is too entangled for ${grouped(shots)} noisy shots: ${routed} would take about ${grouped(seconds)} s to simulate, over the limit of ${grouped(MOST_DEVICE_SIMULATION_SECONDS)}`
    : undefined;
}

function refuse(cause: string): never {
  throw new CannotSimulate({
    cause,
    fix: 'Choose a shallower ansatz, such as lines, or a smaller problem',
    remedies: changing('ansatz', 'depth', 'size'),
  });
}

export function checkSimulable(bound: BoundCircuit, device: Device, shots: number): void {
  const cause = tooEntangled(bound, device, shots);
  if (cause) refuse(cause);
}

/** Refuses a circuit that is too entangled as it is written, without the seconds that routing it would take. */
export function* checkingUnrouted(circuit: Circuit, cost?: Qubo): Work {
  const { steps } = yield* withUniformNoise(circuit, cost, { depolarising: 0, readoutError: 0 });
  if (!(yield* ordering(steps, [], MOST_ALIVE))) refuse(`${TOO_ENTANGLED}: its gates join ${TOO_MANY}`);
}

/** The circuit must not be too entangled. */
export const samplingDevice = (bound: BoundCircuit, device: Device, shots: number, random: Random): Work<Shots> =>
  trajectoriesOf(transpile(bound, device))!.sampling(typeof bound.probe === 'number' ? [] : bound.probe, shots, random);
