// The site being updated, seen along the sweep: bond l lies behind it and bond r ahead, so one code serves both ways.
//
//      ┌── l ── x ── r ──┐
//      │        │ s      │
//   behind ─ a ─W─ b ─ ahead
//      │        │ s'     │
//      └── l'       r' ──┘
//
// Blocks are tiny, so a tensor is laid out in long rows, in one of two ways: "by r", x[r][row(s, l)], and "by l",
// x[l][column(s, r)]. Each fused index runs over the pairs that fit the label of its own state, in order of s.
import { at, get, getInt, ints, set, setInt } from '../shared/memory';
import { clear } from '../shared/vectors';
import { Bond, Network, padded, Site } from './network';

/** A label that the bond ahead has, or could be given. The sectors that it has come first, in their own order. */
class Target {
  label: i32 = 0;
  /** The number of pairs (s, l) that lead to it. */
  rows: i32 = 0;
}

/** A sector of the bond behind, with one level. */
export class Block {
  sector: i32 = 0;
  level: i32 = 0;
  target: i32 = 0;
  /** Where it starts in a row of x by r, and by l. The column means nothing unless the bond ahead has the target. */
  row: i32 = 0;
  column: i32 = 0;
}

export class Centre {
  site: Site = new Site();
  behind: Bond = new Bond(1);
  ahead: Bond = new Bond(1);
  targets: Target[] = [];
  targetCount: i32 = 0;
  blocks: Block[] = [];
  blockCount: i32 = 0;
  /** The length of a row of x by r. */
  stride: i32 = 0;

  private blockIndices: usize;
  /** For each label: its target + 1, or 0. */
  private targetOfLabel: usize;
  private columns: usize;

  constructor(public network: Network) {
    this.blockIndices = ints(network.capacity * network.mostLevels);
    this.targetOfLabel = ints(network.mostLabels);
    this.columns = ints(network.capacity);
  }

  private addTarget(label: i32): i32 {
    if (this.targetCount == this.targets.length) this.targets.push(new Target());
    const target = this.targets[this.targetCount++];
    target.label = label;
    target.rows = 0;
    setInt(this.targetOfLabel, label, this.targetCount);
    return this.targetCount - 1;
  }

  /** Lists the blocks of a site. */
  visit(position: i32): void {
    const network = this.network;
    const site = (this.site = network.sites[position]);
    const behind = (this.behind = network.bonds[network.rightwards ? position : position + 1]);
    const ahead = (this.ahead = network.bonds[network.rightwards ? position + 1 : position]);
    const levels = site.kind.levels;
    const links = network.rightwards ? site.kind.rightwards : site.kind.leftwards;
    for (let k = 0; k < this.targetCount; k++) setInt(this.targetOfLabel, this.targets[k].label, 0);
    this.targetCount = this.blockCount = 0;
    for (let k = 0; k < ahead.sectors; k++) this.addTarget(getInt(ahead.labels, k));
    for (let q = 0; q < behind.sectors; q++) setInt(this.columns, q, 0);
    for (let s = 0; s < levels; s++) {
      for (let q = 0; q < behind.sectors; q++) {
        const label = getInt(links, getInt(behind.labels, q) * levels + s);
        setInt(this.blockIndices, q * levels + s, label < 0 ? -1 : this.blockCount);
        if (label < 0) continue;
        const known = getInt(this.targetOfLabel, label) - 1;
        if (this.blockCount == this.blocks.length) this.blocks.push(new Block());
        const block = this.blocks[this.blockCount++];
        block.sector = q;
        block.level = s;
        block.target = known < 0 ? this.addTarget(label) : known;
        block.row = this.targets[block.target].rows;
        block.column = getInt(this.columns, q);
        this.targets[block.target].rows += behind.count(q);
        if (this.isLive(block)) setInt(this.columns, q, block.column + ahead.count(block.target));
      }
    }
    let longest = 1;
    for (let k = 0; k < ahead.sectors; k++) longest = max(longest, this.targets[k].rows);
    this.stride = padded(longest);
  }

  /** The index of a block, or −1 if the labels rule it out. */
  @inline blockIndex(sector: i32, level: i32): i32 {
    return getInt(this.blockIndices, sector * this.site.kind.levels + level);
  }

  /** Whether the bond ahead has the block's target, so that the block is part of the tensor. */
  @inline isLive(block: Block): bool {
    return block.target < this.ahead.sectors;
  }

  /** Where a live block starts in a tensor by r. */
  @inline offset(block: Block): i32 {
    return this.ahead.first(block.target) * this.stride + block.row;
  }

  /** The number of doubles in a tensor by r. */
  @inline get length(): i32 {
    return this.ahead.states * this.stride;
  }

  /** Sets every entry of a tensor by r to `value`, and its padding to `padding`. */
  fill(tensor: usize, value: f64, padding: f64): void {
    for (let k = 0; k < this.ahead.sectors; k++) {
      const rows = this.targets[k].rows;
      for (let r = this.ahead.first(k); r < this.ahead.first(k + 1); r++)
        for (let row = 0; row < this.stride; row++) set(tensor, r * this.stride + row, row < rows ? value : padding);
    }
  }

  /** Rewrites a tensor by l, whose rows are `step` apart, by r. */
  toByR(byL: usize, step: i32, byR: usize): void {
    clear(byR, this.length);
    for (let k = 0; k < this.blockCount; k++) {
      const block = this.blocks[k];
      if (!this.isLive(block)) continue;
      const from = at(byL, this.behind.first(block.sector) * step + block.column);
      const to = at(byR, this.offset(block));
      for (let r = this.ahead.count(block.target) - 1; r >= 0; r--)
        for (let l = this.behind.count(block.sector) - 1; l >= 0; l--)
          set(to, r * this.stride + l, get(from, l * step + r));
    }
  }
}
