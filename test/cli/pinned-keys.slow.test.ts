import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tensorfolio } from '../support/cli.js';
import { dwaveStandIn } from '../support/dwave-stand-in.js';
import { ibmStandIn } from '../support/ibm-stand-in.js';
import { scratchFolder } from '../support/scratch.js';
import { jsonIn, keyPaths, missing, pinned, RELEASES, words } from './surface.js';

const PINS = RELEASES.flatMap((release) => pinned(release, 'keys'));

test.each([...new Set(PINS.map(({ line }) => line))])(
  '%# %s gives every JSON key that a release gave',
  async (line) => {
    const cwd = scratchFolder();
    for (const folder of ['0.1.0-266ed81', '0.2.0-9125267'])
      cpSync(`test/fixtures/${folder}`, cwd, { recursive: true });
    const env = { ...(await ibmStandIn()).env, ...(await dwaveStandIn()).env, HOME: cwd, XDG_CONFIG_DIRS: cwd };
    const { stdout, stderr } = await tensorfolio(words(line), { cwd, env });
    expect(stdout, stderr).not.toBe('');
    for (const { prints, stores = {} } of PINS.filter((pin) => pin.line === line)) {
      expect(missing(prints, keyPaths(JSON.parse(stdout)))).toEqual([]);
      for (const [folder, list] of Object.entries(stores)) {
        const present = jsonIn(join(cwd, folder)).flatMap((content) => keyPaths(content));
        expect(missing(list, present), folder).toEqual([]);
      }
    }
  },
);
