import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../core/errors.js';
import { suggest } from '../../../core/wording.js';
import { readText } from '../../files.js';
import { secureUrl, type Environment } from '../../http.js';

export interface DwaveConfig {
  token: string;
  /** With a final slash. */
  endpoint: string;
  /** A solver's name, or a JSON filter. */
  solver?: string;
  proxy?: string;
  /** The settings that Ocean would honour, and this client does not. */
  ignored: string[];
}

/** What decides where Ocean's dwave.conf files are sought. */
export interface ConfigLocations {
  env: Environment;
  home: string;
  cwd: string;
  platform: string;
}

const UNUSED = ['permissive_ssl', 'client_cert', 'client_cert_key', 'headers'];

type Section = Record<string, string>;

/** Adds an INI file's keys to `sections`, as Python's configparser reads them. */
function mergeIni(sections: Map<string, Section>, text: string): void {
  let [section, last]: [Section?, { key: string; indent: number }?] = [];
  for (const whole of text.split('\n')) {
    const [line, indent] = [whole.trim(), whole.search(/\S/)];
    const name = /^\[(.+)\]$/.exec(line)?.[1];
    const [, key, value] = /^([\w-]+)\s*[=:](.*)$/.exec(line) ?? [];
    // A line that is indented further goes on with the value before it, as a list of headers does.
    if (last && indent > last.indent && !/^[#;]/.test(line)) section![last.key] += `\n${line}`;
    else if (name !== undefined) [section, last] = [sections.get(name) ?? sections.set(name, {}).get(name), undefined];
    else if (section && key) section[(last = { key: key.toLowerCase(), indent }).key] = value.trim();
  }
}

/** A value as configparser gives it: `%%` is a per cent sign, and `%(key)s` is another key's value. */
function interpolate(value: string, section: Section, depth = 0): string {
  return value.replace(/%%|%\(([\w-]+)\)s/g, (whole, key?: string) => {
    if (key === undefined) return '%';
    const named = key.toLowerCase();
    return Object.hasOwn(section, named) && depth < 10 ? interpolate(section[named], section, depth + 1) : whole;
  });
}

/** A path with a leading `~` and any variables that are set filled in. */
function expandPath(path: string, { env, home }: ConfigLocations): string {
  return path
    .replace(/^~(?=$|[/\\])/, () => home)
    .replace(/\$(?:(\w+)|\{(\w+)\})/g, (whole, bare, braced) => env[bare ?? braced] ?? whole);
}

/** The chosen profile of the merged files, with the keys that it inherits from [defaults]. */
async function readProfile(where: ConfigLocations, wanted?: string): Promise<Section> {
  const { env, home, cwd, platform } = where;
  const user =
    { darwin: join(home, 'Library/Application Support/dwave'), win32: join(home, 'AppData/Local/dwavesystem/dwave') }[
      platform
    ] ?? join(env.XDG_CONFIG_HOME || join(home, '.config'), 'dwave');
  const system = join(env.XDG_CONFIG_DIRS?.split(':')[0] || '/etc/xdg', 'dwave');
  const files = env.DWAVE_CONFIG_FILE
    ? [expandPath(env.DWAVE_CONFIG_FILE, where)]
    : [system, user, cwd].map((folder) => join(folder, 'dwave.conf')).filter(existsSync);
  const sections = new Map<string, Section>();
  for (const file of files) mergeIni(sections, await readText(file));
  const defaults = sections.get('defaults') ?? {};
  const profile =
    wanted || env.DWAVE_PROFILE || defaults.profile || [...sections.keys()].find((name) => name !== 'defaults');
  if (profile && !sections.has(profile))
    throw new InputError({
      cause: `dwave.conf has no profile "${profile}"`,
      fix: suggest(profile, [...sections.keys()]),
    });
  const section = { ...defaults, ...sections.get(profile ?? '') };
  return Object.fromEntries(Object.entries(section).map(([key, value]) => [key, interpolate(value, section)]));
}

/** Reads the settings as Ocean does: the environment overrides the profile, which overrides the defaults. */
export async function dwaveConfig(where: ConfigLocations, profile?: string): Promise<DwaveConfig> {
  const fromEnv = Object.fromEntries(
    ['token', 'endpoint', 'region', 'solver', 'proxy', 'headers'].map((key) => [
      key,
      where.env[`DWAVE_API_${key.toUpperCase()}`] ?? '',
    ]),
  );
  const levels = [await readProfile(where, profile), fromEnv];
  const setting = (key: string): string | undefined => levels.findLast((level) => level[key])?.[key];
  const token = setting('token')?.trim();
  if (!token)
    throw new InputError({
      cause: 'there is no D-Wave Leap token',
      fix: 'Set DWAVE_API_TOKEN, or run "dwave config create"',
    });
  // The highest level that sets a region or an endpoint decides both, and within a level the endpoint wins.
  const { endpoint, region = 'na-west-1' } = levels.findLast((level) => level.endpoint || level.region) ?? {};
  if (!endpoint && !/^[a-z0-9-]+$/.test(region))
    throw new InputError({ cause: "D-Wave's region is not a region code", fix: 'Give one such as eu-central-1' });
  const url = secureUrl(endpoint || `https://${region}.cloud.dwavesys.com/sapi/v2/`, 'DWAVE_API_ENDPOINT');
  return {
    token,
    endpoint: `${url.origin}${url.pathname.replace(/\/?$/, '/')}`,
    solver: setting('solver'),
    proxy: setting('proxy'),
    ignored: UNUSED.filter((key) => !/^(|0|false|no|off)$/i.test(setting(key) ?? '')),
  };
}
