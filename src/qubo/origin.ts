// Where a bare QUBO came from. Solvers always minimise, so the QUBO of a file that is maximised is held negated.

/** The formats of QUBO files, each with its name in messages. */
export const QUBO_FORMATS = {
  qs: "QOBLIB's .qs",
  coo: "dimod's COO text",
  'coo-spin': "dimod's COO text, in spins",
  dimod: "dimod's JSON",
  lp: 'an LP file',
  qbsolv: "qbsolv's .qubo",
  'or-library': "OR-Library's bqp",
  mqlib: "MQLib's QUBO",
  gset: 'a Gset graph, whose objective is the weight of the cut',
} as const;

export type QuboFormat = keyof typeof QUBO_FORMATS;

/** A variable's name in dimod: a number, text, or a tuple of those. */
export type Label = string | number | boolean | null | Label[];

/** How a QUBO file was read. Results repeat it. */
export interface QuboInput {
  format: QuboFormat;
  sense: 'minimise' | 'maximise';
  /** Which problem was taken, from 1, of a file that may hold several. */
  instance?: number;
}

export interface QuboOrigin {
  input: QuboInput;
  labels?: Label[];
  /** Whether the file's variables are spins. Bit 1 is spin +1. */
  spins?: boolean;
  /** What the reader had to assume. */
  notes: string[];
}

/** Changes a figure from the sense in which solvers see it to that of the file, or back. */
export const inSense = (input: QuboInput | undefined, value: number): number =>
  input?.sense === 'maximise' ? 0 - value : value;

export function originNotes({ input, notes }: QuboOrigin): string[] {
  return [`Read as ${QUBO_FORMATS[input.format]}, and ${input.sense}d.`, ...notes];
}
