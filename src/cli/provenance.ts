// Where a report came from, so that it and each of its tables can stand alone.
import { availableParallelism, cpus } from 'node:os';
import { counted } from '../core/wording.js';
import { shellWord } from '../flags/typed.js';

const inputs: string[] = [];

/** Records the dates of what a command has read. */
export function recordInput(what: string, assets: string[], dates: string[]): void {
  inputs.push(`${what}: ${counted(assets.length, 'asset')}, ${dates[0]} to ${dates.at(-1)}.`);
}

/** A word without the password of any address in it. */
const safeWord = (word: string): string => shellWord(word.replace(/(:\/\/[^/:]*:).*@/, '$1PASSWORD@'));

export async function provenance(): Promise<string[]> {
  const { VERSION } = await import('../node/version.js');
  const machine = `${cpus()[0]?.model.trim() ?? process.arch}, ${counted(availableParallelism(), 'core')}, ${process.platform}`;
  return [
    ...inputs,
    `Made by tensorfolio ${VERSION}, with Node ${process.versions.node} on ${machine}.`,
    `Command: npx tensorfolio ${process.argv.slice(2).map(safeWord).join(' ')}`,
  ];
}
