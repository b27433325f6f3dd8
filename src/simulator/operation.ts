import { RecordLayout, type Pointer } from '../core/kernel.js';

/** The kinds of operation, in the order of Kind in assembly/statevector/operation.ts. */
// prettier-ignore
const KINDS = [
  'clear', 'realPair', 'realScalarPair', 'realQuad', 'complexPair', 'tripleTurn', 'productDiagonal',
  'realOverlap', 'realScalarOverlap', 'realQuadOverlap', 'complexOverlap',
  'gather', 'phase', 'phaseOverlap', 'weightByEnergy',
  'realListed', 'interleave', 'realListedUndo', 'complexListed', 'complexListedOverlap',
] as const;

export const OPERATION = new RecordLayout('statevector/operation.ts', 'Operation', {
  kind: 'i32',
  iterations: 'usize',
  state: 'usize',
  other: 'usize',
  fixedBits: 'usize',
  first: 'usize',
  second: 'usize',
  third: 'usize',
  flips: 'usize',
  rowLength: 'usize',
  amplitudeBytes: 'usize',
  entries: 'usize',
  angle: 'f64',
  ceiling: 'f64',
  shift: 'f64',
});

/** The most doubles of an operation's `entries`, and the doubles of its sums. */
export const [MOST_ENTRIES, SUMS_PER_OPERATION] = [8, 4];

type Fields = Omit<Parameters<typeof OPERATION.write>[2], 'kind' | 'entries'>;

/** One loop over a state. assembly/statevector/operation.ts describes the fields. */
export interface Operation extends Fields {
  kind: (typeof KINDS)[number];
  iterations: number;
  state: Pointer;
  entries?: readonly number[];
  /** Called with the operation's sums once it has run. */
  then?: (sums: number[]) => void;
}

/** Writes record `index` of a program, whose `entries` lie at the given address. */
export function writeOperation(program: DataView, index: number, operation: Operation, entries: Pointer): void {
  const { kind, iterations, state, other = 0, fixedBits, first, second, third, flips } = operation;
  const { rowLength, amplitudeBytes, angle, ceiling, shift } = operation;
  // One literal gives every record the same shape, which is several times quicker to read than a spread.
  // prettier-ignore
  OPERATION.write(program, index, {
    kind: KINDS.indexOf(kind), iterations, state, other, fixedBits, first, second, third, flips,
    rowLength, amplitudeBytes, entries, angle, ceiling, shift,
  });
}
