import { InputError, type Place } from './errors.js';
import { grouped } from './wording.js';

/** The stated limits on input; docs/formats.md lists them. */
export const LIMITS = {
  /** Bytes in one input file, before and after decompression. */
  fileBytes: 256 * 2 ** 20,
  assets: 5000,
  /** Dates in a price table. */
  days: 100_000,
  /** Dates × assets in a price table. */
  prices: 50_000_000,
  periods: 10_000,
  /** Periods × assets², the entries of a problem's risk matrices. */
  covariances: 25_000_000,
  /** Variables in a QUBO. */
  variables: 1_000_000,
  /** Runs in a grid, or in one size of a comparison. */
  cells: 100_000,
} as const;

/** Refuses a count above its stated limit. `what` is a plural noun. */
export function checkLimit(count: number, limit: number, what: string, fix: string, place: Place = {}): void {
  if (count <= limit) return;
  throw new InputError({ ...place, cause: `${grouped(count)} ${what} are over the limit of ${grouped(limit)}`, fix });
}

export function tooLarge(file: string): InputError {
  return new InputError({
    file,
    cause: `holds more than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB, uncompressed`,
    fix: 'Split the file, or leave out what is not needed',
  });
}
