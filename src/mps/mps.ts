import { range } from '../core/arrays.js';
import { host } from '../core/host.js';
import { isBetter } from '../problems/problem.js';
import type { Solver } from '../solver/solver.js';
import type { Annealed, Annealing, SampledState } from './anneal.js';
import { affordableBond, controlAnneals, doubledAnneals, largerAnneals, mainAnneal, MOST_BYTES } from './campaign.js';
import { declinesDmrg } from './declines.js';
import { formOf, mpsOptions, type MpsOptions } from './options.js';
import { prepareAnnealing } from './prepare-annealing.js';
import type { Effort } from './schedule.js';
import { sideAnneals } from './side-anneals.js';

/** A thread takes a while to start and to build its own chain. It pays from this many sites × channels, or seconds left. */
const [WORTH_A_THREAD, SECONDS_WORTH_A_THREAD] = [30_000, 2];

/** What `mps` adds to a result. */
export type MpsDetails = {
  form: 'budget' | 'qubit';
  sites: number;
  channels: number;
  /** Of the main anneal and the larger ones, in order. */
  bondDimensions: number[];
  /** Every anneal that finished, controls included, by rising bond dimension. Null stands for no feasible answer. */
  anneals: (Effort & { objective: number | null; seconds: number })[];
  /** Of the best anneal's sampled state. */
  sampledSweep?: number;
  sampledDriver?: number;
} & Partial<Pick<SampledState, 'entanglement' | 'alternatives'>>;

/** The main anneal and the larger ones, and apart from them the controls. */
async function runAnneals(
  annealing: Annealing,
  options: MpsOptions,
  effort: Effort,
): Promise<[Annealed[], Annealed[]]> {
  const { problem, chain, run } = annealing;
  const workers = host().openThreads(run.threads - 1, run.signal);
  const elsewhere = (series?: { lane: number; pace: number }): Promise<Annealed[]> =>
    workers.run(sideAnneals, {
      problem,
      options,
      seed: run.seed,
      effort,
      series,
      deadline: Date.now() + 1000 * run.secondsLeft,
    });
  const hasThreads = (): boolean => run.threads > 1 && run.secondsLeft > SECONDS_WORTH_A_THREAD;
  try {
    const isLarge = chain.sites.length * chain.objective.channels > WORTH_A_THREAD;
    const [main, besideIt] = await Promise.all([mainAnneal(annealing, effort), isLarge && hasThreads() && elsewhere()]);
    const controls = besideIt || (await controlAnneals(annealing, effort));
    if (!main.saturated || main.shortened || options.bondDimension !== undefined) return [[main], controls];
    if (run.timeLimit === undefined) return [[main, ...(await doubledAnneals(annealing, main, controls))], controls];

    const lanes = range(hasThreads() ? run.threads - 1 : 0).map((k) => elsewhere({ lane: k + 1, pace: main.pace }));
    const larger = (await Promise.all([largerAnneals(annealing, main, 0), ...lanes])).flat();
    for (const { best } of larger) run.offer(best.answer);
    return [[main, ...larger], controls];
  } finally {
    await workers.close();
  }
}

export const mps: Solver<MpsOptions> = {
  name: 'mps',
  summary: 'DMRG sweeps on a matrix product state, with a driver that is annealed away',
  options: mpsOptions,
  traits: { row: 'default' },
  declines: declinesDmrg,
  async solve(problem, run, options) {
    const annealing = prepareAnnealing(problem, options, run);
    if (!annealing) return { notes: ['No portfolio meets the limits.'] };
    const { chain, settings } = annealing;
    const wanted = settings.effort;
    const effort = { ...wanted, bondDimension: affordableBond(chain, wanted.bondDimension) };
    const [anneals, controls] = await runAnneals(annealing, options, effort);
    const [main] = anneals;

    const notes = [];
    if (effort.bondDimension < wanted.bondDimension)
      notes.push(
        `Bond dimension ${wanted.bondDimension} needs over ${MOST_BYTES / 1e9} GB, so ${effort.bondDimension} was used.`,
      );
    if (!main.finished && run.stopped === 'done') notes.push('The anneal ran out of memory. Lower the bond dimension.');
    if (main.finished && main.shortened) {
      notes.push(
        `To end in time, the anneal was shortened to ${main.sweeps} sweeps at bond dimensions up to ${main.bondDimension}.`,
      );
    }
    // Without a time limit, it was a cutoff that took work away.
    if (
      run.timeLimit === undefined &&
      run.stopped === 'done' &&
      [...anneals, ...controls].some(({ shortened }) => shortened)
    )
      run.stopped = 'time limit';
    const { state } = anneals.reduce((a, b) => (b.state && (!a.state || isBetter(b.best, a.best)) ? b : a));
    const details: MpsDetails = {
      form: formOf(problem, options),
      sites: chain.sites.length,
      channels: chain.objective.channels,
      bondDimensions: anneals.map(({ bondDimension }) => bondDimension),
      anneals: [...controls, ...anneals]
        .filter(({ finished }) => finished)
        .map(({ bondDimension, sweeps, best, seconds }) => ({
          bondDimension,
          sweeps,
          objective: best.excess === 0 ? best.objective : null,
          seconds,
        }))
        .sort((a, b) => a.bondDimension - b.bondDimension),
      ...(state && {
        sampledSweep: state.sweep,
        sampledDriver: state.driver,
        entanglement: state.entanglement,
        alternatives: state.alternatives,
      }),
    };
    return { notes, details };
  },
};
