import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../core/errors.js';
import { parseJson } from '../../../core/json.js';
import { listed, suggest } from '../../../core/wording.js';
import { decodeText } from '../../../table/text-encoding.js';
import { isLoopback, secureUrl, type Environment } from '../../http.js';

export interface IbmAccount {
  apiKey: string;
  crn: string;
  /** The API's base, and the token endpoint. */
  api: string;
  iam: string;
  proxy?: string;
  /** The settings that Qiskit would honour, and this client does not. */
  ignored: string[];
}

const entrySchema = z.object({
  channel: z.string().nullish(),
  token: z.string().min(1),
  url: z.string().nullish(),
  instance: z.string().nullish(),
  is_default_account: z.boolean().nullish(),
  private_endpoint: z.boolean().nullish(),
  verify: z.unknown().optional(),
  proxies: z.looseObject({ urls: z.record(z.string(), z.string()).nullish() }).nullish(),
});

type Entry = z.infer<typeof entrySchema>;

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
 * channel's default name. Past that Qiskit takes the last, but here only a lone account is taken, lest the wrong one be billed.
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
  const channel = env.QISKIT_IBM_CHANNEL || 'ibm_quantum_platform';
  const byDefault = (of: string): Entry | undefined => saved.get(`default-${of.replaceAll('_', '-')}`);
  if (name !== undefined) return saved.get(name)!;
  const marked = [...saved].filter(([, each]) => each.is_default_account);
  const usual = marked.length === 0 && byDefault(channel);
  if (usual) return usual;
  const candidates = marked.length > 0 ? marked : [...saved];
  if (candidates.length === 1) return candidates[0][1];
  if (candidates.length > 1)
    throw new InputError({
      path: 'account',
      cause: `several IBM accounts are saved, and ${marked.length > 0 ? 'more than one' : 'none'} is the default`,
      fix: `Choose one with --account: ${listed(candidates.map(([each]) => each))}`,
    });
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
  const { urls, ...otherProxies } = entry.proxies ?? {};
  const proxy = urls?.https ?? urls?.all;
  return {
    apiKey: entry.token.trim(),
    crn,
    api: `${api}/api/v1`,
    iam: `${iam}/identity/token`,
    proxy,
    ignored: [
      ...((entry.verify ?? true) === true ? [] : ['verify']),
      ...Object.keys(otherProxies).flatMap((key) => (otherProxies[key] ? [`proxies.${key}`] : [])),
      ...(proxy || Object.keys(urls ?? {}).length === 0 ? [] : ['proxies.urls, which has no "https"']),
    ],
  };
}
