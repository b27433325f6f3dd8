/** Seeded pseudo-random numbers: the sfc32 generator. */
export class Random {
  private readonly state = new Int32Array(4);

  /** Each `stream` of one seed is a sequence of its own, for work that may run in any order. */
  constructor(seed: number, stream = 0) {
    this.state.set([
      scramble(seed),
      scramble(Math.floor(seed / 2 ** 32) ^ 0x9e3779b9),
      scramble(stream ^ 0x85ebca6b),
      1,
    ]);
    for (let i = 0; i < 16; i++) this.word();
  }

  /** Uniform on 0 … 2³² − 1. */
  word(): number {
    const s = this.state;
    const result = (s[0] + s[1] + s[3]++) | 0;
    s[0] = s[1] ^ (s[1] >>> 9);
    s[1] = s[2] + (s[2] << 3);
    s[2] = ((s[2] << 21) | (s[2] >>> 11)) + result;
    return result >>> 0;
  }

  /** Uniform on the open interval (0, 1). */
  uniform(): number {
    return (this.word() + 0.5) / 2 ** 32;
  }

  /** Fills an array with uniform numbers in rising order. */
  fillSorted(values: Float64Array): void {
    for (let k = 0; k < values.length; k++) values[k] = this.uniform();
    values.sort();
  }

  /** Uniform on 0 … count − 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Standard normal, by Box-Muller. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  shuffle<T>(items: T[]): T[] {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [items[i], items[j]] = [items[j], items[i]];
    }
    return items;
  }
}

function scramble(x: number): number {
  x = Math.imul(x ^ (x >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return x ^ (x >>> 15);
}
