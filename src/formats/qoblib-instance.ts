import { range, toRows } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { checkLimit, LIMITS } from '../core/size-limits.js';
import { quoted } from '../core/wording.js';
import type { TrajectoryProblem } from '../model/trajectory.js';
import { impliedMaxUnits, missingRisk } from '../problems/frictions/qoblib.js';
import { parseProblem } from '../problems/parse.js';
import { FieldReader } from '../table/fields.js';
import type { ReadProblemOptions } from './problem-text.js';

const PRICE_LINE = ['day', 'symbol', 'price'];
const COVARIANCE_LINE = ['day', 'symbol', 'symbol', 'covariance'];

function incomplete({ file }: FieldReader, missing: string): InputError {
  return new InputError({ file, cause: `there is no ${missing}`, fix: 'Add it, or fetch the file again' });
}

/** Assets in the order of their first lines, and prices as [day][asset]. */
function readPriceLines(reader: FieldReader): { assets: string[]; prices: number[][] } {
  const series = new Map<string, Map<number, number>>();
  let days = 0;
  while (reader.next()) {
    reader.expect(PRICE_LINE);
    const [dayField, symbol, priceField] = reader.fields;
    const day = reader.whole(dayField, 'day', 0, LIMITS.periods - 1);
    const price = reader.number(priceField, 'price');
    if (price <= 0) throw reader.error(`${symbol} has price ${price}, but prices must be positive`, 'Correct it');
    const own = series.get(symbol) ?? new Map<number, number>();
    if (own.has(day)) throw reader.error(`${symbol} has a second price on day ${day}`, 'Remove one');
    series.set(symbol, own.set(day, price));
    days = Math.max(days, day + 1);
    const place = { file: reader.file, line: reader.line };
    checkLimit(days * series.size ** 2, LIMITS.covariances, 'covariances', 'Use fewer assets or days', place);
  }
  if (days === 0) throw incomplete(reader, `line "${PRICE_LINE.join(' ')}"`);
  const prices = range(days).map((day) =>
    [...series].map(([symbol, own]) => {
      if (!own.has(day)) throw incomplete(reader, `price of ${symbol} on day ${day}`);
      return own.get(day)!;
    }),
  );
  return { assets: [...series.keys()], prices };
}

/** Covariances as [day][asset][asset]. */
function readCovarianceLines(reader: FieldReader, assets: string[], days: number): number[][][] {
  const size = assets.length;
  const indices = new Map(assets.map((symbol, n) => [symbol, n]));
  const indexOf = (symbol: string): number => {
    const n = indices.get(symbol);
    if (n === undefined) throw reader.error(`${quoted(symbol)} has no prices`, 'Correct the symbol');
    return n;
  };
  const matrices = range(days).map(() => new Float64Array(size * size).fill(NaN));
  while (reader.next()) {
    reader.expect(COVARIANCE_LINE);
    const [day, row, column, value] = reader.fields;
    const matrix = matrices[reader.whole(day, 'day', 0, days - 1)];
    const at = indexOf(row) * size + indexOf(column);
    if (!Number.isNaN(matrix[at]))
      throw reader.error(`${row} and ${column} have a second covariance on day ${day}`, 'Remove one');
    matrix[at] = reader.number(value, 'covariance');
  }
  return matrices.map((matrix, day) => {
    const gap = matrix.findIndex(Number.isNaN);
    if (gap < 0) return toRows(matrix, size);
    throw incomplete(reader, `covariance of ${assets[Math.floor(gap / size)]} and ${assets[gap % size]} on day ${day}`);
  });
}

/** A folder with an instance of QOBLIB's problem 06. */
interface InstanceFolder {
  path: string;
  name: string;
  open(file: string): Promise<FieldReader>;
}

/** The instance as a problem. Its periods are the day numbers, from 0. */
export async function readQoblib(
  folder: InstanceFolder,
  { risk, maxUnits }: ReadProblemOptions,
): Promise<TrajectoryProblem> {
  const { assets, prices } = readPriceLines(await folder.open('stock_prices.txt'));
  if (risk === undefined) throw missingRisk();
  const content = {
    format: 'tensorfolio.problem',
    version: 1,
    model: 'frictions',
    form: 'qoblib',
    data: { source: folder.name, synthetic: false, hindsight: true },
    assets,
    periods: range(prices.length).map(String),
    riskWeight: risk,
    maxUnits: maxUnits ?? impliedMaxUnits(assets.length),
    prices,
    covariances: readCovarianceLines(await folder.open('covariance_matrices.txt'), assets, prices.length),
  };
  return parseProblem(content, folder.path);
}
