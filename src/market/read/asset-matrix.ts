import { InputError } from '../../core/errors.js';
import type { InputFile } from '../../core/input-file.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { counted, listed, quoted } from '../../core/wording.js';
import { isNumber, NumberReader } from '../../table/numbers.js';
import { openSheet } from '../../table/open-sheet.js';
import type { SideFileOptions } from '../../table/options.js';
import { checkWidth, filledWidth, nameIn, type Sheet } from '../../table/sheet.js';
import { assetFinder } from '../by-asset.js';
import { checkPriceOptions } from './options.js';

export interface AssetMatrix {
  assets: string[];
  /** Row-major, with rows and columns both in the order of `assets`. */
  matrix: Float64Array;
}

interface MatrixHeader {
  sheet: Sheet;
  line: number;
  assets: string[];
}

/** A square table with the assets' names along the top and, in any order, down the side, such as a covariance. */
export async function readAssetMatrix(
  { path: file, bytes }: InputFile,
  options: SideFileOptions = {},
): Promise<AssetMatrix> {
  checkPriceOptions(options);
  const {
    sheet,
    line: headerLine,
    assets,
  } = await openSheet(file, await bytes(), { ...options, sheetFlag: '--value-sheet' }, findHeader);
  const numbers = new NumberReader(sheet, headerLine + 1, options);
  const find = assetFinder(assets);
  const rows = new Map<string, Float64Array>();
  sheet.scan((row) => {
    const { line, cells } = row;
    const label = nameIn(cells[0]);
    const position = find(label);
    const [known, asset] = [position >= 0, assets[position] ?? label];
    if (line <= headerLine || (filledWidth(cells) === 1 && !known)) return;
    if (!known || rows.has(asset)) {
      const cause = rows.has(asset) ? `${asset} has a second row` : `${quoted(asset)} has a row but no column`;
      throw new InputError({ file, line, cause, fix: 'Give each asset one row and one column' });
    }
    checkWidth(file, row, ['', ...assets]);
    const entries = Float64Array.from(assets, (_, column) => numbers.read(cells[column + 1], line, asset));
    const missing = entries.findIndex(Number.isNaN);
    if (missing >= 0)
      throw new InputError({
        file,
        line,
        cause: `${asset} has no entry for ${assets[missing]}`,
        fix: 'Fill every cell',
      });
    rows.set(asset, entries);
  });

  if (rows.size < assets.length) {
    throw new InputError({
      file,
      cause: `the table has ${counted(assets.length, 'column')} but ${counted(rows.size, 'row')}`,
      fix: `Add a row for ${listed(assets.filter((asset) => !rows.has(asset)))}`,
    });
  }
  const matrix = new Float64Array(assets.length ** 2);
  assets.forEach((asset, index) => matrix.set(rows.get(asset) ?? [], index * assets.length));
  return { assets, matrix };
}

/**
 * Finds the row of asset names: the first row above numbers that either includes the next row's label, or has an empty
 * corner cell and is as wide as that row.
 */
function findHeader(sheet: Sheet): MatrixHeader {
  const { file, head } = sheet;
  for (const [position, { line, cells }] of head.entries()) {
    // Under the header, pandas may write a row with nothing but the name of the index.
    const next = head.slice(position + 1, position + 3).find((row) => filledWidth(row.cells) > 1)?.cells;
    if (!next?.slice(1).some(isNumber)) continue;
    const names = cells.slice(0, filledWidth(cells)).map(nameIn);
    // R writes no corner cell.
    const assets = names[0] !== '' && names.length === filledWidth(next) - 1 ? names : names.slice(1);
    // Tickers may be whole numbers, but not fractions.
    if (names.some((name) => /[.,]/.test(name) && isNumber(name))) continue;
    const hasRow = assets.some((asset) => asset.toLowerCase() === nameIn(next[0]).toLowerCase());
    if (!hasRow && (names[0] !== '' || names.length !== filledWidth(next))) continue;
    checkLimit(assets.length, LIMITS.assets, 'assets', 'Leave out what is not needed', { file, line });
    const faulty = assets.findIndex((asset, index) => asset === '' || assets.indexOf(asset) < index);
    if (faulty < 0) return { sheet, line, assets };
    const cause = assets[faulty] === '' ? 'a column has no name' : `${assets[faulty]} heads two columns`;
    throw new InputError({ file, line, cause, fix: 'Give each column a name of its own' });
  }
  throw new InputError({
    file,
    cause: 'there is no square table with the same assets along the top and down the side',
    fix: 'Give a header such as ,AAA,BBB and then rows such as AAA,0.04,0.01',
  });
}
