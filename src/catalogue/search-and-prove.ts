import { suitsTrees } from '../classical/exact/exact.js';
import { HoldingProof } from '../classical/exact/holding-proof.js';
import { TreeProof } from '../classical/exact/tree-proof.js';
import { suitsHull } from '../classical/relaxation/hull/model.js';
import { pooledSearch, searchPools } from '../classical/search/pooled-search.js';
import type { PoolDetails } from '../classical/search/pools.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import type { Run } from '../solver/run.js';
import type { Outcome } from '../solver/solver.js';
import { HOLDING_TURNS, proofTimeShare, TURNS } from './defaults.js';

type Options = Parameters<typeof searchPools>[2];

async function searchAndProve(
  problem: TrajectoryProblem,
  run: Run,
  options: Options,
): Promise<Outcome<PoolDetails & { nodes?: number }>> {
  if (!suitsTrees(problem)) return searchPools(problem, run, options);
  let proof: TreeProof | undefined;
  let proving = 0;
  const takeTurn = async (): Promise<void> => {
    if (run.incumbent === Infinity || (await run.shouldStop())) return;
    const [began, own] = [run.seconds, (proof ??= new TreeProof(problem, run))];
    await own.advance(() => {
      const { work } = own.effort;
      if (run.timeLimit === undefined)
        return work < (own.progress > TURNS.promising ? TURNS.promisingWork : TURNS.trialWork);
      return (
        proving + run.seconds - began < proofTimeShare(work < TURNS.trialWork ? 1 : own.progress) * (began - proving)
      );
    });
    proving += run.seconds - began;
  };
  const outcome = await searchPools(problem, run, options, async (rounds, idle) => {
    if (proof || idle >= TURNS.idleRounds || rounds >= TURNS.mostRoundsAlone) await takeTurn();
    return proof?.state === 'proven';
  });
  if (!proof) await takeTurn();
  if (!proof) return outcome;
  const note =
    proof.state === 'proven' ? 'Then exact completed the proof.' : 'exact took turns with it, and gave the bound.';
  return { notes: [...(outcome.notes ?? []), note], details: { ...outcome.details, nodes: proof.effort.nodes } };
}

/** Under an asset count or a minimum weight, the proof follows the search, or under a time limit takes turns with it. */
async function searchAndBoundHoldings(
  problem: TrajectoryProblem,
  run: Run,
  options: Options,
): Promise<Outcome<PoolDetails & { nodes?: number }>> {
  const { timeLimit } = run;
  const proof = new HoldingProof(problem, run);
  let proving = 0;
  const takeTurn = async (): Promise<void> => {
    const began = run.seconds;
    await proof.advance(() => {
      if (timeLimit === undefined) return !proof.hasDoneDefaultWork;
      const { ahead, share } = HOLDING_TURNS[proof.isClose ? 'close' : 'open'];
      return proving + run.seconds - began < ahead * timeLimit + share * (began - proving);
    });
    proving += run.seconds - began;
  };
  const outcome = await searchPools(problem, run, options, async () => {
    if (timeLimit !== undefined) await takeTurn();
    return proof.state === 'proven';
  });
  if (timeLimit === undefined) await takeTurn();
  else await proof.advance(() => true);
  const { notes = [], details } = outcome;
  const [ending, unproven] = [
    run.incumbent < Infinity ? 'completed the proof' : 'proved that no plan keeps the limits',
    run.bound > -Infinity ? ['branch-and-bound took turns with it, and gave the bound.'] : [],
  ];
  return {
    notes: [...notes, ...(proof.state === 'proven' ? [`Then branch-and-bound ${ending}.`] : unproven)],
    details: { ...details, nodes: proof.effort.nodes },
  };
}

/**
 * What `auto` does beyond listing: `pooled-search`, with turns of a proof between its rounds. Under an asset count or a
 * minimum weight the proof seldom closes, so it is left out unless the caller `wantsBound`.
 */
export const pooledSearchWithProof = (wantsBound: boolean): typeof pooledSearch => ({
  ...pooledSearch,
  solve(given, run, options) {
    const problem = given as TrajectoryProblem;
    return (wantsBound && suitsHull(problem) ? searchAndBoundHoldings : searchAndProve)(problem, run, options);
  },
});
