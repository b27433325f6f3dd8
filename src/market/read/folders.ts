// Which files of a folder hold prices.
import { InputError } from '../../core/errors.js';

const TABLE_FILE = /\.(?:csv|tsv|txt|dat|xlsx|xlsm)(?:\.[gx]z)?$/i;

/** Hidden files, Excel's lock files and notes about the data. */
export const isNotData = (name: string): boolean => /^(?:\.|~\$|(?:readme|licen[cs]e|notes?)\.txt$)/i.test(name);

export const isTableName = (name: string): boolean => TABLE_FILE.test(name) && !isNotData(name);

/** The tables among the names of a folder's files, in the order in which they are read. */
export function tablesAmong(names: string[], folder: string): string[] {
  if (names.some(isTableName)) return names.filter(isTableName).sort();
  throw new InputError({
    file: folder,
    cause: 'the folder holds no csv, tsv, txt or xlsx files',
    fix: 'Name the folder that holds the price files',
  });
}
