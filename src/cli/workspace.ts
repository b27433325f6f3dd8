// The files on disk, as the flags reach them.
import { pricesOf, type SourceValues } from '../flags/prices.js';
import type { Workspace } from '../flags/workspace.js';
import type { Progress } from '../core/progress.js';
import type { PriceTable } from '../market/prices.js';
import type { PriceOptions } from '../market/read/options.js';
import { recordInput } from './provenance.js';
import { remarks, showProgress } from './terminal.js';

export const disk: Workspace = {
  remarks,
  open: (path) => ({ path, bytes: async () => (await import('../node/files.js')).readBytes(path) }),
  readPrices: async (paths, options) => (await import('../node/read-prices.js')).readPrices(paths, options),
};

export const readingProgress: Progress = (done, total, file) =>
  showProgress(`reading ${Math.floor((100 * done) / total)}% ${file}`);

/** A command's prices. The terminal shows the progress, and the report their dates. */
export async function loadPrices(
  paths: string[],
  flags: SourceValues,
  more: Pick<PriceOptions, 'keepPartial'> = {},
): Promise<PriceTable> {
  const table = await pricesOf(disk, paths, flags, { ...more, onProgress: readingProgress });
  recordInput('Prices', table.assets, table.dates);
  return table;
}
