// Running and timing the built command, and the scratch files that it works on.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MAIN } from '../test/support/cli.js';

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

export function scratchFile(name: string, content: string | Uint8Array): string {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}

export const scratchJson = (name: string, content: unknown): string => scratchFile(name, JSON.stringify(content));
