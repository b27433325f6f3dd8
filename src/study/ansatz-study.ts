import { z } from 'zod';
import type { Ansatz } from '../circuit/ansatz.js';
import { checkKeys, checkProblem, RUN_KEYS } from '../core/arguments.js';
import { mean, quantile } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import type { Progress } from '../core/progress.js';
import { validate } from '../core/validate.js';
import { problemNotes, qubitCount, type Problem } from '../problems/problem.js';
import { withQuboForm, type QuboForm } from '../problems/qubo-form.js';
import { encodingName } from '../qubo/holding-bits.js';
import { inSense, type QuboInput } from '../qubo/origin.js';
import { CannotSimulate } from '../simulator/engine.js';
import { MOST_QUBITS } from '../simulator/statevector.js';
import { solve } from '../catalogue/solve.js';
import { faultNote, relativeGap } from '../solver/proof.js';
import { declineReason, runSettingsSchema, type SolveSettings } from '../solver/run-solver.js';
import { ANSATZE } from '../vqe/circuits/ansatze.js';
import { resolveAnsatz } from '../vqe/circuits/choice.js';
import type { Sampling } from '../vqe/results/tally.js';
import { tryAnsatz, type Trial } from '../vqe/trial.js';
import { vqe } from '../vqe/vqe.js';

/** The ansätze, depths and seeds of {@link compareAnsatze}. `options` are those of the solver `vqe`. */
export interface AnsatzStudyOptions extends SolveSettings {
  /** Built-in names, files or functions. Default: the built-in ones. */
  ansatze?: (string | Ansatz)[];
  /** Default 1, 2 and 3, or only 1 and 2 past the size of a statevector. */
  depths?: number[];
  /** How many seeds, counting from `seed`. Default 3. */
  seeds?: number;
  onProgress?: Progress;
}

/** Medians over the seeds, except for the means `optimumProbability` and `gradientVariance`. */
interface AnsatzFigures {
  engine: string;
  /** Null unless the engine is a matrix product state. */
  bondDimension: number | null;
  parameters: number;
  twoQubitGates: number;
  /** Null where most runs drew nothing feasible. */
  gap: number | null;
  /** The gap of the same training without the entangling gates. Null too if that control did not run. */
  unentangledGap: number | null;
  uniformGap: number | null;
  feasibleShare: number;
  optimumProbability: number | null;
  /** Null for a truncated state. */
  gradientVariance: number | null;
  seconds: number;
}

/** What {@link compareAnsatze} gives: for each ansatz and depth, its figures over the seeds, or why it was not run. */
export interface AnsatzStudy extends QuboForm {
  format: 'tensorfolio.ansatz-study';
  version: 1;
  input?: QuboInput;
  qubits: number;
  /** The objective that gaps are measured from, and whether it is proven optimal. */
  reference: { objective: number; proven: boolean };
  seeds: number;
  notes: string[];
  rows: ({ ansatz: string; depth: number } & (AnsatzFigures | { reason: string }))[];
}

const grid = z.object({
  depths: z.array(z.int().min(0)).min(1).optional(),
  seeds: z.int().min(1).max(1000).default(3),
});

export function summarise(trials: Trial[], reference: number): AnsatzFigures {
  const median = (figure: (trial: Trial) => number): number => quantile(trials.map(figure), 0.5);
  const sampling = ({ result }: Trial, key = 'sampling'): Sampling | undefined =>
    result.details[key] as Sampling | undefined;
  const medianGap = (key: string): number | null => {
    const gaps = trials
      .map((trial) => sampling(trial, key)?.objective ?? null)
      .map((value) => (value === null ? Infinity : relativeGap(value, reference)));
    const middle = gaps.sort((a, b) => a - b)[gaps.length >> 1];
    return Number.isFinite(middle) ? middle : null;
  };
  const meanOf = (key: 'optimumProbability' | 'gradientVariance'): number | null => {
    const known = trials.flatMap((trial) => trial[key] ?? []);
    return known.length === trials.length ? mean(known) : null;
  };
  const [{ result }] = trials;
  return {
    engine: result.details.engine as string,
    bondDimension: (result.details.bondDimension as number | undefined) ?? null,
    parameters: result.details.parameterCount as number,
    twoQubitGates: result.details.twoQubitGates as number,
    gap: medianGap('sampling'),
    unentangledGap: medianGap('unentangled'),
    uniformGap: medianGap('uniform'),
    feasibleShare: median((trial) => sampling(trial)?.feasibleShare ?? 0),
    optimumProbability: meanOf('optimumProbability'),
    gradientVariance: meanOf('gradientVariance'),
    seconds: median((trial) => trial.seconds),
  };
}

