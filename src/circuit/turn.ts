import type { Angle } from './angle.js';
import { actionMatrix, GATES, type GateName } from './gates.js';
import { IDENTITY, multiply, type Matrix2 } from './matrix.js';

export const matrixOf = (name: GateName, theta = 0): Matrix2 => actionMatrix(GATES[name].actions[0], theta);

const isIdentity = (matrix: Matrix2): boolean => matrix.every((entry, k) => Math.abs(entry - IDENTITY[k]) < 1e-13);

/** A run of gates on one qubit, as a function of the circuit's parameters. Fixed neighbours are multiplied out. */
export class Turn {
  private readonly factors: (Matrix2 | { name: GateName; angle: Angle })[] = [];

  add(matrix: Matrix2): this {
    const last = this.factors.at(-1);
    const product = last && !('angle' in last) ? multiply(matrix, this.factors.pop() as Matrix2) : matrix;
    if (!isIdentity(product)) this.factors.push(product);
    return this;
  }

  addGate(name: GateName, angle?: Angle): this {
    if (!angle || angle.isFixed) return this.add(matrixOf(name, angle?.value([])));
    this.factors.push({ name, angle });
    return this;
  }

  get isIdentity(): boolean {
    return this.factors.length === 0;
  }

  get isFixed(): boolean {
    return this.factors.every((factor) => !('angle' in factor));
  }

  /** Its matrix, given each angle's value. */
  matrix(valueOf: (angle: Angle) => number): Matrix2 {
    let product = IDENTITY;
    for (const factor of this.factors) {
      const next = 'angle' in factor ? matrixOf(factor.name, valueOf(factor.angle)) : factor;
      product = product === IDENTITY ? next : multiply(next, product);
    }
    return product;
  }
}
