import { hasCostLayer, type Circuit } from '../../circuit/circuit.js';
import { FEW_ALIVE, MOST_ALIVE } from '../../simulator/defaults.js';
import { Trajectories } from '../../simulator/shots/trajectories.js';
import { withUniformNoise } from '../../simulator/shots/uniform-noise.js';
import type { Work } from '../../core/work.js';
import type { TrainingOptions } from '../options.js';
import { layerCostOf, type Target } from './target.js';

/** By circuit. The periods of vqe-constrained share one, and so its trajectories, unless cost layers tell them apart. */
const opened = new WeakMap<Circuit, { target: Target; noise: string; trajectories?: Trajectories }>();

/** The circuit under the simple noise model, each shot with its own errors. Undefined if an engine must take its shots. */
export function* trajectoriesOf(
  circuit: Circuit,
  target: Target,
  options: TrainingOptions,
): Work<Trajectories | undefined> {
  const hasGateNoise = options.depolarising > 0;
  if (options.engine !== 'builtin' || (options.bondDimension && !hasGateNoise)) return undefined;
  const [known, noise] = [opened.get(circuit), `${options.depolarising} ${options.readoutError}`];
  if (known?.noise === noise && (known.target === target || !hasCostLayer(circuit))) return known.trajectories;
  const noisy = yield* withUniformNoise(circuit, yield* layerCostOf(circuit, target), options);
  const trajectories = yield* Trajectories.opening(noisy, hasGateNoise ? MOST_ALIVE : FEW_ALIVE);
  opened.set(circuit, { target, noise, trajectories });
  return trajectories;
}
