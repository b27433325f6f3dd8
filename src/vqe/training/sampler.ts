// How a circuit's shots are taken on the simulator.
import type { BasisState } from '../../circuit/basis.js';
import type { Circuit } from '../../circuit/circuit.js';
import type { BoundCircuit, Probe } from '../../circuit/device/backend.js';
import { withDeviceNoise } from '../../circuit/device/noise.js';
import { transpile } from '../../circuit/device/transpile.js';
import { flipChances } from '../../circuit/noisy-circuit.js';
import { Shots } from '../../circuit/shots.js';
import { range } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { toIsing, type Ising } from '../../qubo/ising.js';
import { NANOSECONDS } from '../../simulator/defaults.js';
import { depolarising, misread, type Sampler } from '../../simulator/noise.js';
import { checkSimulable, samplingDevice } from '../../simulator/shots/on-device.js';
import { withUniformNoise } from '../../simulator/shots/uniform-noise.js';
import { finish, visiting, type Work } from '../../core/work.js';
import { SHOTS_OF_ONE_NOISE } from '../defaults.js';
import { isNoisy } from '../options.js';
import type { Simulation } from './simulation.js';
import { layerCostOf, scaledCostOf, type Target } from './target.js';
import { trajectoriesOf } from './trajectories.js';

const isings = new WeakMap<Target, Ising>();

/** The scaled cost in spins. It is the same object each time, so that a circuit is routed only once. */
const isingOf = (target: Target): Ising =>
  isings.get(target) ?? isings.set(target, toIsing(finish(scaledCostOf(target)))).get(target)!;

export const boundAt = (circuit: Circuit, target: Target, probe: Probe): BoundCircuit => ({
  circuit,
  probe,
  get cost() {
    return isingOf(target);
  },
});

/** Shots from the engine, which is left in the state unless there is gate noise. Its cost must be set. */
function* engineSampler({ engine, circuit, training }: Simulation, target: Target): Work<Sampler> {
  const sampling: Sampler =
    training.depolarising > 0
      ? yield* depolarising(engine, circuit, yield* layerCostOf(circuit, target), training.depolarising)
      : function* (point, shots, random, states) {
          yield* engine.preparing(point);
          yield* engine.sampling(shots, random, states);
        };
  return function* (point, shots, random, states) {
    const most = training.depolarising > 0 ? SHOTS_OF_ONE_NOISE : shots;
    const read = (state: BasisState): unknown =>
      states.push(misread(state, circuit.qubits, training.readoutError, random));
    for (let left = shots; left > 0; left -= most) {
      const drawn: BasisState[] = [];
      try {
        yield* sampling(point, Math.min(most, left), random, drawn);
      } catch (error) {
        // Under gate noise the circuit runs many times, so a stop may leave the first shots as all that there are.
        drawn.forEach(read);
        throw error;
      }
      yield* visiting(drawn, circuit.qubits * NANOSECONDS.bit, read);
    }
  };
}

/** Takes packed shots of a circuit, or of the calibration of its readout. */
export type Counter = (probe: Probe, shots: number, random: Random) => Work<Shots>;

/** Under all the noise: the device's, if the simulation has one, and otherwise that of the options. */
export function* counterOf(simulation: Simulation, target: Target): Work<Counter> {
  const { circuit, training, device } = simulation;
  if (device) {
    return (probe, shots, random) => {
      checkSimulable(boundAt(circuit, target, probe), device, shots);
      return samplingDevice(boundAt(circuit, target, probe), device, shots, random);
    };
  }
  const trajectories = yield* trajectoriesOf(circuit, target, training);
  const sampling = trajectories ? undefined : yield* engineSampler(simulation, target);
  return function* (probe, shots, random) {
    const { qubits } = circuit;
    if (typeof probe === 'number') {
      const state = BigInt.asUintN(qubits, BigInt(-probe));
      return Shots.of(
        range(shots).map(() => misread(state, qubits, training.readoutError, random)),
        qubits,
      );
    }
    if (trajectories) return yield* trajectories.sampling(probe, shots, random);
    const states: BasisState[] = [];
    yield* sampling!(probe, shots, random, states);
    return Shots.of(states, qubits);
  };
}

/** Shots as basis states, under all the noise. Without gate noise or a device, the engine is left in the state. */
export function* noisySampler(simulation: Simulation, target: Target): Work<Sampler> {
  const { circuit, training, device } = simulation;
  const isCounted = device || (training.depolarising > 0 && (yield* trajectoriesOf(circuit, target, training)));
  if (!isCounted) return yield* engineSampler(simulation, target);
  const counting = yield* counterOf(simulation, target);
  return function* (point, shots, random, states) {
    const drawn = yield* counting(point, shots, random);
    yield* visiting(range(shots), circuit.qubits * NANOSECONDS.bit, (shot) => states.push(drawn.state(shot)));
  };
}

export const hasNoise = ({ device, training }: Simulation): boolean => device !== undefined || isNoisy(training);

/** Each bit's chance of being flipped by the circuit's noise, for a control that has no gates. None without noise. */
export function* findingFlipChances(simulation: Simulation, target: Target): Work<number[]> {
  const { circuit, training, device } = simulation;
  if (device) return flipChances(withDeviceNoise(transpile(boundAt(circuit, target, new Float64Array()), device)));
  if (training.depolarising > 0)
    return flipChances(yield* withUniformNoise(circuit, yield* layerCostOf(circuit, target), training));
  return isNoisy(training) ? range(circuit.qubits).map(() => training.readoutError) : [];
}
