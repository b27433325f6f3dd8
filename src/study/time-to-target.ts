import { z } from 'zod';
import { checkKeys, checkProblem, RUN_KEYS } from '../core/arguments.js';
import { argmin, mean, range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { INTERRUPTED, type Progress } from '../core/progress.js';
import { validate } from '../core/validate.js';
import { counted } from '../core/wording.js';
import { inputOf, problemNotes, type Problem } from '../problems/problem.js';
import { inSense, type QuboInput } from '../qubo/origin.js';
import { openSolver } from '../catalogue/solvers.js';
import { reference } from '../catalogue/reference.js';
import type { SolveOptions } from '../catalogue/solve.js';
import { DryRun, dryRunsOf } from '../solver/cloud.js';
import { countsOfRun } from '../solver/counts.js';
import { contradiction, faultNote, type Bound } from '../solver/proof.js';
import { runSettingsSchema, runSolver, solverOptions } from '../solver/run-solver.js';
import { combinations } from './combinations.js';

export const targetKeys = {
  /** The objective to reach. Default: the proven optimum or bound. `distance` makes either easier. */
  target: z.number().optional(),
  /** In the objective's own units. Default 0. */
  distance: z.number().min(0).default(0),
  /** Seeds at each point of the grid. Default 20. */
  trials: z.int().min(1).max(1_000_000).default(20),
  /** Values to try for some of the solver's options, in every combination. */
  grid: z.record(z.string(), z.array(z.unknown()).min(1)).default({}),
};

/** The solver, the target and the trials of {@link timeToTarget}. The settings of a run hold for each trial. */
export interface TimeToTargetOptions extends Omit<SolveOptions, 'bound'>, z.input<z.ZodObject<typeof targetKeys>> {
  onProgress?: Progress;
}

/** One choice of options, over its trials. */
export interface TargetPoint {
  options: Record<string, unknown>;
  /** The share of trials that reached the target, and the mean time of one. */
  success: number;
  trialSeconds: number;
  /** Null if no trial reached it. */
  seconds: number | null;
}

/** What {@link timeToTarget} gives: the seconds to reach the target with 99% confidence, at each point of the grid. */
export interface TimeToTarget {
  format: 'tensorfolio.time-to-target';
  version: 1;
  /** For a QUBO file: its format, and the sense of the target and the bound. */
  input?: QuboInput;
  solver: string;
  target: number;
  bound: Bound | null;
  trials: number;
  points: TargetPoint[];
  /** With more than one point: the quickest of them again, on seeds that played no part in choosing it. */
  chosen?: TargetPoint;
  /** The time of the chosen point on those fresh seeds, or of the only point. */
  seconds: number | null;
  notes: string[];
}

const CONFIDENCE = 0.99;

/** The seeds that measure the chosen point lie this far beyond those that chose it. */
const FRESH_SEEDS = 1e9;

/** Eqs. 12-13 of the discrete annealing paper: the time of as many trials as reach the target with 99% confidence. */
export function repeatedSeconds(trialSeconds: number, success: number): number | null {
  return success === 0 ? null : trialSeconds * Math.max(1, Math.log(1 - CONFIDENCE) / Math.log(1 - success));
}

/** Throws the dry run of all the trials, if they would send jobs. Any point may be chosen and run again, so the dearest is. */
async function billTrials(
  cases: TargetPoint['options'][],
  trials: number,
  attempt: (options: TargetPoint['options']) => Promise<unknown>,
): Promise<void> {
  const rows = await dryRunsOf(cases, attempt);
  if (rows.length === 0) return;
  if (cases.length > 1) rows.push(rows[argmin(rows.map(({ bill }) => -bill.seconds))]);
  throw DryRun.ofSeveral(
    rows.map((row) => [row, trials]),
    counted(rows.length * trials, 'trial'),
  );
}

/** How long a stochastic solver needs to reach a target, at each point of a grid of its options. */
export async function timeToTarget(problem: Problem, study: TimeToTargetOptions = {}): Promise<TimeToTarget> {
  checkProblem(problem);
  const { known, warnings } = checkKeys(
    study,
    [...RUN_KEYS, 'solver', 'target', 'distance', 'trials', 'grid', 'onCounts', 'onProgress'],
    'timeToTarget',
  );
  validate(runSettingsSchema, known);
  const { solver: wanted = 'auto', seed = 1, onProgress, ...settings } = known;
  const solver = await openSolver(wanted);
  const { target: given, distance, trials, grid } = validate(z.object(targetKeys), settings);
  const cases = combinations(grid).map((point) => ({ ...settings.options, ...point }));
  for (const options of cases) solverOptions(solver, options);
  if (settings.cloud?.dryRun)
    await billTrials(cases, trials, (options) => runSolver(solver, problem, { ...settings, options, seed }));
  const found = given === undefined ? await reference(problem, 10, settings.signal) : undefined;
  const bound = found?.bound;
  const input = inputOf(problem);
  const origin = given === undefined ? bound?.value : inSense(input, given);
  if (origin === undefined)
    throw new InputError({ cause: 'no bound is known to measure the distance from', fix: 'Give --target' });
  const target = origin + distance;

  const points: TargetPoint[] = [];
  const notes = [...warnings, ...problemNotes(problem)];
  const faults = new Set([found?.fault]);
  let least = Infinity;
  const rows = cases.length + Number(cases.length > 1);
  const measure = async (options: TargetPoint['options'], firstSeed: number): Promise<TargetPoint | undefined> => {
    const [times, reached]: number[][] = [[], []];
    for (const trial of range(trials)) {
      if (settings.signal?.aborted) break;
      onProgress?.(points.length * trials + trial, rows * trials, solver.name);
      const { status, objective, seconds, fault } = await runSolver(solver, problem, {
        ...settings,
        ...countsOfRun(settings, `row ${points.length + 1}, seed ${firstSeed + trial}`),
        options,
        seed: firstSeed + trial,
      });
      if (settings.signal?.aborted) break;
      faults.add(fault);
      if (status !== 'infeasible') least = Math.min(least, objective!);
      times.push(seconds);
      reached.push(Number(status !== 'infeasible' && objective! <= target + 1e-12 * Math.abs(target)));
    }
    if (times.length === 0) return undefined;
    if (times.length < trials) notes.push(`The last row has only ${counted(times.length, 'trial')}.`);
    const [success, trialSeconds] = [mean(reached), mean(times)];
    return { options, success, trialSeconds, seconds: repeatedSeconds(trialSeconds, success) };
  };
  for (const options of cases) {
    const point = await measure(options, seed);
    if (point) points.push(point);
  }
  // The least of several noisy times reads low, so the point that gave it is measured again.
  const best = points.at(argmin(points.map(({ seconds }) => seconds ?? Infinity)));
  const chosen = cases.length > 1 && best?.seconds ? await measure(best.options, seed + FRESH_SEEDS) : undefined;
  if (settings.signal?.aborted) notes.push(INTERRUPTED);
  const withdrawn = bound && contradiction(bound, least, input);
  notes.unshift(...[...faults.add(withdrawn)].flatMap((fault) => (fault ? [faultNote(fault)] : [])));
  return {
    format: 'tensorfolio.time-to-target',
    version: 1,
    ...(input && { input }),
    solver: solver.name,
    target: inSense(input, target),
    bound: bound && !withdrawn ? { ...bound, value: inSense(input, bound.value) } : null,
    trials,
    points,
    ...(chosen && { chosen }),
    seconds: (cases.length > 1 ? chosen : best)?.seconds ?? null,
    notes,
  };
}
