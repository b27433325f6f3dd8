// The objective's part of the effective Hamiltonian. Its operators are diagonal, so it keeps every label and level,
// and each block of the centre stands alone. There may be hundreds of channels: they are the innermost index, and all
// loops run along them.
import { add, at, doubles, get, set } from '../shared/memory';
import { addScaled, clear, dot, scale } from '../shared/vectors';
import { Centre } from './centre';
import { Bond, DONE, Role, Room, START, Term } from './network';
import { addCombinations, addDots, setCombinations } from '../shared/products';

export class Objective {
  /** The environment behind joined with the site's operator, for each live block: [l'][l][b]. */
  private joined: Room = new Room();
  private joinedAt: i32[] = [];
  /** That applied to a state, for each sector ahead: [row(s, l')][r][b]. */
  private applied: Room = new Room();
  private appliedAt: i32[] = [];
  /** Where each sector's block starts in the environment behind, and in the one ahead. */
  private behindAt: i32[] = [];
  private aheadAt: i32[] = [];

  /** The site's operator, W[a][b](s) = passing[a] δ_ab + [a is the identity] opening[s][b] + [b is the energy] closing[s][a]. */
  private passing: usize;
  private opening: usize;
  private closing: usize;
  private means: usize;

  constructor(private centre: Centre) {
    const network = centre.network;
    this.passing = doubles(network.channels);
    this.opening = doubles(network.mostLevels * network.channels);
    this.closing = doubles(network.mostLevels * network.channels);
    this.means = doubles(network.channels);
  }

  /** Writes out the visited site's operator. Seen from the right, opening and closing change places. */
  readOperator(): void {
    const network = this.centre.network;
    const site = this.centre.site;
    const channels = network.channels;
    const levels = site.kind.levels;
    for (let c = 0; c < channels; c++) set(this.passing, c, 1);
    clear(this.opening, levels * channels);
    clear(this.closing, levels * channels);
    for (let k = site.firstTerm; k < site.endTerm; k++) {
      const term = changetype<Term>(network.terms + k * offsetof<Term>());
      if (term.role == Role.Cut) {
        set(this.passing, term.channel, 0);
        continue;
      }
      const table = at(
        term.role == (network.rightwards ? Role.Opens : Role.Closes) ? this.opening : this.closing,
        term.channel,
      );
      const factor = get(network.factors, k);
      const values = at(network.operators, term.operator);
      for (let s = 0; s < levels; s++) add(table, s * channels, factor * get(values, s));
    }
    if (network.rightwards) return;
    // A term on this site alone opens into DONE, which from the right is the identity.
    for (let s = 0; s < levels; s++) {
      add(this.opening, s * channels + START, get(this.closing, s * channels + DONE));
      set(this.closing, s * channels + DONE, 0);
    }
  }

  /** Fills `starts` with the places of a bond's blocks, and gives their total length. */
  private locate(bond: Bond, starts: i32[]): i32 {
    let length = 0;
    starts.length = bond.sectors;
    for (let k = 0; k < bond.sectors; k++) {
      starts[k] = length;
      length += bond.count(k) * bond.count(k) * this.centre.network.channels;
    }
    return length;
  }

  /** Joins the environment behind with the operator, for the blocks that the centre now lists. */
  join(): void {
    const centre = this.centre;
    const behind = centre.behind;
    const channels = centre.network.channels;
    const energy = centre.network.energyChannel;
    this.locate(behind, this.behindAt);
    this.locate(centre.ahead, this.aheadAt);
    let length = 0;
    this.appliedAt.length = centre.ahead.sectors;
    for (let k = 0; k < centre.ahead.sectors; k++) {
      this.appliedAt[k] = length;
      length += centre.targets[k].rows * centre.ahead.count(k) * channels;
    }
    this.applied.resize(length);
    length = 0;
    this.joinedAt.length = centre.blockCount;
    for (let k = 0; k < centre.blockCount; k++) {
      const size = behind.count(centre.blocks[k].sector);
      this.joinedAt[k] = length;
      if (centre.isLive(centre.blocks[k])) length += size * size * channels;
    }
    this.joined.resize(length);

    for (let k = 0; k < centre.blockCount; k++) {
      const block = centre.blocks[k];
      if (!centre.isLive(block)) continue;
      const size = behind.count(block.sector);
      const from = at(behind.diagonal.address, this.behindAt[block.sector]);
      const to = at(this.joined.address, this.joinedAt[k]);
      const closing = at(this.closing, block.level * channels);
      for (let bra = 0; bra < size; bra++) {
        for (let ket = 0; ket <= bra; ket++) {
          const entry = at(to, (bra * size + ket) * channels);
          const mirror = at(to, (ket * size + bra) * channels);
          const closed = this.pass(at(from, (bra * size + ket) * channels), closing, entry, mirror);
          set(mirror, energy, get(entry, energy) + closed);
          set(entry, energy, get(mirror, energy));
        }
        addScaled(at(to, bra * (size + 1) * channels), 1, at(this.opening, block.level * channels), channels);
      }
    }
  }

  /** Copies the channels that pass the site to two places, and gives closing · from. */
  @inline private pass(from: usize, closing: usize, first: usize, second: usize): f64 {
    const passing = this.passing;
    let total = f64x2.splat(0);
    for (let c: usize = 0, end = (<usize>this.centre.network.channels) << 3; c < end; c += 16) {
      const value = v128.load(from + c);
      const passed = f64x2.mul(value, v128.load(passing + c));
      total = f64x2.add(total, f64x2.mul(value, v128.load(closing + c)));
      v128.store(first + c, passed);
      v128.store(second + c, passed);
    }
    return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
  }

