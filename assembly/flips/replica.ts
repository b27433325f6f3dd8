// A bit string with the fields that give the cost of any flip at once. The QUBO is as in src/qubo/qubo.ts.
import { add, doubles, get, getInt, set } from '../shared/memory';

/** The addresses of the arrays, in the order that src/classical/flips.ts writes them. */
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
  /** 1 − 2x for each bit: the change that a flip makes to it. */
  signs: usize;
  /** The cost of each flip; kept only by flipAndRank. */
  costs: usize;
  /** Without the QUBO's offset. */
  energy: f64 = 0;
  private bitField: usize;
  private registerField: usize;

  constructor(public model: Model) {
    this.signs = doubles(model.size);
    this.costs = doubles(model.size);
    this.bitField = doubles(model.size);
    this.registerField = doubles(model.registers);
    for (let i = model.size; i < ((model.size + 3) & ~3); i++) set(this.costs, i, Infinity);
  }

  /** Works out the fields and the energy afresh from the signs. */
  reset(): void {
    const model = this.model;
    memory.copy(this.bitField, model.linear, model.size << 3);
    memory.fill(this.registerField, 0, model.registers << 3);
    this.energy = 0;
    for (let i = 0; i < model.size; i++) {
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
    return (
      get(this.signs, i) * (get(this.bitField, i) + w * get(this.registerField, r)) + w * w * get(model.squares, r)
    );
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

  flipAndRank(i: i32): void {
    const model = this.model,
      r = getInt(model.register, i);
    this.flip(i, get(this.costs, i));
    this.rank(i);
    for (let k = getInt(model.pairStart, i), end = getInt(model.pairStart, i + 1); k < end; k++)
      this.rank(getInt(model.pairColumn, k));
    this.rankRegister(r);
    for (let k = getInt(model.blockStart, r), end = getInt(model.blockStart, r + 1); k < end; k++)
      this.rankRegister(getInt(model.blockColumn, k));
  }

  private rank(i: i32): void {
    set(this.costs, i, this.cost(i));
  }

  private rankRegister(r: i32): void {
    const model = this.model;
    for (let k = getInt(model.memberStart, r), end = getInt(model.memberStart, r + 1); k < end; k++)
      this.rank(getInt(model.member, k));
  }

  /** One Metropolis sweep in bit order, with an exponential variate for each bit. */
  sweep(temperature: f64, thresholds: usize): void {
    const model = this.model,
      signs = this.signs,
      bitField = this.bitField,
      registerField = this.registerField;
    const register = model.register,
      weight = model.weight,
      squares = model.squares;
    for (let i = 0, size = model.size; i < size; i++) {
      const r = getInt(register, i),
        w = get(weight, i);
      const cost = get(signs, i) * (get(bitField, i) + w * get(registerField, r)) + w * w * get(squares, r);
      if (cost < temperature * get(thresholds, i)) this.flip(i, cost);
    }
  }
}
