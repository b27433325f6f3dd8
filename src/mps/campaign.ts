// Which anneals to run: the main one, controls at lower bond dimensions, and larger ones while a time limit allows.
import { Random } from '../core/random.js';
import { relativeGap } from '../solver/proof.js';
import type { Chain } from '../tensor/chain.js';
import { MOST_BYTES, MOST_SWEEPS, OTHER_MATRICES } from '../tensor/defaults.js';
import { anneal, type Annealed, type Annealing } from './anneal.js';
import {
  BOND_GROWTH,
  CONTROL_BOND_SHARE,
  FILLED_UNDER_CHARGES,
  MAIN_SHARE,
  MOST_BOND,
  PLANNED_SHARE,
  SECOND_ANNEAL_FACTOR,
  SWEEP_GROWTH,
} from './defaults.js';
import { scheduleWork } from './fit-time.js';
import { hasProductControl, productAnneal } from './product-control.js';
import { schedule } from './schedule.js';
import type { Effort } from './settings.js';

/** The largest bond dimension up to `wanted` whose environments fit in memory. */
export function affordableBond({ sites, objective }: Chain, wanted: number): number {
  const filled = sites.some(({ labelsAfter }) => labelsAfter > 1) ? FILLED_UNDER_CHARGES : 1;
  const matrices = sites.length * (filled * objective.channels + OTHER_MATRICES);
  const most = Math.sqrt(MOST_BYTES / (Float64Array.BYTES_PER_ELEMENT * matrices));
  return Math.max(1, Math.min(wanted, MOST_BOND, Math.floor(most)));
}

/** Every anneal has its own stream of random numbers, so that it gives the same on any thread. These are each kind's first. */
export const STREAMS = {
  main: 0,
  second: 1,
  shifts: 2,
  repeats: 10,
  controls: 1000,
  larger: (lane: number): number => 1000 * (2 + lane),
};

export function mainAnneal(annealing: Annealing, effort: Effort): Promise<Annealed | undefined> {
  const { run } = annealing;
  const planned = run.share(PLANNED_SHARE * MAIN_SHARE);
  return anneal(annealing, effort, { random: new Random(run.seed, STREAMS.main), planned });
}

/** The bond dimensions of the controls. */
export const controlBonds = (annealing: Annealing, { bondDimension }: Effort): number[] =>
  [...new Set([1, Math.ceil(CONTROL_BOND_SHARE * bondDimension)])].filter(
    (bond) => bond < bondDimension && (bond > 1 || hasProductControl(annealing)),
  );

/** The main anneal's schedule at lower bond dimensions, to show what entanglement bought. */
export async function controlAnneals(annealing: Annealing, effort: Effort): Promise<Annealed[]> {
  const { run } = annealing;
  const controls: Annealed[] = [];
  for (const bondDimension of controlBonds(annealing, effort)) {
    // An anneal that is cut off says nothing of its bond dimension.
    const isAffordable = run.secondsLeft > (controls[0]?.seconds ?? 0);
    if (!isAffordable || (await run.shouldStop())) break;
    const random = new Random(run.seed, STREAMS.controls + bondDimension);
    const own = { random, planned: run.share(PLANNED_SHARE), isQuiet: true };
    const control = await (bondDimension === 1 && !annealing.chain.qubo
      ? productAnneal(annealing, effort.sweeps, random)
      : anneal(annealing, { ...effort, bondDimension }, own));
    if (control) controls.push(control);
  }
  return controls;
}

/** The effort of the anneal after `last`, or undefined if `seconds` are too few. One that must be the last fills them. */
function nextEffort(
  { chain, settings }: Annealing,
  last: Effort & Pick<Annealed, 'pace'>,
  seconds: number,
): Effort | undefined {
  const scaled = (factor: number): Effort => {
    const grown = Math.min(MOST_SWEEPS, Math.round(last.sweeps * SWEEP_GROWTH ** Math.log2(factor)));
    return {
      bondDimension: affordableBond(chain, Math.round(factor * last.bondDimension)),
      sweeps: settings.sweeps ?? (settings.driver ? settings.effort.sweeps : grown),
    };
  };
  const secondsFor = (factor: number): number => last.pace * scheduleWork(schedule(settings, scaled(factor)));
  const { usual, most, step, least } = BOND_GROWTH;
  if (secondsFor(usual) + secondsFor(most) <= seconds) return scaled(usual);
  for (let factor = most; factor > least; factor *= step) if (secondsFor(factor) <= seconds) return scaled(factor);
  return undefined;
}

/**
 * Ever larger anneals until the time is used, or the bond dimension no longer holds one back. Each `lane` is a thread's
 * own series.
 */
export async function largerAnneals(
  annealing: Annealing,
  after: Effort & Pick<Annealed, 'pace'>,
  lane: number,
): Promise<Annealed[]> {
  const { run } = annealing;
  const anneals: Annealed[] = [];
  while (!(await run.shouldStop())) {
    const planned = run.share(PLANNED_SHARE);
    const effort = nextEffort(annealing, anneals.at(-1) ?? after, planned.secondsLeft);
    const random = new Random(run.seed, STREAMS.larger(lane) + anneals.length);
    const annealed = effort && (await anneal(annealing, effort, { random, planned }));
    if (annealed) anneals.push(annealed);
    if (!annealed?.saturated || annealed.end !== 'finished') break;
  }
  return anneals;
}

/** From 0 to 1: the share of the further work for costly trading that the main anneal's lead over the last control calls for. */
export function doubtOf({ settings: { doubtfulFrom } }: Annealing, main: Annealed, controls: Annealed[]): number {
  const gain = Math.abs(relativeGap(controls.at(-1)?.best.objective ?? main.best.objective, main.best.objective));
  return doubtfulFrom === Infinity ? 0 : gain < doubtfulFrom ? gain / doubtfulFrom : 1;
}

/** An anneal that is larger than the main one in both bond dimension and sweeps. */
export async function secondAnneal(annealing: Annealing, main: Annealed): Promise<Annealed | undefined> {
  const { chain, settings, run } = annealing;
  if (!settings.mayDouble || (await run.shouldStop())) return undefined;
  const effort = {
    bondDimension: affordableBond(chain, SECOND_ANNEAL_FACTOR * main.bondDimension),
    sweeps: SECOND_ANNEAL_FACTOR * main.sweeps,
  };
  return anneal(annealing, effort, { random: new Random(run.seed, STREAMS.second), planned: run.share(PLANNED_SHARE) });
}

export async function repeatedAnneals(annealing: Annealing, effort: Effort): Promise<Annealed[]> {
  const { settings, run } = annealing;
  const anneals: Annealed[] = [];
  for (let k = 0; k < settings.repeats && !(await run.shouldStop()); k++) {
    const own = { random: new Random(run.seed, STREAMS.repeats + k), planned: run.share(PLANNED_SHARE) };
    const repeated = await anneal(annealing, effort, own);
    if (repeated) anneals.push(repeated);
  }
  return anneals;
}
