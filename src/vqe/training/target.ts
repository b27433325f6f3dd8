import { hasCostLayer, type Circuit } from '../../circuit/circuit.js';
import type { Problem } from '../../problems/problem.js';
import type { Encoding } from '../../qubo/encode.js';
import { portfolioUnit, quboUnit } from '../../qubo/energy-unit.js';
import type { Qubo } from '../../qubo/qubo.js';
import { validityBarriers } from '../../qubo/validity.js';
import { NANOSECONDS } from '../../simulator/defaults.js';
import { inOneSlice, type Work } from '../../core/work.js';
import { encoderInTime } from '../../solver/encode-in-time.js';
import { isNoisy, type TrainingOptions } from '../options.js';
import { scalingCost, type ScaledCost } from '../../simulator/scaled-cost.js';
import { Stopped, type WorkRunner } from './work-runner.js';

/** What a circuit is trained on. */
export interface Target extends Encoding {
  /** The QUBO without its penalties. */
  objective: Qubo;
  /** The typical change in the objective from one move. */
  unit: number;
  /** The multiple of the derived penalties that it has: 0 where it needs none. */
  penaltyScale: number;
  /** The highest barrier between two holdings, in an encoding that has such. */
  barrier?: number;
  /** The number of periods, if a cap on turnover links them. */
  cappedPeriods?: number;
  /** Gives the energy of cost layers and of a fixed loss. It is worked out once, if at all: an anneal has no use for it. */
  scaling(): Work<ScaledCost>;
}

/** A circuit that cannot leave the budget has no use for a penalty, which would only dwarf the objective. */
export async function targetOf(
  problem: Problem,
  keepsBudget: boolean,
  options: TrainingOptions,
  runner: WorkRunner,
): Promise<Target> {
  const riskEntries = problem.kind === 'qubo' ? 0 : problem.periods.length * problem.assets.length ** 2;
  const inTime = await runner.essential(
    inOneSlice(riskEntries * NANOSECONDS.coupling, () => encoderInTime(problem, runner.clock)),
  );
  const encode = async (penaltyScale: number): Promise<Encoding> => {
    const encoding = await inTime(penaltyScale);
    if (!encoding) throw new Stopped();
    return encoding;
  };
  const unpenalised = await encode(0);
  const encoding = keepsBudget && !isNoisy(options) ? unpenalised : await encode(1);
  let scaled: ScaledCost | undefined;
  return {
    ...encoding,
    objective: unpenalised.qubo,
    barrier: problem.kind === 'trajectory' ? validityBarriers(problem)?.[1] : undefined,
    cappedPeriods: problem.kind === 'trajectory' && problem.turnover ? problem.periods.length : undefined,
    penaltyScale: problem.kind === 'qubo' || encoding === unpenalised ? 0 : (problem.penaltyScale ?? 1),
    unit: problem.kind === 'qubo' ? quboUnit(problem.qubo) : portfolioUnit(problem),
    *scaling() {
      return (scaled ??= yield* scalingCost(encoding.qubo));
    },
  };
}

export function* scaledCostOf(target: Target): Work<Qubo> {
  return (yield* target.scaling()).cost;
}

/** The energy that a circuit's cost layers apply, if it has any. */
export function* layerCostOf(circuit: Circuit, target: Target): Work<Qubo | undefined> {
  return hasCostLayer(circuit) ? yield* scaledCostOf(target) : undefined;
}
