// Flags that name a file of values by asset, such as holdings. The library takes the file's content, not its path.
import { InputError } from '../core/errors.js';
import type { InputFile } from '../core/input-file.js';
import type { HoldingsOptions } from '../market/read/holdings.js';
import type { Meaning } from '../market/read/value-headings.js';
import type { ValueOptions } from '../market/read/value-rows.js';
import { given, group, input, text, type Flag, type Flags, type ValueOf, type Values } from './flag.js';
import type { tableFlags } from './prices.js';
import type { Workspace } from './workspace.js';

export type Reader<Content, Files = InputFile> = (files: Files, options: HoldingsOptions) => Promise<Content>;

/** A flag whose value, where it is text or a list of text, has the paths for `read`. */
export interface FileFlag<Value = unknown, Content = unknown> extends Flag<Value> {
  /** Gives the option of the flag's own name, and any others that the file settles. */
  read: Reader<{ content: Content; others?: object }, InputFile[]>;
}

/** Flags that go to the library as `Options`, either as they are or as the content of a file. For use with `satisfies`. */
export type FileFlagsFor<Options> = {
  [Name in keyof Options]?: Flag<Options[Name]> | FileFlag<Options[Name] | string | string[], Options[Name]>;
};

/** The values of some flags, with each file's content in place of its path. */
type Loaded<F extends Flags> = {
  [Name in keyof F]?: F[Name] extends FileFlag<infer Value, infer Content>
    ? Exclude<Value, string | string[]> | Content
    : ValueOf<F[Name]>;
};

export function readWith<Value, Content>(read: Reader<Content>, flag: Flag<Value>): FileFlag<Value, Content> {
  return input({ ...flag, read: async ([file], options) => ({ content: await read(file, options) }) });
}

/** For a file that gives further options beside the flag's own `name`, as one of holdings gives the cash. */
export function readSeveralWith<Value, Options extends object, Name extends keyof Options>(
  name: Name,
  read: Reader<Options, InputFile[]>,
  flag: Flag<Value>,
): FileFlag<Value, Options[Name]> {
  return input({
    ...flag,
    read: async (files, options) => {
      const { [name]: content, ...others } = await read(files, options);
      return { content, others };
    },
  });
}

/** Reads a number for each asset. `meaning` decides which of the file's columns is taken. */
export function byAsset(meaning: Meaning): Reader<Record<string, number>> {
  return async (file, options) => {
    const { readAssetValues } = await import('../market/read/asset-values.js');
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

/**
 * The values of those of `flags` that the user gave, with the files that they name read in beside the `prices`.
 * `account` is what the reader of holdings should know.
 */
export async function loadOptions<F extends Flags>(
  { open, remarks }: Workspace,
  values: NoInfer<Values<F>> & Values<typeof valueFlags & typeof tableFlags> & Pick<ValueOptions, 'dateOrder'>,
  flags: F,
  prices?: ValueOptions['prices'],
  account: Pick<HoldingsOptions, 'cash' | 'keep' | 'isUndated'> = {},
): Promise<Loaded<F>> {
  const { decimal, dateOrder, valueColumn: column, valueSheet: sheet } = values;
  const loaded: Record<string, unknown> = given<F>(values, flags);
  const files = [...new Set([...FIRST_FILES, ...Object.keys(loaded)])].flatMap((name) => {
    const [flag, paths] = [flags[name], [...new Set([loaded[name]].flat())].filter((path) => typeof path === 'string')];
    return paths.length > 0 && isFileFlag(flag) ? [{ name, paths, read: flag.read }] : [];
  });
  if (files.length === 0 && (column ?? sheet) !== undefined)
    throw new InputError({
      path: column === undefined ? 'valueSheet' : 'valueColumn',
      cause: 'no file of holdings or other values is given',
      fix: 'Give one, or use --column and --sheet for the prices',
    });
  const { onWarning, onNote } = remarks;
  const common = { ...account, prices, borrowed: { decimal, dateOrder }, onWarning, onNote };
  for (const [k, { name, paths, read }] of files.entries()) {
    const { content, others } = await read(
      paths.map((path) => open(path, name)),
      { ...common, ...(k === 0 && { column, sheet }) },
    );
    Object.assign(loaded, others, { [name]: content });
  }
  // Each path has been replaced by the result of its own flag's `read`, which is how `Loaded` is defined.
  return loaded as Loaded<F>;
}
