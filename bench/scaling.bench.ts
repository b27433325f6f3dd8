// Whole commands at a usual size and at ten times that, start-up included; and refusals just past the limits.
import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { range } from '../dist/core/arrays.js';
import { LIMITS } from '../dist/core/size-limits.js';
import { prepare, syntheticMarket } from '../dist/index.js';
import { MAIN } from '../test/support/cli.js';
import { table, time, times } from './print.js';
import { command, env, scratch, scratchFile, scratchJson } from './run.js';

function priceFile(assets: number, years: number, layout = 'wide'): string {
  const market = syntheticMarket({ assets, years });
  const rows = market.dates.flatMap((date, day) => {
    const prices = market.prices.map((series) => series[day].toPrecision(7));
    return layout === 'wide' ? [[date, ...prices]] : prices.map((price, n) => [date, market.assets[n], price]);
  });
  return scratchFile(
    'prices.csv',
    [['Date', ...(layout === 'wide' ? market.assets : ['Ticker', 'Close'])], ...rows].join('\n'),
  );
}

const size = (scale: number): string => `8x${53 * scale}x3x15`;
const problemFile = (scale: number): string =>
  scratchJson('problem.json', prepare(syntheticMarket({ years: 5 * scale }), { size: size(scale) }).spec);

/** A ring on which each bit is coupled to the next ten. */
function quboFile(bits: number): string {
  const rows = range(bits).flatMap((i) =>
    range(11).map((k) => `${i} ${(i + k) % bits} ${Math.sin(11 * i + k).toFixed(6)}`),
  );
  return scratchFile('ring.coo', rows.join('\n'));
}

const JOBS: Record<string, (scale: number) => (string | number)[]> = {
  '`prepare`, 52 assets': (scale) => ['prepare', priceFile(52 * scale, 8)],
  '`prepare`, 8 years and 53 periods': (scale) => ['prepare', priceFile(52, 8 * scale), '--size', size(scale)],
  '`prepare`, a long file of 108,000 rows': (scale) => ['prepare', priceFile(52, 8 * scale, 'long')],
  '`solve` by `exact`, 53 periods': (scale) => ['solve', problemFile(scale), '--solver', 'exact'],
  '`solve` by `mps`, 53 periods': (scale) => ['solve', problemFile(scale), '--solver', 'mps', '--no-bound'],
  '`convert` to COO, 1,272 bits': (scale) => ['convert', problemFile(scale), '--format', 'coo'],
  '`solve` by `annealing`, 200 sweeps of a QUBO file of 10,000 bits': (scale) => [
    'solve',
    quboFile(10_000 * scale),
    '--solver',
    'annealing',
    '--set',
    'sweeps=200',
  ],
  '`backtest`, 3 years after its window': (scale) => ['backtest', priceFile(20, 1 + 3 * scale)],
  '`frontier`, 50 points': (scale) => ['frontier', priceFile(52, 8), '--points', 50 * scale],
};

function hugeFile(): string {
  truncateSync(scratchFile('huge.csv', ''), LIMITS.fileBytes + 1);
  return join(scratch, 'huge.csv');
}

const REFUSALS: Record<string, () => string[]> = {
  'file size': () => ['prepare', hugeFile()],
  'decompressed size': () => ['prepare', scratchFile('bomb.csv.gz', gzipSync(Buffer.alloc(LIMITS.fileBytes + 1, '1')))],
  assets: () => [
    'prepare',
    scratchFile(
      'wide.csv',
      ['Date', '2024-01-02']
        .map((first, row) => [first, ...range(LIMITS.assets + 1).map((n) => (row ? 1 : `A${n}`))])
        .join('\n'),
    ),
  ],
  periods: () => ['prepare', '--size', `8x${LIMITS.periods + 1}x1x2`],
  'QUBO variables': () => ['solve', scratchFile('many.qs', `${LIMITS.variables + 1} 0`)],
  'qubits of a statevector': () => ['solve', quboFile(27), '--solver', 'vqe', '--set', 'engine=statevector'],
};

export default function run(): void {
  const growth = table(['Usual size', 'Time at ten times that', 'Growth in time', 'Growth in memory']);
  for (const [name, job] of Object.entries(JOBS)) {
    const [usual, large] = [1, 10].map((scale) => command(...job(scale)));
    const [slower, larger] = [large.wall / usual.wall, large.gigabytes / usual.gigabytes];
    growth(name, time(large.wall), times(slower), times(larger))
      .target('10× the memory', larger <= 10)
      .noisy('10× the time', slower <= 10);
  }
  const refusal = table(['Input past the limit on', 'Refused in']);
  for (const [name, job] of Object.entries(REFUSALS)) {
    const [args, began] = [job(), performance.now()];
    const { status, stderr } = spawnSync(process.execPath, [MAIN, ...args], { env, encoding: 'utf8' });
    const seconds = (performance.now() - began) / 1000;
    refusal(name, time(seconds))
      .target('a refusal', status === 2 && /limit/.test(stderr))
      .noisy('2 s', seconds <= 2);
  }
}
