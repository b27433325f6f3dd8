// What a result may say of bounds and optimality. A bound is never clamped: one that an answer contradicts is a fault.
import { inSense, type QuboInput } from '../qubo/origin.js';

/** The part of a result that bounds concern. */
export interface Standing {
  /** For a QUBO file: its format, and the sense in which every figure here is given. */
  input?: QuboInput;
  solver: string;
  /**
   * `optimal` means that this solver proved it; for a solver of your own, see `boundBy`. `infeasible` means that it found
   * no feasible answer.
   */
  status: 'optimal' | 'feasible' | 'infeasible';
  /** Null if the solver offered nothing. */
  objective: number | null;
  /** A proven lower bound on the objective; an upper one if it is maximised. */
  bound: number | null;
  /**
   * The solver that proved the bound, and whether the bound is the optimum itself. `claimed` marks a bound that rests on
   * the word of your own solver.
   */
  boundBy: { solver: string; optimum: boolean; claimed?: true } | null;
  /** The bound that your own solver claimed, if no answer of its own contradicted it. */
  claimedBound?: number;
  /** Set if a feasible answer contradicted a bound. The result then takes nothing from that proof. */
  fault?: string;
  /** (objective − bound) / |bound|, or minus that if the objective is maximised. */
  gap: number | null;
  /** What a reader must know, such as that the figures are hindsight. */
  notes: string[];
}

/** A lower bound, with the solver that proved it. */
export interface Bound {
  value: number;
  solver: string;
  /** Whether it is the optimum itself. */
  optimum: boolean;
  /** How far rounding may have lifted it. */
  rounding?: number;
}

/** Differences at the level of rounding count as no gap. Against a bound of 0 the gap is relative to the objective. */
export function relativeGap(objective: number, bound: number): number {
  const gap = (objective - bound) / (Math.abs(bound) || Math.abs(objective) || 1);
  return Math.abs(gap) < 1e-12 ? 0 : gap;
}

const feasibleObjective = ({ status, objective }: Standing): number =>
  status === 'infeasible' ? Infinity : objective!;

const contradicts = (objective: number, { value, rounding = 0 }: Bound): boolean =>
  value - objective > rounding && relativeGap(objective, value) !== 0;

/** The note that tells a reader of a fault. `where` is a phrase such as " at XL". */
export const faultNote = (fault: string, where = ''): string =>
  `FAULT${where}: ${fault}. Its proof is wrong, and is not used.`;

/** Says first of all that a proof was at fault, and withdraws whatever the result had proved. */
export function withFault<Result extends Standing>(result: Result, fault: string): Result {
  return {
    ...result,
    status: result.status === 'infeasible' ? 'infeasible' : 'feasible',
    bound: null,
    boundBy: null,
    gap: null,
    fault,
    notes: [faultNote(fault), ...result.notes],
  };
}

/** The fault, in words, if a feasible objective contradicts a bound. */
export function contradiction(bound: Bound, objective: number, input?: QuboInput): string | undefined {
  if (!contradicts(objective, bound)) return undefined;
  const [claimed, found] = [bound.value, objective].map((figure) => inSense(input, figure));
  return `${bound.solver} claimed that no answer is better than ${claimed}, but a feasible one has objective ${found}`;
}

const contradicted = <Result extends Standing>(result: Result, bound: Bound, objective: number): Result =>
  withFault(result, contradiction(bound, objective, result.input)!);

function showing<Result extends Standing>(result: Result, { value, solver, optimum }: Bound): Result {
  const objective = feasibleObjective(result);
  const gap = objective === Infinity ? null : Math.max(0, relativeGap(objective, value));
  return { ...result, bound: gap === 0 ? objective : value, boundBy: { solver, optimum }, gap };
}

/** Adds the bound that the result's own solver proved, which makes the result optimal if it meets the objective. */
export function withOwnBound<Result extends Standing>(result: Result, value: number, rounding: number): Result {
  const bound = { value, solver: result.solver, optimum: false, rounding };
  const objective = feasibleObjective(result);
  if (contradicts(objective, bound)) return contradicted(result, bound, objective);
  if (!Number.isFinite(value)) return result;
  const optimum = objective < Infinity && relativeGap(objective, value) <= 0;
  return { ...showing(result, { ...bound, optimum }), ...(optimum && { status: 'optimal' }) };
}

/** Marks what a user's solver has proved as its claim. `proven` is a claim of optimality that came without a bound. */
export function asClaim<Result extends Standing>(result: Result, proven: boolean): Result {
  const { solver, status, objective, bound, boundBy, fault } = result;
  const claimsOptimum = status === 'optimal' || (proven && status === 'feasible');
  if (fault || (!claimsOptimum && !boundBy)) return result;
  const claim = claimsOptimum
    ? `that its answer is optimal${status === 'optimal' ? '' : ', and gives no bound that shows it'}`
    : `that no answer is better than ${inSense(result.input, bound!)}`;
  return {
    ...result,
    boundBy: boundBy && { ...boundBy, claimed: true },
    claimedBound: claimsOptimum ? objective! : bound!,
    notes: [...result.notes, `${solver} claims ${claim}. That is the solver's own claim.`],
  };
}

/** Withdraws a claim if a feasible objective that another solver found contradicts it. */
export function withClaimTested<Result extends Standing>(result: Result, objective: number, rounding: number): Result {
  const claim = { value: result.claimedBound ?? -Infinity, solver: result.solver, optimum: false, rounding };
  return !result.fault && contradicts(objective, claim) ? contradicted(result, claim, objective) : result;
}

/**
 * Adds another solver's bound to a result, if it is better than the result's own or confirms a claim. The status stays
 * what the result's solver proved or claimed.
 */
export function withBound<Result extends Standing>(given: Result, bound: Bound | undefined): Result {
  if (!bound) return given;
  const objective = feasibleObjective(given);
  if (contradicts(objective, bound)) return contradicted(given, bound, objective);
  const result = bound.optimum ? withClaimTested(given, bound.value, bound.rounding ?? 0) : given;
  const shown = showing(result, bound);
  if (
    result.claimedBound !== undefined &&
    !result.fault &&
    !contradicts(bound.value, { ...bound, value: result.claimedBound })
  ) {
    const isOptimal = result.claimedBound === objective;
    const notes = [...result.notes, `${bound.solver} confirms the claim.`];
    return { ...shown, ...(isOptimal && { status: 'optimal', bound: objective, gap: 0 }), notes };
  }
  const keepsOwn = result.status === 'optimal' || (!bound.optimum && (result.bound ?? -Infinity) >= bound.value);
  return keepsOwn ? result : shown;
}
