import { largestMagnitude } from '../core/arrays.js';
import { Clock } from '../core/clock.js';
import { InputError } from '../core/errors.js';
import { host } from '../core/host.js';
import { shown } from '../core/validate.js';
import { DAVIDSON, MOST_BYTES, OTHER_MATRICES, SETTLED } from './defaults.js';
import { kernelEngine } from './dmrg-engine.js';
import { checkedOptions, scheduleOf, type DmrgOptions, type SweepRecord } from './dmrg-options.js';
import { elementOf, varianceOf } from './moments.js';
import { Mpo } from './mpo.js';
import { conservesOnes, firstState, operatorChain } from './operator-chain.js';
import { sweep } from './sweep.js';
import { TensorState } from './tensor-state.js';

/** What {@link dmrg} found. */
export interface DmrgResult {
  /** The operator's mean in `state`. It is never below the ground energy. */
  energy: number;
  /**
   * ⟨H²⟩ − ⟨H⟩², which is 0 in any eigenstate, an excited one too. It is worked out when first read, since it can take as
   * long as the sweeps.
   */
  readonly variance: number;
  /** The most states on a bond, and the most weight that one discarded, in the last sweep. */
  bondDimension: number;
  discardedWeight: number;
  state: TensorState;
  sweeps: SweepRecord[];
  /** Whether the last sweep left the energy as it was, to 1e-10 of itself. */
  converged: boolean;
  stopped: 'done' | 'aborted';
  /** What a reader must know, such as that the run was stopped. */
  notes: string[];
}

const NOT_CONSERVED =
  'The operator changes the count of ones. The state is the lowest among those with the given count, and is no eigenstate.';

/** The largest bond dimension that a chain can use, which must fit in memory. */
function capacityFor({ sites, bondDimension: channels }: Mpo, wanted: number): number {
  const capacity = Math.min(wanted, 2 ** Math.floor(sites / 2));
  const most = Math.floor(Math.sqrt(MOST_BYTES / (8 * sites * (channels + OTHER_MATRICES))));
  if (capacity <= most) return capacity;
  throw new InputError({
    path: 'bondDimension',
    cause: `${capacity} needs over ${MOST_BYTES / 1e9} GB, with ${sites} sites and ${channels} channels`,
    fix: most > 0 ? `Give at most ${most}` : 'Number the qubits so that each term joins near neighbours',
  });
}

/**
 * Lowers an operator's energy by one-site sweeps with subspace expansion. They are the sweeps of the solver `mps`.
 *
 * @example
 * ```ts
 * const { energy, state } = await dmrg(Mpo.fromTerms(100, terms), { bondDimension: 32 });
 * ```
 */
export async function dmrg(mpo: Mpo, options: DmrgOptions = {}): Promise<DmrgResult> {
  if (!(mpo instanceof Mpo))
    throw new InputError({ cause: `${shown(mpo)} is not an MPO`, fix: 'Make one with Mpo.fromTerms(sites, terms)' });
  const { known, warnings: notes } = checkedOptions(options, mpo.sites);
  const clock = new Clock({ signal: known.signal });
  const { constant, unit, sparse } = mpo.parts;
  const isDiagonal = sparse.every((entries) => entries.every(({ bra, ket }) => bra === ket));
  const schedule = scheduleOf(known, { sites: mpo.sites, unit, isDiagonal });
  const capacity = capacityFor(mpo, largestMagnitude(schedule.sweeps.map(({ bondDimension }) => bondDimension)));
  const chain = operatorChain(
    mpo,
    known.ones,
    schedule.sweeps.some(({ driver }) => driver > 0),
  );
  if (known.ones !== undefined && !conservesOnes(mpo)) {
    host().warn(NOT_CONSERVED);
    notes.push(NOT_CONSERVED);
  }

  const engine = (await kernelEngine(chain, firstState(chain, known, capacity), capacity, async () => false))!;
  const sweeps: SweepRecord[] = [];
  let [tensors, converged] = [engine.tensors(), false];
  for (const [k, settings] of schedule.sweeps.entries()) {
    const bondDimension = Math.min(capacity, settings.bondDimension);
    const leastGain = DAVIDSON.gainOverDiscarded * (sweeps.at(-1)?.discardedWeight ?? 0);
    const report = await sweep(chain, engine, { ...settings, bondDimension, leastGain }, () => clock.shouldStop());
    if (!report) break;
    const { energy, truncationError: discardedWeight, entropy } = report;
    converged =
      k > 0 && Math.abs(energy - sweeps[k - 1].energy) <= SETTLED.gain * Math.max(unit, Math.abs(energy - constant));
    tensors = engine.tensors();
    const figures = { bondDimension: report.bondDimension, discardedWeight, entropy, seconds: clock.seconds };
    sweeps.push({ sweep: k + 1, energy, driver: unit * settings.driver, ...figures });
    known.observer?.({ ...sweeps[k] }, new TensorState(tensors));
    if (converged && known.sweeps === undefined && k > schedule.steadyFrom) break;
  }

  const last = sweeps.at(-1);
  if (clock.stopped !== 'done')
    notes.push(`It was stopped, and gives its ${last ? `state after sweep ${last.sweep}` : 'start'}.`);
  else if (!converged && known.sweeps === undefined)
    notes.push(`The energy had not settled after ${sweeps.length} sweeps.`);
  const isBare = last && sweeps.slice(-2).every(({ driver }) => driver === 0);
  let variance: number | undefined;
  return {
    energy: isBare ? last.energy : constant + elementOf(mpo, tensors, tensors),
    get variance() {
      return (variance ??= varianceOf(mpo, tensors));
    },
    bondDimension: largestMagnitude(tensors.map(({ right }) => right)),
    discardedWeight: last?.discardedWeight ?? 0,
    state: new TensorState(tensors),
    sweeps,
    converged,
    stopped: clock.stopped === 'done' ? 'done' : 'aborted',
    notes,
  };
}
