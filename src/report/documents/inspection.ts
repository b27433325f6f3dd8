import { baseName } from '../../core/input-file.js';
import { counted, listed } from '../../core/wording.js';
import type { Inspection } from '../../market/inspection.js';
import type { FileReading } from '../../market/read/histories.js';
import { percent, whole, type Document, type Table } from '../document.js';

const DELIMITERS: Record<string, string> = {
  ',': 'commas',
  ';': 'semicolons',
  '\t': 'tabs',
  '|': 'bars',
  ' ': 'spaces',
};
const FREQUENCIES: Record<string, string> = {
  '5-day': 'daily, five days a week',
  '7-day': 'daily, seven days a week',
  mixed: 'mixed, with some assets on seven days a week and some on five',
};

function describe({ sheet, encoding, delimiter = '', layout, columns }: FileReading, most?: number): string[] {
  const form = sheet === undefined ? `${encoding} text with ${DELIMITERS[delimiter] ?? delimiter}` : `sheet ${sheet}`;
  const { date, time, asset, series, factor, taken, left } = columns;
  const roles = {
    Dates: date,
    Times: time,
    Assets: asset,
    Series: series,
    Taken: listed(taken, most),
    'Checked for splits': factor,
    Left: listed(left, most),
  };
  const lines = Object.entries({ Layout: `${layout}; ${form}`, ...roles });
  return lines.flatMap(([role, text]) => (text ? `  ${role}: ${text}` : []));
}

/** Files that were read alike are described once. */
function fileLines(files: FileReading[], most?: number): string[] {
  const alike = new Map<string, string[]>();
  for (const reading of files) {
    const lines = describe(reading, most).join('\n');
    alike.set(lines, [...(alike.get(lines) ?? []), baseName(reading.file)]);
  }
  return [...alike].flatMap(([lines, names]) => [listed(names, most ?? 6), ...lines.split('\n')]);
}

function calendarLine({ calendar }: Inspection): string {
  if (!calendar) return 'Calendar: none, as the assets make no table together.';
  const { frequency, intraday, periodsPerYear, from, to, rows } = calendar;
  const kind = `${intraday ? 'intraday, taken as ' : ''}${FREQUENCIES[frequency] ?? frequency}`;
  return `Calendar: ${kind}; ${counted(rows, 'row')} from ${from} to ${to}, ${periodsPerYear} to a year.`;
}

export function inspectionDocument(inspection: Inspection, forFile: boolean): Document {
  const { files, assets, warnings } = inspection;
  const share = percent(1);
  const table: Table = {
    id: 'assets',
    title: 'Assets',
    header: ['asset', 'kept', 'from', 'to', 'prices', 'gaps', 'largest move', 'on', 'return', 'volatility'],
    rows: assets.map((asset) => [
      asset.name,
      asset.kept ? 'yes' : 'no',
      asset.from,
      asset.to,
      whole(asset.prices),
      whole(asset.gaps),
      share(asset.largestMove?.return),
      asset.largestMove?.date ?? null,
      share(asset.return),
      share(asset.volatility),
    ]),
  };
  return {
    title: `Read ${counted(assets.length, 'asset')} from ${counted(files.length, 'file')}, and kept ${assets.filter(({ kept }) => kept).length}`,
    data: listed(
      files.map(({ file }) => baseName(file)),
      3,
    ),
    summary: [...fileLines(files, forFile ? Infinity : undefined), calendarLine(inspection)],
    tables: [table],
    // On a terminal the warnings have been shown already.
    notes: ['Return and volatility are yearly, from simple returns.', ...(forFile ? warnings : [])],
  };
}
