// A bit string with its local fields, which give the energy change of any flip in constant time. src/qubo/qubo.ts
// defines the QUBO and its registers.
import { add, at, doubles, get, getInt, set } from '../shared/memory';

/** The QUBO: two counts, then the addresses of its arrays. */
export class Model {
  size: i32;
  registers: i32;
  linear: usize;
  register: usize;
  weight: usize;
  squares: usize;
  pairStart: usize;
  pairColumn: usize;
  pairValue: usize;
  blockStart: usize;
  blockColumn: usize;
  blockValue: usize;
  /** The bits that count towards register r are member[memberStart[r] … memberStart[r + 1] − 1]. */
  memberStart: usize;
  member: usize;
}

function addRow(field: usize, start: usize, column: usize, value: usize, row: i32, factor: f64): void {
  for (let k = getInt(start, row), end = getInt(start, row + 1); k < end; k++)
    add(field, getInt(column, k), factor * get(value, k));
}

export class Replica {
  /** 1 − 2x for each bit x, which is what a flip adds to x. */
  signs: usize;
  /** The cost of each flip; of the ways to flip, only flipAndUpdateCosts keeps it current. */
  costs: usize;
  /** The energy, less the QUBO's offset. */
  energy: f64 = 0;
  /** linear_i + Σ_j pairs_ij x_j for each bit i. */
  private bitField: usize;
  /** 2 · squares_r y_r + Σ_s blocks_rs y_s for each register r. */
  private registerField: usize;
  /** weight² · square: the part of a flip's cost that no other bit changes. */
  private selfCost: usize;

  constructor(public model: Model) {
    this.signs = doubles(model.size);
    this.costs = doubles(model.size);
    this.bitField = doubles(model.size);
    this.registerField = doubles(model.registers);
    this.selfCost = doubles(model.size);
    // Vector loops read the padding too, and must never accept it.
    for (let i = model.size; i < ((model.size + 3) & ~3); i++) set(this.costs, i, Infinity);
  }

  /** Works out the fields and the energy afresh from the signs. */
  reset(): void {
    const model = this.model;
    memory.copy(this.bitField, model.linear, model.size << 3);
    memory.fill(this.registerField, 0, model.registers << 3);
    this.energy = 0;
    for (let i = 0; i < model.size; i++) {
      const w = get(model.weight, i);
      set(this.selfCost, i, w * w * get(model.squares, getInt(model.register, i)));
      if (get(this.signs, i) > 0) continue;
      set(this.signs, i, 1);
      this.flip(i, this.cost(i));
    }
    for (let i = 0; i < model.size; i++) set(this.costs, i, this.cost(i));
  }

  cost(i: i32): f64 {
    const model = this.model,
      r = getInt(model.register, i),
      w = get(model.weight, i);
    return get(this.signs, i) * (get(this.bitField, i) + w * get(this.registerField, r)) + get(this.selfCost, i);
  }

  flip(i: i32, cost: f64): void {
    const model = this.model,
      sign = get(this.signs, i),
      r = getInt(model.register, i),
      step = sign * get(model.weight, i);
    set(this.signs, i, -sign);
    this.energy += cost;
    addRow(this.bitField, model.pairStart, model.pairColumn, model.pairValue, i, sign);
    addRow(this.registerField, model.blockStart, model.blockColumn, model.blockValue, r, step);
    add(this.registerField, r, 2 * step * get(model.squares, r));
  }

  flipAndUpdateCosts(i: i32): void {
    const model = this.model,
      r = getInt(model.register, i);
    this.flip(i, get(this.costs, i));
    this.updateCost(i);
    for (let k = getInt(model.pairStart, i), end = getInt(model.pairStart, i + 1); k < end; k++)
      this.updateCost(getInt(model.pairColumn, k));
    this.updateRegisterCosts(r);
    for (let k = getInt(model.blockStart, r), end = getInt(model.blockStart, r + 1); k < end; k++)
      this.updateRegisterCosts(getInt(model.blockColumn, k));
  }

  private updateCost(i: i32): void {
    set(this.costs, i, this.cost(i));
  }

  private updateRegisterCosts(r: i32): void {
    const model = this.model;
    for (let k = getInt(model.memberStart, r), end = getInt(model.memberStart, r + 1); k < end; k++)
      this.updateCost(getInt(model.member, k));
  }

  /** One Metropolis sweep in bit order, with an exponential variate for each bit. */
  sweep(temperature: f64, thresholds: usize): void {
    const model = this.model,
      signs = this.signs,
      bitField = this.bitField,
      registerField = this.registerField,
      selfCost = this.selfCost;
    const register = model.register,
      weight = model.weight,
      size = model.size,
      scale = f64x2.splat(temperature);
    let i = 0;
    // Two bits are tried at once. A flip changes the fields, so the sweep goes on from the bit after it.
    while (i + 1 < size) {
      const shared = v128.load_lane<f64>(
        at(registerField, getInt(register, i + 1)),
        v128.load_zero<f64>(at(registerField, getInt(register, i))),
        1,
      );
      const field = f64x2.add(v128.load(at(bitField, i)), f64x2.mul(v128.load(at(weight, i)), shared));
      const costs = f64x2.add(f64x2.mul(v128.load(at(signs, i)), field), v128.load(at(selfCost, i)));
      const accepted = i64x2.bitmask(f64x2.lt(costs, f64x2.mul(scale, v128.load(at(thresholds, i)))));
      if (accepted == 0) {
        i += 2;
        continue;
      }
      i += ctz(accepted);
      this.flip(i, this.cost(i));
      i++;
    }
    if (i < size && this.cost(i) < temperature * get(thresholds, i)) this.flip(i, this.cost(i));
  }
}
