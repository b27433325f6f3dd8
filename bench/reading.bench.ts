// A synthetic market of 500 assets over 5,000 days, read by `readPrices` with all its checks and by Debian's pandas:
// `read_csv`, with `pivot` for the long file. Each figure is the fastest of three fresh processes, and both must read
// the same prices.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { syntheticMarket } from '../dist/index.js';
import { Skipped, table, time, times } from './print.js';
import { env, scratchFile } from './run.js';

const [ASSETS, DAYS, REPEATS] = [500, 5000, 3];

/** Each program reads the file that it is given, and prints the seconds, its peak memory in kB and the sum of the prices. */
const OURS = `
  import { readPrices } from '${new URL('../dist/index.js', import.meta.url)}';
  const began = performance.now();
  const { prices } = await readPrices(process.argv[1]);
  const seconds = (performance.now() - began) / 1000;
  console.log(seconds, process.resourceUsage().maxRSS, prices.reduce((a, row) => a + row.reduce((b, c) => b + c), 0));`;

const pandas = (read: string): string => `
import resource, sys, time, pandas
began = time.perf_counter()
prices = ${read}
print(time.perf_counter() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, prices.sum().sum())`;

/** The fastest of several runs, each in a process of its own. Starting it and loading the library are not timed. */
function measure(program: string, ...args: string[]): { seconds: number; gigabytes: number; total: number } {
  const runs = Array.from({ length: REPEATS }, () => {
    const { status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8', env });
    if (status !== 0) throw new Error(`${program}: ${stderr}`);
    const [seconds, kilobytes, total] = stdout.split(' ').map(Number);
    return { seconds, gigabytes: kilobytes / 1e6, total };
  });
  return { ...runs.sort((a, b) => a.seconds - b.seconds)[0], gigabytes: Math.max(...runs.map((run) => run.gigabytes)) };
}

function priceFiles(): Record<'wide' | 'long', string> {
  const market = syntheticMarket({ assets: ASSETS, years: 20 });
  const assets = market.assets.map((_, n) => `S${String(n).padStart(3, '0')}`);
  const rows = market.dates
    .slice(0, DAYS)
    .map((date, day) => ({ date, cells: market.prices.map((row) => row[day].toFixed(4)) }));
  const long = rows.map(({ date, cells }) => cells.map((cell, n) => `${date},${assets[n]},${cell}`).join('\n'));
  return {
    wide: scratchFile('wide.csv', [['Date', ...assets], ...rows.map(({ date, cells }) => [date, ...cells])].join('\n')),
    long: scratchFile('long.csv', ['date,ticker,close', ...long].join('\n')),
  };
}

export default async function run(): Promise<void> {
  const python = '/usr/bin/python3';
  if (spawnSync(python, ['-c', 'import pandas']).status !== 0) throw new Skipped("it needs Debian's python3-pandas");
  const files = priceFiles();
  const cases = [
    { layout: 'wide', most: 3, read: 'pandas.read_csv(sys.argv[1], index_col=0, parse_dates=True)' },
    {
      layout: 'long',
      most: 1.5,
      read: "pandas.read_csv(sys.argv[1], parse_dates=['date']).pivot(index='date', columns='ticker', values='close')",
    },
  ] as const;
  const row = table(['File', 'tensorfolio', 'Peak memory', 'pandas', 'Its peak memory', 'Time, against pandas']);
  for (const { layout, most, read } of cases) {
    const ours = measure(process.execPath, '--input-type=module', '-e', OURS, files[layout]);
    const theirs = measure(python, '-c', pandas(read), files[layout]);
    if (Math.abs(ours.total / theirs.total - 1) > 1e-9)
      throw new Error(`pandas reads other prices from the ${layout} file`);
    const ratio = ours.seconds / theirs.seconds;
    row(
      `${layout}, ${Math.round(statSync(files[layout]).size / 1e6)} MB`,
      ...[ours, theirs].flatMap(({ seconds, gigabytes }) => [time(seconds), `${gigabytes.toFixed(2)} GB`]),
      times(ratio),
    )
      .target('0.5 GB', ours.gigabytes < 0.5)
      .noisy(`${most}× pandas`, ratio <= most);
  }
}
