// The flags for IBM Quantum and D-Wave Leap. They matter only with --backend or the solver dwave.
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { CloudAccess, CloudSettings } from '../../node/cloud/open-cloud.js';
import { given, group, number, text, toggle, type FlagsFor, type Values } from '../../flags/flag.js';
import { inform } from '../terminal.js';

export const accountFlags = group('Cloud', {
  account: text('<name>', "a saved Qiskit account, or a profile in Ocean's dwave.conf"),
  jobsFolder: text('<folder>', 'where job ids are kept; default ~/.local/state/tensorfolio/jobs'),
} satisfies FlagsFor<CloudSettings>);

export const cloudFlags = group('Cloud', {
  dryRun: toggle('show the bill of the whole run and its first job, and send none'),
  maxJobs: number('<count>', 'cap on paid jobs; default 5'),
  maxDeviceSeconds: number('<seconds>', 'cap on paid time; default 300'),
  ...accountFlags,
} satisfies FlagsFor<CloudSettings>);

export async function cloudAccess(flags: Values<typeof cloudFlags>): Promise<CloudAccess> {
  const { openCloud } = await import('../../node/cloud/open-cloud.js');
  const { env, platform } = process;
  const jobsFolder = join(env.XDG_STATE_HOME || join(homedir(), '.local/state'), 'tensorfolio/jobs');
  return openCloud({
    env,
    platform,
    home: homedir(),
    cwd: process.cwd(),
    jobsFolder,
    ...given(flags, cloudFlags),
    onMessage: inform,
  });
}
