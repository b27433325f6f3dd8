// The steps of one-site DMRG. src/mps/engine.ts drives them, and documents the arguments.
import { add, at, copy, doubles, get, getInt, set, setInt } from '../shared/memory';
import { clear } from '../shared/vectors';
import { Centre } from './centre';
import { Davidson } from './davidson';
import { Network } from './network';
import { Truncation } from './truncation';

export { allocate } from '../shared/memory';

const network = new Network();
let centre!: Centre;
let davidson!: Davidson;
let truncation!: Truncation;
/** The centre's tensor in its two layouts. */
let byL: usize;
let byR: usize;

export function configure(charged: i32, capacity: i32, width: i32, channels: i32): void {
  network.charged = charged;
  network.capacity = capacity;
  network.width = width;
  network.channels = channels;
  network.addBond(1);
}

export function addSite(levels: i32, drop: i32, sectorsAfter: i32, firstTransition: i32, endTransition: i32): void {
  network.addSite(levels, drop, firstTransition, endTransition);
  network.addBond(sectorsAfter);
}

export function setOperator(groups: usize, transitions: usize, entryChannels: usize, entryValues: usize): void {
  network.groups = groups;
  network.transitions = transitions;
  network.entryChannels = entryChannels;
  network.entryValues = entryValues;
  centre = new Centre(network, 9 * network.mostLevels);
  davidson = new Davidson(centre);
  truncation = new Truncation(centre);
  byL = doubles(network.capacity * network.width);
  byR = doubles(network.capacity * network.width);
}

/** Sets a site of the starting state: one state for each of `charges`, with amplitudes[state][level]. */
export function setSite(position: i32, states: i32, charges: usize, amplitudes: usize): void {
  const bond = network.bonds[position + 1];
  bond.states = states;
  memory.copy(bond.charges, charges, states << 2);
  centre.visit(position);
  const site = centre.site;
  for (let r = 0; r < states; r++) {
    for (let s = 0; s < site.levels; s++) {
      const sector = getInt(charges, r) - centre.slope * s - centre.offset;
      if (centre.behind.count(sector) == 0) continue;
      const row = getInt(centre.behind.fused, centre.behind.first(sector) * site.levels + s);
      set(site.tensor, r * network.width + row, get(amplitudes, r * site.levels + s));
    }
  }
}

function positionAt(step: i32): i32 {
  return network.direction > 0 ? step : network.sites.length - 1 - step;
}

/** Rebuilds the environment ahead of one site of the half-sweep that has just ended. */
export function refresh(step: i32): void {
  if (step == 0) {
    const left = network.bonds[0].environment;
    const right = network.bonds[network.sites.length].environment;
    set(left, 0, 1);
    set(right, 1, 1);
  }
  if (step == network.sites.length - 1) return;
  centre.open(positionAt(step));
  centre.growEnvironment();
}

/** Turns round at the end of the chain, where a tensor by r is the same tensor by l for the way back. */
export function turn(): void {
  network.direction = -network.direction;
  copy(byL, network.sites[positionAt(0)].tensor, network.width);
}

export function minimise(step: i32, davidsonSteps: i32): f64 {
  centre.open(positionAt(step));
  centre.toByR(byL, byR);
  return davidson.minimise(byR, davidsonSteps);
}

/** Moves the centre on from the site just minimised, and gives the dimension of the new bond. */
export function advance(step: i32, mostStates: i32, noise: f64): i32 {
  if (step == network.sites.length - 1) {
    copy(centre.site.tensor, byR, network.width);
    truncation.error = truncation.entropy = 0;
    return 1;
  }
  truncation.split(byR, mostStates, noise, network.sites[positionAt(step + 1)].tensor, byL);
  centre.open(positionAt(step));
  centre.growEnvironment();
  return centre.ahead.bond.states;
}

export function truncationError(): f64 {
  return max(0, truncation.error);
}

export function entropy(): f64 {
  return max(0, truncation.entropy);
}

/** amplitudes[r] = Σ behind[(l)] · tensor[(l)][s r], for the visited site. Gives their squared norm. */
function project(behind: usize, s: i32, amplitudes: usize): f64 {
  const ahead = centre.ahead;
  const site = centre.site;
  let weight: f64 = 0;
  clear(amplitudes, ahead.bond.states);
  for (let r = 0; r < ahead.bond.states; r++) {
    const sector = ahead.charge(r) - centre.slope * s - centre.offset;
    const column = at(site.tensor, getInt(ahead.fused, r * site.levels + s));
    for (let k = 0, count = centre.behind.count(sector); k < count; k++) {
      const l = centre.behind.first(sector) + k;
      add(amplitudes, r, get(behind, l) * get(column, l * network.width));
    }
    weight += get(amplitudes, r) * get(amplitudes, r);
  }
  return weight;
}

/** After a half-sweep: walks back along the chain, taking each site's likeliest level given those before. */
export function readOut(levels: usize): void {
  network.direction = -network.direction;
  set(byL, 0, 1);
  for (let step = 0; step < network.sites.length; step++) {
    centre.visit(positionAt(step));
    let likeliest = 0;
    let heaviest: f64 = 0;
    for (let s = 0; s < centre.site.levels; s++) {
      const weight = project(byL, s, byR);
      if (weight <= heaviest) continue;
      likeliest = s;
      heaviest = weight;
    }
    project(byL, likeliest, byR);
    for (let r = 0; r < centre.ahead.bond.states; r++) set(byL, r, get(byR, r) / Math.sqrt(heaviest));
    setInt(levels, positionAt(step), likeliest);
  }
  network.direction = -network.direction;
}
