import { add, doubles, get, getInt, set } from '../shared/memory';
import { uniform } from '../shared/random';
import { Replica } from './replica';

/**
 * Simulated bifurcation (Goto et al., Science Advances 7, 2021). Each bit is a particle between walls at ±1, and the
 * replica's signs are those of the positions. All move at once:
 *
 *   momentum += dt · (−detuning · position + coupling · force),   position += dt · momentum.
 *
 * The force is minus the energy's slope: at the positions in the ballistic form, and at their signs in the discrete one.
 * A particle that meets a wall stops there.
 */
export class Particles {
  private positions: usize;
  private momenta: usize;
  private forces: usize;
  /** Each register's value at the positions, and the energy's slope in it. */
  private totals: usize;
  private slopes: usize;

  constructor(private replica: Replica) {
    this.positions = doubles(replica.model.size);
    this.momenta = doubles(replica.model.size);
    this.forces = doubles(replica.model.size);
    this.totals = doubles(replica.model.registers);
    this.slopes = doubles(replica.model.registers);
  }

  /** Starts near the origin, on the side of each sign. */
  scatter(): void {
    for (let i = 0; i < this.replica.model.size; i++) {
      set(this.positions, i, 0.1 * uniform() * get(this.replica.signs, i));
      set(this.momenta, i, 0.2 * uniform() - 0.1);
    }
  }

  /** A position as a fractional bit. */
  @inline private bit(i: i32): f64 {
    return 0.5 - 0.5 * get(this.positions, i);
  }

  private forcesAtPositions(): void {
    const model = this.replica.model;
    for (let r = 0; r < model.registers; r++) set(this.totals, r, 0);
    for (let i = 0; i < model.size; i++)
      add(this.totals, getInt(model.register, i), get(model.weight, i) * this.bit(i));
    for (let r = 0; r < model.registers; r++) {
      let slope = 2 * get(model.squares, r) * get(this.totals, r);
      for (let k = getInt(model.blockStart, r), end = getInt(model.blockStart, r + 1); k < end; k++)
        slope += get(model.blockValue, k) * get(this.totals, getInt(model.blockColumn, k));
      set(this.slopes, r, slope);
    }
    for (let i = 0; i < model.size; i++) {
      const r = getInt(model.register, i);
      const w = get(model.weight, i);
      // A bit's square is the bit itself, so it does not pull on itself.
      let slope = get(model.linear, i) + w * (get(this.slopes, r) + w * get(model.squares, r) * get(this.positions, i));
      for (let k = getInt(model.pairStart, i), end = getInt(model.pairStart, i + 1); k < end; k++)
        slope += get(model.pairValue, k) * this.bit(getInt(model.pairColumn, k));
      set(this.forces, i, 0.5 * slope);
    }
  }

  advance(detuning: f64, coupling: f64, dt: f64, steps: i32, ballistic: bool): void {
    const replica = this.replica;
    const size = replica.model.size;
    const positions = this.positions;
    const momenta = this.momenta;
    for (; steps > 0; steps--) {
      if (ballistic) this.forcesAtPositions();
      for (let i = 0; i < size; i++) {
        const force = ballistic ? get(this.forces, i) : 0.5 * get(replica.signs, i) * replica.cost(i);
        const momentum = get(momenta, i) + dt * (coupling * force - detuning * get(positions, i));
        const position = get(positions, i) + dt * momentum;
        const isInside = abs(position) <= 1;
        set(positions, i, select(position, copysign(1.0, position), isInside));
        set(momenta, i, select(momentum, 0.0, isInside));
      }
      if (ballistic && steps > 1) continue;
      for (let i = 0; i < size; i++)
        if (get(positions, i) * get(replica.signs, i) < 0) replica.flip(i, replica.cost(i));
    }
  }
}
