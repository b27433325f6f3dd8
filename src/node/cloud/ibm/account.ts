import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../core/errors.js';
import { parseJson } from '../../../core/json.js';
import { suggest } from '../../../core/wording.js';
import { decodeText } from '../../../table/text-encoding.js';
import { isLoopback, secureUrl, type Environment } from '../../http.js';

export interface IbmAccount {
  apiKey: string;
  crn: string;
  /** The API's base, and the token endpoint. */
  api: string;
  iam: string;
  proxy?: string;
}

const entrySchema = z.object({
  channel: z.string().nullish(),
  token: z.string().min(1),
  url: z.string().nullish(),
  instance: z.string().nullish(),
  is_default_account: z.boolean().nullish(),
  private_endpoint: z.boolean().nullish(),
  proxies: z.object({ urls: z.object({ https: z.string().optional() }).nullish() }).nullish(),
});

type Entry = z.infer<typeof entrySchema>;

const CHANNELS = ['ibm_quantum_platform', 'ibm_cloud'];
/** An instance's Cloud Resource Name, whose sixth field is its region. */
const CRN = /^crn:v1:[^:]+:[^:]+:quantum-computing:([a-z0-9-]+):/;

/** The usable accounts in Qiskit's file. Invalid entries are skipped without a message, which might show an API key. */
async function savedAccounts(home: string): Promise<Map<string, Entry>> {
  const file = join(home, '.qiskit', 'qiskit-ibm.json');
  const content = existsSync(file) ? parseJson(decodeText(await readFile(file)), file) : {};
  return new Map(
    Object.entries(content ?? {}).flatMap(([name, value]) => {
      const { data } = entrySchema.safeParse(value);
      return data && data.channel !== 'ibm_quantum' ? [[name, data]] : [];
    }),
  );
}

/**
 * Chooses an account in Qiskit's order: the one named, the environment's, the one marked as default, the one with the
 * channel's default name, and then any of the channel.
 */
async function chooseEntry(env: Environment, home: string, name?: string): Promise<Entry> {
  if (name === undefined && env.QISKIT_IBM_TOKEN)
    return { token: env.QISKIT_IBM_TOKEN, instance: env.QISKIT_IBM_INSTANCE, url: env.QISKIT_IBM_URL };
  const saved = await savedAccounts(home);
  if (name !== undefined && !saved.has(name))
    throw new InputError({
      path: 'account',
      cause: `no IBM account is saved as "${name}"`,
      fix: suggest(name, [...saved.keys()]),
    });
  const channel = env.QISKIT_IBM_CHANNEL || CHANNELS[0];
  const byDefault = (of: string): Entry | undefined => saved.get(`default-${of.replaceAll('_', '-')}`);
  const entries = [...saved.values()];
  const entry =
    saved.get(name ?? '') ??
    entries.find((each) => each.is_default_account) ??
    byDefault(channel) ??
    entries.find((each) => each.channel === channel) ??
    CHANNELS.map(byDefault).find(Boolean);
  if (entry) return entry;
  throw new InputError({
    cause: 'there is no IBM Quantum account',
    fix: 'Set QISKIT_IBM_TOKEN and QISKIT_IBM_INSTANCE, or save an account with Qiskit',
  });
}

export async function ibmAccount(env: Environment, home: string, name?: string): Promise<IbmAccount> {
  const entry = await chooseEntry(env, home, name);
  // Qiskit also saves accounts with no instance, with its name, or with "auto". The environment then gives the CRN.
  const crn = [entry.instance, env.QISKIT_IBM_INSTANCE]
    .map((each) => each?.trim() ?? '')
    .find((each) => CRN.test(each));
  if (!crn)
    throw new InputError({
      cause: env.QISKIT_IBM_INSTANCE ? 'QISKIT_IBM_INSTANCE is not a CRN' : "the IBM account's instance is not a CRN",
      fix: 'Set QISKIT_IBM_INSTANCE to the CRN that the IBM Quantum dashboard shows',
    });
  const region = CRN.exec(crn)![1];
  const url = secureUrl(entry.url || 'https://cloud.ibm.com', 'QISKIT_IBM_URL');
  // A loopback URL serves both the API and the tokens. Otherwise their hosts are derived from the URL's domain.
  const host = url.host.replace(/^(.*\.)?quantum\./, '');
  const prefix = entry.private_endpoint ? `private.${region}.` : region === 'us-east' ? '' : `${region}.`;
  const api = isLoopback(url) ? url.origin : `https://${prefix}quantum.${host}`;
  const iam = env.IAM_URL
    ? secureUrl(env.IAM_URL, 'IAM_URL').origin
    : isLoopback(url)
      ? url.origin
      : `https://${entry.private_endpoint ? 'private.' : ''}iam.${host}`;
  return {
    apiKey: entry.token.trim(),
    crn,
    api: `${api}/api/v1`,
    iam: `${iam}/identity/token`,
    proxy: entry.proxies?.urls?.https,
  };
}
