import { z } from 'zod';
import { checkKeys } from '../../core/arguments.js';
import type { Progress } from '../../core/progress.js';
import { validate } from '../../core/validate.js';
import type { DateOrder, TableOptions } from '../../table/options.js';
import type { WindowOptions } from '../window.js';

const RETURN_KINDS = ['net', 'percent', 'gross', 'gross-percent', 'log'] as const;

export type ReturnKind = (typeof RETURN_KINDS)[number];

export interface PriceOptions extends TableOptions, WindowOptions {
  /** How to read 01/02/2024. Default: the order that the file's dates show. */
  dateOrder?: DateOrder;
  /** How the files write returns, if they hold those. `none` insists that they hold prices. */
  returns?: ReturnKind | 'none';
  /** The series to take where one symbol has several. Default: the commonest. */
  series?: string;
  /** The most rows over which a price is carried forward. Default: 10 of daily prices, and 2 of slower ones. */
  maxGap?: number;
  /** Shorten the window to the days that all assets cover, instead of leaving out those that cover less. */
  narrow?: boolean;
  /** Keep such assets and all the days, with their `listings`, for `planToday` and `backtest`. `narrow` overrides it. */
  keepPartial?: boolean;
  /** Undo hundredfold jumps, such as pence turning into pounds. */
  repairUnits?: boolean;
  /** Ends a long read with an error. */
  signal?: AbortSignal;
  /** Counts the files, in fractions while one is being read. */
  onProgress?: Progress;
}

export const holdsReturns = ({ returns = 'none' }: PriceOptions): boolean => returns !== 'none';

/** The schema of the price options that an experiment file or a flag can give. */
export const priceKeys = {
  from: z.string().optional(),
  to: z.string().optional(),
  assets: z.array(z.string()).optional(),
  column: z.string().optional(),
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  decimal: z.enum(['.', ',']).optional(),
  sheet: z.string().optional(),
  returns: z.enum([...RETURN_KINDS, 'none']).optional(),
  series: z.string().optional(),
  periodsPerYear: z.number().positive().max(1e6).optional(),
  maxGap: z.int().min(0).optional(),
  narrow: z.boolean().optional(),
  repairUnits: z.boolean().optional(),
};

export function checkPriceOptions(options: PriceOptions): void {
  validate(z.object(priceKeys), options);
}

/** What the reader of forecasts takes of the price options. */
export type ForecastFileOptions = Pick<
  PriceOptions,
  'column' | 'dateOrder' | 'decimal' | 'sheet' | 'onWarning' | 'onNote'
>;

const FORECAST_KEYS = ['column', 'dateOrder', 'decimal', 'sheet', 'onWarning', 'onNote'] as const;
const PRICE_KEYS = [
  ...(Object.keys(priceKeys) as (keyof typeof priceKeys)[]),
  ...(['keepPartial', 'signal', 'onProgress', 'onWarning', 'onNote'] as const),
];

/** Checks the keys and the values of a public reader's options. `onWarning` hears of unknown keys too. */
export function readerOptions(
  options: PriceOptions,
  functionName: string,
): { known: PriceOptions; warnings: string[] } {
  const checked = checkKeys(options, PRICE_KEYS, functionName);
  checkPriceOptions(options);
  for (const warning of checked.warnings) options.onWarning?.(warning);
  return checked;
}

/** Checks the keys and the values of the options of `readForecasts`. */
export function forecastReaderOptions(options: ForecastFileOptions): ForecastFileOptions {
  const { known, warnings } = checkKeys(options, FORECAST_KEYS, 'readForecasts');
  checkPriceOptions(options);
  for (const warning of warnings) options.onWarning?.(warning);
  return known;
}
