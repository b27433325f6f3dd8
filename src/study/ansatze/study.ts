import { z } from 'zod';
import { solve } from '../../catalogue/solve.js';
import { needsMainThread, usesCloud } from '../../catalogue/solvers.js';
import type { Ansatz } from '../../circuit/ansatz.js';
import { checkKeys, checkProblem, RUN_KEYS } from '../../core/arguments.js';
import { range } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import type { Progress } from '../../core/progress.js';
import { validate } from '../../core/validate.js';
import { problemNotes, qubitCount, type Problem } from '../../problems/problem.js';
import { withQuboForm, type QuboForm } from '../../problems/qubo-form.js';
import { encodingName } from '../../qubo/holding-bits.js';
import { inSense, type QuboInput } from '../../qubo/origin.js';
import { MOST_QUBITS } from '../../simulator/statevector.js';
import { countsOfRun, type CountsSettings } from '../../solver/counts.js';
import { faultNote } from '../../solver/proof.js';
import type { Result } from '../../solver/result.js';
import { runSettingsSchema, solverOptions, type SolveSettings } from '../../solver/run-solver.js';
import { ANSATZE } from '../../vqe/circuits/ansatze.js';
import { resolveAnsatz } from '../../vqe/circuits/choice.js';
import { VQE } from '../../vqe/defaults.js';
import { vqe } from '../../vqe/vqe.js';
import { JobPool } from '../job-pool.js';
import { unitOf } from '../repeats/observation.js';
import { REFERENCE_SECONDS } from './defaults.js';
import { ansatzDiagnosis, type Diagnostics, type DiagnosisInput } from './diagnostics.js';
import { rank, summarise, type AnsatzFigures, type Entrant, type Placed, type Ranked } from './figures.js';
import { ansatzTrial, billTrials, type Best, type TrialInput } from './trial.js';

/** The ansätze, depths and seeds of {@link compareAnsatze}. `options` are those of the solver `vqe`. */
export interface AnsatzStudyOptions extends SolveSettings {
  /** Built-in names, files or functions. Default: the built-in ones. */
  ansatze?: (string | Ansatz)[];
  /** Default 1, 2 and 3, or only 1 and 2 past the size of a statevector. */
  depths?: number[];
  /** How many seeds, counting from `seed`. Default 3. */
  seeds?: number;
  /** Called with the counts of each circuit that ran on a real device. A seed gives the simulated ones again. */
  onCounts?: CountsSettings['onCounts'];
  onProgress?: Progress;
}

type RowFigures = AnsatzFigures & {
  /** That of the last of `diagnostics.widths`. Null for a truncated state, and without a parameter. */
  gradientVariance: number | null;
  diagnostics?: Diagnostics;
};

/** What {@link compareAnsatze} gives. */
export interface AnsatzStudy extends QuboForm {
  format: 'tensorfolio.ansatz-study';
  version: 1;
  input?: QuboInput;
  qubits: number;
  /** The objective that the first window's gaps are measured from, and whether every window's is proven optimal. */
  reference: { objective: number; proven: boolean };
  seeds: number;
  windows: number;
  /** What is amiss with a circuit itself. These are the first notes too. */
  warnings: string[];
  notes: string[];
  /** Each ansatz and depth under each loss, judged by its trained state, best first. */
  ranking: Ranked[];
  /** For each ansatz and depth: the figures of `vqe`'s own training and the diagnostics, or why it was not run. */
  rows: ({ ansatz: string; depth: number } & (RowFigures | { reason: string }))[];
}

const grid = z.object({
  depths: z.array(z.int().min(0)).min(1).optional(),
  seeds: z.int().min(1).max(1000).default(3),
});

/** The best answer of a result, in the sense in which it is minimised. */
export function bestOf({ input, status, objective, bits, holdings, boundBy }: Result): Best {
  if (status === 'infeasible')
    throw new InputError({ cause: 'no feasible plan was found to compare with', fix: 'Check the limits' });
  const value = inSense(input, objective!);
  if (status !== 'optimal') return { objective: value };
  return {
    objective: value,
    answer: Int32Array.from(bits ?? holdings!.flat()),
    bound: { value, solver: boundBy!.solver, optimum: true },
  };
}

/** The options of the loss that `vqe` did not take by default. There are none if the user has chosen the loss. */
function otherLoss({ trial }: Placed, options: Record<string, unknown>): { alpha: number } | undefined {
  const isChosen = ['alpha', 'loss'].some((key) => options[key] !== undefined) || options.anneal === true;
  if (isChosen || options.backend || trial.details.parameterCount === 0) return undefined;
  return { alpha: trial.details.loss!.startsWith('CVaR') ? 1 : VQE.fixed.alpha };
}

/**
 * Trains each ansatz at each depth on the mean energy and on its CVaR, and ranks the trained states beside their controls. Give
 * several problems of one size, such as `prepare` makes from several start dates, for intervals over those windows.
 */
