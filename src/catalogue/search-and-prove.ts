import { suitsTrees } from '../classical/exact/exact.js';
import { TreeProof } from '../classical/exact/tree-proof.js';
import { pooledSearch, searchPools } from '../classical/search/pooled-search.js';
import type { PoolDetails } from '../classical/search/pools.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import type { Run } from '../solver/run.js';
import type { Outcome } from '../solver/solver.js';

/** The search has settled after this many rounds without a better plan, or this many in all. */
const [IDLE_ROUNDS, MOST_ROUNDS_ALONE] = [2, 8];

/** Without a time limit, the trees' multiplications: at first, and once they have closed half of the relaxation's gap. */
const [TRIAL_WORK, PROMISING_WORK] = [3e9, 2e10];

/** With one: the proof's time over the search's, by the share of the relaxation's gap that it has closed. */
const timeShare = (progress: number): number => (progress > 0.9 ? 1.5 : progress > 0.5 ? 0.4 : 0.1);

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
      if (run.timeLimit === undefined) return work < (own.progress > 0.5 ? PROMISING_WORK : TRIAL_WORK);
      return proving + run.seconds - began < timeShare(work < TRIAL_WORK ? 1 : own.progress) * (began - proving);
    });
    proving += run.seconds - began;
  };
  const outcome = await searchPools(problem, run, options, async (rounds, idle) => {
    if (proof || idle >= IDLE_ROUNDS || rounds >= MOST_ROUNDS_ALONE) await takeTurn();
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
