import { largestMagnitude, range } from '../core/arrays.js';
import { Kernel, RecordLayout, type Pointer } from '../core/kernel.js';
import type { Random } from '../core/random.js';
import { reversedLinks, type Chain, type Site } from './chain.js';
import { DONE, termFactors, type DiagonalMpo } from './diagonal-mpo.js';
import type { Tensor } from './mps.js';
import type { StartingSite } from './starting-state.js';

/** How a bond is truncated, and how much the subspace expansion weighs for each sparse channel, and for all those of the objective. */
export interface Truncation {
  bondDimension: number;
  /** The lightest states are dropped while their total weight is within this. */
  cutoff: number;
  sparseWeight: number;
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

/** Asked between the steps of long work, which ends early if it says so. */
export type ShouldStop = () => Promise<boolean>;

/** The steps of a one-site sweep on a matrix product state. `step` counts sites along the current direction. */
export interface DmrgEngine {
  /**
   * Between sweeps: sets the Hamiltonian, and says whether the environments must be rebuilt. A new ramp needs that, and so
   * does a new `objective`, which may differ from the chain's only in its factors. A new driver strength does not: it takes
   * effect site by site, as the sweep passes.
   */
  setHamiltonian(driver: number, ramp: number, objective: DiagonalMpo): boolean;
  /** Rebuilds the environment past one site. It is called for every site but the last, in order. */
  rebuild(step: number): void;
  /** Turns round for the next sweep, and says whether that goes rightwards. */
  turn(): boolean;
  /** Lowers the energy by changing the centre's tensor alone, and gives that energy. */
  minimise(step: number, davidsonSteps: number, leastGain: number): number;
  /** Splits the centre, and extends the environment behind. */
  advance(step: number, truncation: Truncation): Split;
  /** Between sweeps: each site's likeliest level, given the levels chosen before it. */
  readOut(): Sample;
  /** Between sweeps: independent draws from the state's squared amplitudes. Fewer of them if stopped. */
  sample(count: number, random: Random, shouldStop: ShouldStop): Promise<Sample[]>;
  /** Between sweeps: a copy of the state. */
  tensors(): Tensor[];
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
    span: number,
  ): void;
  statesBefore(position: number): number;
  readSite(position: number, out: Pointer): void;
  setDriver(strength: number): void;
  rebuild(step: number): void;
  turn(): void;
  minimise(step: number, davidsonSteps: number, leastGain: number): number;
  advance(step: number, mostStates: number, cutoff: number, sparseWeight: number, objectiveWeight: number): number;
  truncationError(): number;
  entropy(): number;
  seed(high: number, low: number): void;
  sample(count: number, likeliest: number, levels: Pointer, logProbabilities: Pointer, from: number, end: number): void;
}

