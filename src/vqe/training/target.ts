import { toQubo, type Problem } from '../../problems/problem.js';
import type { Encoding } from '../../qubo/encode.js';
import { portfolioUnit, quboUnit } from '../../qubo/energy-unit.js';
import type { Qubo } from '../../qubo/qubo.js';
import { isNoisy, type TrainingOptions } from '../options.js';

/** What a circuit is trained on. */
export interface Target extends Encoding {
  /** The QUBO without its penalties. */
  objective: Qubo;
  /** The typical change in the objective from one move. */
  unit: number;
}

/** A circuit that cannot leave the budget has no use for a penalty, which would only dwarf the objective. */
export function targetOf(problem: Problem, keepsBudget: boolean, options: TrainingOptions): Target {
  const unpenalised = toQubo(problem, { penaltyScale: 0 });
  return {
    ...(keepsBudget && !isNoisy(options) ? unpenalised : toQubo(problem)),
    objective: unpenalised.qubo,
    unit: problem.kind === 'qubo' ? quboUnit(problem.qubo) : portfolioUnit(problem),
  };
}
