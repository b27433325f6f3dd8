import { InputError } from '../core/errors.js';
import { shown } from '../core/validate.js';

function refuse(method: string, given: unknown, wanted: string): never {
  const found = given instanceof Angle ? 'another angle' : shown(given);
  throw new InputError({ cause: `.${method} was given ${found}`, fix: `Give it ${wanted}` });
}

/** A gate's angle in radians, as a function of the circuit's parameters θ. */
export class Angle {
  constructor(
    readonly value: (parameters: ArrayLike<number>) => number,
    /** ∂angle/∂θ_k for each parameter k that it depends on. */
    readonly derivatives: (parameters: ArrayLike<number>) => [parameter: number, derivative: number][],
    /** The angle as an OpenQASM expression. */
    readonly text: string,
    /** Whether it is a plain number, which depends on no parameter. */
    readonly isFixed = false,
  ) {}

  static constant(radians: number): Angle {
    return new Angle(
      () => radians,
      () => [],
      String(radians),
      true,
    );
  }

  /** This angle, multiplied by a number. */
  times(factor: number): Angle {
    if (!Number.isFinite(factor)) refuse('times', factor, 'a finite number');
    if (factor === 1) return this;
    return new Angle(
      (parameters) => factor * this.value(parameters),
      (parameters) => this.derivatives(parameters).map(([k, derivative]) => [k, factor * derivative]),
      `${factor}*${/^[\p{L}\d_.]+$/u.test(this.text) ? this.text : `(${this.text})`}`,
      this.isFixed,
    );
  }

  /** This angle, with a number or another angle added. */
  plus(other: Angle | number): Angle {
    if (!(other instanceof Angle) && !Number.isFinite(other)) refuse('plus', other, 'a finite number or an angle');
    const added = typeof other === 'number' ? Angle.constant(other) : other;
    return new Angle(
      (parameters) => this.value(parameters) + added.value(parameters),
      (parameters) => [...this.derivatives(parameters), ...added.derivatives(parameters)],
      `${this.text} + ${added.text}`,
      this.isFixed && added.isFixed,
    );
  }

  /** @internal JavaScript's own arithmetic would make NaN of an angle, or text. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === 'string') return this.text;
    throw new InputError({
      cause: 'a parameter is no number, so *, +, - and Math do not work on it',
      fix: 'Use .times and .plus, as in parameter().times(2).plus(1)',
    });
  }
}
