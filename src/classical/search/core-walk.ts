// Where risk outweighs return, a good portfolio is a near-perfect hedge among the few assets that the fractional optimum
// nearly holds: its core. The cost is (u − x)ᵀQ(u − x) plus each holding's reduced cost, with x that optimum. A walk must
// be hot in the first part in order to move at all, so it counts the second part several times over.
import { largestMagnitude, range, smallest, sum } from '../../core/arrays.js';
import { Kernel, RecordLayout, type Pointer } from '../../core/kernel.js';
import type { Random } from '../../core/random.js';
import { isGross } from '../../model/limits/gross.js';
import { isNet } from '../../model/limits/net.js';
import { levelCount } from '../../model/trajectory.js';
import type { Fractional, PeriodCost, PeriodShape } from '../exact/period-tree.js';
import { CORES } from './defaults.js';

/** The kernel assembly/swaps. */
interface Exports {
  configure(core: Pointer, mostSlots: number, mostKept: number): void;
  seed(high: number, low: number): void;
  /** Gives the number of portfolios kept. */
  walk(steps: number, gainTenure: number, lossTenure: number): number;
}

export interface CoreWalk {
  /** How many slots with the lowest reduced costs join those that the start holds; at most CORES.largest. */
  size: number;
  /** The weight of the reduced costs. */
  greed: number;
  steps: number;
  /** The most steps for which a unit that was taken away cannot return, and one that was added cannot leave. */
  gainTenure: number;
  lossTenure: number;
}

/** One asset held on one side of its base, which is the holding nearest to zero. */
interface Slot {
  asset: number;
  sign: number;
  room: number;
}

/** The largest coefficient in the kernel. Its scan has ten bits fewer, and room for four times this. */
const LARGEST = 2 ** 23;
const PADDING: Slot = { asset: 0, sign: 0, room: 0 };

const CORE = new RecordLayout('swaps/index.ts', 'Core', {
  longs: 'i32',
  slots: 'i32',
  levels: 'i32',
  leastNet: 'i32',
  mostNet: 'i32',
  mostGross: 'i32',
  rooms: 'usize',
  opposites: 'usize',
  matrix: 'usize',
  followed: 'usize',
  actual: 'usize',
  units: 'usize',
  mostKept: 'i32',
  kept: 'usize',
});

export class CoreWalker {
  private readonly kernel = new Kernel<Exports>('swaps');
  private readonly base: Int32Array;
  private readonly allSlots: Slot[];
  private readonly levels: number;
  private readonly memory: Record<
    'record' | 'rooms' | 'opposites' | 'matrix' | 'followed' | 'actual' | 'units' | 'kept',
    Pointer
  >;

  constructor(private readonly shape: PeriodShape) {
    const { kernel } = this;
    const { lower, upper, limits } = shape;
    const base = (this.base = lower.map((least, n) => Math.max(least, Math.min(upper[n], 0))));
    this.allSlots = range(lower.length)
      .flatMap((asset) => [
        { asset, sign: 1, room: upper[asset] - base[asset] },
        { asset, sign: -1, room: base[asset] - lower[asset] },
      ])
      .filter(({ room }) => room > 0);
    const levels = (this.levels = levelCount(shape));
    const most = 8 * Math.ceil(Math.min(this.allSlots.length, CORES.largest + lower.length) / 8) + 8;
    const [rooms, opposites, matrix, followed, actual, units, kept] = [1, 1, most, levels, levels, 1, CORES.kept].map(
      (count) => kernel.call.allocate(4 * count * most),
    );
    const [nets, grosses] = [limits.filter(isNet), limits.filter(isGross)];
    const arrays = { rooms, opposites, matrix, followed, actual, units, kept };
    const record = kernel.putRecords(CORE, {
      ...arrays,
      // Each walk has a core of its own, and sets these two.
      longs: 0,
      slots: 0,
      levels,
      leastNet: Math.max(-1e9, ...nets.map(({ min }) => min)) - sum(base),
      mostNet: Math.min(1e9, ...nets.map(({ max }) => max)) - sum(base),
      mostGross: Math.min(1e9, ...grosses.map(({ max }) => max)) - sum(base.map(Math.abs)),
      mostKept: CORES.kept,
    });
    this.memory = { record, ...arrays };
    kernel.call.configure(record, most, CORES.kept);
  }

