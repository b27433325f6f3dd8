import { largestMagnitude, range } from '../core/arrays.js';
import { Kernel, RecordLayout, type Pointer } from '../core/kernel.js';
import { Random } from '../core/random.js';
import { reversedLinks, type Chain, type Site } from './chain.js';
import { DONE, termFactors } from './mpo.js';
import type { StartingSite } from './starting-state.js';

/** How a bond is truncated, and how much the subspace expansion weighs for each channel of the driver, and for all those of the objective. */
export interface Truncation {
  bondDimension: number;
  /** The lightest states are dropped while their total weight is within this. */
  cutoff: number;
  driverWeight: number;
  objectiveWeight: number;
}

/** What moving the centre across one bond did. */
export interface Split {
  bondDimension: number;
  /** The weight of the state that was dropped. It does not measure the distance to the true ground state. */
  truncationError: number;
  /** Von Neumann entropy across the bond, in nats. */
  entropy: number;
}

/** One level for each site, with the natural logarithm of its probability in the state. */
export interface Sample {
  levels: Int32Array;
  logProbability: number;
}

/** The steps of a one-site sweep on a matrix product state. `step` counts sites along the current direction. */
export interface DmrgEngine {
  /**
   * Turns round for the next sweep, and says whether that goes rightwards. A new ramp rebuilds every environment. A new
   * driver strength does not: it takes effect site by site, as the sweep passes.
   */
  turn(driver: number, ramp: number): boolean;
  /** Lowers the energy by changing the centre's tensor alone, and gives that energy. */
  minimise(step: number, davidsonSteps: number): number;
  /** Splits the centre, and extends the environment behind. */
  advance(step: number, truncation: Truncation): Split;
  /** Between sweeps: each site's likeliest level, given the levels chosen before it. */
  readOut(): Sample;
  /** Between sweeps: independent draws from the state's squared amplitudes. */
  sample(count: number, random: Random): Sample[];
  /** The memory in use. */
  bytes(): number;
}

interface Exports {
  configure(setting: Pointer): void;
  addSite(
    kind: Pointer,
    firstTerm: number,
    endTerm: number,
    states: number,
    labels: Pointer,
    amplitudes: Pointer,
  ): void;
  setDriver(strength: number): void;
  refresh(): void;
  turn(): void;
  minimise(step: number, davidsonSteps: number): number;
  advance(step: number, mostStates: number, cutoff: number, driverWeight: number, objectiveWeight: number): number;
  truncationError(): number;
  entropy(): number;
  seed(high: number, low: number): void;
  sample(count: number, likeliest: number, levels: Pointer, logProbabilities: Pointer): void;
}

const SETTING = new RecordLayout('dmrg/network.ts', 'Setting', {
  capacity: 'i32',
  width: 'i32',
  mostLevels: 'i32',
  mostLabels: 'i32',
  channels: 'i32',
  movingChannels: 'i32',
  terms: 'usize',
  factors: 'usize',
  operators: 'usize',
});

const SITE_KIND = new RecordLayout('dmrg/network.ts', 'SiteKind', {
  levels: 'i32',
  rightwards: 'usize',
  leftwards: 'usize',
  entryStarts: 'usize',
  entries: 'usize',
});

const DRIVER_ENTRY = new RecordLayout('dmrg/network.ts', 'DriverEntry', {
  left: 'i32',
  right: 'i32',
  bra: 'i32',
  driven: 'i32',
});

/** Samples are drawn this many at a time. */
const BATCH = 64;

/** The most levels of a site that link one pair of labels. */
function multiplicity({ levels, links }: Site): number {
  let most = 1;
  for (let row = 0; row < links.length; row += levels) {
    const sorted = links.slice(row, row + levels).sort();
    for (let s = 1, run = 1; s < levels; s++) {
      run = sorted[s] >= 0 && sorted[s] === sorted[s - 1] ? run + 1 : 1;
      most = Math.max(most, run);
    }
  }
  return most;
}

