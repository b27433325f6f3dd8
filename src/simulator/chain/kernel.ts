import { RecordLayout, type Kernel, type Pointer } from '../../core/kernel.js';
import { grouped } from '../../core/wording.js';
import { MOST_CHAIN_BYTES } from '../defaults.js';
import { CannotSimulate } from '../engine.js';
import type { Factor, Link } from './links.js';

/** assembly/circuit describes these. `first` and `end` bound a slice of the sites, or of a gate's bonds. */
export interface Exports {
  seed(high: number, low: number): void;
  openChain(sites: number, factors: number): void;
  setSite(site: number, left: number, right: number): void;
  setFactor(index: number, site: number, rank: number, table: Pointer, angle: number, frequency: number): void;
  setAngles(angles: Pointer): void;
  openExact(mostBranches: number, mostRank: number): void;
  setBranching(site: number, firstFactor: number, endFactor: number, passing: Pointer, passingCount: number): void;
  setStride(factor: number, stride: number): void;
  buildExact(first: number, end: number): void;
  openTruncated(bond: number, mostRank: number, gramEntries: number): void;
  resetTruncated(): void;
  applyFactor(factor: number): void;
  beginSweep(firstSite: number, lastSite: number, rank: number, factor: number, factors: number): void;
  widenGrams(first: number, end: number): void;
  cutSites(first: number, end: number): void;
  endSweep(): void;
  kept: WebAssembly.Global;
  openEnergy(complex: number, channels: number, mostBond: number): void;
  setCost(cost: Pointer): void;
  contract(penalty: number, biases: Pointer, field: number, first: number, end: number): void;
  energy(): number;
  addGradient(penalty: number, biases: Pointer, field: number, byAngle: Pointer, first: number, end: number): void;
  openMeasurement(mostBond: number): void;
  updateGrams(first: number, end: number): void;
  writeMeans(means: Pointer, first: number, end: number): void;
  sample(shots: number, bits: Pointer): void;
  amplitude(bits: Pointer): Pointer;
  tensorAt(site: number): Pointer;
  expectStrings(strings: Pointer, first: number, end: number): void;
  weighStrings(strings: Pointer, first: number, end: number): void;
  addStringsGradient(strings: Pointer, byAngle: Pointer, first: number, end: number): void;
  setAnchor(mostBond: number): void;
  addFidelityGradient(byAngle: Pointer): void;
  chainWeights(cut: number, mostBond: number, scratch: Pointer, weights: Pointer): number;
  matrixWeights(amplitudes: Pointer, rows: number, columns: number, scratch: Pointer, weights: Pointer): number;
  eigenvectors(matrix: Pointer, size: number, floor: number, rows: Pointer, values: Pointer): number;
}

export const COST = new RecordLayout('circuit/energy.ts', 'Cost', {
  siteStarts: 'usize',
  terms: 'usize',
  operators: 'usize',
  fixed: 'usize',
  ramped: 'usize',
});

/** A chain whose sites are in the kernel, and whose gates are yet to be. */
export interface OpenChain {
  kernel: Kernel<Exports>;
  siteOf: Map<number, number>;
  /** The bond dimension before each site and after the last, and the largest of them. */
  bonds: number[];
  bond: number;
  /** Makes the kernel's factor number `index`. */
  setFactor(index: number, link: Link, factor: Factor): void;
}

/** Why a chain cannot have an array of this size, if it cannot. */
export function tooManyBytes(bytes: number, bond: number): string | undefined {
  if (bytes <= MOST_CHAIN_BYTES) return undefined;
  const [needed, most] = [bytes, MOST_CHAIN_BYTES].map((size) => grouped(Math.ceil(size / 2 ** 20)));
  return `at bond dimension ${bond} the matrix product state would take ${needed} MiB or more, over the limit of ${most}`;
}

export function checkMemory(bytes: number, bond: number): void {
  const cause = tooManyBytes(bytes, bond);
  if (cause) throw new CannotSimulate({ cause, fix: 'Use a shallower circuit or a smaller bondDimension' });
}