  /** The core's slots, the long ones first, with each side padded for the kernel. */
  private choose({ excess }: Fractional, start: Int32Array, size: number): { slots: Slot[]; longs: number } {
    const { allSlots, base, levels } = this;
    // The reduced cost of a slot's first unit, which is negative if the fractional optimum holds more.
    const reduced = allSlots.map(({ asset, sign }) => {
      const at = asset * levels + base[asset] - this.shape.lower[asset];
      return excess[at + sign] < excess[at] ? -excess[at] : excess[at + sign];
    });
    const isHeld = ({ asset, sign }: Slot): boolean => sign * (start[asset] - base[asset]) > 0;
    const cheapest = new Set(smallest(reduced, size));
    const [long, short] = [1, -1].map((sign) => {
      const side = allSlots.filter((slot, k) => slot.sign === sign && (cheapest.has(k) || isHeld(slot)));
      return [...side, ...range(-side.length & 7).map(() => PADDING)];
    });
    return { slots: [...long, ...short], longs: long.length };
  }

  /** The best few portfolios on a walk from a feasible `start`. */
  search(
    { quadratic, table }: PeriodCost,
    fractional: Fractional,
    start: Int32Array,
    walk: CoreWalk,
    random: Random,
  ): Int32Array[] {
    const { kernel, memory, base, levels } = this;
    const { lower } = this.shape;
    const assets = lower.length;
    const { slots, longs } = this.choose(fractional, start, walk.size);
    const count = slots.length;
    const based = range(assets).filter((n) => base[n] !== 0);
    const [actual, followed] = [0, 1].map(() => new Float64Array(count * levels));
    slots.forEach(({ asset, sign, room }, s) => {
      const pull = 2 * sign * sum(based.map((n) => quadratic[asset * assets + n] * base[n]));
      for (let k = 0, at = asset * levels + base[asset] - lower[asset]; k < room; k++, at += sign) {
        const slope = table[at + sign] - table[at];
        actual[s * levels + k] = slope + pull;
        followed[s * levels + k] = slope + pull + (walk.greed - 1) * (slope + sign * fractional.gradient[asset]);
      }
    });
    const diagonal = slots.map(({ asset, sign }) => 2 * sign * quadratic[asset * assets + asset]);
    const scale = LARGEST / (Math.max(...[diagonal, actual, followed].map(largestMagnitude)) || 1);
    const matrix = kernel.ints(memory.matrix, count * count);
    slots.forEach(({ asset, sign }, s) => {
      for (let r = 0; r < count; r++)
        matrix[s * count + r] = Math.round(
          2 * scale * sign * slots[r].sign * quadratic[asset * assets + slots[r].asset],
        );
    });
    const put = (pointer: Pointer, values: ArrayLike<number>): void => kernel.ints(pointer, values.length).set(values);
    const placeOf = new Map(slots.map(({ asset, sign }, s) => [sign * (asset + 1), s]));
    put(
      memory.actual,
      actual.map((value) => Math.round(scale * value)),
    );
    put(
      memory.followed,
      followed.map((value) => Math.round(scale * value)),
    );
    put(
      memory.rooms,
      slots.map(({ room }) => room),
    );
    put(
      memory.opposites,
      slots.map(({ asset, sign }) => (sign === 0 ? -1 : (placeOf.get(-sign * (asset + 1)) ?? -1))),
    );
    put(
      memory.units,
      slots.map(({ asset, sign }) => Math.max(0, sign * (start[asset] - base[asset]))),
    );
    CORE.write(kernel.view(memory.record), 0, { longs, slots: count });
    kernel.call.seed(random.word(), random.word());
    const found = kernel.call.walk(walk.steps, walk.gainTenure, walk.lossTenure);
    const kept = kernel.ints(memory.kept, found * count);
    return range(found).map((k) => {
      const portfolio = base.slice();
      slots.forEach(({ asset, sign }, s) => (portfolio[asset] += sign * kept[k * count + s]));
      return portfolio;
    });
  }
}
