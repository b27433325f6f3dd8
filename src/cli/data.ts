import { homedir } from 'node:os';
import { join } from 'node:path';
import { unknownName } from '../core/errors.js';
import { download, locate, missingFiles } from '../node/download/download.js';
import { PUBLIC_SETS, type PublicSet } from '../node/download/public-sets.js';
import type { Flags } from './flag-kinds.js';
import { countProgress, inform, interruptible, print } from './terminal.js';

const describe = ({ name, what, credit, terms }: PublicSet): string =>
  `${name}: ${what}\n  From ${credit}\n  Terms: ${terms}`;

const defaultCache = (): string => join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'tensorfolio');

function findSet(name: string): PublicSet {
  const set = PUBLIC_SETS.find((each) => each.name === name);
  if (set) return set;
  throw unknownName(
    name,
    'a data set',
    PUBLIC_SETS.map((each) => each.name),
  );
}

/** With names, standard output gets the paths alone, so that a shell can pass them on. */
export async function run({ cache = defaultCache(), mirror, json }: Flags, names: string[]): Promise<void> {
  const named = names.map(findSet);
  const signal = interruptible();
  for (const set of named) {
    inform(describe(set));
    const path = await download(set, { cache, env: process.env, mirror, signal, onProgress: countProgress });
    if (!json) print(`${path}\n`);
  }
  if (named.length > 0 && !json) return;
  const sets = await Promise.all(
    (named.length > 0 ? named : PUBLIC_SETS).map(async (set) => ({
      ...set,
      path: locate(set, cache).path,
      cached: named.includes(set) || (await missingFiles(set, cache)).length === 0,
    })),
  );
  const entries = sets.map(
    (set) => `${describe(set)}\n  ${set.cached ? `In ${set.path}` : `To download: tensorfolio data ${set.name}`}\n`,
  );
  print(json ? `${JSON.stringify(sets)}\n` : entries.join('\n'));
}
