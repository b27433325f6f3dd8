import { toRows } from '../core/arrays.js';
import { bindingLimits, termValues, violations, type Binding, type Violation } from '../model/score.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { modelOf } from '../problems/list.js';
import type { PlanDetails } from '../problems/model.js';
import { inputOf, problemNotes, type Problem } from '../problems/problem.js';
import type { EncodingName } from '../qubo/encodings/list.js';
import { encodingName, encodingOf } from '../qubo/holding-bits.js';
import type { Label } from '../qubo/origin.js';
import type { QuboProblem } from '../qubo/qubo.js';
import type { StopReason } from '../core/clock.js';
import { idleNotes, usesQubo } from './idle-settings.js';
import { asClaim, withOwnBound, type Standing } from './proof.js';
import { roundingOf } from './rounding.js';
import type { Best, Run, Step } from './run.js';
import { isBuiltIn, type AnyDetails, type GivenOptions, type OwnOutcome, type Solver } from './solver.js';

/** A plan as the model sees it. */
export interface PlanReport extends PlanDetails {
  assets: string[];
  periods: string[];
  /** Units, as [period][asset]; negative is short. */
  holdings: number[][];
  /** The objective, term by term. */
  terms: Record<string, number>;
  /** The model's economic figures, such as `sharpe` and `profit`. */
  metrics: Record<string, number | null>;
  violations: Violation[];
  /** The limits that the plan stands at. */
  binding: Binding[];
}

/** An answer to a bare QUBO. */
export interface BitsReport {
  bits: number[];
  /** If the file names its variables: the name of each, and its value, which for a spin is −1 or 1. */
  labels?: Label[];
  values?: number[];
}

/** The answer of any solver, scored by the model. A bare QUBO has `bits` in place of a plan. */
export interface Result<Details extends AnyDetails = AnyDetails>
  extends Standing, Partial<PlanReport>, Partial<BitsReport> {
  format: 'tensorfolio.result';
  version: 1;
  /** The solver's options that were set. */
  options: Record<string, unknown>;
  /** How the problem was written as a QUBO, if the solver worked on one. */
  encoding?: EncodingName;
  penaltyScale?: number;
  /** With no feasible plan: limits that provably cannot all be met, without those that the proof does not need. */
  conflict?: string[];
  /** The method's own time, without that of its controls or of the bound beside it. */
  seconds: number;
  /** The further time that its controls took, if it ran any. */
  controlSeconds?: number;
  /** When the answer was found. */
  secondsToBest: number | null;
  seed: number;
  /** Why the solver ended. */
  stopped: StopReason;
  /** Figures particular to the solver. */
  details: Details;
  /** Each improvement of the best feasible objective. */
  trace: { seconds: number; objective: number }[];
  /** The steps of the solver's work, thinned to at most 1,000. */
  steps: Step[];
}

export function reportPlan(problem: TrajectoryProblem, units: Int32Array): PlanReport {
  const { spec, assets, periods } = problem;
  const model = modelOf(spec);
  const holdings = toRows(units, assets.length);
  const terms = termValues(problem, units);
  return {
    assets,
    periods,
    holdings,
    terms,
    metrics: model.metrics(spec, holdings, terms),
    violations: violations(problem, units),
    binding: [...bindingLimits(problem, units), ...(model.bindingBounds?.(spec, holdings) ?? [])],
    ...model.planDetails?.(spec, holdings),
  };
}

export function reportBits({ origin }: QuboProblem, answer: Int32Array): BitsReport {
  const bits = [...answer];
  if (!origin?.labels) return { bits };
  return { bits, labels: origin.labels, values: bits.map((bit) => (origin.spins ? 2 * bit - 1 : bit)) };
}

function invalidNotes(problem: TrajectoryProblem, best: Best | undefined): string[] {
  const { upper } = problem;
  const hasInvalid =
    encodingOf(problem).keepValid && best?.answer.some((units, at) => units > upper[at % upper.length]);
  return hasInvalid
    ? [`Bits that are no valid ${encodingName(problem)} holding are shown as one unit over its bound.`]
    : [];
}

export function makeResult(
  problem: Problem,
  solver: Solver,
  options: GivenOptions,
  run: Run,
  outcome: OwnOutcome,
): Result {
  const { best, bound, incumbent, methodSeconds: seconds, controlSeconds } = run;
  const input = inputOf(problem);
  const isSet = problem.kind === 'trajectory' && (problem.encoding ?? problem.penaltyScale) !== undefined;
  const hasForm = problem.kind === 'trajectory' && (usesQubo(solver, options) || (isSet && !isBuiltIn(solver)));
  const unproven: Result = {
    format: 'tensorfolio.result',
    version: 1,
    ...(input && { input }),
    solver: solver.name,
    options,
    ...(hasForm && { encoding: encodingName(problem), penaltyScale: problem.penaltyScale ?? 1 }),
    status: incumbent < Infinity ? 'feasible' : 'infeasible',
    objective: best?.objective ?? null,
    bound: null,
    boundBy: null,
    gap: null,
    ...(best && (problem.kind === 'qubo' ? reportBits(problem, best.answer) : reportPlan(problem, best.answer))),
    seconds,
    ...(controlSeconds > 0 && { controlSeconds }),
    secondsToBest: best?.seconds ?? null,
    seed: run.seed,
    stopped: run.stopped,
    notes: [
      ...(outcome.warnings ?? []),
      ...problemNotes(problem),
      ...(outcome.notes ?? []),
      ...idleNotes(problem, solver, options, outcome.idle),
      ...(hasForm ? invalidNotes(problem, best) : []),
    ],
    details: outcome.details ?? {},
    trace: run.trace,
    steps: run.steps,
  };
  const result = withOwnBound(unproven, bound, bound > incumbent ? roundingOf(problem, best!.answer) : 0);
  return isBuiltIn(solver) ? result : asClaim(result, outcome.proven === true);
}
