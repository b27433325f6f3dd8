// ADAPT-VQE (Grimsley et al., 2019) with a pool of Pauli rotations (Tang et al., 2021): RY, and ZY along each coupling.
// From the even superposition, it appends the gate along which the energy falls fastest, trains all the angles, and
// repeats until no gate helps. Nothing in it is random.
import { withGates, type Circuit } from '../../circuit/circuit.js';
import { setStarts } from '../../circuit/parameters.js';
import { dot, range } from '../../core/arrays.js';
import { toIsing, type Ising } from '../../qubo/ising.js';
import type { Qubo } from '../../qubo/qubo.js';
import { CannotSimulate, type Slope } from '../../simulator/engine.js';
import { scaledCost } from '../../simulator/scaled-cost.js';
import { Simulator } from '../../simulator/simulator.js';
import { finish } from '../../core/work.js';
import type { Clock } from '../../core/clock.js';
import type { PauliString } from '../../state/observable.js';
import { ADAPT } from '../defaults.js';
import { lbfgs } from '../training/optimisers.js';

/** exp(−i θ Y / 2) on `target`, or exp(−i θ Z Y / 2) with Z on `control`. */
interface Candidate {
  target: number;
  control?: number;
  /** The energy's derivative at θ = 0 is Σ weight · (the mean of that string). */
  strings: number[];
  weights: number[];
}

/**
 * A rotation of each qubit, and one for each direction of each coupling. The terms of the energy with Z on the target are Z · F,
 * where F is its field and its couplings' other Z. So the derivative is −⟨X · F⟩, or −⟨Z · X · F⟩ with a control.
 */
function poolOf({ fields, couplings }: Ising): { pool: Candidate[]; strings: PauliString[] } {
  const pulls = fields.map((field): [others: number[], value: number][] => [[[], field]]);
  for (const [i, j, value] of couplings) {
    pulls[i].push([[j], value]);
    pulls[j].push([[i], value]);
  }
  const [strings, places] = [[] as PauliString[], new Map<string, number>()];
  const placeOf = (target: number, zs: number[]): number => {
    const qubits = [target, ...(zs[0] === zs[1] ? [] : zs)].sort((a, b) => a - b);
    const key = `${target} ${qubits}`;
    if (!places.has(key))
      places.set(
        key,
        strings.push({ letters: qubits.map((qubit) => (qubit === target ? 'X' : 'Z')).join(''), qubits }) - 1,
      );
    return places.get(key)!;
  };
  const pool = pulls.flatMap((own, target) =>
    own.map(([controls]) => ({
      target,
      control: controls[0],
      strings: own.map(([others]) => placeOf(target, [...controls, ...others])),
      weights: own.map(([, value]) => -value),
    })),
  );
  return { pool, strings };
}

function append(circuit: Circuit, { target, control }: Candidate): void {
  if (control === undefined) circuit.ry(target, circuit.parameter());
  else circuit.cx(control, target).ry(target, circuit.parameter()).cx(control, target);
}

/** The candidates, steepest first, as far as the energy falls along them at all. */
function steepest(pool: Candidate[], means: Float64Array): Candidate[] {
  const slopes = pool.map(({ strings, weights }) =>
    Math.abs(
      dot(
        weights,
        strings.map((place) => means[place]),
      ),
    ),
  );
  const order = range(pool.length).filter((k) => slopes[k] > ADAPT.leastSlope);
  return order.sort((a, b) => slopes[b] - slopes[a]).map((k) => pool[k]);
}

/** The first candidate that leaves the circuit cheap to simulate, with the simulator of the circuit that ends in it. */
function firstAffordable(circuit: Circuit, candidates: Candidate[], cost: Qubo): [Candidate, Simulator] | undefined {
  for (const candidate of candidates.slice(0, ADAPT.mostTries)) {
    const longer = withGates(circuit, circuit.gates);
    append(longer, candidate);
    const simulator = new Simulator(longer);
    try {
      simulator.engine.setCost(cost);
      if (simulator.engine.work <= ADAPT.mostWork) return [candidate, simulator];
    } catch (error) {
      if (!(error instanceof CannotSimulate)) throw error;
    }
    simulator.close();
  }
  return undefined;
}

/**
 * Adds gates to a circuit whose parameter q turns qubit q to the even superposition, and makes the trained angles the starts.
 * It ends where no gate helps, or at `depth` gates for each qubit. A stop leaves the circuit as far as it had grown.
 */
export async function grow(circuit: Circuit, qubo: Qubo, depth: number, clock: Clock): Promise<void> {
  const { cost } = scaledCost(qubo);
  const [{ pool, strings }, observable] = [poolOf(toIsing(cost)), { qubo: cost, strings: [] }];
  // A qubit's first rotation is held until a gate reaches it. Else all would settle at once, and no gate would have a slope.
  const isHeld = new Array<boolean>(circuit.qubits).fill(true);
  let angles: Float64Array = Float64Array.from(circuit.parameters, ({ start }) => start!);
  let simulator = new Simulator(withGates(circuit, circuit.gates));
  const slope = async (point: Float64Array): Promise<Slope> => {
    const { value, gradient } = simulator.slope(point, observable);
    return { value, gradient: gradient.map((derivative, k) => (isHeld[k] ? 0 : derivative)) };
  };
  for (let added = 0; added < depth * circuit.qubits && !(await clock.shouldStop()); added++) {
    const next = firstAffordable(circuit, steepest(pool, finish(simulator.at(angles).expectingStrings(strings))), cost);
    if (!next) break;
    simulator.close();
    const [{ target, control = target }] = next;
    append(circuit, next[0]);
    [simulator, angles, isHeld[target], isHeld[control]] = [next[1], Float64Array.of(...angles, 0), false, false];
    for await (const { point } of lbfgs({ slope }, angles, ADAPT.training)) {
      angles = point;
      if (await clock.shouldStop()) break;
    }
  }
  simulator.close();
  setStarts(circuit, angles, 'angles');
}
