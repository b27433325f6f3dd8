// Which anneals to run: the main one, controls at lower bond dimensions, and larger ones while a time limit allows.
import { Random } from '../core/random.js';
import { relativeGap } from '../solver/proof.js';
import type { Chain } from '../tensor/chain.js';
import { anneal, type Annealed, type Annealing } from './anneal.js';
import { scheduleWork } from './fit-time.js';
import { MOST_BOND } from './options.js';
import { schedule, type Effort } from './schedule.js';

/** The most memory for the environments, of which about a quarter of each bond's matrix is filled under charges. */
export const MOST_BYTES = 1.2e9;

/** The share of the time that is planned for, and the share of that for the main anneal when controls must follow. */
const [MARGIN, MAIN_SHARE] = [0.95, 0.9];

/** The largest bond dimension up to `wanted` whose environments fit in memory. */
export function affordableBond({ sites, objective }: Chain, wanted: number): number {
  const filled = sites.some(({ labelsAfter }) => labelsAfter > 1) ? 1 / 4 : 1;
  const most = Math.sqrt(MOST_BYTES / (8 * sites.length * (filled * objective.channels + 4)));
  return Math.max(1, Math.min(wanted, MOST_BOND, Math.floor(most)));
}

/** Every anneal has its own stream of random numbers, so that it gives the same on any thread. */
const randomFor = ({ run }: Annealing, lane: number, turn: number): Random => new Random(run.seed, 1000 * lane + turn);

export function mainAnneal(annealing: Annealing, effort: Effort): Promise<Annealed> {
  const seconds = MARGIN * MAIN_SHARE * annealing.run.secondsLeft;
  return anneal(annealing, effort, { random: randomFor(annealing, 0, 0), seconds });
}

/** The main anneal's schedule at bond dimension 1 and at a quarter of the main one, to show what entanglement bought. */
export async function controlAnneals(annealing: Annealing, { bondDimension, sweeps }: Effort): Promise<Annealed[]> {
  const { run } = annealing;
  const controls: Annealed[] = [];
  for (const bond of new Set([1, Math.ceil(bondDimension / 4)])) {
    // An anneal that is cut off says nothing of its bond dimension.
    const isAffordable = run.secondsLeft > (controls[0]?.seconds ?? 0);
    if (bond === bondDimension || !isAffordable || (await run.shouldStop())) break;
    const own = { random: randomFor(annealing, 1, bond), seconds: MARGIN * run.secondsLeft, control: true };
    controls.push(await anneal(annealing, { bondDimension: bond, sweeps }, own));
  }
  return controls;
}

/**
 * Larger anneals until the time is used, or the bond dimension no longer holds one back. Each doubles the bond dimension
 * and has half as many sweeps again, and the last is sized to fill what is left. Each `lane` is a thread's own series.
 */
export async function largerAnneals(
  annealing: Annealing,
  after: Effort & Pick<Annealed, 'pace'>,
  lane: number,
): Promise<Annealed[]> {
  const { run, chain, settings } = annealing;
  const anneals: Annealed[] = [];
  for (let last = after; !(await run.shouldStop());) {
    const seconds = MARGIN * run.secondsLeft;
    const scaled = (factor: number): Effort => ({
      bondDimension: affordableBond(chain, Math.round(factor * last.bondDimension)),
      sweeps:
        settings.sweeps ??
        (settings.driver ? settings.effort.sweeps : Math.min(10_000, Math.round(last.sweeps * factor ** 0.585))),
    });
    const secondsFor = (factor: number): number => last.pace * scheduleWork(schedule(settings, scaled(factor)));
    let factor = 2;
    if (seconds < secondsFor(2) + secondsFor(3))
      for (factor = 3; secondsFor(factor) > seconds && factor > 0.7;) factor *= 0.97;
    if (factor <= 0.7) break;
    const annealed = await anneal(annealing, scaled(factor), {
      random: randomFor(annealing, 2 + lane, anneals.length),
      seconds,
    });
    anneals.push(annealed);
    if (!annealed.saturated || !annealed.finished) break;
    last = annealed;
  }
  return anneals;
}

/** Under dear trading a second anneal has twice the bond dimension and sweeps, unless the last control shows no need. */
export async function doubledAnneals(annealing: Annealing, main: Annealed, controls: Annealed[]): Promise<Annealed[]> {
  const { chain, settings, run } = annealing;
  const gain = relativeGap(controls.at(-1)?.best.objective ?? main.best.objective, main.best.objective);
  if (Math.abs(gain) < settings.doubleFrom || (await run.shouldStop())) return [];
  const effort = { bondDimension: affordableBond(chain, 2 * main.bondDimension), sweeps: 2 * main.sweeps };
  return [await anneal(annealing, effort, { random: randomFor(annealing, 0, 1), seconds: MARGIN * run.secondsLeft })];
}