  /** applied[s l'][r][b] = Σ joined_s[l'][(l)][b] · x[r][s (l)] */
  private enlarge(state: usize): void {
    const centre = this.centre;
    const channels = centre.network.channels;
    for (let k = 0; k < centre.blockCount; k++) {
      const block = centre.blocks[k];
      if (!centre.isLive(block)) continue;
      const size = centre.behind.count(block.sector);
      const count = centre.ahead.count(block.target);
      const x = at(state, centre.offset(block));
      let out = at(this.applied.address, this.appliedAt[block.target] + block.row * count * channels);
      let rows = at(this.joined.address, this.joinedAt[k]);
      for (let bra = 0; bra < size; bra++, out = at(out, count * channels), rows = at(rows, size * channels))
        setCombinations(out, channels, count, x, centre.stride, 1, rows, channels, size, channels);
    }
  }

  /** out[r'][s l'] += Σ ahead[r'][(r)][(b)] · applied[s l'][(r)][(b)] */
  apply(state: usize, out: usize): void {
    const centre = this.centre;
    const ahead = centre.ahead;
    this.enlarge(state);
    for (let k = 0; k < ahead.sectors; k++) {
      const length = ahead.count(k) * centre.network.channels;
      // prettier-ignore
      addDots(at(out, ahead.first(k) * centre.stride), centre.stride,
        at(ahead.diagonal.address, this.aheadAt[k]), length, ahead.count(k),
        at(this.applied.address, this.appliedAt[k]), length, centre.targets[k].rows, length);
    }
  }

  /** Adds this part's diagonal to `out`, by r. */
  addDiagonal(out: usize): void {
    const centre = this.centre;
    const channels = centre.network.channels;
    for (let k = 0; k < centre.blockCount; k++) {
      const block = centre.blocks[k];
      if (!centre.isLive(block)) continue;
      const size = centre.behind.count(block.sector);
      const count = centre.ahead.count(block.target);
      const entries = at(out, centre.offset(block));
      // prettier-ignore
      addDots(entries, centre.stride,
        at(centre.ahead.diagonal.address, this.aheadAt[block.target]), (count + 1) * channels, count,
        at(this.joined.address, this.joinedAt[k]), (size + 1) * channels, size, channels);
    }
  }

  /** ahead[r'][r][b] = Σ A[r'][(s l')] · applied[(s l')][r][b], for the site's own tensor A. */
  growEnvironment(): void {
    const centre = this.centre;
    const ahead = centre.ahead;
    const tensor = centre.site.tensor.address;
    this.enlarge(tensor);
    ahead.diagonal.resize(this.locate(ahead, this.aheadAt));
    for (let k = 0; k < ahead.sectors; k++) {
      const length = ahead.count(k) * centre.network.channels;
      // prettier-ignore
      setCombinations(at(ahead.diagonal.address, this.aheadAt[k]), length, ahead.count(k),
        at(tensor, ahead.first(k) * centre.stride), centre.stride, 1,
        at(this.applied.address, this.appliedAt[k]), length, centre.targets[k].rows, length);
    }
  }

  /** The energy channel of an entry of the environment ahead, to which the sparse part adds its finished terms. */
  @inline energyAhead(sector: i32, bra: i32, ket: i32): usize {
    const network = this.centre.network;
    const entry = (bra * this.centre.ahead.count(sector) + ket) * network.channels + network.energyChannel;
    return at(this.centre.ahead.diagonal.address, this.aheadAt[sector] + entry);
  }

  /**
   * Makes the vectors of the subspace expansion: each open channel applied to the state, less its mean times the state.
   * Their norms² add up to `weight`, so the channels that fluctuate most count most, however many there are.
   */
  expand(state: usize, weight: f64, traces: usize): void {
    const centre = this.centre;
    const ahead = centre.ahead;
    const channels = centre.network.channels;
    const means = this.means;
    this.enlarge(state);
    clear(means, channels);
    for (let k = 0; k < ahead.sectors; k++) {
      const count = ahead.count(k);
      for (let r = 0; r < count; r++) {
        const amplitudes = at(state, (ahead.first(k) + r) * centre.stride);
        const vectors = at(this.applied.address, this.appliedAt[k] + r * channels);
        addCombinations(means, 0, 1, amplitudes, 0, 1, vectors, count * channels, centre.targets[k].rows, channels);
      }
    }
    let entry = this.applied.address;
    for (let k = 0; k < ahead.sectors; k++) {
      for (let row = 0; row < centre.targets[k].rows; row++) {
        for (let r = ahead.first(k); r < ahead.first(k + 1); r++, entry = at(entry, channels)) {
          addScaled(entry, -get(state, r * centre.stride + row), means, channels);
          set(entry, START, 0);
          set(entry, DONE, 0);
        }
      }
    }
    const length = <i32>((entry - this.applied.address) >> 3);
    const variance = dot(this.applied.address, this.applied.address, length);
    // Where nothing fluctuates, what is left is rounding.
    scale(this.applied.address, variance < 1e-20 ? 0 : Math.sqrt(weight / variance), length);
    for (let k = 0; k < ahead.sectors; k++) {
      const vectors = at(this.applied.address, this.appliedAt[k]);
      add(traces, k, dot(vectors, vectors, centre.targets[k].rows * ahead.count(k) * channels));
    }
  }

  /** Adds the outer products of those vectors to the lower triangle of one sector's density matrix. */
  addExpansion(sector: i32, density: usize, step: i32): void {
    const rows = this.centre.targets[sector].rows;
    const length = this.centre.ahead.count(sector) * this.centre.network.channels;
    const vectors = at(this.applied.address, this.appliedAt[sector]);
    addDots(density, step, vectors, length, rows, vectors, length, rows, length, true);
  }
}
