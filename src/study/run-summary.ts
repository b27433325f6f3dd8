// What a run of an experiment file comes to: the figures of each row, over its seeds.

export interface Spread {
  median: number;
  min: number;
  max: number;
}

/** The cells that differ only in their seed. */
export interface RunRow {
  labels: Record<string, string>;
  /** The hashes of its cells, which name their files. */
  cells: string[];
  /** How many seeds gave the row's first figure. */
  answered: number;
  figures: Record<string, Spread | null>;
  reasons: string[];
}

/** What {@link runExperiment} gives: how many cells were reused or worked out, and each row's figures over its seeds. */
export interface RunSummary {
  format: 'tensorfolio.run';
  version: 1;
  name: string;
  description?: string;
  counts: Record<'cells' | 'reused' | 'computed' | 'failed' | 'missing', number>;
  rows: RunRow[];
  notes: string[];
}
