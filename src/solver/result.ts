import { toRows } from '../core/arrays.js';
import { bindingLimits, termValues, violations, type Binding, type Violation } from '../model/score.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { modelOf } from '../problems/list.js';
import type { PlanDetails } from '../problems/model.js';
import { inputOf, problemNotes, type Problem } from '../problems/problem.js';
import type { Label, QuboInput } from '../qubo/origin.js';
import type { QuboProblem } from '../qubo/qubo.js';
import type { StopReason } from './clock.js';
import type { Run, Step } from './run.js';
import type { OwnOutcome } from './solver.js';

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
export interface Result extends Partial<PlanReport>, Partial<BitsReport> {
  format: 'tensorfolio.result';
  version: 1;
  /** For a QUBO file: its format, and the sense in which every figure here is given. */
  input?: QuboInput;
  solver: string;
  /** The solver's options that were set. */
  options: Record<string, unknown>;
  /** `optimal` means that this solver proved it. `infeasible` means that it found no feasible answer. */
  status: 'optimal' | 'feasible' | 'infeasible';
  /** Null if the solver offered nothing. */
  objective: number | null;
  /** A proven lower bound on the objective; an upper one if it is maximised. */
  bound: number | null;
  /** The solver that proved the bound, and whether the bound is the optimum itself. */
  boundBy: { solver: string; optimum: boolean } | null;
  /** (objective − bound) / |bound|, or minus that if the objective is maximised. */
  gap: number | null;
  /** Limits that provably cannot all be met, if the problem has no feasible plan. */
  conflict?: string[];
  seconds: number;
  secondsToBest: number | null;
  seed: number;
  stopped: StopReason;
  notes: string[];
  details: Record<string, unknown>;
  trace: { seconds: number; objective: number }[];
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
    binding: bindingLimits(problem, units),
    ...model.planDetails?.(spec, holdings),
  };
}

export function reportBits({ origin }: QuboProblem, answer: Int32Array): BitsReport {
  const bits = [...answer];
  if (!origin?.labels) return { bits };
  return { bits, labels: origin.labels, values: bits.map((bit) => (origin.spins ? 2 * bit - 1 : bit)) };
}

/** Differences at the level of rounding count as no gap. Against a bound of 0 the gap is relative to the objective. */
export function relativeGap(objective: number, bound: number): number {
  const gap = (objective - bound) / (Math.abs(bound) || Math.abs(objective) || 1);
  return Math.abs(gap) < 1e-12 ? 0 : gap;
}

/** A lower bound, with the solver that proved it. */
export interface Bound {
  value: number;
  solver: string;
  optimum: boolean;
}

/** Adds a bound to a result, if it is better than the result's own. The status stays what the solver itself proved. */
export function withBound(result: Result, bound: Bound | undefined): Result {
  if (!bound || result.status === 'optimal') return result;
  if (!bound.optimum && result.bound !== null && result.bound >= bound.value) return result;
  const feasible = result.status === 'feasible' ? result.objective : null;
  const gap = feasible === null ? null : relativeGap(feasible, bound.value);
  return {
    ...result,
    bound: gap === 0 ? feasible : bound.value,
    boundBy: { solver: bound.solver, optimum: bound.optimum },
    gap,
  };
}

export function makeResult(
  problem: Problem,
  solver: string,
  options: Record<string, unknown>,
  run: Run,
  outcome: OwnOutcome,
): Result {
  const { best, seconds } = run;
  const input = inputOf(problem);
  const feasible = best?.excess === 0;
  const optimal =
    feasible && (outcome.proven || (Number.isFinite(run.bound) && relativeGap(best.objective, run.bound) <= 0));
  const result: Result = {
    format: 'tensorfolio.result',
    version: 1,
    ...(input && { input }),
    solver,
    options,
    status: optimal ? 'optimal' : feasible ? 'feasible' : 'infeasible',
    objective: best?.objective ?? null,
    bound: optimal ? best.objective : null,
    boundBy: optimal ? { solver, optimum: true } : null,
    gap: optimal ? 0 : null,
    ...(best && (problem.kind === 'qubo' ? reportBits(problem, best.answer) : reportPlan(problem, best.answer))),
    seconds,
    secondsToBest: best?.seconds ?? null,
    seed: run.seed,
    stopped: run.stopped,
    notes: [...problemNotes(problem), ...(outcome.notes ?? [])],
    details: outcome.details ?? {},
    trace: run.trace,
    steps: run.steps,
  };
  return Number.isFinite(run.bound) ? withBound(result, { value: run.bound, solver, optimum: false }) : result;
}