export async function compareAnsatze(
  problems: Problem | Problem[],
  given: AnsatzStudyOptions = {},
): Promise<AnsatzStudy> {
  const plain = [problems].flat();
  (plain.length > 0 ? plain : [problems]).forEach(checkProblem);
  const { known: study, warnings: unknown } = checkKeys(
    given,
    [...RUN_KEYS, 'ansatze', 'depths', 'seeds', 'onCounts', 'onProgress'],
    'compareAnsatze',
  );
  validate(runSettingsSchema, study);
  const windows = plain.map((each) => withQuboForm(each, study));
  const [problem] = windows;
  if (windows.some((each) => qubitCount(each) !== qubitCount(problem)))
    throw new InputError({ cause: 'the problems differ in their qubits', fix: 'Give windows of one size' });
  const { ansatze = Object.keys(ANSATZE), seed = 1, options = {}, threads = 1, ...rest } = study;
  const { cloud, onCounts, onProgress, signal, ...settings } = rest;
  const { depths = qubitCount(problem) > MOST_QUBITS ? [1, 2] : [1, 2, 3], seeds } = validate(grid, study);
  solverOptions(vqe, options);
  for (const ansatz of ansatze) await resolveAnsatz(ansatz);
  const solved: Result[] = [];
  for (const each of plain) solved.push(await solve(each, { signal, cutoff: REFERENCE_SECONDS, bound: false }));
  const bests = solved.map(bestOf);

  const cases = ansatze.flatMap((ansatz) => depths.map((depth) => ({ ansatz, depth })));
  const trialOf = (window: number, own: SolveSettings): TrialInput => ({
    problem: windows[window],
    best: bests[window],
    settings: { ...settings, ...own, options: { ...options, ...own.options } },
  });
  if (cloud?.dryRun && options.backend) {
    const firsts = cases.flatMap((each) => windows.map((_, w) => trialOf(w, { cloud, seed, options: each })));
    await billTrials(firsts, seeds, signal);
  }
  const isPaid = usesCloud(vqe.name, options);
  const pool = new JobPool(isPaid || needsMainThread(vqe.name, options) || settings.observer ? 1 : threads, signal);
  const notes = new Set([
    ...solved.flatMap(({ fault }) => (fault ? [faultNote(fault)] : [])),
    ...unknown,
    ...problemNotes(problem),
  ]);
  for (const key of ['ansatz', 'depth'].filter((key) => options[key] !== undefined))
    notes.add(`The option ${key} has no effect, as each row has its own.`);
  let done = 0;
  const outcomes = cases.map(async ({ ansatz, depth }) => {
    const row = { ansatz: typeof ansatz === 'string' ? ansatz : ansatz.name || 'function', depth };
    const label = `${row.ansatz}, depth ${depth}`;
    /** Every window and seed under one loss, or the first reason why one has no result. */
    const tryAll = async (loss = {}): Promise<Placed[] | string> => {
      const places = windows.flatMap((_, window) => range(seeds).map((k) => ({ window, seed: seed + k })));
      const runs = await Promise.all(
        places.map(async ({ window, seed: own }) => {
          const paid = isPaid && { cloud, ...countsOfRun({ onCounts }, `${label}, window ${window}, seed ${own}`) };
          const input = trialOf(window, { ...paid, seed: own, options: { ansatz, depth, ...loss } });
          const trial = await pool.run(ansatzTrial, input);
          onProgress?.(done++, 2 * cases.length * places.length, label);
          return typeof trial === 'object'
            ? { trial, window, reference: bests[window].objective }
            : (trial ?? 'interrupted');
        }),
      );
      return runs.find((run) => typeof run === 'string') ?? (runs as Placed[]);
    };
    const runs = await tryAll();
    if (typeof runs === 'string') return { row: { ...row, reason: runs }, entrants: [], remarks: [] };
    const loss = otherLoss(runs[0], options);
    const diagnosis: DiagnosisInput = {
      ...{ problem, ansatz, depth, seed, trained: runs[0].trial.details.parameters! },
      bondDimension: options.bondDimension as number | undefined,
      trainFixedAngles: options.trainFixedAngles === true,
    };
    const [others, diagnostics] = await Promise.all([
      loss && tryAll(loss).catch((error) => (error instanceof InputError ? error.fault.cause : Promise.reject(error))),
      pool.run(ansatzDiagnosis, diagnosis),
    ]);
    const own = diagnostics?.widths.find(({ qubits }) => qubits === runs[0].trial.details.qubits);
    return {
      row: { ...row, ...summarise(runs), gradientVariance: own?.gradientVariance ?? null, diagnostics },
      entrants: [runs, others].flatMap((each): Entrant[] => (typeof each === 'object' ? [{ ...row, runs: each }] : [])),
      remarks: typeof others === 'string' ? [`${label} was not tried with alpha=${loss!.alpha}: ${others}.`] : [],
    };
  });
  const finished = await Promise.all(outcomes).finally(() => pool.close());

  const entrants = finished.flatMap((outcome) => outcome.entrants);
  const warnings = new Set<string>();
  for (const { ansatz, depth, runs } of entrants) {
    for (const { notes: own, details } of runs.map(({ trial }) => trial)) {
      for (const note of own) {
        if (details.warnings?.includes(note)) warnings.add(`${ansatz}, depth ${depth}: ${note}`);
        else notes.add(note);
      }
      if (!details.trained)
        notes.add(`${ansatz}, depth ${depth} is not ranked under every loss, for lack of time to judge its state.`);
    }
  }
  return {
    format: 'tensorfolio.ansatz-study',
    version: 1,
    input: solved[0].input,
    qubits: qubitCount(problem),
    ...(problem.kind === 'trajectory' && { encoding: encodingName(problem), penaltyScale: problem.penaltyScale ?? 1 }),
    reference: { objective: solved[0].objective!, proven: bests.every(({ bound }) => bound) },
    seeds,
    windows: windows.length,
    warnings: [...warnings],
    notes: [
      ...warnings,
      ...(signal?.aborted ? ['It was interrupted, so the figures are those of the circuits that had finished.'] : []),
      ...notes,
      ...finished.flatMap(({ remarks }) => remarks),
    ],
    ranking: rank(entrants, unitOf(windows.length)),
    rows: finished.map(({ row }) => row),
  };
}
