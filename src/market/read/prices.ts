import { InputError } from '../../core/errors.js';
import { baseName, type InputFile } from '../../core/input-file.js';
import { listed } from '../../core/wording.js';
import { withPeriodsPerYear } from '../calendar.js';
import type { PriceTable } from '../prices.js';
import { align, type Aligned } from './align.js';
import { readHistories, type Reading } from './histories.js';
import type { PriceOptions } from './options.js';

/** Puts what was read on one calendar. `place` names all the files in a message. */
export function tableOf(
  reading: Reading,
  place: string,
  options: PriceOptions,
): { table: PriceTable } & Pick<Aligned, 'frequency'> {
  const source = listed(reading.files.map(({ file }) => baseName(file)));
  try {
    const { frequency, periodsPerYear, ...rows } = align(reading.histories, reading.window, {
      ...options,
      maxGap: reading.maxGap,
    });
    return { table: withPeriodsPerYear({ ...rows, source, synthetic: false }, periodsPerYear), frequency };
  } catch (error) {
    throw error instanceof InputError ? new InputError({ file: place, ...error.fault }) : error;
  }
}

/** Reads files of any layout into one table without gaps. `place` names them all in a message. docs/prices.md has the rules. */
export async function pricesIn(files: InputFile[], place: string, options: PriceOptions): Promise<PriceTable> {
  return tableOf(await readHistories(files, options), place, options).table;
}
