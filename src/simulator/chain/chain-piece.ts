import type { Angle } from '../../circuit/angle.js';
import { largestMagnitude, range, sum } from '../../core/arrays.js';
import { Kernel, type Pointer } from '../../core/kernel.js';
import type { Random } from '../../core/random.js';
import { grouped } from '../../core/wording.js';
import type { Qubo } from '../../qubo/qubo.js';
import type { PauliString } from '../../state/observable.js';
import { entropyOf } from '../../state/state.js';
import { quboMpo } from '../../tensor/qubo-mpo.js';
import type { Support } from '../built-in-engine.js';
import { gramWork, MOST_CHAIN_COUPLINGS, NANOSECONDS, shotWork, siteWork } from '../defaults.js';
import { CannotSimulate, type Amplitude } from '../engine.js';
import type { Blend, Piece } from '../parts/piece.js';
import { inOneSlice, inSlices, type Work } from '../../core/work.js';
import { loadingExact } from './exact.js';
import { checkMemory, COST, type Exports, type OpenChain } from './kernel.js';
import type { Layout } from './layout.js';
import { sitesOf, type Factor, type Link } from './links.js';
import { loadingStrings, type LoadedStrings } from './strings.js';
import { findingChainSupport } from './support.js';
import { loadingTruncated, updatingGrams } from './truncated.js';

/** Shots whose bits the kernel has room for. */
const SHOTS_AT_ONCE = 64;

/** Roughly the nanoseconds of a gradient, for sites with these bonds. */
export const chainWork = (bonds: ArrayLike<number>, complex: boolean, channels: number): number =>
  sum(Array.from(bonds, (bond) => siteWork(bond, complex, channels)));

/** The bytes of the environments, where the squares of the bonds add up to `squares`. */
export const environmentBytes = (squares: number, complex: boolean, channels: number): number =>
  (complex ? 16 : 8) * channels * squares;

/** Why a chain cannot take a cost with this many couplings, if it cannot. */
export const tooManyCouplings = (couplings: number): string | undefined =>
  couplings > MOST_CHAIN_COUPLINGS
    ? `${grouped(couplings)} or more couplings within entangled parts of the circuit are over the limit of ${grouped(MOST_CHAIN_COUPLINGS)}`
    : undefined;

/** Parts of a circuit as one matrix product state, end to end. It is exact, or truncated if given a bond dimension. */
export class ChainPiece implements Piece, OpenChain {
  /** Results and options call a chain "mps". */
  readonly name: string;
  readonly parts: number[][];
  readonly angles: Angle[] = [];
  readonly dimension: number;
  readonly kernel = new Kernel<Exports>('circuit');
  readonly siteOf: Map<number, number>;
  readonly bonds: number[];
  readonly bond: number;
  work = 0;
  /** The share of the prepared state's weight that truncation has cut away. */
  discardedWeight = 0;

  private readonly tables = new Map<Float64Array, Pointer>();
  private building!: () => Work;
  /** Room for a double for each angle, a double for each site, and the bits of some shots. */
  private room!: { angles: Pointer; sites: Pointer; bits: Pointer };
  private channels = 0;
  private loaded: LoadedStrings | undefined;
  /** The angles of the truncated state that the kernel holds whole. Building one is dear, and judging it asks several times. */
  private built: Float64Array | undefined;

  private constructor(
    layouts: Layout[],
    private readonly complex: boolean,
    private readonly truncatedTo?: number,
  ) {
    this.name = truncatedTo ? 'truncated mps' : 'mps';
    this.parts = layouts.map(({ order }) => order);
    this.siteOf = sitesOf(this.parts.flat());
    this.dimension = 2 ** this.siteOf.size;
    const exactBonds = layouts.flatMap(({ bondBits }) => Array.from(bondBits, (bits) => Math.round(2 ** bits)));
    this.bonds = [1, ...exactBonds.map((bond) => Math.min(bond, truncatedTo ?? Infinity))];
    this.bond = largestMagnitude(this.bonds);
  }