function putKind(kernel: Kernel<Exports>, site: Site): Pointer {
  const { levels, links, driver } = site;
  const entryStarts = new Int32Array(levels + 1);
  for (const { ket } of driver) entryStarts[ket + 1]++;
  for (let s = 0; s < levels; s++) entryStarts[s + 1] += entryStarts[s];
  const entries = kernel.call.allocate(DRIVER_ENTRY.bytes * driver.length);
  const [memory, filled] = [kernel.view(entries), entryStarts.slice()];
  for (const { left, right, bra, ket, driven } of driver)
    DRIVER_ENTRY.write(memory, filled[ket]++, { left, right, bra, driven: Number(driven) });
  return kernel.putRecords(SITE_KIND, {
    levels,
    rightwards: links,
    leftwards: reversedLinks(site),
    entryStarts,
    entries,
  });
}

/** The engine in assembly/dmrg. No bond of the start, or of any sweep, may have more than `capacity` states. */
export function kernelEngine({ sites, objective }: Chain, start: StartingSite[], capacity: number): DmrgEngine {
  const kernel = new Kernel<Exports>('dmrg');
  const { call } = kernel;
  const distinct = [...new Set(sites)];
  const most = (figure: (site: Site) => number): number => largestMagnitude(distinct.map(figure));
  const lastChannel = most(({ driver }) => driver.reduce((last, { right }) => Math.max(last, right), DONE));
  const factors = call.allocate(objective.fixed.byteLength);
  const setting = kernel.putRecords(SETTING, {
    capacity,
    width: capacity * most(multiplicity),
    mostLevels: most(({ levels }) => levels),
    mostLabels: most(({ labelsAfter }) => labelsAfter),
    channels: objective.channels,
    movingChannels: lastChannel - DONE,
    terms: objective.terms,
    factors,
    operators: objective.operators,
  });
  call.configure(setting);
  const kinds = new Map(distinct.map((site) => [site, putKind(kernel, site)]));
  const [labelsAt, amplitudesAt] = [4 * capacity, 8 * capacity * most(({ levels }) => levels)].map(call.allocate);
  start.forEach(({ labels, amplitudes }, i) => {
    kernel.ints(labelsAt, labels.length).set(labels);
    kernel.put(amplitudes, amplitudesAt);
    const [firstTerm, endTerm] = objective.siteStarts.subarray(i, i + 2);
    call.addSite(kinds.get(sites[i])!, firstTerm, endTerm, labels.length, labelsAt, amplitudesAt);
  });

  const [levelsAt, logsAt] = [4 * BATCH * sites.length, 8 * BATCH].map(call.allocate);
  const draw = (count: number, likeliest: boolean): Sample[] => {
    call.sample(count, Number(likeliest), levelsAt, logsAt);
    const [levels, logs] = [kernel.ints(levelsAt, count * sites.length), kernel.doubles(logsAt, count)];
    return range(count).map((k) => ({
      levels: levels.slice(k * sites.length, (k + 1) * sites.length),
      logProbability: logs[k],
    }));
  };
  let [builtRamp, rightwards] = [NaN, true];
  return {
    turn(driver, ramp) {
      call.setDriver(driver);
      if (ramp !== builtRamp) {
        kernel.put(termFactors(objective, (builtRamp = ramp)), factors);
        call.refresh();
      }
      call.turn();
      return (rightwards = !rightwards);
    },
    minimise: call.minimise,
    advance: (step, { bondDimension, cutoff, driverWeight, objectiveWeight }) => ({
      bondDimension: call.advance(step, bondDimension, cutoff, driverWeight, objectiveWeight),
      truncationError: call.truncationError(),
      entropy: call.entropy(),
    }),
    readOut: () => draw(1, true)[0],
    sample(count, random) {
      call.seed(random.word(), random.word());
      return range(Math.ceil(count / BATCH)).flatMap((k) => draw(Math.min(BATCH, count - k * BATCH), false));
    },
    bytes: () => call.memory.buffer.byteLength,
  };
}
