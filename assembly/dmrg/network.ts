// The chain of tensors. Every bond state carries a charge, and a site in level s links the charges q and
// q + charged · s − drop of the bonds to its left and right; all other entries are zero and are not stored.
// Qubit chains have charged = 0, and so one sector.
import { doubles, getInt, ints } from '../shared/memory';

export class Bond {
  /** Charges run from 0 to sectors − 1. */
  sectors: i32 = 1;
  states: i32 = 1;
  /** The charge of each state, ascending. */
  charges: usize = 0;
  /** environment[bra][ket][channel] of the part of the chain on the far side from the centre. */
  environment: usize = 0;
}

export class Site {
  levels: i32 = 0;
  drop: i32 = 0;
  /** tensor[state of the bond towards the centre][fused level and state of the other bond] */
  tensor: usize = 0;
  /** The MPO's transitions here: firstTransition … endTransition − 1. */
  firstTransition: i32 = 0;
  endTransition: i32 = 0;
}

export class Network {
  sites: Site[] = [];
  bonds: Bond[] = [];
  charged: i32 = 0;
  /** Room for states on a bond, and the padded length of a fused row. */
  capacity: i32 = 0;
  width: i32 = 0;
  mostLevels: i32 = 0;
  mostSectors: i32 = 0;
  /** +1 while sweeping to the right, −1 to the left. */
  direction: i32 = 1;

  /** Channel 0 is "start" and 1 is "done". Those that shift the charge by δ are groups[δ + 1] … groups[δ + 4] − 1. */
  channels: i32 = 0;
  groups: usize = 0;
  /** Five integers each: bra level, ket level, shift of the left channels, first entry, end entry. */
  transitions: usize = 0;
  /** For each MPO entry: its left and right channel, and its value. */
  entryChannels: usize = 0;
  entryValues: usize = 0;

  addSite(levels: i32, drop: i32, firstTransition: i32, endTransition: i32): void {
    this.sites.push({ levels, drop, firstTransition, endTransition, tensor: doubles(this.capacity * this.width) });
    this.mostLevels = max(this.mostLevels, levels);
  }

  addBond(sectors: i32): void {
    const environment = doubles(this.capacity * this.capacity * this.channels);
    this.bonds.push({ sectors, states: 1, charges: ints(this.capacity), environment });
    this.mostSectors = max(this.mostSectors, sectors);
  }

  firstChannel(shift: i32): i32 {
    return getInt(this.groups, shift + 1);
  }

  channelCount(shift: i32): i32 {
    return getInt(this.groups, shift + 4) - getInt(this.groups, shift + 1);
  }
}
