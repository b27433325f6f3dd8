// Reads a table of fee rates by asset.
import { Decimal } from '../../core/decimal.js';
import { InputError } from '../../core/errors.js';
import type { InputFile } from '../../core/input-file.js';
import { checkLimit, LIMITS } from '../../core/size-limits.js';
import { listed, quoted } from '../../core/wording.js';
import { isNumber, NumberReader } from '../../table/numbers.js';
import { openSheet } from '../../table/open-sheet.js';
import { checkWidth, filledWidth, nameIn, unnamedRow, type Sheet } from '../../table/sheet.js';
import { SYMBOL, Vocabulary } from './headings.js';
import type { ValueOptions } from './value-rows.js';

const FEE = new Vocabulary('fee fees feerate feebps feebp rate cost costs costbps commission bps bp');

/** What a heading's unit, or a cell's, is worth. A workbook stores 0.1% as 0.001, whatever the heading says. */
function unitOf(text: string, { name }: Sheet): number {
  if (/(?<![a-z])bps?\b|basis.?points?/i.test(text)) return 1e-4;
  return name === undefined && /%|percent/i.test(text) ? 0.01 : 1;
}

function feesIn(sheet: Sheet, options: ValueOptions): Record<string, number> {
  const { file, head } = sheet;
  const first = head.find(({ cells }) => filledWidth(cells) > 1);
  if (!first)
    throw new InputError({ file, cause: 'no row gives an asset and its fee', fix: 'Write rows such as AAA,0.1%' });
  const hasHeader = !first.cells.slice(1).some((cell) => isNumber(String(cell).replace(/ *bps?$/i, '')));
  const headings = first.cells.slice(0, filledWidth(first.cells)).map((cell) => (hasHeader ? nameIn(cell) : ''));
  const symbol = Math.max(0, SYMBOL.bestOf(headings));
  const named = headings.findIndex((heading) => heading.toLowerCase() === options.column?.trim().toLowerCase());
  const column = options.column !== undefined ? named : headings.length === 2 ? 1 - symbol : FEE.bestOf(headings);
  if (column < 0)
    throw new InputError({
      file,
      line: first.line,
      cause:
        options.column === undefined
          ? 'no column is plainly that of the fees'
          : `there is no column ${quoted(options.column)}`,
      fix: hasHeader ? `Head one of ${listed(headings)} "fee"` : 'Begin with a header such as asset,fee',
    });

  const firstLine = first.line + Number(hasHeader);
  const [numbers, rates] = [new NumberReader(sheet, firstLine, options), new Map<string, number>()];
  sheet.scan((row) => {
    const { line, cells } = row;
    if (line < firstLine) return;
    checkWidth(file, row, first.cells);
    checkLimit(rates.size, 100 * LIMITS.assets, 'rows', 'Leave out what is not needed', { file, line });
    const [asset, cell] = [nameIn(cells[symbol]), cells[column]];
    if (asset === '') throw unnamedRow(file, line);
    if (rates.has(asset))
      throw new InputError({ file, line, cause: `${asset} is listed twice`, fix: 'Keep one fee for each asset' });
    const [, figure, ownUnit] = /^(.*?) *(%|bps?)?$/is.exec(String(cell))!;
    const written = numbers.read(typeof cell === 'number' ? cell : figure, line, asset);
    if (Number.isNaN(written)) return;
    const unit = ownUnit ? (ownUnit === '%' ? 0.01 : 1e-4) : unitOf(headings[column], sheet);
    const rate = Decimal.of(written).times(unit).toNumber();
    if (rate < 0 || rate >= 1)
      throw new InputError({
        file,
        line,
        cause: `${asset} has a fee of ${quoted(cell)}, which is no fraction of the amount traded`,
        fix: 'Write it as 0.001, 0.1% or 10 bp',
      });
    rates.set(asset, rate);
  });
  return Object.fromEntries(rates);
}

/** Each asset's fee as a fraction of the amount traded. A cell or its heading may give it in percent or in basis points. */
export async function readFees(
  { path, bytes }: InputFile,
  options: ValueOptions = {},
): Promise<Record<string, number>> {
  return openSheet(path, await bytes(), { ...options, sheetFlag: '--value-sheet' }, (sheet) => feesIn(sheet, options));
}
