import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { writeAtomically } from '../files.js';
import { VERSION } from '../version.js';
import type { GridCell, GridOutcome } from './grid-cell.js';
import type { PlannedCell } from './grid.js';

export type StoredCell = GridOutcome & {
  format: 'tensorfolio.cell';
  version: 1;
  hash: string;
  /** The release that worked it out. */
  release: string;
  cell: GridCell;
};

/** A run folder's cells: one file each, named by the hash of its inputs, and written whole or not at all. */
export class RunStore {
  constructor(private readonly folder: string) {}

  private path(hash: string): string {
    return join(this.folder, 'cells', `${hash}.json`);
  }

  /** A file that is missing or damaged is a cell still to do. */
  async read(hash: string): Promise<StoredCell | undefined> {
    const file = this.path(hash);
    const stored = await readFile(file, 'utf8')
      .then(JSON.parse)
      .catch(() => undefined);
    if (stored?.format !== 'tensorfolio.cell' || stored.hash !== hash) return undefined;
    if (stored.version === 1) return stored;
    throw new InputError({
      file,
      cause: 'a later release wrote this cell',
      fix: 'Upgrade tensorfolio, or choose another --out',
    });
  }

  write({ hash, cell }: PlannedCell, outcome: GridOutcome): Promise<void> {
    const stored: StoredCell = { format: 'tensorfolio.cell', version: 1, hash, release: VERSION, cell, ...outcome };
    return writeAtomically(this.path(hash), `${JSON.stringify(stored)}\n`);
  }
}
