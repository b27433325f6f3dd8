import type { Angle } from '../../circuit/angle.js';
import { largestMagnitude, range, sum } from '../../core/arrays.js';
import { InputError } from '../../core/errors.js';
import { Kernel, type Pointer } from '../../core/kernel.js';
import type { Random } from '../../core/random.js';
import { checkLimit } from '../../core/size-limits.js';
import { grouped } from '../../core/wording.js';
import type { Qubo } from '../../qubo/qubo.js';
import { quboMpo } from '../../tensor/qubo-mpo.js';
import type { Blend, Piece } from '../parts/piece.js';
import type { Layout } from './layout.js';
import { sitesOf, spanOf, type Factor, type Link } from './links.js';

/** assembly/circuit describes these. */
interface Exports {
  seed(high: number, low: number): void;
  openChain(sites: number, factors: number): void;
  setSite(site: number, left: number, right: number): void;
  setFactor(index: number, site: number, rank: number, table: Pointer, angle: number, frequency: number): void;
  setAngles(angles: Pointer): void;
  openExact(mostBranches: number, mostRank: number): void;
  setBranching(site: number, firstFactor: number, endFactor: number, passing: Pointer, passingCount: number): void;
  setStride(factor: number, stride: number): void;
  buildExact(): void;
  openTruncated(bond: number, mostRank: number, gramEntries: number): void;
  buildTruncated(gateStarts: Pointer, gates: number): number;
  openEnergy(complex: number, channels: number, mostBond: number): void;
  setMpo(...arrays: Pointer[]): void;
  energy(penalty: number, biases: Pointer, field: number): number;
  addGradient(penalty: number, biases: Pointer, field: number, byAngle: Pointer): void;
  openMeasurement(mostBond: number): void;
  updateGrams(first: number, end: number): void;
  writeMeans(means: Pointer): void;
  sample(shots: number, bits: Pointer): void;
  amplitude(bits: Pointer): Pointer;
}

const MOST_BYTES = 2 ** 30;
const MOST_COUPLINGS = 2_000_000;
const SHOTS_AT_ONCE = 64;

/** Roughly the nanoseconds of a gradient, for sites with these bonds. */
export const chainWork = (bonds: ArrayLike<number>, complex: boolean, channels: number): number =>
  sum(
    Array.from(bonds, (bond) => 500 + channels * bond ** 2 * (complex ? 2 : 1) * (10 + 2 * bond * (complex ? 2 : 1))),
  );

function checkMemory(bytes: number, bond: number): void {
  if (bytes <= MOST_BYTES) return;
  const [needed, most] = [bytes, MOST_BYTES].map((size) => grouped(size / 2 ** 20));
  throw new InputError({
    cause: `at bond dimension ${bond} the matrix product state would take ${needed} MiB, over the limit of ${most}`,
    fix: 'Use a shallower circuit or a smaller bondDimension',
  });
}

/** Parts of a circuit as one matrix product state, end to end. It is exact, or truncated if given a bond dimension. */
export class ChainPiece implements Piece {
  readonly name: string;
  readonly parts: number[][];
  readonly angles: Angle[] = [];
  readonly dimension: number;
  /** The largest bond dimension. */
  readonly bond: number;
  work = 0;
  /** The share of the prepared state's weight that truncation has cut away. */
  discardedWeight = 0;

  private readonly kernel = new Kernel<Exports>('circuit');
  private readonly siteOf: Map<number, number>;
  /** The bond dimension before each site, and after the last. */
  private readonly bonds: number[];
  private readonly tables = new Map<Float64Array, Pointer>();
  private readonly build: () => void;
  /** Room for a double for each angle, a double for each site, and the bits of some shots. */
  private readonly room: { angles: Pointer; sites: Pointer; bits: Pointer };
  private channels = 0;

  constructor(
    layouts: Layout[],
    private readonly complex: boolean,
    truncatedTo?: number,
  ) {
    const { call } = this.kernel;
    this.name = truncatedTo ? 'truncated mps' : 'mps';
    this.parts = layouts.map(({ order }) => order);
    this.siteOf = sitesOf(this.parts.flat());
    const sites = this.siteOf.size;
    this.dimension = 2 ** sites;
    const exactBonds = layouts.flatMap(({ bondBits }) => Array.from(bondBits, (bits) => Math.round(2 ** bits)));
    this.bonds = [1, ...exactBonds.map((bond) => Math.min(bond, truncatedTo ?? Infinity))];
    this.bond = largestMagnitude(this.bonds);
    checkMemory(48 * sum(this.bonds.map((bond) => bond ** 2)), this.bond);

    const links = layouts.flatMap((layout) => layout.links);
    call.openChain(sites, sum(links.map(({ factors }) => factors.length)));
    for (const site of range(sites)) call.setSite(site, this.bonds[site], this.bonds[site + 1]);
    this.build = truncatedTo ? this.loadTruncated(links) : this.loadExact(links);
    call.openMeasurement(this.bond);
    this.room = {
      angles: call.allocate(8 * this.angles.length),
      sites: call.allocate(8 * sites),
      bits: call.allocate(SHOTS_AT_ONCE * sites),
    };
  }

  private setFactor(index: number, { rank }: Link, { qubit, table, angle, frequency }: Factor): void {
    if (!this.tables.has(table)) this.tables.set(table, this.kernel.put(table));
    const angleIndex = angle ? this.angles.push(angle) - 1 : -1;
    this.kernel.call.setFactor(index, this.siteOf.get(qubit)!, rank, this.tables.get(table)!, angleIndex, frequency);
  }

