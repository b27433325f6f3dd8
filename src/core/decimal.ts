/** A decimal number of any length, whose sums and products are exact. It is for money. */
export class Decimal {
  /** The value is digits × 10^exponent. */
  private constructor(
    private readonly digits: bigint,
    private readonly exponent: number,
  ) {}

  /** The number as it is written: 10.06, and not the binary fraction nearest to that. */
  static of(value: number): Decimal {
    const [mantissa, power = '0'] = String(value).split('e');
    const [whole, fraction = ''] = mantissa.split('.');
    return new Decimal(BigInt(whole + fraction), Number(power) - fraction.length);
  }

  static sum(values: Decimal[]): Decimal {
    return values.reduce((total, value) => total.plus(value), Decimal.of(0));
  }

  get sign(): number {
    return Number(this.digits > 0n) - Number(this.digits < 0n);
  }

  plus(other: Decimal | number): Decimal {
    const that = decimal(other);
    const exponent = Math.min(this.exponent, that.exponent);
    const scaled = (each: Decimal): bigint => each.digits * 10n ** BigInt(each.exponent - exponent);
    return new Decimal(scaled(this) + scaled(that), exponent);
  }

  minus(other: Decimal | number): Decimal {
    const { digits, exponent } = decimal(other);
    return this.plus(new Decimal(-digits, exponent));
  }

  times(other: Decimal | number): Decimal {
    const { digits, exponent } = decimal(other);
    return new Decimal(this.digits * digits, this.exponent + exponent);
  }

  /** The quotient by a whole number, cut off 30 digits further on. */
  over(count: number): Decimal {
    return new Decimal((this.digits * 10n ** 30n) / BigInt(count), this.exponent - 30);
  }

  /** The nearest floating-point number. */
  toNumber(): number {
    return Number(`${this.digits}e${this.exponent}`);
  }
}

const decimal = (value: Decimal | number): Decimal => (typeof value === 'number' ? Decimal.of(value) : value);

/** A percentage as a fraction. Dividing by 100 would turn 0.07% into 0.0007000000000000001. */
export const fromPercent = (percent: number): number =>
  Number.isFinite(percent) ? Decimal.of(percent).times(0.01).toNumber() : percent;
