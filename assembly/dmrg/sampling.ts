// Exact sampling. After a sweep the tensors are isometries towards its last site, so on the way back each level's
// probability, given the levels before it, follows from one vector on the bond.
import { add, at, doubles, get, getInt, ints, set, setInt } from '../shared/memory';
import { uniform } from '../shared/random';
import { Centre } from './centre';
import { Room } from './network';
import { setCombinations } from '../shared/products';

export class Sampler {
  /** For each sample: its sector of the bond behind, and its amplitudes on that sector's states. */
  private sectors: Room = new Room();
  private vectors: Room = new Room();
  private row: usize;
  private weights: usize;
  private choices: usize;

  constructor(private centre: Centre) {
    this.row = doubles(centre.network.width);
    this.weights = doubles(centre.network.mostLevels);
    this.choices = ints(centre.network.mostLevels);
  }

  private begin(count: i32, logProbabilities: usize): void {
    const capacity = this.centre.network.capacity;
    this.sectors.resize(count);
    this.vectors.resize(count * capacity);
    for (let k = 0; k < count; k++) {
      setInt(this.sectors.address, k, 0);
      set(this.vectors.address, k * capacity, 1);
      set(logProbabilities, k, 0);
    }
  }

  /**
   * Fills levels[sample][site] and each sample's log probability, over the steps `from` … `end` − 1 of the way back. Step 0
   * begins new samples. With `likeliest`, each choice is the likeliest level.
   */
  draw(count: i32, likeliest: bool, levels: usize, logProbabilities: usize, from: i32, end: i32): void {
    const network = this.centre.network;
    const sites = network.sites.length;
    if (from == 0) this.begin(count, logProbabilities);
    network.rightwards = !network.rightwards;
    for (let step = from; step < end; step++) {
      const position = network.rightwards ? step : sites - 1 - step;
      this.centre.visit(position);
      for (let k = 0; k < count; k++)
        setInt(levels, k * sites + position, this.choose(k, likeliest, at(logProbabilities, k)));
    }
    network.rightwards = !network.rightwards;
  }

  private choose(sample: i32, likeliest: bool, logProbability: usize): i32 {
    const centre = this.centre;
    const site = centre.site;
    const sector = getInt(this.sectors.address, sample);
    const vector = at(this.vectors.address, sample * centre.network.capacity);
    const rows = at(site.tensor.address, centre.behind.first(sector) * site.stride);
    setCombinations(this.row, 0, 1, vector, 0, 1, rows, site.stride, centre.behind.count(sector), site.stride);

    let count = 0;
    let total: f64 = 0;
    let chosen = 0;
    for (let s = 0; s < site.kind.levels; s++) {
      const index = centre.blockIndex(sector, s);
      if (index < 0 || !centre.isLive(centre.blocks[index])) continue;
      const block = centre.blocks[index];
      let weight: f64 = 0;
      for (let r = centre.ahead.count(block.target) - 1; r >= 0; r--)
        weight += get(this.row, block.column + r) * get(this.row, block.column + r);
      if (weight == 0) continue;
      set(this.weights, count, weight);
      if (weight > get(this.weights, chosen)) chosen = count;
      setInt(this.choices, count++, index);
      total += weight;
    }
    if (!likeliest) {
      let left = total * uniform();
      for (chosen = 0; chosen + 1 < count && (left -= get(this.weights, chosen)) > 0;) chosen++;
    }
    const block = centre.blocks[getInt(this.choices, chosen)];
    const weight = get(this.weights, chosen);
    const factor = 1 / Math.sqrt(weight);
    for (let r = centre.ahead.count(block.target) - 1; r >= 0; r--)
      set(vector, r, factor * get(this.row, block.column + r));
    setInt(this.sectors.address, sample, block.target);
    add(logProbability, 0, Math.log(weight / total));
    return block.level;
  }
}
