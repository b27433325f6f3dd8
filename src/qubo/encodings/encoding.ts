/**
 * A holding is its pivot plus an offset of −`below` … `above` units. The pivot is 0 for an asset that can be short, where
 * the costs have a kink, and else its lower bound.
 */
export interface Span {
  above: number;
  below: number;
}

/** Takes terms in the bits of a QUBO. */
export interface BitTerms {
  addConstant(value: number): void;
  addBit(bit: number, factor: number): void;
  addBitPair(i: number, j: number, factor: number): void;
}

/** One value for each bit of a holding: first for those that add to its offset, and then for those that take from it. */
export type Sides = Record<'up' | 'down', number[]>;

/**
 * How a holding is written in bits, read back and kept valid. It is always read back as a weighted sum: the offset is the
 * weights of the `up` bits that are set, less those of the `down` bits. The other members take a holding's bits by their
 * numbers in the QUBO.
 */
export interface HoldingEncoding {
  weights(span: Span): Sides;
  /** The bits, as 0 and 1, that spell an offset. */
  write(offset: number, weights: Sides): Sides;
  /**
   * Adds a penalty that is 0 on the strings that `write` gives, and at least `weight` on every other. Those others are
   * then no answer. Absent if every string spells a holding.
   */
  keepValid?(terms: BitTerms, bits: Sides, weight: number): void;
  /** Whether an invalid string can pass the bounds or dodge a cost. Its penalty must then outweigh that gain too. */
  canCheat?: boolean;
  /** Adds rate · |u − v| for linear fees. v is the holding a period before, or a known offset that may be a fraction. */
  addDistance?(terms: BitTerms, bits: Sides, before: Sides | number, rate: number): void;
  /**
   * For limits such as the number of assets: what each bit adds to a function of the offset, from its value at 0. If that
   * holds only for some strings, `keepTabulated` penalises the others.
   */
  tabulate?(value: (offset: number) => number, span: Span): Sides;
  keepTabulated?(terms: BitTerms, bits: Sides, weight: number): void;
  /** About how many pairs of bits its own penalty couples, and its fees, for a holding of so many bits. */
  pairs(bits: number): { valid: number; distance: number };
}
