// The site being updated, seen along the sweep: bond l lies behind it and bond r ahead, so one code serves both ways.
//
//      ┌── l ── x ── r ──┐
//      │        │ s      │
//   behind ─ a ─W─ b ─ ahead
//      │        │ s'     │
//      └── l'       r' ──┘
//
// Blocks are tiny, so a tensor is laid out in long rows, in one of two ways:
// "by l", x[l][column(s, r)], and "by r", x[r][row(l, s)], where each fused index runs over one sector.
import { add, at, doubles, get, getInt, ints, set, setInt } from '../shared/memory';
import { clear, dot } from '../shared/vectors';
import { addCombinations } from './algebra';
import { Bond, Network, Site } from './network';

/** One bond's sectors, and where its states stand when fused with the site's level. */
class Side {
  bond: Bond = new Bond();
  start: usize;
  size: usize;
  /** fused[state · levels + s], or −1 if that leads to no sector of the other bond. */
  fused: usize;
  /** The number of fused indices that lead to each sector of the other bond. */
  width: usize;

  constructor(network: Network) {
    this.start = ints(network.mostSectors);
    this.size = ints(network.mostSectors);
    this.width = ints(network.mostSectors);
    this.fused = ints(network.capacity * network.mostLevels);
  }

  /** The other bond's charge is this one's + slope · s + offset. Fused indices are ordered by s, then by state. */
  index(bond: Bond, other: Bond, levels: i32, slope: i32, offset: i32): void {
    this.bond = bond;
    memory.fill(this.size, 0, bond.sectors << 2);
    memory.fill(this.width, 0, other.sectors << 2);
    for (let state = bond.states - 1; state >= 0; state--) {
      const charge = getInt(bond.charges, state);
      setInt(this.start, charge, state);
      setInt(this.size, charge, getInt(this.size, charge) + 1);
    }
    for (let s = 0; s < levels; s++) {
      for (let state = 0; state < bond.states; state++) {
        const sector = getInt(bond.charges, state) + slope * s + offset;
        const position = <u32>sector < <u32>other.sectors ? getInt(this.width, sector) : -1;
        setInt(this.fused, state * levels + s, position);
        if (position >= 0) setInt(this.width, sector, position + 1);
      }
    }
  }

  charge(state: i32): i32 {
    return getInt(this.bond.charges, state);
  }

  first(sector: i32): i32 {
    return getInt(this.start, sector);
  }

  count(sector: i32): i32 {
    return <u32>sector < <u32>this.bond.sectors ? getInt(this.size, sector) : 0;
  }
}

export class Centre {
  site: Site = new Site();
  behind: Side;
  ahead: Side;
  /** The charge ahead is the charge behind + slope · s + offset. */
  slope: i32 = 0;
  offset: i32 = 0;
  /** The environment behind and the site's operator, applied to a state: enlarged[r][b][row(l', s')]. */
  enlarged: usize;

  /** The environment behind, applied to a state: half[l'][a][column(s, r)]. */
  private half: usize;
  private byL: usize;
  /** Pairs of byte offsets: from "by r" to "by l" for each entry of the state, then from half to enlarged. */
  private moves: usize;
  private stateMoves: i32 = 0;
  /** Where the moves of each of the site's transitions end. */
  private moveEnds: usize;

  constructor(
    public network: Network,
    mostTransitions: i32,
  ) {
    const capacity = network.capacity;
    this.behind = new Side(network);
    this.ahead = new Side(network);
    this.half = doubles(capacity * network.channels * network.width);
    this.enlarged = doubles(capacity * network.channels * network.width);
    this.byL = doubles(capacity * network.width);
    // For each of 3 changes of level and 3 shifts, at most one move for each entry of a state.
    this.moves = ints(2 * 10 * capacity * network.width);
    this.moveEnds = ints(mostTransitions);
  }

  /** Indexes the two bonds of a site. */
  visit(position: i32): void {
    const network = this.network;
    const direction = network.direction;
    const site = network.sites[position];
    const behind = network.bonds[direction > 0 ? position : position + 1];
    const ahead = network.bonds[direction > 0 ? position + 1 : position];
    this.site = site;
    this.slope = direction * network.charged;
    this.offset = -direction * site.drop;
    this.behind.index(behind, ahead, site.levels, this.slope, this.offset);
    this.ahead.index(ahead, behind, site.levels, -this.slope, -this.offset);
  }

