import { z } from 'zod';
import { checkKeys, checkProblem, RUN_KEYS } from '../core/arguments.js';
import { mean, range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { INTERRUPTED, type Progress } from '../core/progress.js';
import { validate } from '../core/validate.js';
import { counted } from '../core/wording.js';
import { inputOf, problemNotes, type Problem } from '../problems/problem.js';
import { inSense, type QuboInput } from '../qubo/origin.js';
import { findSolver } from '../catalogue/solvers.js';
import { reference } from '../catalogue/reference.js';
import type { SolveOptions } from '../catalogue/solve.js';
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

interface TargetPoint {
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
  /** The least time over the grid. */
  seconds: number | null;
  notes: string[];
}

const CONFIDENCE = 0.99;

/** Eqs. 12-13 of the discrete annealing paper: the time of as many trials as reach the target with 99% confidence. */
export function repeatedSeconds(trialSeconds: number, success: number): number | null {
  return success === 0 ? null : trialSeconds * Math.max(1, Math.log(1 - CONFIDENCE) / Math.log(1 - success));
}

/** How long a stochastic solver needs to reach a target, at each point of a grid of its options. */
export async function timeToTarget(problem: Problem, study: TimeToTargetOptions = {}): Promise<TimeToTarget> {
  checkProblem(problem);
  const { known, warnings } = checkKeys(
    study,
    [...RUN_KEYS, 'solver', 'target', 'distance', 'trials', 'grid', 'onProgress'],
    'timeToTarget',
  );
  validate(runSettingsSchema, known);
  const { solver: chosen = 'auto', seed = 1, onProgress, ...settings } = known;
  const solver = findSolver(chosen);
  const { target: given, distance, trials, grid } = validate(z.object(targetKeys), settings);
  const cases = combinations(grid).map((point) => ({ ...settings.options, ...point }));
  for (const options of cases) solverOptions(solver, options);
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
  for (const options of cases) {
    const [times, reached]: number[][] = [[], []];
    for (const trial of range(trials)) {
      if (settings.signal?.aborted) break;
      onProgress?.(points.length * trials + trial, cases.length * trials, solver.name);
      const { status, objective, seconds, fault } = await runSolver(solver, problem, {
        ...settings,
        options,
        seed: seed + trial,
      });
      if (settings.signal?.aborted) break;
      faults.add(fault);
      if (status !== 'infeasible') least = Math.min(least, objective!);
      times.push(seconds);
      reached.push(Number(status !== 'infeasible' && objective! <= target + 1e-12 * Math.abs(target)));
    }
    if (times.length === 0) break;
    if (times.length < trials) notes.push(`The last row has only ${counted(times.length, 'trial')}.`);
    points.push({
      options,
      success: mean(reached),
      trialSeconds: mean(times),
      seconds: repeatedSeconds(mean(times), mean(reached)),
    });
  }
  const times = points.flatMap(({ seconds }) => seconds ?? []);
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
    seconds: times.length > 0 ? Math.min(...times) : null,
    notes,
  };
}
