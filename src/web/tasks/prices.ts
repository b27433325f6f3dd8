import { listed } from '../../core/wording.js';
import type { PriceTable } from '../../market/prices.js';
import { checkPriceOptions } from '../../market/read/options.js';
import { syntheticMarket } from '../../market/synthetic.js';
import { selectWindow } from '../../market/window.js';
import type { Values } from '../settings/field.js';
import { READING, WINDOW } from '../settings/fields.js';
import { flags, optionsOf } from '../settings/options.js';
import { inputFile } from './input-file.js';

/** The prices that every view works on: the user's files, or else the synthetic market, with the settings of Market. */
export interface Source {
  files: File[];
  /** Changes whenever the files do. */
  revision: number;
  values: Values;
}

export interface Loaded {
  prices: PriceTable;
  warnings: string[];
  /** The arguments that give a command these prices. */
  words: string[];
}

let last: { key: string; loaded: Loaded } | undefined;

/** A file's name as an argument, which must not look like a flag. */
export const pathOf = ({ name }: File): string => name.replace(/^-/, './-');

/** A worker keeps the prices that it read last. `keepPartial` keeps the assets that start late or stop early. */
export async function loadPrices({ files, revision, values }: Source, keepPartial = false): Promise<Loaded> {
  const options = optionsOf(files.length > 0 ? [...WINDOW, ...READING] : WINDOW, values);
  const key = JSON.stringify([revision, options, keepPartial]);
  if (last?.key === key) return last.loaded;
  checkPriceOptions(options);
  const warnings: string[] = [];
  const names = files.map(pathOf);
  const prices =
    files.length === 0
      ? selectWindow(syntheticMarket(), options)
      : await (
          await import('../../market/read/prices.js')
        ).pricesIn(files.map(inputFile), listed(names, 3), {
          ...options,
          keepPartial,
          onWarning: (warning) => warnings.push(warning),
        });
  last = { key, loaded: { prices, warnings, words: [...names, ...flags(options)] } };
  return last.loaded;
}