/** Runs `vqe` with several ansätze over depths and seeds, beside the optimum and beside its controls. */
export async function compareAnsatze(plain: Problem, given: AnsatzStudyOptions = {}): Promise<AnsatzStudy> {
  checkProblem(plain);
  const { known: study, warnings } = checkKeys(
    given,
    [...RUN_KEYS, 'ansatze', 'depths', 'seeds', 'onProgress'],
    'compareAnsatze',
  );
  validate(runSettingsSchema, study);
  const problem = withQuboForm(plain, study);
  const { ansatze = Object.keys(ANSATZE), onProgress, seed = 1, options, ...settings } = study;
  const { depths = qubitCount(problem) > MOST_QUBITS ? [1, 2] : [1, 2, 3], seeds } = validate(grid, study);
  for (const ansatz of ansatze) await resolveAnsatz(ansatz);
  const best = await solve(plain, { signal: study.signal, cutoff: 30, bound: false });
  if (best.status === 'infeasible')
    throw new InputError({ cause: 'no feasible plan was found to compare with', fix: 'Check the limits' });
  const proven = best.status === 'optimal';
  const optimum = proven ? Int32Array.from(best.bits ?? best.holdings!.flat()) : undefined;

  const rows: AnsatzStudy['rows'] = [];
  const notes = new Set([...(best.fault ? [faultNote(best.fault)] : []), ...warnings, ...problemNotes(problem)]);
  for (const key of ['ansatz', 'depth'].filter((key) => options?.[key] !== undefined))
    notes.add(`The option ${key} has no effect, as each row has its own.`);
  const cases = ansatze.flatMap((ansatz) => depths.map((depth) => ({ ansatz, depth })));
  for (const { ansatz, depth } of cases) {
    const row = { ansatz: typeof ansatz === 'string' ? ansatz : ansatz.name || 'function', depth };
    let reason = declineReason(vqe, problem, { ...options, ansatz, depth });
    const trials: Trial[] = [];
    try {
      for (let k = 0; k < seeds && !reason && !study.signal?.aborted; k++) {
        onProgress?.(rows.length * seeds + k, cases.length * seeds, `${row.ansatz}, depth ${depth}`);
        const own = { ...settings, seed: seed + k, options: { ...options, ansatz, depth } };
        trials.push(await tryAnsatz(problem, optimum, own));
      }
    } catch (error) {
      // A user's own ansatz is known to be too large only once it is built.
      if (!(error instanceof CannotSimulate)) throw error;
      reason = error.fault.cause;
    }
    if (!study.signal?.aborted && trials.some(({ result }) => !result.details.sampling))
      reason = 'it was stopped before its first shot';
    for (const note of trials.flatMap(({ result }) => result.notes)) notes.add(note);
    rows.push(
      reason || study.signal?.aborted
        ? { ...row, reason: reason ?? 'interrupted' }
        : { ...row, ...summarise(trials, inSense(best.input, best.objective!)) },
    );
  }
  return {
    format: 'tensorfolio.ansatz-study',
    version: 1,
    input: best.input,
    qubits: qubitCount(problem),
    ...(problem.kind === 'trajectory' && { encoding: encodingName(problem), penaltyScale: problem.penaltyScale ?? 1 }),
    reference: { objective: best.objective!, proven },
    seeds,
    notes: [...notes],
    rows,
  };
}
