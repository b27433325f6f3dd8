import { InputError } from '../core/errors.js';
import type { WindowOptions } from './window.js';
import { quoted } from './wording.js';

export type DateOrder = 'dmy' | 'mdy';
export type DecimalMark = '.' | ',';
export type Warn = (message: string) => void;

/** Options for reading any table. */
export interface TableOptions {
  /** The heading of the column to read, where there is a choice. */
  column?: string;
  /** Default: the mark that the file's numbers show. */
  decimal?: DecimalMark;
  /** The name of a workbook's sheet. Default: the first that holds such a table. */
  sheet?: string;
  /** Told of whatever was chosen, filled in or left out. */
  onWarning?: Warn;
}

export interface PriceOptions extends TableOptions, WindowOptions {
  /** How to read 01/02/2024. Default: the order that the file's dates show. */
  dateOrder?: DateOrder;
  /** The most days in a row over which a price is carried forward. Default: 10. */
  maxGap?: number;
  /** Shorten the window to the days that all assets cover, instead of leaving out those that cover less. */
  narrow?: boolean;
  /** Undo hundredfold jumps, such as pence turning into pounds. */
  repairUnits?: boolean;
}

export const DEFAULT_MAX_GAP = 10;

export function checkOptions({ decimal, dateOrder, maxGap }: PriceOptions): void {
  if (decimal !== undefined && decimal !== '.' && decimal !== ',')
    throw new InputError({ path: '--decimal', cause: `${quoted(decimal)} is no decimal mark`, fix: 'Give "." or ","' });
  if (dateOrder !== undefined && dateOrder !== 'dmy' && dateOrder !== 'mdy')
    throw new InputError({ path: '--date-order', cause: `${quoted(dateOrder)} is no order`, fix: 'Give dmy or mdy' });
  if (maxGap !== undefined && !(Number.isInteger(maxGap) && maxGap >= 0))
    throw new InputError({ path: '--max-gap', cause: `${maxGap} is not a count of days`, fix: 'Give 0 or more' });
}
