import { range, smallest } from '../../core/arrays.js';
import { periodCost } from '../../model/costs.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import { pathsThrough, type Candidate } from '../../solver/join-pools.js';
import type { Run } from '../../solver/run.js';

/** The rounds of a pooled search, and the one that found its best plan, counted from 1. */
export type PoolDetails = { rounds: number; bestRound: number };

/** A period's pool with those of the portfolios found that it does not have yet. */
export function withNewcomers(
  problem: TrajectoryProblem,
  period: number,
  pool: Candidate[],
  found: Int32Array[],
): Candidate[] {
  const members = [...pool];
  for (const portfolio of found) {
    if (members.some((member) => member.portfolio.every((units, n) => units === portfolio[n]))) continue;
    members.push({ portfolio, cost: periodCost(problem.costs, period, portfolio) });
  }
  return members;
}

/** Offers the best plan through the pools, and gives each pool's `size` members that lie on the best plans, best first. */
export function joinAndTrim(problem: TrajectoryProblem, pools: Candidate[][], size: number, run: Run): Candidate[][] {
  const { plan, through } = pathsThrough(problem, pools);
  run.offer(plan);
  return pools.map((pool, t) => smallest(through[t], size).map((k) => pool[k]));
}

/** Part k of `count` of a round's random streams, which are the same at any number of threads. */
export function streamsFor(round: number, perRound: number, k: number, count: number): number[] {
  const share = (part: number): number => Math.floor((part * perRound) / count);
  return range(perRound)
    .map((stream) => round * perRound + stream)
    .slice(share(k), share(k + 1));
}

/** Told after each round how many there have been, and how many since the last better plan. True ends the search. */
export type AfterRound = (rounds: number, idle: number) => Promise<boolean>;
