import type { SampleDetails } from '../solver/samples.js';
import type { Chain } from '../tensor/chain.js';
import type { Alternative } from './alternatives.js';
import type { Annealed } from './anneal.js';
import { sampledState } from './samples.js';
import type { Effort } from './settings.js';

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
  })[];
  /** The sweep of the best anneal after which its state was sampled. Absent if the run stopped before any was. */
  sampledSweep?: number;
  /** The driver's strength in that sweep. */
  sampledDriver?: number;
  /** The von Neumann entropy across each bond of the sampled state, in nats. Empty if none was sampled. */
  entanglement: number[];
  /** The best distinct feasible samples, best first. Empty if no state was sampled. */
  alternatives: Alternative[];
};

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
      .map(({ bondDimension, sweeps, best, seconds }) => ({
        bondDimension,
        sweeps,
        objective: best.excess === 0 ? best.objective : null,
        seconds,
      }))
      .sort((a, b) => a.bondDimension - b.bondDimension),
    ...(state && { sampledSweep: state.sweep, sampledDriver: state.driver }),
    entanglement: state?.entanglement ?? [],
    alternatives: state?.alternatives ?? [],
  };
}
