// The steps of one-site DMRG. src/tensor/dmrg-engine.ts drives them, and documents the arguments.
import { at, copy, doubles, get, getInt, set, setInt } from '../shared/memory';
import { clear } from '../shared/vectors';
import { Centre } from './centre';
import { Davidson } from './davidson';
import { Hamiltonian } from './hamiltonian';
import { Bond, DONE, Network, padded, Setting, Site, SiteKind, START } from './network';
import { Sampler } from './sampling';
import { Truncation } from './truncation';

export { allocate } from '../shared/memory';
export { setCombinations } from '../shared/products';
export { seed } from '../shared/random';
export { eigenvectors } from './eigenvectors';

const network = new Network();
let centre!: Centre;
let hamiltonian!: Hamiltonian;
let davidson!: Davidson;
let truncation!: Truncation;
let sampler!: Sampler;
/** The centre's tensor in its two layouts. */
let byL: usize;
let byR: usize;

export function configure(setting: Setting): void {
  const capacity = setting.capacity;
  network.capacity = capacity;
  network.width = padded(setting.width);
  network.mostLevels = setting.mostLevels;
  network.mostLabels = setting.mostLabels;
  network.channels = padded(setting.channels);
  network.movingChannels = setting.movingChannels;
  network.isDriver = setting.isDriver != 0;
  network.hasObjective = setting.hasObjective != 0;
  network.terms = setting.terms;
  network.factors = setting.factors;
  network.operators = setting.operators;
  network.bonds.push(new Bond(capacity));
  centre = new Centre(network);
  hamiltonian = new Hamiltonian(centre);
  davidson = new Davidson(hamiltonian);
  truncation = new Truncation(hamiltonian);
  sampler = new Sampler(centre);
  byL = doubles(capacity * network.width);
  byR = doubles(capacity * network.width);
}

/**
 * Adds a site of a left-canonical state. `labels` has the label of each state on its right, with equal ones together.
 * Its amplitudes are [state on the right][level][k], for the k-th of up to `span` states of the sector on the left.
 */
export function addSite(
  kind: SiteKind,
  firstTerm: i32,
  endTerm: i32,
  states: i32,
  labels: usize,
  amplitudes: usize,
  span: i32,
): void {
  const site = new Site();
  site.kind = kind;
  site.firstTerm = firstTerm;
  site.endTerm = endTerm;
  const bond = new Bond(network.capacity);
  bond.sectors = 0;
  for (let r = 0; r < states; r++) {
    if (r == 0 || getInt(labels, r) != getInt(labels, r - 1)) setInt(bond.labels, bond.sectors++, getInt(labels, r));
    setInt(bond.starts, bond.sectors, r + 1);
  }
  network.bonds.push(bond);
  centre.visit(network.sites.push(site) - 1);
  site.stride = centre.stride;
  site.tensor.resize(centre.length);
  clear(site.tensor.address, centre.length);
  for (let k = 0; k < centre.blockCount; k++) {
    const block = centre.blocks[k];
    if (!centre.isLive(block)) continue;
    for (let r = bond.first(block.target); r < bond.first(block.target + 1); r++) {
      const from = at(amplitudes, (r * kind.levels + block.level) * span);
      copy(at(site.tensor.address, r * site.stride + block.row), from, centre.behind.count(block.sector));
    }
  }
}

/** The number of states on the bond to the left of a site. */
export function statesBefore(position: i32): i32 {
  return network.bonds[position].states;
}

/** Between sweeps: writes a site's tensor into zeroed memory, as [state on the left][level][state on the right]. */
export function readSite(position: i32, out: usize): void {
  centre.visit(position);
  const site = centre.site;
  const rights = network.bonds[position + 1].states;
  const leftStep = site.kind.levels * rights;
  const behindStep = network.rightwards ? leftStep : 1;
  const aheadStep = network.rightwards ? 1 : leftStep;
  for (let k = 0; k < centre.blockCount; k++) {
    const block = centre.blocks[k];
    if (!centre.isLive(block)) continue;
    const to = at(out, block.level * rights + centre.behind.first(block.sector) * behindStep);
    for (let r = centre.ahead.first(block.target); r < centre.ahead.first(block.target + 1); r++)
      for (let l = 0; l < centre.behind.count(block.sector); l++)
        set(to, l * behindStep + r * aheadStep, get(site.tensor.address, r * site.stride + block.row + l));
  }
}

function positionAt(step: i32): i32 {
  return network.rightwards ? step : network.sites.length - 1 - step;
}

/** Beyond an end of the chain there is nothing: the identity in one channel, and zero in the others. */
function closeEnd(bond: Bond, identityChannel: i32): void {
  bond.diagonal.resize(network.channels);
  bond.moving.resize(network.carriedChannels);
  clear(bond.diagonal.address, network.channels);
  clear(bond.moving.address, network.carriedChannels);
  set(bond.diagonal.address, identityChannel, 1);
}

/** Comes before each sweep, and before any rebuilding for it. */
export function setDriver(strength: f64): void {
  network.driverStrength = strength;
  closeEnd(network.bonds[0], START);
  closeEnd(network.bonds[network.sites.length], DONE);
}

/** Rebuilds the environment that the last sweep left behind it at this step. */
export function rebuild(step: i32): void {
  hamiltonian.open(positionAt(step));
  hamiltonian.growEnvironment();
}

/** Turns round at the end of the chain, where a tensor by r is the same tensor by l for the way back. */
export function turn(): void {
  network.rightwards = !network.rightwards;
  const site = network.sites[positionAt(0)];
  copy(byL, site.tensor.address, site.stride);
}

export function minimise(step: i32, davidsonSteps: i32, leastGain: f64): f64 {
  hamiltonian.open(positionAt(step));
  centre.toByR(byL, centre.site.stride, byR);
  return davidson.minimise(byR, davidsonSteps, leastGain);
}

/** Moves the centre on from the site just minimised, and gives the dimension of the new bond. */
export function advance(step: i32, mostStates: i32, cutoff: f64, sparseWeight: f64, objectiveWeight: f64): i32 {
  if (step == network.sites.length - 1) {
    centre.site.stride = centre.stride;
    centre.site.tensor.resize(centre.stride);
    copy(centre.site.tensor.address, byR, centre.stride);
    truncation.error = truncation.entropy = 0;
    return 1;
  }
  truncation.choose(byR, mostStates, cutoff, sparseWeight, network.hasObjective ? objectiveWeight : 0);
  truncation.commit(byR, network.sites[positionAt(step + 1)], byL);
  hamiltonian.reopen(positionAt(step));
  hamiltonian.growEnvironment();
  return centre.ahead.states;
}

export function truncationError(): f64 {
  return max(0, truncation.error);
}

export function entropy(): f64 {
  return max(0, truncation.entropy);
}

export function sample(count: i32, likeliest: bool, levels: usize, logProbabilities: usize, from: i32, end: i32): void {
  sampler.draw(count, likeliest, levels, logProbabilities, from, end);
}
