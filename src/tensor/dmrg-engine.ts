import { Kernel, type Pointer } from '../core/kernel.js';
import { STARTING_SECTORS, type Chain, type StartingSite } from './chain.js';

/** What moving the centre across one bond did. */
export interface Split {
  bondDimension: number;
  /** The weight of the state that was dropped. It does not measure the distance to the true ground state. */
  truncationError: number;
  /** Von Neumann entropy across the bond, in nats. */
  entropy: number;
}

/** The steps of a one-site sweep on a matrix product state. `step` counts sites along the current direction. */
export interface Engine {
  /** Sets the MPO's entries, rebuilds every environment and turns round, ready for a half-sweep. */
  turn(entryValues: Float64Array): void;
  /** Lowers the energy by changing the centre's tensor alone, and gives that energy. */
  minimise(step: number, davidsonSteps: number): number;
  /** Splits the centre, keeps at most `bondDimension` states, and extends the environment behind. */
  advance(step: number, bondDimension: number, noise: number): Split;
  /** Between half-sweeps: each site's likeliest level, given the levels chosen before it. */
  readOut(): Int32Array;
}

interface Exports {
  configure(charged: number, capacity: number, width: number, channels: number): void;
  addSite(levels: number, drop: number, sectorsAfter: number, firstTransition: number, endTransition: number): void;
  setOperator(groups: Pointer, transitions: Pointer, entryChannels: Pointer, entryValues: Pointer): void;
  setSite(position: number, states: number, charges: Pointer, amplitudes: Pointer): void;
  refresh(step: number): void;
  turn(): void;
  minimise(step: number, davidsonSteps: number): number;
  advance(step: number, mostStates: number, noise: number): number;
  truncationError(): number;
  entropy(): number;
  readOut(levels: Pointer): void;
}

/** Room for the states of a bond, and the padded length of a row that fuses a bond with a level. */
function layout({ charged, sites }: Chain, bondDimension: number): { capacity: number; width: number } {
  const capacity = sites.reduce(
    (most, { sectors }) => Math.max(most, Math.min(sectors, STARTING_SECTORS)),
    bondDimension,
  );
  return { capacity, width: 4 * Math.ceil(((charged ? 1 : 2) * capacity) / 4) };
}

/** The memory that the tensors and environments take. */
export function engineBytes(chain: Chain, bondDimension: number): number {
  const { capacity, width } = layout(chain, bondDimension);
  return 8 * capacity * (chain.sites.length + 8) * (capacity * chain.mpo.channels + width);
}

/** The engine in assembly/dmrg. */
export function kernelEngine(chain: Chain, state: StartingSite[], bondDimension: number): Engine {
  const { mpo, sites } = chain;
  const kernel = new Kernel<Exports>('dmrg');
  const { call } = kernel;
  const { capacity, width } = layout(chain, bondDimension);
  call.configure(Number(chain.charged), capacity, width, mpo.channels);
  sites.forEach(({ levels, drop, sectors }, i) =>
    call.addSite(levels, drop, sectors, mpo.siteStart[i], mpo.siteStart[i + 1]),
  );
  const values = call.allocate(4 * mpo.entryChannels.length);
  const levels = call.allocate(4 * sites.length);
  call.setOperator(kernel.put(mpo.groups), kernel.put(mpo.transitions), kernel.put(mpo.entryChannels), values);
  state.forEach(({ charges, amplitudes }, i) =>
    call.setSite(i, charges.length, kernel.put(charges), kernel.put(amplitudes)),
  );
  return {
    turn(entryValues) {
      kernel.doubles(values, entryValues.length).set(entryValues);
      sites.forEach((_, step) => call.refresh(step));
      call.turn();
    },
    minimise: call.minimise,
    advance: (step, most, noise) => ({
      bondDimension: call.advance(step, most, noise),
      truncationError: call.truncationError(),
      entropy: call.entropy(),
    }),
    readOut() {
      call.readOut(levels);
      return kernel.ints(levels, sites.length).slice();
    },
  };
}
