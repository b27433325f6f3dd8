// One read of iterated annealing: a long anneal, and then many short ones from the best string. Of each outcome, every
// connected part that lowers the energy is kept, so on a sparse QUBO one reheat is many separate tries at once.
import { argmin } from '../../core/arrays.js';
import { toQubo } from '../../problems/problem.js';
import { expand } from '../../qubo/qubo.js';
import { Flips } from './flips.js';
import { Pace, quboTemperatures, type Read, type Tally } from './read.js';

/** In typical gains from one move: the first temperature, and one below which only small couplings still matter. */
const [HOT, COOL] = [0.42, 0.055];

/** The share of an anneal above that. */
const WARM_SHARE = 0.85;

/** The share of the read that the long anneal takes. */
const LONG_SHARE = 0.65;

/** A reheat starts at one of these multiples of HOT, and falls in stages, each of one of these numbers of sweeps. */
const [HEATS, STAGES, SWEEPS] = [[1, 0.74, 0.55, 0.4, 0.28, 2.5], 20, [2, 12, 80]];

export async function reheatRead(read: Read<unknown>): Promise<Tally> {
  const { run, random } = read;
  const { qubo: given, decode } = toQubo(read.problem);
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
    progress < WARM_SHARE
      ? unit * hot * (COOL / hot) ** (progress / WARM_SHARE)
      : unit * COOL * (frozen / unit / COOL) ** ((progress - WARM_SHARE) / (1 - WARM_SHARE));
  const shortAnneal = async (hot: number, sweeps: number): Promise<void> => {
    for (let stage = 0; stage < STAGES && !(await run.shouldStop()); stage++)
      sweep(temperatureAt(stage / (STAGES - 1), hot), sweeps);
  };

  await shortAnneal(HOT, 1);
  flips.call.keepString();
  settle();
  while (pace.progress < LONG_SHARE && !(await run.shouldStop())) sweep(temperatureAt(pace.progress / LONG_SHARE, HOT));
  settle();

  // The next kind of reheat is the one that has cost least since it last helped, counting the try to come.
  const kinds = SWEEPS.flatMap((sweeps) => HEATS.map((heat) => ({ hot: heat * HOT, sweeps, debt: sweeps })));
  while (pace.progress < 1 && run.stopped === 'done') {
    const kind = kinds[argmin(kinds.map(({ debt }) => debt))];
    await shortAnneal(kind.hot, kind.sweeps);
    kind.debt = kind.sweeps + (settle() ? kind.debt / 4 : kind.debt);
  }
  return pace;
}
