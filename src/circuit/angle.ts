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

  times(factor: number): Angle {
    if (factor === 1) return this;
    return new Angle(
      (parameters) => factor * this.value(parameters),
      (parameters) => this.derivatives(parameters).map(([k, derivative]) => [k, factor * derivative]),
      `${factor}*${/^[\w.]+$/.test(this.text) ? this.text : `(${this.text})`}`,
      this.isFixed,
    );
  }

  plus(other: Angle | number): Angle {
    const added = typeof other === 'number' ? Angle.constant(other) : other;
    return new Angle(
      (parameters) => this.value(parameters) + added.value(parameters),
      (parameters) => [...this.derivatives(parameters), ...added.derivatives(parameters)],
      `${this.text} + ${added.text}`,
      this.isFixed && added.isFixed,
    );
  }
}
