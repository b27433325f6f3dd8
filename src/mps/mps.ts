import { range } from '../core/arrays.js';
import { Random } from '../core/random.js';
import { counted } from '../core/wording.js';
import { idleAs, idleIfBare } from '../solver/idle-settings.js';
import { defineSolver, NO_PORTFOLIO, type Outcome } from '../solver/solver.js';
import { MOST_BYTES } from '../tensor/defaults.js';
import type { Annealed, Annealing } from './anneal.js';
import {
  affordableBond,
  controlAnneals,
  controlBonds,
  doubtOf,
  largerAnneals,
  mainAnneal,
  repeatedAnneals,
  secondAnneal,
  STREAMS,
} from './campaign.js';
import { declinesDmrg } from './declines.js';
import { CONTROL_SECONDS_PER_SITE_CHANNEL, SHIFTS } from './defaults.js';
import { mpsDetails, stateDetails, type MpsDetails } from './details.js';
import { formOf, mpsOptions, type MpsOptions } from './options.js';
import { prepareAnnealing } from './prepare-annealing.js';
import { byMerit, mpsSamples } from './samples.js';
import type { Effort } from './settings.js';
import { shiftAnneals, type Shifted } from './shift-anneals.js';
import { sideAnneals, type SideWork } from './side-anneals.js';

export type { MpsDetails };

/** The main anneal and the larger ones, and apart from them the controls. */
async function runAnneals(
  annealing: Annealing,
  options: MpsOptions,
  effort: Effort,
): Promise<{ anneals: Annealed[]; controls: Annealed[]; shifted?: Shifted }> {
  const { problem, chain, run } = annealing;
  const side: SideWork = { problem, options, seed: run.seed, effort, deadline: run.deadline };
  const threads = run.threadsFor({
    tasks: controlBonds(annealing, effort).length > 0 ? 2 : 1,
    seconds: CONTROL_SECONDS_PER_SITE_CHANNEL * chain.sites.length * chain.objective.channels,
  });
  let both!: Promise<[unknown, Annealed[][]]>;
  const main = await new Promise<Annealed | undefined>((resolve, reject) => {
    both = run.beside(() => mainAnneal(annealing, effort).then(resolve), sideAnneals, threads > 1 ? [side] : []);
    both.catch(reject);
  });
  const runControls = async (): Promise<Annealed[]> =>
    (await both)[1][0] ?? (main ? controlAnneals(annealing, effort) : []);
  // Where the controls decide on further work, they are part of the method.
  const { doubtfulFrom, dearness } = annealing.settings;
  const decide = main?.saturated && run.timeLimit === undefined && doubtfulFrom > 0 && doubtfulFrom < Infinity;
  const controls = await (decide ? runControls() : run.asControl(runControls));
  if (!main) return { anneals: [], controls: [] };
  if (!main.saturated || main.shortened || options.bondDimension !== undefined) return { anneals: [main], controls };
  const shift = (starts: Annealed[], idle = SHIFTS.idle): Promise<Shifted> =>
    shiftAnneals(annealing, starts, idle, new Random(run.seed, STREAMS.shifts));
  if (run.timeLimit === undefined) {
    const doubt = doubtOf(annealing, main, controls);
    const second = doubt === 1 && (await secondAnneal(annealing, main));
    if (second) return { anneals: [main, second], controls, shifted: await shift(byMerit([second, main])) };
    const shifted = await shift([main], Math.floor(doubt * dearness * SHIFTS.idle));
    return { anneals: [main, ...(await repeatedAnneals(annealing, effort))], controls, shifted };
  }

  const shifted = doubtfulFrom < Infinity ? await shift([main]) : undefined;
  const lanes = (await run.shouldStop()) ? 1 : run.threadsFor({ tasks: Infinity, seconds: Infinity });
  const others = range(lanes - 1).map((k) => ({ ...side, series: { lane: k + 1, pace: main.pace } }));
  const larger = (await run.beside(() => largerAnneals(annealing, main, 0), sideAnneals, others)).flat(2);
  for (const { best } of larger) run.offer(best.answer);
  return { anneals: [main, ...larger], controls, shifted };
}

function notesOn(main: Annealed | undefined, wanted: Effort, used: Effort): string[] {
  const notes = [];
  if (used.bondDimension < wanted.bondDimension)
    notes.push(
      `Bond dimension ${wanted.bondDimension} needs over ${MOST_BYTES / 1e9} GB, so ${used.bondDimension} was used.`,
    );
  if (!main) notes.push('It was stopped before its first state was built, so it has no answer.');
  if (main?.end === 'out of memory') notes.push('The anneal ran out of memory. Lower the bond dimension.');
  if (main?.end === 'finished' && main.shortened) {
    notes.push(
      `To end in time, the anneal was shortened to ${main.sweeps} sweeps at bond dimensions up to ${main.bondDimension}.`,
    );
  }
  return notes;
}

export const mps = defineSolver({
  name: 'mps',
  summary: 'DMRG sweeps on a matrix product state, with a driver that is annealed away',
  options: mpsOptions,
  traits: { row: 'default', usesQubo: ({ form }) => form === 'qubit' },
  declines: declinesDmrg,
  async solve(problem, run, options): Promise<Outcome<MpsDetails>> {
    const form = formOf(problem, options);
    const annealing = prepareAnnealing(problem, options, run);
    if (!annealing) return { notes: [NO_PORTFOLIO], details: mpsDetails(form, undefined, [], []) };
    const { chain, settings } = annealing;
    const effort = { ...settings.effort, bondDimension: affordableBond(chain, settings.effort.bondDimension) };
    const { anneals, controls, shifted } = await runAnneals(annealing, options, effort);

    // An anneal may have given way to the clock before it ran out, or on another thread, where this run did not see it.
    const gaveWay = [...anneals, ...controls].some(({ shortened, end }) => shortened || end === 'stopped');
    if ((gaveWay || controls.length < controlBonds(annealing, effort).length) && !(await run.shouldStop()))
      run.cutShort();
    const kept = stateDetails(problem, chain, anneals);
    return {
      idle: {
        ...idleIfBare(problem, 'rampStart'),
        ...(options.state &&
          !kept.state &&
          idleAs(`the anneal ended after ${counted(anneals[0]?.sweeps ?? 0, 'sweep')}, before that state`, 'state')),
        ...(form === 'budget' &&
          idleAs('the budget form never sees the QUBO; give --set form=qubit', 'encoding', 'penaltyScale')),
      },
      notes: notesOn(anneals[0], settings.effort, effort),
      details: {
        ...mpsDetails(form, chain, anneals, controls),
        ...mpsSamples(problem, chain, anneals),
        ...kept,
        ...(shifted?.anneals && { shifted }),
      },
    };
  },
});
