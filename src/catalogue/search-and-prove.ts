import { suitsTrees } from '../classical/exact/exact.js';
import { HoldingProof } from '../classical/exact/holding-proof.js';
import { TreeProof } from '../classical/exact/tree-proof.js';
import { suitsHull } from '../classical/relaxation/hull/model.js';
import { pooledSearch, searchPools } from '../classical/search/pooled-search.js';
import type { PoolDetails } from '../classical/search/pools.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import type { Run } from '../solver/run.js';
import type { AnyDetails, Outcome } from '../solver/solver.js';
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

/**
 * The proof under an asset count or a minimum weight, after a search. It seldom closes, so unless the caller `wantsBound` it
 * runs only if the search has no plan, and only until it has one.
 */
async function finishHoldingProof<Details extends AnyDetails>(
  proof: HoldingProof,
  run: Run,
  searched: Outcome<Details>,
  wantsBound: boolean,
): Promise<Outcome<Details>> {
  await proof.advance(
    () => (wantsBound || run.incumbent === Infinity) && (run.timeLimit !== undefined || !proof.hasDoneDefaultWork),
  );
  const [isProven, { nodes }] = [proof.state === 'proven', proof.effort];
  if (!isProven && !proof.hasBound) return searched;
  const note = !isProven
    ? 'branch-and-bound gave the bound, and looked for better plans.'
    : `Then branch-and-bound ${run.incumbent < Infinity ? 'completed the proof' : 'proved that no plan keeps the limits'}.`;
  return { notes: [...(searched.notes ?? []), note], details: { ...searched.details, nodes } };
}

/** Under a time limit, the proof for an asset count or a minimum weight takes turns with the search. Otherwise it follows. */
async function searchAndBoundHoldings(
  problem: TrajectoryProblem,
  run: Run,
  options: Options,
  wantsBound: boolean,
): Promise<Outcome<PoolDetails & { nodes?: number }>> {
  const { timeLimit } = run;
  const proof = new HoldingProof(problem, run);
  let proving = 0;
  const outcome = await searchPools(problem, run, options, async () => {
    if (timeLimit === undefined || !wantsBound) return false;
    const began = run.seconds;
    await proof.advance(() => {
      const { ahead, share } = HOLDING_TURNS[proof.isClose ? 'close' : 'open'];
      return proving + run.seconds - began < ahead * timeLimit + share * (began - proving);
    });
    proving += run.seconds - began;
    return proof.state === 'proven';
  });
  return finishHoldingProof(proof, run, outcome, wantsBound);
}

/** What `auto` does beyond listing: `pooled-search`, with turns of a proof between its rounds. */
export const pooledSearchWithProof = (wantsBound: boolean): typeof pooledSearch => ({
  ...pooledSearch,
  solve(given, run, options) {
    const problem = given as TrajectoryProblem;
    return suitsHull(problem)
      ? searchAndBoundHoldings(problem, run, options, wantsBound)
      : searchAndProve(problem, run, options);
  },
});
