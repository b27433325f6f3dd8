import { argmin } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { BudgetSpent, landscapeOf } from './landscape.js';
import { OPTIMISERS, type Landscape, type Reached } from './optimisers.js';
import { runOwnOptimiser } from './own-optimiser.js';
import type { TrainingHooks } from './settings.js';
import type { Simulation } from './simulation.js';
import { scatteredStart } from './starting-angles.js';
import type { Target } from './target.js';
import { Stopped, stopEarly } from './work-runner.js';

/** In place of an optimiser: evaluates the start, and no more. */
async function* stayPut(landscape: Landscape, point: Float64Array): AsyncGenerator<Reached> {
  yield { value: await landscape.value(point), point };
}

/** Minimises one fixed loss, and gives the parameters with the lowest value seen. */
export async function descend(
  simulation: Simulation,
  target: Target,
  random: Random,
  hooks: TrainingHooks,
): Promise<Float64Array> {
  const [{ circuit, training }, { clock, runner, iterated }] = [simulation, hooks];
  const { unscale } = await runner.essential(target.scaling());
  const landscape = await landscapeOf(simulation, target, random, hooks);
  const tuning = { ...training, random, interrupted: () => clock.shouldStop() };
  const { optimiser, untrained } = training;
  const first = scatteredStart(circuit, 1, random);
  // The best of each restart.
  const reached: Reached[] = [];
  try {
    restarts: for (let restart = 1; restart <= training.restarts; restart++) {
      const start = restart === 1 ? first : scatteredStart(circuit, restart, random);
      let iteration = 0;
      const tried = ({ value, point }: Reached): void => {
        if (!(reached[restart - 1]?.value <= value)) reached[restart - 1] = { value, point };
        const [loss, energy] = [training.loss ? value : unscale(value), unscale(landscape.meanAt(point))];
        iterated?.({ restart, iteration: ++iteration, loss, energy });
      };
      if (typeof optimiser === 'function' && !untrained) {
        const last = await runOwnOptimiser(optimiser, circuit, landscape, start, tuning, tried);
        if (last) reached[restart - 1] = last;
        else if (iteration === 0) tried({ value: await landscape.value(start), point: start });
        continue;
      }
      for await (const step of (untrained ? stayPut : OPTIMISERS[optimiser as keyof typeof OPTIMISERS])(
        landscape,
        start,
        tuning,
      )) {
        tried(step);
        if (await clock.shouldStop()) break restarts;
      }
    }
  } catch (error) {
    if (error instanceof Stopped) stopEarly(clock);
    else if (!(error instanceof BudgetSpent)) throw error;
  }
  return reached[argmin(reached.map(({ value }) => value))]?.point ?? first;
}