  static *opening(layouts: Layout[], complex: boolean, truncatedTo?: number): Work<ChainPiece> {
    const chain = new ChainPiece(layouts, complex, truncatedTo);
    const { kernel, siteOf, bonds, bond, angles } = chain;
    const { call } = kernel;
    // A site has a tensor of 2 · bond² complex numbers, and a gram of bond².
    checkMemory(48 * sum(bonds.map((each) => each ** 2)), bond);
    const links = layouts.flatMap((layout) => layout.links);
    call.openChain(siteOf.size, sum(links.map(({ factors }) => factors.length)));
    for (const site of range(siteOf.size)) call.setSite(site, bonds[site], bonds[site + 1]);
    chain.building = yield* (truncatedTo ? loadingTruncated : loadingExact)(chain, links);
    call.openMeasurement(bond);
    chain.room = {
      angles: call.allocate(8 * angles.length),
      sites: call.allocate(8 * siteOf.size),
      bits: call.allocate(SHOTS_AT_ONCE * siteOf.size),
    };
    return chain;
  }

  setFactor(index: number, { rank }: Link, { qubit, table, angle, frequency }: Factor): void {
    if (!this.tables.has(table)) this.tables.set(table, this.kernel.put(table));
    const angleIndex = angle ? this.angles.push(angle) - 1 : -1;
    this.kernel.call.setFactor(index, this.siteOf.get(qubit)!, rank, this.tables.get(table)!, angleIndex, frequency);
  }

  *settingCosts(objective: Qubo, penalised: Qubo): Work {
    const { kernel, bonds, bond, complex } = this;
    const couplings = (penalised.pairs.value.length + penalised.blocks.value.length) / 2;
    const cause = tooManyCouplings(couplings);
    if (cause) throw new CannotSimulate({ cause, fix: 'Set depth=0' });
    // A coupling between registers is a term for each bit of one of them. A blend has each term up to three times.
    const width = penalised.size / new Set(penalised.register).size;
    const terms = (penalised.pairs.value.length + width * penalised.blocks.value.length) / 2;
    yield NANOSECONDS.mpoTerm * terms * (objective === penalised ? 1 : 3);
    const { channels, ...arrays } = quboMpo(objective, penalised);
    if (channels > this.channels) {
      checkMemory(environmentBytes(sum(bonds.map((each) => each ** 2)), complex, channels), bond);
      kernel.call.openEnergy(Number(complex), (this.channels = channels), bond);
    }
    kernel.call.setCost(kernel.replaceRecord('cost', COST, arrays));
    this.work = chainWork(bonds, complex, channels);
  }

  *preparing(angles: Float64Array): Work {
    const { call } = this.kernel;
    if (this.built?.every((angle, k) => angle === angles[k])) return;
    this.built = undefined;
    call.setAngles(this.kernel.put(angles, this.room.angles));
    yield* this.building();
    if (this.truncatedTo) this.discardedWeight = 1 - call.kept.value;
    yield* updatingGrams(this, 0, this.siteOf.size);
    if (this.truncatedTo) this.built = angles.slice();
  }

  *findingMeans(): Work<Float64Array> {
    const { kernel, room, siteOf } = this;
    yield* inSlices(siteOf.size, gramWork(this.bond), (first, end) => kernel.call.writeMeans(room.sites, first, end));
    return kernel.doubles(room.sites, siteOf.size).slice();
  }

  *blending({ penalty, field }: Blend, biases: Float64Array, byAngle?: Float64Array): Work<number> {
    const { kernel, room } = this;
    const [sites, each] = [this.siteOf.size, siteWork(this.bond, this.complex, this.channels) / 2];
    kernel.put(biases, room.sites);
    yield* inSlices(sites, each, (first, end) => kernel.call.contract(penalty, room.sites, field, first, end));
    if (byAngle) {
      kernel.put(byAngle, room.angles);
      yield* inSlices(sites, each, (done, next) =>
        kernel.call.addGradient(penalty, room.sites, field, room.angles, sites - next, sites - done),
      );
      byAngle.set(kernel.doubles(room.angles, byAngle.length));
    }
    return kernel.call.energy();
  }

