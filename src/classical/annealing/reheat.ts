// One read of iterated annealing: a long anneal, and then many short ones from the best string. Of each outcome, every
// connected part that lowers the energy is kept, so on a sparse QUBO one reheat is many separate tries at once.
import { argmin } from '../../core/arrays.js';
import { expand } from '../../qubo/qubo.js';
import { REHEATING } from './defaults.js';
import { Flips } from './flips.js';
import { Pace, quboTemperatures, type Read, type ReadOutcome } from './read.js';

export async function reheatRead(read: Read<unknown>): Promise<ReadOutcome> {
  const { run, random } = read;
  const { cool, warmShare, longShare, stages } = REHEATING;
  const { qubo: given, decode } = read.encoding;
  const qubo = given.weight.some(Boolean) ? expand(given) : given;
  const { unit, frozen } = quboTemperatures(qubo);
  const flips = new Flips(qubo, 1, random);
  const pace = new Pace(read, qubo.size);
  const sweep = (temperature: number, count?: number): void =>
    pace.sweep((sweeps) => flips.call.anneal(temperature, sweeps), count);
  let lowest = Infinity;
  /** Ends an anneal, and says whether it helped. */
  const settle = (): boolean => {
    sweep(frozen, 2);
    flips.call.undoWorseParts();
    const energy = flips.energy(0);
    if (!(energy < lowest - 1e-6 * frozen)) return false;
    run.offer(decode(flips.bits(0)));
    run.report({ read: read.number, sweep: pace.sweeps, energy: (lowest = energy) });
    return true;
  };

  const temperatureAt = (progress: number, hot: number): number =>
    progress < warmShare
      ? unit * hot * (cool / hot) ** (progress / warmShare)
      : unit * cool * (frozen / unit / cool) ** ((progress - warmShare) / (1 - warmShare));
  const shortAnneal = async (hot: number, sweeps: number): Promise<void> => {
    for (let stage = 0; stage < stages && !(await run.shouldStop()); stage++)
      sweep(temperatureAt(stage / (stages - 1), hot), sweeps);
  };

  await shortAnneal(REHEATING.hot, 1);
  flips.call.keepString();
  settle();
  while (pace.progress < longShare && !(await run.shouldStop()))
    sweep(temperatureAt(pace.progress / longShare, REHEATING.hot));
  settle();

  // The next kind of reheat is the one that has cost least since it last helped, counting the try to come.
  const kinds = REHEATING.sweeps.flatMap((sweeps) =>
    REHEATING.heats.map((heat) => ({ hot: heat * REHEATING.hot, sweeps, debt: sweeps })),
  );
  while (pace.progress < 1 && run.stopped === 'done') {
    const kind = kinds[argmin(kinds.map(({ debt }) => debt))];
    await shortAnneal(kind.hot, kind.sweeps);
    kind.debt = kind.sweeps + (settle() ? REHEATING.forgiven * kind.debt : kind.debt);
  }
  return pace.outcome(flips.bits(0));
}
