// The chain of tensors. Every bond state carries a label, the running totals of the conserved charges. A site in level s links a
// label on its left to at most one on its right, so all other entries of its tensor are zero and are not stored.
import { doubles, getInt, ints } from '../shared/memory';

/** Channels of the MPO: nothing has been placed yet, and a whole term has been placed. */
export const START = 0;
export const DONE = 1;

/** The sparse part's own channels follow these two. */
export const FIRST_MOVING = 2;

export function padded(count: i32): i32 {
  return (count + 3) & ~3;
}

const SIZE_CLASSES = 64;
const freeRooms = new StaticArray<usize>(SIZE_CLASSES);

/** Sizes rise by a half and by a third in turn. */
function doublesInClass(sizeClass: i32): i32 {
  return (8 + 4 * (sizeClass & 1)) << (sizeClass >> 1);
}

/** Memory whose size changes from sweep to sweep. What it gives up is kept for another room of that size. */
export class Room {
  address: usize = 0;
  private sizeClass: i32 = -1;

  /** The old content is lost. */
  resize(count: i32): void {
    let wanted = 0;
    while (doublesInClass(wanted) < count) wanted++;
    if (wanted == this.sizeClass) return;
    if (this.sizeClass >= 0) {
      store<usize>(this.address, freeRooms[this.sizeClass]);
      freeRooms[this.sizeClass] = this.address;
    }
    this.sizeClass = wanted;
    this.address = freeRooms[wanted];
    if (this.address == 0) this.address = doubles(doublesInClass(wanted));
    else freeRooms[wanted] = load<usize>(this.address);
  }
}

/** A bond's states, grouped into sectors of one label each, and the environment on its far side from the centre. */
export class Bond {
  sectors: i32 = 1;
  labels: usize;
  /** Sector k has the states starts[k] … starts[k + 1] − 1. */
  starts: usize;
  /** The objective's channels keep the labels, so each sector has its own block [bra][ket][channel]. */
  diagonal: Room = new Room();
  /** The sparse part's channels link any two sectors: [channel][ket][bra]. */
  moving: Room = new Room();

  constructor(capacity: i32) {
    this.labels = ints(capacity);
    this.starts = ints(capacity + 1);
    store<i32>(this.starts, 1, 4);
  }

  @inline get states(): i32 {
    return getInt(this.starts, this.sectors);
  }

  @inline first(sector: i32): i32 {
    return getInt(this.starts, sector);
  }

  @inline count(sector: i32): i32 {
    return getInt(this.starts, sector + 1) - getInt(this.starts, sector);
  }
}

/** The sizes and the objective's MPO, from src/tensor/dmrg-engine.ts. `Network` says what each one is. */
@unmanaged
export class Setting {
  capacity: i32;
  width: i32;
  mostLevels: i32;
  mostLabels: i32;
  channels: i32;
  movingChannels: i32;
  isDriver: i32;
  hasObjective: i32;
  terms: usize;
  factors: usize;
  operators: usize;
}

/** What sites that are alike share. src/tensor/dmrg-engine.ts fills it. */
@unmanaged
export class SiteKind {
  levels: i32 = 0;
  /** [label · levels + s]: the label on the site's right given that on its left, and the reverse; −1 for none. */
  rightwards: usize = 0;
  leftwards: usize = 0;
  /** The sparse part's entries with ket level s are entryStarts[s] … entryStarts[s + 1] − 1. */
  entryStarts: usize = 0;
  entries: usize = 0;
}

/** One entry W[left][right][bra][ket] of the sparse MPO. If `driven`, its value is multiplied by −strength. */
@unmanaged
export class SparseEntry {
  value: f64;
  left: i32;
  right: i32;
  bra: i32;
  driven: i32;
}

/** How a term of the objective's MPO acts on its channel. */
export const enum Role {
  /** Places an operator, from START into the channel. */
  Opens,
  /** Places an operator, from the channel into DONE. */
  Closes,
  /** The channel does not pass through the site. */
  Cut,
}

@unmanaged
export class Term {
  role: Role;
  channel: i32;
  /** Where the operator's diagonal starts among the network's `operators`. */
  operator: i32;
}

export class Site {
  kind: SiteKind = new SiteKind();
  /** Its terms are firstTerm … endTerm − 1. */
  firstTerm: i32 = 0;
  endTerm: i32 = 0;
  /** tensor[state of the bond towards the centre][level and state of the other bond], in rows of `stride`. */
  tensor: Room = new Room();
  stride: i32 = 0;
}

export class Network {
  sites: Site[] = [];
  bonds: Bond[] = [];
  /** The most states on a bond, and the most rows that fuse a level with a state and lead to one label. */
  capacity: i32 = 0;
  width: i32 = 0;
  mostLevels: i32 = 0;
  mostLabels: i32 = 0;
  /** The objective's channels, padded, and the sparse part's own. */
  channels: i32 = 0;
  movingChannels: i32 = 0;
  /** Whether the sparse part is only a driver. That is weak when it matters, so the preconditioner leaves it out. */
  isDriver: bool = false;
  /** Without an objective, the sparse part carries the energy too, in one more channel after its own. */
  hasObjective: bool = true;
  terms: usize = 0;
  factors: usize = 0;
  operators: usize = 0;
  driverStrength: f64 = 0;
  rightwards: bool = true;

  /** The matrices in a bond's `moving`. */
  @inline get carriedChannels(): i32 {
    return this.hasObjective ? this.movingChannels : this.movingChannels + 1;
  }

  /** The channel that holds the identity in an environment behind the centre. The other of the two holds its energy. */
  @inline get identityChannel(): i32 {
    return this.rightwards ? START : DONE;
  }

  @inline get energyChannel(): i32 {
    return this.rightwards ? DONE : START;
  }
}
