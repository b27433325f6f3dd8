import { z } from 'zod';
import { validate } from '../../core/validate.js';
import type { DateOrder, TableOptions } from '../../table/options.js';
import type { WindowOptions } from '../window.js';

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

/** The schema of the price options that an experiment file or a flag can give. */
export const priceKeys = {
  from: z.string().optional(),
  to: z.string().optional(),
  assets: z.array(z.string()).optional(),
  column: z.string().optional(),
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  decimal: z.enum(['.', ',']).optional(),
  sheet: z.string().optional(),
  periodsPerYear: z.number().positive().max(1e6).optional(),
  maxGap: z.int().min(0).optional(),
  narrow: z.boolean().optional(),
  repairUnits: z.boolean().optional(),
};

export function checkPriceOptions(options: PriceOptions): void {
  validate(z.object(priceKeys), options);
}
