// Flags that name a file of values by asset, such as holdings. The library takes the file's content, not its path.
import { InputError } from '../../core/errors.js';
import type { InputFile } from '../../core/input-file.js';
import { amountText } from '../../core/wording.js';
import type { Meaning } from '../../market/read/value-headings.js';
import type { ValueOptions } from '../../market/read/value-rows.js';
import { given, group, input, text, type Flag, type Flags, type ValueOf, type Values } from '../flag.js';
import { warn } from '../terminal.js';
import type { tableFlags } from './prices.js';

type Reader<Content> = (file: InputFile, options: ValueOptions) => Promise<Content>;

/** A flag whose value, where it is text, is a path for `read`. */
export interface FileFlag<Value = unknown, Content = unknown> extends Flag<Value> {
  read: Reader<Content>;
}

/** Flags that go to the library as `Options`, either as they are or as the content of a file. For use with `satisfies`. */
export type FileFlagsFor<Options> = {
  [Name in keyof Options]?: Flag<Options[Name]> | FileFlag<Options[Name] | string, Options[Name]>;
};

/** The values of some flags, with each file's content in place of its path. */
type Loaded<F extends Flags> = {
  [Name in keyof F]?: F[Name] extends FileFlag<infer Value, infer Content>
    ? Exclude<Value, string> | Content
    : ValueOf<F[Name]>;
};

export function readWith<Value, Content>(read: Reader<Content>, flag: Flag<Value>): FileFlag<Value, Content> {
  return input({ ...flag, read });
}

/** Reads a number for each asset. `meaning` decides which of the file's columns is taken. */
export function byAsset(meaning: Meaning): Reader<Record<string, number>> {
  return async (file, options) => {
    const { readAssetValues } = await import('../../market/read/asset-values.js');
    return Object.fromEntries(await readAssetValues(file, { ...options, meaning }));
  };
}

export const valueFlags = group('The file of holdings or weights, or else of other values by asset', {
  valueColumn: text('<name>', 'the column to read, where there are several'),
  valueSheet: text('<name>', 'the sheet of a workbook'),
});

/** --value-column and --value-sheet apply to one file: the first of these that is given, or else the first of the others. */
const FIRST_FILES = ['holdings', 'weights', 'expectedReturns', 'forecasts'];

const isFileFlag = (flag: Flag): flag is FileFlag => 'read' in flag;

/** What becomes of the cash in a file of holdings: the account starts with it, unless --cash is given. */
function cashTaker(options: Record<string, unknown>, file: string): ValueOptions['onCash'] {
  return (amount, rows) => {
    const found = `cash of ${amountText(amount)} (${rows})`;
    if (options.cash !== undefined) return warn(`${file}: --cash replaces the file's ${found}.`);
    if (amount < 0) return warn(`${file}: left out ${found}, as the model cannot start in debt.`);
    options.cash = amount;
    warn(`${file}: took ${found}. Give --cash for another amount.`);
  };
}

/** The values of those of `flags` that the user gave, with the files that they name read in beside the `prices`. */
export async function loadOptions<F extends Flags>(
  values: NoInfer<Values<F>> & Values<typeof valueFlags & typeof tableFlags> & Pick<ValueOptions, 'dateOrder'>,
  flags: F,
  prices?: ValueOptions['prices'],
): Promise<Loaded<F>> {
  const { inputFile } = await import('../../node/files.js');
  const { decimal, dateOrder, valueColumn: column, valueSheet: sheet } = values;
  const loaded: Record<string, unknown> = given<F>(values, flags);
  const files = [...new Set([...FIRST_FILES, ...Object.keys(loaded)])].flatMap((name) => {
    const [flag, path] = [flags[name], loaded[name]];
    return typeof path === 'string' && isFileFlag(flag) ? [{ name, path, read: flag.read }] : [];
  });
  if (files.length === 0 && (column ?? sheet) !== undefined)
    throw new InputError({
      path: column === undefined ? 'valueSheet' : 'valueColumn',
      cause: 'no file of holdings or other values is given',
      fix: 'Give one, or use --column and --sheet for the prices',
    });
  for (const [k, { name, path, read }] of files.entries()) {
    const onCash = name === 'holdings' ? cashTaker(loaded, path) : undefined;
    const options = { decimal, dateOrder, prices, onCash, onWarning: warn, ...(k === 0 && { column, sheet }) };
    loaded[name] = await read(inputFile(path), options);
  }
  // Each path has been replaced by the result of its own flag's `read`, which is how `Loaded` is defined.
  return loaded as Loaded<F>;
}