  /** Visits a site, and lists where its operator takes each entry. */
  open(position: i32): void {
    this.visit(position);
    const network = this.network;
    const site = this.site;
    let end = 0;
    for (let s = 0; s < site.levels; s++) end = this.listMoves(end, s, s, 0, network.width);
    this.stateMoves = end;
    for (let t = site.firstTransition; t < site.endTransition; t++) {
      const bra = getInt(network.transitions, 5 * t);
      const ket = getInt(network.transitions, 5 * t + 1);
      const leftShift = getInt(network.transitions, 5 * t + 2);
      const shift = network.direction > 0 ? leftShift : leftShift + network.charged * (bra - ket);
      end = this.listMoves(end, bra, ket, shift, network.channels * network.width);
      setInt(this.moveEnds, t - site.firstTransition, end);
    }
  }

  private listMoves(end: i32, bra: i32, ket: i32, shift: i32, step: i32): i32 {
    const behind = this.behind;
    const ahead = this.ahead;
    const levels = this.site.levels;
    for (let r = 0; r < ahead.bond.states; r++) {
      const sector = ahead.charge(r) - this.slope * ket - this.offset;
      const count = behind.count(sector + shift);
      if (count == 0 || behind.count(sector) == 0) continue;
      const column = getInt(ahead.fused, r * levels + ket);
      for (let l = behind.first(sector + shift), last = l + count; l < last; l++) {
        const row = getInt(behind.fused, l * levels + bra);
        if (row < 0) break;
        setInt(this.moves, 2 * end, (l * step + column) << 3);
        setInt(this.moves, 2 * end++ + 1, (r * step + row) << 3);
      }
    }
    return end;
  }

  /** The number of doubles in a state laid out by r. */
  get length(): i32 {
    return this.ahead.bond.states * this.network.width;
  }

  /** The length of the rows, by r, in a sector of the bond ahead. */
  rowWidth(sector: i32): i32 {
    return <u32>sector < <u32>this.ahead.bond.sectors ? getInt(this.behind.width, sector) : 0;
  }

  toByR(byL: usize, byR: usize): void {
    clear(byR, this.length);
    for (let m = this.moves, end = at(m, this.stateMoves); m < end; m += 8) {
      store<f64>(byR + load<u32>(m, 4), load<f64>(byL + load<u32>(m)));
    }
  }

  /** enlarged[r][b][l' s'] = Σ behind[l'][(l)][(a)] · W[(a)][b][s'][(s)] · x[r][(l) (s)] */
  enlarge(state: usize): void {
    const network = this.network;
    const behind = this.behind;
    const width = network.width;
    const channels = network.channels;
    const half = this.half;
    const enlarged = this.enlarged;
    const byL = this.byL;
    for (let m = this.moves, end = at(m, this.stateMoves); m < end; m += 8) {
      store<f64>(byL + load<u32>(m), load<f64>(state + load<u32>(m, 4)));
    }

    clear(half, behind.bond.states * channels * width);
    for (let bra = 0; bra < behind.bond.states; bra++) {
      for (let shift = -network.charged; shift <= network.charged; shift++) {
        const sector = behind.charge(bra) - shift;
        const kets = behind.count(sector);
        if (kets == 0) continue;
        const ket = behind.first(sector);
        const a = network.firstChannel(shift);
        const factors = at(behind.bond.environment, (bra * network.capacity + ket) * channels + a);
        const columns = getInt(this.ahead.width, sector);
        // prettier-ignore
        addCombinations(at(half, (bra * channels + a) * width), width, network.channelCount(shift),
          factors, 1, channels, at(byL, ket * width), width, kets, columns);
      }
    }

    clear(enlarged, this.length * channels);
    const side = network.direction > 0 ? 0 : 1;
    const site = this.site;
    let first = at(this.moves, this.stateMoves);
    for (let t = site.firstTransition; t < site.endTransition; t++) {
      const end = at(this.moves, getInt(this.moveEnds, t - site.firstTransition));
      if (first == end) continue;
      for (
        let e = getInt(network.transitions, 5 * t + 3), last = getInt(network.transitions, 5 * t + 4);
        e < last;
        e++
      ) {
        const from = at(half, getInt(network.entryChannels, 2 * e + side) * width);
        const to = at(enlarged, getInt(network.entryChannels, 2 * e + 1 - side) * width);
        const value = get(network.entryValues, e);
        for (let m = first; m < end; m += 8) {
          const target = to + load<u32>(m, 4);
          store<f64>(target, load<f64>(target) + value * load<f64>(from + load<u32>(m)));
        }
      }
      first = end;
    }
  }

