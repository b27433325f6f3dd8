import { homedir } from 'node:os';
import { join } from 'node:path';
import { unknownName } from '../../core/errors.js';
import type { PublicSet } from '../../node/download/public-sets.js';
import { defineCommand } from '../command.js';
import { text, toggle } from '../../flags/flag.js';
import { countProgress, inform, interruptible, print } from '../terminal.js';

const describe = ({ name, what, credit, terms }: PublicSet): string =>
  `${name}: ${what}\n  From ${credit}\n  Terms: ${terms}`;

const defaultCache = (): string => join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'tensorfolio');

function findSet(sets: readonly PublicSet[], name: string): PublicSet {
  const set = sets.find((each) => each.name === name);
  if (set) return set;
  throw unknownName(
    name,
    'a data set',
    sets.map((each) => each.name),
  );
}

export const command = defineCommand({
  flags: {
    cache: text('<folder>', 'default: tensorfolio in $XDG_CACHE_HOME or ~/.cache'),
    mirror: text('<url>', 'an address that serves SET/FILE, in place of the origins'),
    json: toggle('print JSON'),
  },
  examples: ['data', 'compare --prices "$(tensorfolio data ftse100)" --from 2015-06-01'],
  async action({ cache = defaultCache(), mirror, json }, names: string[]) {
    const { download, locate, missingFiles } = await import('../../node/download/download.js');
    const { PUBLIC_SETS } = await import('../../node/download/public-sets.js');
    const named = names.map((name) => findSet(PUBLIC_SETS, name));
    const signal = interruptible();
    for (const set of named) {
      inform(describe(set));
      const path = await download(set, { cache, env: process.env, mirror, signal, onProgress: countProgress });
      // Standard output gets the paths alone, so that a shell can pass them on.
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
  },
});