  /** Lists the factors by site. A bond's index has one digit for each link that crosses it, the earliest link lowest. */
  private loadExact(links: Link[]): () => void {
    const { kernel, siteOf, bonds } = this;
    const sites = range(siteOf.size).map(() => ({
      touching: [] as { link: Link; factor: Factor; stride: number }[],
      passing: [0],
    }));
    const placeValues = bonds.map(() => 1);
    for (const link of links) {
      const [first, last] = spanOf(link, siteOf);
      const factorAt = new Map(link.factors.map((factor) => [siteOf.get(factor.qubit)!, factor]));
      for (let site = first; site <= last; site++) {
        const stride =
          (site > first ? placeValues[site] * 2 * bonds[site + 1] : 0) + (site < last ? placeValues[site + 1] : 0);
        const [factor, { touching, passing }] = [factorAt.get(site), sites[site]];
        if (factor) touching.push({ link, factor, stride });
        else sites[site].passing = range(link.rank).flatMap((term) => passing.map((offset) => offset + term * stride));
      }
      for (let bond = first + 1; bond <= last; bond++) placeValues[bond] *= link.rank;
    }
    let [index, mostBranches] = [0, 1];
    sites.forEach(({ touching, passing }, site) => {
      kernel.call.setBranching(
        site,
        index,
        index + touching.length,
        kernel.put(Int32Array.from(passing)),
        passing.length,
      );
      let [branches, total] = [1, 1];
      for (const { link, factor, stride } of touching) {
        this.setFactor(index, link, factor);
        kernel.call.setStride(index++, stride);
        total += branches *= link.rank;
      }
      mostBranches = Math.max(mostBranches, total);
    });
    kernel.call.openExact(mostBranches, largestMagnitude(links.map(({ rank }) => rank)));
    return () => kernel.call.buildExact();
  }

  /** Lists the factors by link, in the order of the circuit. */
  private loadTruncated(links: Link[]): () => void {
    const { kernel, siteOf, bond } = this;
    const starts = new Int32Array(links.length + 1);
    let gramEntries = siteOf.size * bond ** 2;
    links.forEach((link, g) => {
      const bySite = link.factors.toSorted((a, b) => siteOf.get(a.qubit)! - siteOf.get(b.qubit)!);
      bySite.forEach((factor, k) => this.setFactor(starts[g] + k, link, factor));
      starts[g + 1] = starts[g] + bySite.length;
      const [first, last] = spanOf(link, siteOf);
      gramEntries = Math.max(gramEntries, (last - first + 1) * (link.rank * bond) ** 2);
    });
    checkMemory(16 * gramEntries, bond);
    kernel.call.openTruncated(bond, largestMagnitude(links.map(({ rank }) => rank)), gramEntries);
    const gateStarts = kernel.put(starts);
    return () => (this.discardedWeight = 1 - kernel.call.buildTruncated(gateStarts, links.length));
  }

  setCosts(objective: Qubo, penalised: Qubo): void {
    const { kernel, bonds, bond, complex } = this;
    const couplings = (penalised.pairs.value.length + penalised.blocks.value.length) / 2;
    checkLimit(couplings, MOST_COUPLINGS, 'couplings within entangled parts of the circuit', 'Set depth=0');
    const { channels, siteStarts, terms, operators, fixed, ramped } = quboMpo(objective, penalised);
    if (channels > this.channels) {
      checkMemory((complex ? 16 : 8) * channels * sum(bonds.map((each) => each ** 2)), bond);
      kernel.call.openEnergy(Number(complex), (this.channels = channels), bond);
    }
    kernel.call.setMpo(...[siteStarts, terms, operators, fixed, ramped].map((array) => kernel.put(array)));
    this.work = chainWork(bonds, complex, channels);
  }

  prepare(angles: Float64Array): void {
    const { call } = this.kernel;
    call.setAngles(this.kernel.put(angles, this.room.angles));
    this.build();
    call.updateGrams(0, this.siteOf.size);
  }

  means(): Float64Array {
    this.kernel.call.writeMeans(this.room.sites);
    return this.kernel.doubles(this.room.sites, this.siteOf.size).slice();
  }

  loss({ penalty, field }: Blend, biases: Float64Array, byAngle?: Float64Array): number {
    const { kernel, room } = this;
    const value = kernel.call.energy(penalty, kernel.put(biases, room.sites), field);
    if (byAngle) {
      kernel.call.addGradient(penalty, room.sites, field, kernel.put(byAngle, room.angles));
      byAngle.set(kernel.doubles(room.angles, byAngle.length));
    }
    return value;
  }

  sample(shots: number, random: Random): Uint8Array {
    const { kernel, room } = this;
    const sites = this.siteOf.size;
    const bits = new Uint8Array(shots * sites);
    kernel.call.seed(random.word(), random.word());
    for (let done = 0; done < shots; done += SHOTS_AT_ONCE) {
      const count = Math.min(SHOTS_AT_ONCE, shots - done);
      kernel.call.sample(count, room.bits);
      bits.set(kernel.bytes(room.bits, count * sites), done * sites);
    }
    return bits;
  }

  uniformBits(random: Random): Uint8Array {
    return new Uint8Array(this.siteOf.size).map(() => random.word() >>> 31);
  }

  amplitude(bits: Uint8Array): [real: number, imaginary: number] {
    const { kernel } = this;
    const [real, imaginary] = kernel.doubles(kernel.call.amplitude(kernel.put(bits, this.room.bits)), 2);
    return [real, imaginary];
  }

  close(): void {
    // The kernel's memory goes with the object.
  }
}
