import { suitsTrees } from '../classical/exact/exact.js';
import { TreeProof } from '../classical/exact/tree-proof.js';
import { pooledSearch, searchPools } from '../classical/search/pooled-search.js';
import type { PoolDetails } from '../classical/search/pools.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import type { Run } from '../solver/run.js';
import type { Outcome } from '../solver/solver.js';
import { proofTimeShare, TURNS } from './defaults.js';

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

/** What `auto` does beyond listing: `pooled-search`, and once that has settled, turns of `exact` between its rounds. */
export const pooledSearchWithProof: typeof pooledSearch = {
  ...pooledSearch,
  solve: (problem, run, options) => searchAndProve(problem as TrajectoryProblem, run, options),
};
