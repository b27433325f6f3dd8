import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MAIN } from '../test/support/cli.js';
import { sharedData } from '../test/support/shared.js';

export { sharedData };

export const missed: string[] = [];

/** Prints one figure, with its target and verdict if it has one. */
export function record(name: string, figure: string, target?: string, met?: boolean): void {
  if (target && !met) missed.push(name);
  console.log(`| ${name} | ${figure} | ${target ?? ''} | ${target ? (met ? 'met' : 'MISSED') : ''} |`);
}

/** A bare environment: NODE_EXTRA_CA_CERTS, for one, makes Node itself parse certificates before any program starts. */
export const env = { PATH: process.env.PATH };

const PEAK_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

/** Runs the built command in a process of its own, so that nothing is warm. */
export function command(...args: (string | number)[]): { stdout: string; wall: number; gigabytes: number } {
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', PEAK_MEMORY, MAIN, ...args.map(String)], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env,
  });
  if (status !== 0 && status !== 3) throw new Error(`tensorfolio ${args.join(' ')}: ${stderr}`);
  return {
    stdout,
    wall: (performance.now() - began) / 1000,
    gigabytes: Number([...stderr.matchAll(/peak (\d+)/g)].at(-1)![1]) / 1e6,
  };
}

/** A solver's result, with the process's wall time and peak memory. */
export function solved(problem: string, solver: string, ...args: (string | number)[]) {
  const { stdout, ...cost } = command('solve', problem, '--solver', solver, '--json', '--no-bound', ...args);
  return { ...JSON.parse(stdout), ...cost };
}

/** The least of several timings, in seconds. */
export async function fastest(work: () => unknown, repeats = 5): Promise<number> {
  let least = Infinity;
  for (let k = 0; k < repeats; k++) {
    const began = performance.now();
    await work();
    least = Math.min(least, (performance.now() - began) / 1000);
  }
  return least;
}

export const scratch = mkdtempSync(join(tmpdir(), 'tensorfolio-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function scratchJson(name: string, content: unknown): string {
  writeFileSync(join(scratch, name), JSON.stringify(content));
  return join(scratch, name);
}

export function csvRows(path: string): string[][] {
  return readFileSync(sharedData(path), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
}

/** The reference problems of the dynamic model. `gap` is relative to the listed optimum, and 0 within its digits. */
export function dynamicCases() {
  return csvRows('dynamic/optima.csv').map(([file, , optimum]) => ({
    name: file.replace('.json', ''),
    path: sharedData(`dynamic/${file}`),
    gap: ({ objective }: { objective: number }) =>
      Math.abs(objective - Number(optimum)) < 1e-9 ? 0 : (objective - Number(optimum)) / Math.abs(Number(optimum)),
  }));
}

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;
export const time = (seconds: number): string =>
  seconds < 0.1 ? `${Number((1000 * seconds).toPrecision(2))} ms` : `${Number(seconds.toPrecision(3))} s`;
export const times = (ratio: number): string => `${Number(ratio.toPrecision(2)).toLocaleString('en-US')}×`;
