// What each limit that binds costs: the gain from planning again without it.
import { briefSolve } from '../catalogue/brief-solve.js';
import { modelOf } from '../problems/list.js';
import { Clock, type Stops } from '../core/clock.js';
import type { Rebalancer } from './rebalancer.js';
import type { Step } from './step.js';

/** What one limit costs the plan. */
export interface LimitCost {
  /** Its name, as in `binding`, and the same with its figures. */
  limit: string;
  words: string;
  /**
   * The fall in the objective that a brief search found without this limit alone, as a yearly share of wealth. The true
   * cost may be higher. Null if the time ran out first.
   */
  cost: number | null;
}

export async function limitCosts(
  { table, options }: Rebalancer,
  { problem, result }: Step,
  settings: Stops & { seed?: number },
): Promise<LimitCost[]> {
  const { spec, periods } = problem;
  const model = modelOf(spec);
  const years = (periods.length * options.periodDays) / table.periodsPerYear;
  const binding = (model.rules?.(spec) ?? []).filter(({ name }) => result.binding!.some(({ limit }) => limit === name));
  const [clock, costs] = [new Clock(settings), [] as LimitCost[]];
  for (const [k, { name, words, without }] of binding.entries()) {
    const own = { ...clock.share(1 / (binding.length - k)).stops, seed: settings.seed };
    const found = clock.isOver() ? null : await briefSolve(model.build(without(spec)), own, result.holdings!.flat());
    costs.push({ limit: name, words, cost: found === null ? null : Math.max(0, result.objective! - found) / years });
  }
  return costs.sort((a, b) => (b.cost ?? -1) - (a.cost ?? -1));
}