  /** out[r'][l' s'] = Σ ahead[r'][(r)][(b)] · enlarged[(r)][(b)][l' s']: the effective Hamiltonian on a state. */
  apply(state: usize, out: usize): void {
    const network = this.network;
    const ahead = this.ahead;
    const width = network.width;
    const channels = network.channels;
    this.enlarge(state);
    clear(out, this.length);
    for (let ket = 0; ket < ahead.bond.states; ket++) {
      for (let shift = -network.charged; shift <= network.charged; shift++) {
        const sector = ahead.charge(ket) + shift;
        const bras = ahead.count(sector);
        if (bras == 0) continue;
        const bra = ahead.first(sector);
        const b = network.firstChannel(shift);
        const factors = at(ahead.bond.environment, (bra * network.capacity + ket) * channels + b);
        // prettier-ignore
        addCombinations(at(out, bra * width), width, bras, factors, network.capacity * channels, 1,
          at(this.enlarged, (ket * channels + b) * width), width, network.channelCount(shift), this.rowWidth(sector));
      }
    }
  }

  /** The diagonal of the effective Hamiltonian, by r; Infinity in the padding. */
  diagonal(out: usize): void {
    const network = this.network;
    const behind = this.behind;
    const ahead = this.ahead;
    const site = this.site;
    const side = network.direction > 0 ? 0 : 1;
    const step = (network.capacity + 1) * network.channels;
    for (let i = 0, length = this.length; i < length; i++) set(out, i, Infinity);
    for (let m = this.moves, end = at(m, this.stateMoves); m < end; m += 8) store<f64>(out + load<u32>(m, 4), 0);
    for (let t = site.firstTransition; t < site.endTransition; t++) {
      const s = getInt(network.transitions, 5 * t);
      if (s != getInt(network.transitions, 5 * t + 1) || getInt(network.transitions, 5 * t + 2) != 0) continue;
      const firstEntry = getInt(network.transitions, 5 * t + 3);
      const endEntry = getInt(network.transitions, 5 * t + 4);
      for (let r = 0; r < ahead.bond.states; r++) {
        const sector = ahead.charge(r) - this.slope * s - this.offset;
        const right = at(ahead.bond.environment, r * step);
        for (let k = 0, count = behind.count(sector); k < count; k++) {
          const l = behind.first(sector) + k;
          const left = at(behind.bond.environment, l * step);
          let total: f64 = 0;
          for (let e = firstEntry; e < endEntry; e++) {
            const a = getInt(network.entryChannels, 2 * e + side);
            const b = getInt(network.entryChannels, 2 * e + 1 - side);
            total += get(left, a) * get(network.entryValues, e) * get(right, b);
          }
          add(out, r * network.width + getInt(behind.fused, l * site.levels + s), total);
        }
      }
    }
  }

  /** ahead[r'][r][b] = Σ A[r'][(l' s')] · enlarged[r][b][(l' s')], for the site's own tensor A. */
  growEnvironment(): void {
    const network = this.network;
    const ahead = this.ahead;
    const width = network.width;
    const channels = network.channels;
    this.enlarge(this.site.tensor);
    for (let ket = 0; ket < ahead.bond.states; ket++) {
      for (let shift = -network.charged; shift <= network.charged; shift++) {
        const sector = ahead.charge(ket) + shift;
        const length = this.rowWidth(sector);
        const first = network.firstChannel(shift);
        const end = first + network.channelCount(shift);
        for (let k = 0, count = ahead.count(sector); k < count; k++) {
          const bra = ahead.first(sector) + k;
          const row = at(this.site.tensor, bra * width);
          const out = at(ahead.bond.environment, (bra * network.capacity + ket) * channels);
          for (let b = first; b < end; b++) {
            set(out, b, dot(row, at(this.enlarged, (ket * channels + b) * width), length));
          }
        }
      }
    }
  }
}
