import type { InputFile } from '../core/input-file.js';
import type { PriceTable } from '../market/prices.js';
import type { PriceOptions } from '../market/read/options.js';
import type { Remarks } from '../market/read/remarks.js';

/** Where a command finds the files that it names: on disk, or among those that were dropped on the page. */
export interface Workspace {
  /** Gathers what the flags and the readers say. */
  remarks: Remarks;
  /** The file that the option `setting` names. */
  open(path: string, setting: string): InputFile;
  /** The prices in some files and folders. */
  readPrices(paths: string[], options: PriceOptions): Promise<PriceTable>;
}
