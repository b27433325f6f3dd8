import { bitsOfState, stateOfBits } from '../circuit/basis.js';
import { InputError } from '../core/errors.js';
import { splitObservable, type Observable } from '../state/observable.js';
import { checkBits, checkCut, samplingRandom, type State } from '../state/state.js';
import { planFor } from './choose-engine.js';
import { ProductEngine } from './parts/product-engine.js';
import { scaledCost } from './scaled-cost.js';
import type { Simulator } from './simulator.js';
import { finish } from '../core/work.js';

/** The state that a circuit makes. */
export interface CircuitState extends State {
  /** `statevector`, `subspace`, `mps` or `truncated mps`; for parts on several engines, their names joined by +. */
  readonly engine: string;
  /** The share of the state's weight that truncation cut away. It is 0 on an exact engine. */
  readonly discardedWeight: number;
}

/** The entropy with a statevector for each part that fits one, which keeps the qubits in their own order. */
function entropyInOrder(
  { circuit, needs, layerCost }: Simulator,
  angles: Float64Array,
  cut: number,
): number | undefined {
  const cost = layerCost && scaledCost(layerCost).cost;
  const plan = finish(planFor(circuit, { bondDimension: needs.bondDimension, engine: 'statevector', cost }));
  if (typeof plan === 'string') return undefined;
  const engine = finish(ProductEngine.opening(plan));
  engine.prepare(angles);
  return finish(engine.findingEntropy(cut));
}

/** The state at these angles, which must not be changed afterwards. The simulator may serve other states too. */
export function circuitState(simulator: Simulator, angles: Float64Array): CircuitState {
  const sites = simulator.circuit.qubits;
  const { name, partFigures, truncated } = simulator.at(angles);
  const amplitude: State['amplitude'] = (bits) => {
    checkBits(bits, sites);
    const [re, im] = simulator.at(angles).amplitude(stateOfBits(bits));
    return { re, im };
  };
  return {
    sites,
    engine: name,
    discardedWeight: partFigures?.discardedWeight ?? 0,
    amplitude,
    probability(bits) {
      const { re, im } = amplitude(bits);
      return re * re + im * im;
    },
    expectation: (observable: Observable) => simulator.energy(angles, splitObservable(observable, sites)),
    marginals: () => [...finish(simulator.at(angles).findingMeans())],
    entropy(cut) {
      const held = finish(simulator.at(angles).findingEntropy(checkCut(cut, sites)));
      const entropy = held ?? (truncated ? undefined : entropyInOrder(simulator, angles, cut));
      if (entropy !== undefined) return entropy;
      throw new InputError({
        path: 'cut',
        cause: `the qubits were reordered to keep the bonds small, so the first ${cut} do not lie on one side of any bond`,
        fix: 'Number the qubits so that gates join near neighbours',
      });
    },
    sample(shots, options) {
      const random = samplingRandom(shots, sites, options);
      // A vector gives its shots in the order of their basis states.
      const states = random.shuffle(simulator.at(angles).sample(shots, random));
      return states.map((state) => Array.from(bitsOfState(state, sites)));
    },
  };
}
