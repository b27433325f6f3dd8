// The flags that choose and read prices.
import type { Progress } from '../../core/progress.js';
import type { PriceTable } from '../../market/prices.js';
import type { PriceOptions } from '../../market/read/options.js';
import type { TrajectoryProblem } from '../../model/trajectory.js';
import type { TableOptions } from '../../table/options.js';
import { choice, given, group, input, list, number, text, texts, toggle, type FlagsFor, type Values } from '../flag.js';
import { recordInput } from '../provenance.js';
import { inform, remarks, showProgress } from '../terminal.js';

export const tableFlags = {
  decimal: choice('<mark>', ['.', ','], 'the decimal mark'),
  sheet: text('<name>', 'the sheet of a workbook'),
} satisfies FlagsFor<TableOptions>;

const priceFlags = {
  from: text('<date>', 'first date, as 2020-01-31'),
  to: text('<date>', 'last date'),
  assets: list('<names>', 'only these assets, with commas between'),
  column: text('<name>', 'the price column, where there are several'),
  dateOrder: choice('<order>', ['dmy', 'mdy'], 'how to read 01/03/2024'),
  ...tableFlags,
  series: text('<name>', 'the series to take, where one symbol has several'),
  returns: choice(
    '<kind>',
    ['net', 'percent', 'gross', 'gross-percent', 'log', 'none'],
    'the files hold returns, with a gain of 1% as 0.01, 1, 1.01, 101 or its logarithm; none insists on prices',
  ),
  periodsPerYear: number('<rows>', 'rows of prices in a year; default: from the dates'),
  maxGap: number('<days>', 'the most rows to carry a price across; default 10 of daily prices, 2 of slower ones'),
  narrow: toggle('narrow the dates to keep assets that start late or stop early'),
  repairUnits: toggle('repair jumps between pence and pounds'),
} satisfies FlagsFor<PriceOptions>;

/** What a command needs to read prices. Their paths may be its arguments too. */
export const sourceFlags = group('Prices', {
  prices: input(texts('<path...>', 'price files or folders, also as arguments; default: a synthetic market')),
  ...priceFlags,
});

type SourceValues = Values<typeof sourceFlags>;

export const pricePaths = (paths: string[], { prices = [] }: SourceValues): string[] => [...paths, ...prices];

/** The options of a read, with its warnings and its progress on the terminal. */
export function priceOptions(flags: SourceValues): PriceOptions {
  const onProgress: Progress = (done, total, file) =>
    showProgress(`reading ${Math.floor((100 * done) / total)}% ${file}`);
  return { ...given(flags, priceFlags), onWarning: remarks.onWarning, onNote: remarks.onNote, onProgress };
}

/** The prices in the files that the arguments and --prices name, or the synthetic market if they name none. */
export async function loadPrices(
  paths: string[],
  flags: SourceValues,
  more: Pick<PriceOptions, 'keepPartial'> = {},
): Promise<PriceTable> {
  const table = await pricesOrSynthetic(paths, flags, more);
  recordInput('Prices', table.assets, table.dates);
  return table;
}

async function pricesOrSynthetic(paths: string[], flags: SourceValues, more: PriceOptions): Promise<PriceTable> {
  const files = pricePaths(paths, flags);
  const options = { ...priceOptions(flags), ...more };
  if (files.length > 0) {
    const { readPrices } = await import('../../node/read-prices.js');
    return readPrices(files, options);
  }
  const { syntheticMarket } = await import('../../market/synthetic.js');
  const { selectWindow } = await import('../../market/window.js');
  const { checkPriceOptions } = await import('../../market/read/options.js');
  checkPriceOptions(options);
  return selectWindow(syntheticMarket(), options);
}

/** Tells the user which assets screening kept out of a problem. */
export async function warnOfScreening({ assets }: PriceTable, { spec }: TrajectoryProblem): Promise<void> {
  const { screeningNotes } = await import('../../cluster/screening.js');
  const { modelOf } = await import('../../problems/list.js');
  const members = modelOf(spec).members?.(spec);
  if (!members) return;
  const kept = new Set(members.flat());
  screeningNotes(assets.filter((asset) => !kept.has(asset))).forEach(inform);
}
