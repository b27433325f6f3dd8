import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tensorfolio } from '../support/cli.js';
import { dwaveStandIn } from '../support/dwave-stand-in.js';
import { ibmStandIn } from '../support/ibm-stand-in.js';
import { scratchFolder } from '../support/scratch.js';
import { jsonIn, keyPaths, missing, pinned, words } from './surface.js';

test.each(pinned('keys'))(
  '%# $line gives every JSON key that release 266ed81 gave',
  async ({ line, prints, stores = {} }) => {
    const cwd = scratchFolder();
    cpSync('test/fixtures/0.1.0-266ed81', cwd, { recursive: true });
    const env = { ...(await ibmStandIn()).env, ...(await dwaveStandIn()).env, HOME: cwd, XDG_CONFIG_DIRS: cwd };
    const { stdout, stderr } = await tensorfolio(words(line), { cwd, env });
    expect(stdout, stderr).not.toBe('');
    expect(missing(prints, keyPaths(JSON.parse(stdout)))).toEqual([]);
    for (const [folder, list] of Object.entries(stores))
      expect(
        missing(
          list,
          jsonIn(join(cwd, folder)).flatMap((content) => keyPaths(content)),
        ),
        folder,
      ).toEqual([]);
  },
);
