// How a circuit's shots are taken on the simulator.
import type { BasisState } from '../../circuit/basis.js';
import type { Qubo } from '../../qubo/qubo.js';
import { NANOSECONDS } from '../../simulator/defaults.js';
import { depolarising, misread, type Sampler } from '../../simulator/noise.js';
import { visiting, type Work } from '../../simulator/work.js';
import { SHOTS_OF_ONE_NOISE } from '../defaults.js';
import type { Simulation } from './simulation.js';
import type { Target } from './target.js';

/** Under the gate noise, but without readout errors. The engine's cost must be set, and `cost` is that of the cost layers. */
export function* gateSampler({ engine, circuit, training }: Simulation, cost: () => Work<Qubo>): Work<Sampler> {
  if (training.depolarising > 0) return yield* depolarising(engine, circuit, yield* cost(), training.depolarising);
  return function* (point, shots, random, states) {
    yield* engine.preparing(point);
    yield* engine.sampling(shots, random, states);
  };
}

export function* scaledCostOf(target: Target): Work<Qubo> {
  return (yield* target.scaling()).cost;
}

/** Under all the noise, for the many shots that judge a state. They share fewer draws of the errors than one evaluation's. */
export function* noisySampler(simulation: Simulation, target: Target): Work<Sampler> {
  const { circuit, training } = simulation;
  const sampling = yield* gateSampler(simulation, () => scaledCostOf(target));
  return function* (point, shots, random, states) {
    const most = training.depolarising > 0 ? SHOTS_OF_ONE_NOISE : shots;
    for (let left = shots; left > 0; left -= most) {
      const drawn: BasisState[] = [];
      yield* sampling(point, Math.min(most, left), random, drawn);
      yield* visiting(drawn, circuit.qubits * NANOSECONDS.bit, (state) =>
        states.push(misread(state, circuit.qubits, training.readoutError, random)),
      );
    }
  };
}
