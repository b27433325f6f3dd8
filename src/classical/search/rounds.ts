// The two ways in which a round of the search under a budget finds whole plans.
import { range, sum } from '../../core/arrays.js';
import { fixedBudget, portfolioOf, type TrajectoryProblem } from '../../model/trajectory.js';
import type { Run } from '../../solver/run.js';
import { SUPPORT_ROUNDS, TRANSFER_ROUNDS, transferSteps, transferWalksFor } from './defaults.js';
import { streamsFor } from './pools.js';
import { supportWalk, type SupportFound, type SupportJob } from './support-walk.js';
import { startingSupport, supportModel } from './supports.js';
import { transferWalks, type WalkJob } from './transfer-walks.js';
import { heldPlan, transferModel } from './transfers.js';
import { rounder } from './whole-units.js';

export interface RoundSettings {
  steps?: number;
  /** Infinity if they go on to the time limit. By default, each way has its own end. */
  rounds?: number;
}

export interface Rounds {
  /** The plans of a round, counted from 0. They may miss limits. The run must have a best answer. */
  play(round: number, deadline: number): Promise<Int32Array[]>;
  /** Whether the search is over after so many rounds, unless their number was given. */
  isSettled(rounds: number): boolean;
  /** The work so far, in seconds of a typical thread. It is counted, so it is the same on every machine. */
  effort(): number;
  /** Whether the problem is so small that any period can try the portfolios found for all the others. */
  isSmall: boolean;
}

/** Each walk anneals from the best plan so far. */
export function annealingRounds(problem: TrajectoryProblem, run: Run, settings: RoundSettings): Rounds {
  const hasOnlyBudget = fixedBudget(problem) !== undefined;
  const { steps = transferSteps(problem.periods.length, problem.assets.length, hasOnlyBudget) } = settings;
  const { walks, hottest, isSmall } = transferWalksFor(steps, hasOnlyBudget);
  const seconds = settings.rounds === Infinity ? Infinity : (walks * steps) / TRANSFER_ROUNDS.stepsASecond;
  const threads = run.threadsFor({ tasks: walks, seconds });
  // Past the default rounds walks lengthen twice more, unless their length was given.
  const longestRound = TRANSFER_ROUNDS.rounds + (settings.steps ? -1 : 1);
  const model = transferModel(problem);
  let taken = 0;
  return {
    async play(round, deadline) {
      const power = Math.min(round, longestRound) + 1 - TRANSFER_ROUNDS.rounds;
      const shared = { model, seed: run.seed, steps: Math.ceil(steps * TRANSFER_ROUNDS.growth ** power), hottest };
      const jobs = range(threads).map((k): WalkJob => ({
        ...shared,
        start: run.best!.answer,
        streams: streamsFor(round, walks, k, threads),
        deadline,
      }));
      taken += walks * shared.steps;
      return (await run.spread(transferWalks, jobs)).flat();
    },
    isSettled: (rounds) => rounds >= TRANSFER_ROUNDS.rounds,
    effort: () => taken / TRANSFER_ROUNDS.stepsASecond,
    isSmall,
  };
}

/**
 * In most rounds, one walk goes on from the best plan. The first walk and the fresh ones are independent, so their agreeing
 * is evidence that the search can end.
 */
export function supportRounds(problem: TrajectoryProblem, run: Run, settings: RoundSettings): Rounds {
  const { walks, shortRounds, growth, mostPatience, agreeing, workASecond } = SUPPORT_ROUNDS;
  const model = supportModel(problem);
  const start = startingSupport(problem, model);
  const inWholeUnits = rounder(problem, model, run);
  const isConvex = model.pieces.every((own) => own.length === 1);
  const tolerance = SUPPORT_ROUNDS.tolerance * model.unit * model.budget.max;
  const [independentCosts, roundedCosts]: number[][] = [[], []];
  // `lowest` is the cost in fractions of the best plan that had a rounding within the limits.
  let [work, lastWork, lowest] = [0, 0, Infinity];
  let annealing: Rounds | undefined;

  const walk = async (round: number, deadline: number): Promise<SupportFound[]> => {
    const left = SUPPORT_ROUNDS.work - (settings.rounds === undefined ? work : 0);
    const refuge = run.incumbent < Infinity ? heldPlan(problem, portfolioOf(problem, run.best!.answer, 0)) : undefined;
    const jobs = range(round < shortRounds ? 1 : walks).map((k): SupportJob => {
      const isFresh = k > 0 || round === shortRounds || run.incumbent === Infinity;
      return {
        ...{ model, isFresh, refuge, deadline, seed: run.seed, stream: round * walks + k },
        work: Math.min(left / walks, round < shortRounds ? SUPPORT_ROUNDS.shortWork : Infinity),
        firstWork: left,
        start: isFresh ? start : run.best!.answer,
        patience: settings.steps ?? Math.min(mostPatience, SUPPORT_ROUNDS.patience * growth ** round),
      };
    });
    const threads = run.threadsFor({ tasks: jobs.length, seconds: (jobs.length * growth * lastWork) / workASecond });
    const found = await run.spread(supportWalk, jobs, threads);
    const done = sum(found.map((each) => each.work));
    [work, lastWork] = [work + done, done / jobs.length];
    independentCosts.push(...found.filter((_, k) => jobs[k].isFresh || round === 0).map(({ cost }) => cost));
    return found.sort((a, b) => a.cost - b.cost);
  };
  const isBestRounded = (): boolean => lowest <= Math.min(...independentCosts) + tolerance;

  return {
    async play(round, deadline) {
      const plans: Int32Array[] = [];
      for (const { units, cost } of isConvex && round > 0 ? [] : await walk(round, deadline)) {
        if (cost >= lowest || roundedCosts.some((other) => Math.abs(other - cost) < model.unit)) continue;
        if (plans.length > 0 && (await run.shouldStop())) break;
        roundedCosts.push(cost);
        plans.push(await inWholeUnits(units));
        if (run.offer(plans.at(-1)!).excess === 0) lowest = cost;
      }
      // Where limits leave fractions room but whole units hardly any, or there is but one support, transfers take over.
      const needsTransfers = isConvex ? round > 0 : round >= shortRounds && !isBestRounded();
      if (!needsTransfers || run.incumbent === Infinity) return plans;
      annealing ??= annealingRounds(problem, run, { rounds: settings.rounds });
      return [...plans, ...(await annealing.play(round, deadline))];
    },
    isSettled(rounds) {
      if (isConvex) return isBestRounded() || rounds >= TRANSFER_ROUNDS.rounds;
      const agreed =
        independentCosts.filter((cost) => cost <= Math.min(...independentCosts) + tolerance).length >= agreeing;
      const isSpent = work + workASecond * (annealing?.effort() ?? 0) + lastWork >= SUPPORT_ROUNDS.work;
      return isSpent || (agreed && (isBestRounded() || rounds >= TRANSFER_ROUNDS.rounds));
    },
    effort: () => work / workASecond,
    isSmall: false,
  };
}
