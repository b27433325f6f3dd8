// The benchmarks' problems, built from the sets that `tensorfolio data` downloads. Nothing here downloads anything.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { prepare, readPrices, type PrepareOptions, type PriceTable } from '../dist/index.js';
import { MAIN } from '../test/support/cli.js';
import { sharedData } from '../test/support/shared.js';
import { Skipped } from './print.js';
import { scratchFile, scratchJson } from './run.js';

/** Where ../shared/data keeps its copy of each set, for a machine that has that folder and no cache. */
const LOCAL_COPIES = {
  ftse100: 'prices/ftse100-2000-2023.csv.gz',
  us20: 'prices/us20-1990-2022.csv.gz',
  sp500: 'prices/sp500-top400-2024.csv.gz',
  qoblib: 'qoblib',
  'or-library': 'or-library',
  gset: 'gset',
};

type SetName = keyof typeof LOCAL_COPIES;

/** Without a name, the command only lists the sets, and checks the cached ones against their checksums. */
const SETS: { name: string; path: string; cached: boolean }[] = JSON.parse(
  execFileSync(process.execPath, [MAIN, 'data', '--json'], { encoding: 'utf8' }),
);

/** From QOBLIB's archive, a price file of the 400 largest companies, largest first: the assets of its instances. */
function largestCompanies(archive: string): string {
  const member = (name: string): string[][] =>
    parse(
      execFileSync('tar', ['-xzOf', archive, `./stock_data_2024-01-01_2024-05-31/${name}`], { maxBuffer: 2 ** 24 }),
    );
  const [rows, bySize] = [member('combined_stock_data.csv'), member('market_cap_data.csv')];
  const columns = [0, ...bySize.slice(1, 401).map(([symbol]) => rows[0].indexOf(symbol))];
  return scratchFile('sp500.csv', rows.map((row) => columns.map((column) => row[column])).join('\n'));
}

/** A set's price file or folder. If the set is absent, the section that asks for it is skipped. */
export function dataPath(set: SetName): string {
  const { cached, path } = SETS.find(({ name }) => name === set)!;
  if (cached) return set === 'sp500' ? largestCompanies(path) : path;
  const copy = sharedData(LOCAL_COPIES[set]);
  if (existsSync(copy)) return copy;
  throw new Skipped(`its data is absent. Fetch it with \`npx tensorfolio data ${set}\``);
}

/** A set's prices between two dates, both included. `assets` keeps that many of the first columns. */
export async function prices(
  set: 'ftse100' | 'us20' | 'sp500',
  { assets, ...dates }: { from?: string; to?: string; assets?: number } = {},
): Promise<PriceTable> {
  const table = await readPrices(dataPath(set), dates);
  return { ...table, assets: table.assets.slice(0, assets), prices: table.prices.slice(0, assets) };
}

let problemFiles = 0;

/**
 * A dynamic problem on the first `assets` FTSE shares from 2015-06-01 to 2023-05-31, with the path of its file.
 * `size` and the other options are those of `prepare`.
 */
export async function dynamicProblem(
  size: string,
  { assets = 52, ...options }: PrepareOptions<'dynamic'> & { assets?: number } = {},
) {
  const table = await prices('ftse100', { from: '2015-06-01', to: '2023-05-31', assets });
  const problem = prepare(table, { size, ...options });
  return { problem, path: scratchJson(`dynamic-${++problemFiles}.json`, problem.spec) };
}

/** By size and preset. From a recursion over every state without pruning, on coefficients rounded to ten decimals. */
const OPTIMA = {
  xs: 0.057205091952,
  s: 0.008495255157,
  m: 0.063326409547,
  l: -1.15088296565,
  'l-stiff': -0.720858256508,
  xl: -1.365298768762,
  'xl-stiff': -0.853845577755,
  xxl: -3.069086381897,
  'xxl-stiff': -1.948756990256,
};

async function buildReference(name: string) {
  const [size, preset] = name.split('-') as [string, 'stiff'?];
  const optimum: number = OPTIMA[name];
  const gap = ({ objective }: { objective: number }): number =>
    Math.abs(objective - optimum) < 1e-9 ? 0 : (objective - optimum) / Math.abs(optimum);
  return { name, optimum, gap, ...(await dynamicProblem(size, { preset })) };
}

const references: Record<string, ReturnType<typeof buildReference>> = {};

/** The named reference problems, or all nine. `gap(result)` is relative to the optimum, and 0 within its digits. */
export const referenceProblems = (names = Object.keys(OPTIMA)) =>
  Promise.all(names.map((name) => (references[name] ??= buildReference(name))));

/**
 * One row for each QOBLIB instance and risk weight; lower values are better. `published` is the best public value found
 * on 2026-12-20, `source` who holds it (docs/records.md says where), and `proven` whether anyone has proved it optimal.
 * `target` is the best plan known to exist: that one, one of ours, or a splice of the two.
 */
export const QOBLIB_ROWS = parse<Record<string, string>>(
  readFileSync(new URL('qoblib-published.csv', import.meta.url)),
  {
    columns: true,
  },
).map(({ instance, risk, published, target, source, proven }) => ({
  instance,
  assets: Number(/_a(\d+)/.exec(instance)![1]),
  risk,
  published: Number(published),
  target: Number(target),
  source,
  proven: proven === 'yes',
}));

/**
 * The path of a QOBLIB instance, to be solved with `--risk`. Those of 200 and 400 assets are rebuilt from QOBLIB's
 * prices: a day's covariance is that of the 30 simple returns that end on it, and the first day is 2024-03-28.
 */
export async function qoblibInstance(instance: string): Promise<string> {
  const [assets, periods] = /_a(\d+)_t(\d+)/.exec(instance)!.slice(1).map(Number);
  if (assets <= 50) return `${dataPath('qoblib')}/${instance}`;
  const table = { ...(await prices('sp500', { assets })), source: instance };
  const { spec } = prepare(table, { model: 'frictions', form: 'qoblib', risk: 0, periods, start: '2024-03-28' });
  return scratchJson(`${instance}.json`, spec);
}
