// The flags that choose and read prices.
import type { PriceTable } from '../market/prices.js';
import type { PriceOptions } from '../market/read/options.js';
import type { TableOptions } from '../table/options.js';
import { choice, given, group, input, list, number, text, texts, toggle, type FlagsFor, type Values } from './flag.js';
import { flagOf } from './typed.js';
import type { Workspace } from './workspace.js';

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

export type SourceValues = Values<typeof sourceFlags>;

export const pricePaths = (paths: string[], { prices = [] }: SourceValues): string[] => [...paths, ...prices];

/** The options of a read, whose warnings go to the workspace. */
export const priceOptions = ({ remarks }: Workspace, flags: SourceValues): PriceOptions => ({
  ...given(flags, priceFlags),
  onWarning: remarks.onWarning,
  onNote: remarks.onNote,
});

/** The flags that say how a file is read, and so mean nothing for the synthetic market. */
const FOR_FILES = ['column', 'sheet', 'series', 'returns', 'maxGap', 'narrow', 'repairUnits'] as const;

/** The prices in the files that the arguments and --prices name, or the synthetic market if they name none. */
export async function pricesOf(
  workspace: Workspace,
  paths: string[],
  flags: SourceValues,
  more: PriceOptions,
): Promise<PriceTable> {
  const files = pricePaths(paths, flags);
  const options = { ...priceOptions(workspace, flags), ...more };
  if (files.length > 0) return workspace.readPrices(files, options);
  const { syntheticMarket } = await import('../market/synthetic.js');
  const { selectWindow } = await import('../market/window.js');
  const { checkPriceOptions } = await import('../market/read/options.js');
  checkPriceOptions(options);
  for (const name of FOR_FILES.filter((key) => flags[key] !== undefined))
    workspace.remarks.onWarning(`${flagOf(name)} has no effect, as the market is synthetic.`);
  return selectWindow(syntheticMarket(), options);
}