  *sampling(shots: number, random: Random): Work<Uint8Array> {
    const { kernel, room } = this;
    const sites = this.siteOf.size;
    const bits = new Uint8Array(shots * sites);
    kernel.call.seed(random.word(), random.word());
    yield* inSlices(shots, sites * shotWork(this.bond), (first, end) => {
      for (let done = first; done < end; done += SHOTS_AT_ONCE) {
        const count = Math.min(SHOTS_AT_ONCE, end - done);
        kernel.call.sample(count, room.bits);
        bits.set(kernel.bytes(room.bits, count * sites), done * sites);
      }
    });
    return bits;
  }

  *expectingStrings(strings: PauliString[]): Work<Float64Array> {
    const { kernel } = this;
    if (this.loaded?.strings !== strings) {
      this.loaded = undefined;
      this.loaded = yield* loadingStrings(this, strings);
    }
    const { record, values, siteWork: each } = this.loaded;
    yield* inSlices(this.siteOf.size, each, (first, end) => kernel.call.expectStrings(record, first, end));
    return kernel.doubles(values, strings.length).slice();
  }

  /** The derivatives that `adding` adds to the kernel's room for them. */
  private *differentiating(adding: (byAngle: Pointer) => Work): Work<Float64Array> {
    const { kernel, room, angles } = this;
    kernel.doubles(room.angles, angles.length).fill(0);
    yield* adding(room.angles);
    return kernel.doubles(room.angles, angles.length).slice();
  }

  *differentiatingStrings(_strings: PauliString[], weights: Float64Array): Work<Float64Array> {
    const [{ call }, sites, { record, values, siteWork: each }] = [this.kernel, this.siteOf.size, this.loaded!];
    this.kernel.put(weights, values);
    yield* inSlices(sites, each, (first, end) => call.weighStrings(record, first, end));
    return yield* this.differentiating((byAngle) =>
      inSlices(sites, 2 * each, (done, next) => call.addStringsGradient(record, byAngle, sites - next, sites - done)),
    );
  }

  anchoring(): Work {
    return inOneSlice(this.siteOf.size * shotWork(this.bond), () => this.kernel.call.setAnchor(this.bond));
  }

  differentiatingFidelity(): Work<Float64Array> {
    const nanoseconds = 3 * this.siteOf.size * gramWork(this.bond);
    return this.differentiating((byAngle) =>
      inOneSlice(nanoseconds, () => this.kernel.call.addFidelityGradient(byAngle)),
    );
  }

  /** The parts are independent, so their entropies add up. */
  *findingEntropy(cut: number): Work<number | undefined> {
    const { kernel, bond } = this;
    let [entropy, first] = [0, 0];
    for (const order of this.parts) {
      const changes = range(order.length).filter((k) => k > 0 && order[k] < cut !== order[k - 1] < cut);
      if (changes.length > 1) return undefined;
      if (changes.length === 1) {
        yield (first + changes[0]) * gramWork(bond);
        const [scratch, weights] = [kernel.room('schmidt', 64 * bond ** 2), kernel.room('weights', 8 * bond)];
        entropy += entropyOf(
          kernel.doubles(weights, kernel.call.chainWeights(first + changes[0], bond, scratch, weights)),
        );
      }
      first += order.length;
    }
    return entropy;
  }

  /** What a truncated state lacks may be no fault of its circuit, so it counts as having every string. */
  *findingSupport(): Work<Support<Uint8Array>> {
    const { kernel, bonds, siteOf, dimension } = this;
    if (this.truncatedTo)
      return {
        states: dimension,
        isFull: true,
        draw: (random) => new Uint8Array(siteOf.size).map(() => random.word() >>> 31),
      };
    return yield* findingChainSupport(
      (site) => kernel.doubles(kernel.call.tensorAt(site), 4 * bonds[site] * bonds[site + 1]),
      bonds,
    );
  }

  *findingAmplitude(bits: Uint8Array): Work<Amplitude> {
    const { kernel } = this;
    yield this.siteOf.size * NANOSECONDS.bit;
    const [real, imaginary] = kernel.doubles(kernel.call.amplitude(kernel.put(bits, this.room.bits)), 2);
    return [real, imaginary];
  }

  close(): void {
    // The kernel's memory goes with the object.
  }
}
