// The files of a request, as the command line's flags reach them.
import { InputError } from '../../core/errors.js';
import { host, useHost } from '../../core/host.js';
import { listed, quoted } from '../../core/wording.js';
import type { Workspace } from '../../flags/workspace.js';
import type { PriceTable } from '../../market/prices.js';
import type { PriceOptions } from '../../market/read/options.js';
import { Remarks } from '../../market/read/remarks.js';
import { isFileKind, pathOf, type Files, type Given } from '../settings/files.js';
import { checkUnchanged, inputFiles } from './input-file.js';

/** A worker keeps the prices that it read last, with what the reader said of them. */
let last: { key: string; prices: PriceTable; remarks: Remarks } | undefined;

async function readPrices(given: Given[], options: PriceOptions, remarks: Remarks): Promise<PriceTable> {
  const key = JSON.stringify([given.map(({ id }) => id), options]);
  if (last?.key === key) {
    await checkUnchanged(given);
    remarks.repeat(last.remarks);
    return last.prices;
  }
  const { pricesIn } = await import('../../market/read/prices.js');
  const { checkPriceOptions } = await import('../../market/read/options.js');
  checkPriceOptions(options);
  const own = new Remarks();
  try {
    const { onWarning, onNote } = own;
    const prices = await pricesIn(given.flatMap(inputFiles), listed(given.map(pathOf), 3), {
      ...options,
      onWarning,
      onNote,
    });
    last = { key, prices, remarks: own };
    return prices;
  } finally {
    remarks.repeat(own);
  }
}

/** It also lets the host read a device's calibration, which is the one file that the library opens by itself. */
export function workspaceOf(files: Files): Workspace {
  const remarks = new Remarks();
  const open: Workspace['open'] = (path, setting) => {
    const given = isFileKind(setting) ? files[setting]?.find((each) => pathOf(each) === path) : undefined;
    if (given) return inputFiles(given)[0];
    throw new InputError({ path: setting, cause: `${quoted(path)} is not a number`, fix: 'Write it as 2, 0.5 or 1%' });
  };
  const readText = async (path: string): Promise<string> =>
    (await import('../../table/text-encoding.js')).decodeText(await open(path, 'calibration').bytes());
  useHost({ ...host(), readText });
  return { remarks, open, readPrices: (_, options) => readPrices(files.prices!, options, remarks) };
}
