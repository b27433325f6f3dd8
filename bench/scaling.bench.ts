import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { syntheticMarket } from '../dist/index.js';
import { command, record, scratch, time, times } from './harness.js';

export const needsData = false;

/** Reads a price file, screens, clusters and writes a problem. */
function prepared(assets: number, years: number, size: string) {
  const market = syntheticMarket({ assets, years });
  const rows = market.dates.map((date, day) => [date, ...market.prices.map((series) => series[day].toPrecision(7))]);
  writeFileSync(join(scratch, 'prices.csv'), [['Date', ...market.assets], ...rows].join('\n'));
  return command('prepare', join(scratch, 'prices.csv'), '--size', size, '--output', join(scratch, 'problem.json'));
}

export default function run(): void {
  const usual = prepared(52, 8, 'XXL');
  for (const [name, large] of [
    ['assets', prepared(520, 8, 'XXL')],
    ['days and periods', prepared(52, 80, '8x530x3x15')],
  ] as const) {
    const [slower, larger] = [large.wall / usual.wall, large.gigabytes / usual.gigabytes];
    record(
      `\`prepare\`, 10× the ${name}`,
      `${times(slower)} the time (${time(large.wall)}), ${times(larger)} the memory`,
      '10×',
      slower <= 10 && larger <= 10,
    );
  }
}