const SETTING = new RecordLayout('dmrg/network.ts', 'Setting', {
  capacity: 'i32',
  width: 'i32',
  mostLevels: 'i32',
  mostLabels: 'i32',
  channels: 'i32',
  movingChannels: 'i32',
  isDriver: 'i32',
  hasObjective: 'i32',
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

const SPARSE_ENTRY = new RecordLayout('dmrg/network.ts', 'SparseEntry', {
  value: 'f64',
  left: 'i32',
  right: 'i32',
  bra: 'i32',
  driven: 'i32',
});

/** Samples are drawn this many at a time, over this many sites between two looks at the clock: some 10 ms of work. */
const [BATCH, STRETCH] = [64, 1024];

/** A kernel's memory doubles as it grows, and ends at 4 GiB. Past this it cannot grow again. */
export const MOST_KERNEL_BYTES = 2 ** 31;

/**
 * The memory of the environments at bond dimension 1, which no sweep can do without. Each bond has a double for each
 * channel, in a `Room` of assembly/dmrg/network.ts, whose sizes are 8, 12, 16, 24, 32, … doubles.
 */
export function leastBytes(sites: number, channels: number): number {
  const power = Math.max(8, 2 ** Math.ceil(Math.log2(channels)));
  return 8 * sites * (power > 8 && channels <= 0.75 * power ? 0.75 * power : power);
}

/** The most levels of a site that link one pair of labels. */
function multiplicity({ levels, links, labelsAfter }: Site): number {
  const [counts, countedIn] = [new Int32Array(labelsAfter), new Int32Array(labelsAfter)];
  let most = 1;
  for (let row = 0; row < links.length; row += levels) {
    for (let at = row; at < row + levels; at++) {
      const after = links[at];
      if (after < 0) continue;
      counts[after] = countedIn[after] === row ? counts[after] + 1 : 1;
      countedIn[after] = row;
      most = Math.max(most, counts[after]);
    }
  }
  return most;
}

function putKind(kernel: Kernel<Exports>, site: Site): Pointer {
  const { levels, links, sparse } = site;
  const entryStarts = new Int32Array(levels + 1);
  for (const { ket } of sparse) entryStarts[ket + 1]++;
  for (let s = 0; s < levels; s++) entryStarts[s + 1] += entryStarts[s];
  const entries = kernel.call.allocate(SPARSE_ENTRY.bytes * sparse.length);
  const [memory, filled] = [kernel.view(entries), entryStarts.slice()];
  for (const { left, right, bra, ket, value, driven } of sparse)
    SPARSE_ENTRY.write(memory, filled[ket]++, { value, left, right, bra, driven: Number(driven) });
  return kernel.putRecords(SITE_KIND, {
    levels,
    rightwards: links,
    leftwards: reversedLinks(site),
    entryStarts,
    entries,
  });
}

/**
 * The engine in assembly/dmrg, or undefined if stopped before it holds the whole start. No bond of the start, or of any
 * sweep, may have more than `capacity` states.
 */
export async function kernelEngine(
  { sites, objective, isDriver }: Chain,
  start: Iterable<StartingSite>,
  capacity: number,
  shouldStop: ShouldStop,
): Promise<DmrgEngine | undefined> {
  const kernel = new Kernel<Exports>('dmrg');
  const { call } = kernel;
  const distinct = [...new Set(sites)];
  const most = (figure: (site: Site) => number): number => largestMagnitude(distinct.map(figure));
  const lastChannel = most(({ sparse }) => sparse.reduce((last, { right }) => Math.max(last, right), DONE));
  const factors = call.allocate(objective.fixed.byteLength);
  const setting = kernel.putRecords(SETTING, {
    capacity,
    width: capacity * most(multiplicity),
    mostLevels: most(({ levels }) => levels),
    mostLabels: most(({ labelsAfter }) => labelsAfter),
    channels: objective.channels,
    movingChannels: lastChannel - DONE,
    isDriver: Number(isDriver),
    hasObjective: Number(isDriver || objective.fixed.length > 0),
    terms: objective.terms,
    factors,
    operators: objective.operators,
  });
  call.configure(setting);
  const kinds = new Map<Site, Pointer>();
  const labelsAt = call.allocate(4 * capacity);
  let i = 0;
  for (const { labels, amplitudes, span } of start) {
    if (await shouldStop()) return undefined;
    if (!kinds.has(sites[i])) kinds.set(sites[i], putKind(kernel, sites[i]));
    kernel.ints(labelsAt, labels.length).set(labels);
    const amplitudesAt = kernel.put(amplitudes, kernel.room('tensor', amplitudes.byteLength));
    const [firstTerm, endTerm] = [objective.siteStarts[i], objective.siteStarts[i + 1]];
    call.addSite(kinds.get(sites[i++])!, firstTerm, endTerm, labels.length, labelsAt, amplitudesAt, span);
  }

  const [levelsAt, logsAt] = [4 * BATCH * sites.length, 8 * BATCH].map(call.allocate);
  const drawn = (k: number): Sample => ({
    levels: kernel.ints(levelsAt + 4 * k * sites.length, sites.length).slice(),
    logProbability: kernel.doubles(logsAt, BATCH)[k],
  });
  let [builtRamp, built, rightwards] = [NaN, objective, true];
  return {
    setHamiltonian(driver, ramp, current) {
      call.setDriver(driver);
      if (ramp === builtRamp && current === built) return false;
      kernel.put(termFactors((built = current), (builtRamp = ramp)), factors);
      return true;
    },
    rebuild: call.rebuild,
    turn() {
      call.turn();
      return (rightwards = !rightwards);
    },
    minimise: call.minimise,
    advance: (step, { bondDimension, cutoff, sparseWeight, objectiveWeight }) => ({
      bondDimension: call.advance(step, bondDimension, cutoff, sparseWeight, objectiveWeight),
      truncationError: call.truncationError(),
      entropy: call.entropy(),
    }),
    readOut() {
      call.sample(1, Number(true), levelsAt, logsAt, 0, sites.length);
      return drawn(0);
    },
    async sample(count, random, shouldStop) {
      call.seed(random.word(), random.word());
      const samples: Sample[] = [];
      while (samples.length < count) {
        const batch = Math.min(BATCH, count - samples.length);
        for (let from = 0; from < sites.length; from += STRETCH) {
          if (await shouldStop()) return samples;
          call.sample(batch, Number(false), levelsAt, logsAt, from, Math.min(sites.length, from + STRETCH));
        }
        samples.push(...range(batch).map(drawn));
      }
      return samples;
    },
    tensors: () =>
      sites.map(({ levels }, position) => {
        const [left, right] = [call.statesBefore(position), call.statesBefore(position + 1)];
        const [length, out] = [left * levels * right, kernel.room('tensor', 8 * left * levels * right)];
        kernel.doubles(out, length).fill(0);
        call.readSite(position, out);
        return { left, levels, right, values: kernel.doubles(out, length).slice() };
      }),
    bytes: () => call.memory.buffer.byteLength,
  };
}
