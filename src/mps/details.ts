import { toRows } from '../core/arrays.js';
import type { Problem } from '../problems/problem.js';
import type { SampleDetails } from '../solver/samples.js';
import type { Chain } from '../tensor/chain.js';
import type { TensorState } from '../tensor/tensor-state.js';
import type { Alternative } from './alternatives.js';
import type { Annealed } from './anneal.js';
import type { ProblemChain } from './problem-chain.js';
import { byMerit, sampledState } from './samples.js';
import type { Effort } from './settings.js';
import type { Shifted } from './shift-anneals.js';

/** What `mps` adds to a result. */
export type MpsDetails = SampleDetails & {
  /** Sites for holdings, which conserve the limits, or for the bits of the QUBO. */
  form: 'budget' | 'qubit';
  /** The length of the chain; 0 if no portfolio meets the limits. */
  sites: number;
  /** The channels of the objective's MPO; 0 if no portfolio meets the limits. */
  channels: number;
  /** The bond dimensions of the main anneal and of the larger ones, in order. */
  bondDimensions: number[];
  /** Every anneal that finished, controls included, by rising bond dimension. */
  anneals: (Effort & {
    /** Of its best answer; null if none was feasible. */
    objective: number | null;
    seconds: number;
    /** Set for the control of bond dimension 1, where that ran in another form than the others. */
    form?: 'qubit';
  })[];
  /** Under costly trading: the anneals of coarse chains about good plans, which `anneals` does not list. */
  shifted?: Shifted;
  /** The sweep of the best anneal after which its state was sampled. Absent if the run stopped before any was. */
  sampledSweep?: number;
  /** The driver's strength in that sweep. */
  sampledDriver?: number;
  /** The von Neumann entropy across each bond of the sampled state, in nats. Empty if none was sampled. */
  entanglement: number[];
  /** The best distinct feasible samples, best first. Empty if no state was sampled. */
  alternatives: Alternative[];
  /** With the option `state`: the best anneal's state after `stateSweep`. JSON leaves it out. */
  state?: TensorState;
  stateSweep?: number;
  /** With it: that state's mean units, as [period][asset]. A bare QUBO has one row, with each bit's chance of being 1. */
  marginals?: number[][];
};

export function stateDetails(problem: Problem, chain: ProblemChain, anneals: Annealed[]): Partial<MpsDetails> {
  const kept = byMerit(anneals).find((each) => each.kept)?.kept;
  if (!kept) return {};
  const { state, means } = chain.opened(kept.tensors);
  return {
    state,
    stateSweep: kept.sweep,
    marginals: problem.kind === 'qubo' ? [means] : toRows(means, problem.assets.length),
  };
}

export function mpsDetails(
  form: MpsDetails['form'],
  chain: Chain | undefined,
  anneals: Annealed[],
  controls: Annealed[],
): MpsDetails {
  const state = sampledState(anneals);
  return {
    form,
    sites: chain?.sites.length ?? 0,
    channels: chain?.objective.channels ?? 0,
    bondDimensions: anneals.map(({ bondDimension }) => bondDimension),
    anneals: [...controls, ...anneals]
      .filter(({ end }) => end === 'finished')
      .map(({ bondDimension, sweeps, best, seconds, form }) => ({
        bondDimension,
        sweeps,
        objective: best.excess === 0 ? best.objective : null,
        seconds,
        ...(form && { form }),
      }))
      .sort((a, b) => a.bondDimension - b.bondDimension),
    ...(state && { sampledSweep: state.sweep, sampledDriver: state.driver }),
    entanglement: state?.entanglement ?? [],
    alternatives: state?.alternatives ?? [],
  };
}
