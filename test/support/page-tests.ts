// What the tests of the built page share. Each runs in every browser, on a server that its file starts.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, onTestFinished } from 'vitest';
import { syntheticMarket } from '../../src/market/synthetic.js';
import { toFragment } from '../../src/web/settings/link.js';
import { byView, PLAIN } from '../../src/web/settings/settings.js';
import { BROWSERS, isInstalled, launch, slowDown } from './browsers.js';
import { MAIN } from './cli.js';
import { newUser, SLOWDOWN, startPlay, type User } from './playground.js';
import { scratchFolder } from './scratch.js';

export const market = syntheticMarket({ assets: 9, years: 2 });

export const pricesCsv = ({ assets, dates, prices } = market) =>
  [['Date', ...assets], ...dates.map((date, day) => [date, ...prices.map((series) => series[day])])].join('\n');

/** A scratch folder, and the paths of files in it. */
export function folderOf(files: Record<string, string | Uint8Array>) {
  const cwd = scratchFolder(files);
  return { cwd, at: (...names: string[]) => names.map((name) => join(cwd, name)) };
}

/** Settings that keep each view quick. */
const QUICK = {
  race: { size: 'XS', solvers: 'exact' },
  tables: { sizes: 'XS', solvers: 'exact' },
  ansatz: { size: 'XS', iterations: '10' },
  trade: { periodDays: '126' },
};

export const linkTo = (view, settings = {}, ownFiles = false) =>
  toFragment({ view, ownFiles, settings: byView((name) => ({ ...PLAIN[name], ...QUICK[name], ...settings[name] })) });

/** Runs lines that the page shows in a shell, and gives what the last printed. */
export async function inShell(lines: string[], cwd: string, ending = '') {
  const script = `npx() { [ "$1" = tensorfolio ]; shift; "$0" "$MAIN" "$@"; }; ${lines.join(' >/dev/null\n')} ${ending}`;
  return promisify(execFile)('bash', ['-ec', script, process.execPath], {
    cwd,
    env: { ...process.env, MAIN },
    maxBuffer: 2 ** 28,
  });
}

export const jsonInShell = async (lines: string[], cwd: string) =>
  JSON.parse((await inShell(lines, cwd, '--json')).stdout);

export async function reportOf(user: User): Promise<Record<string, string>> {
  const files = Object.entries(unzipSync(await user.download('Report in every form')));
  return Object.fromEntries(files.map(([name, bytes]) => [name, strFromU8(bytes)]));
}

export const resultOf = async (user: User) => JSON.parse(String(await user.download('Result file')));

export type Open = (address?: string, options?: { mayFail?: boolean }) => Promise<User & { requests: string[] }>;

/**
 * `open` gives a new tab at a fragment or a whole address. When the test ends, the tab must have asked only its own origin
 * for files, and have raised no dialog, nor any error unless it `mayFail`.
 */
export function inEachBrowser(tests: (open: Open, browser: string) => void) {
  for (const name of BROWSERS) {
    describe.skipIf(!isInstalled(name))(name, () => {
      let browser, server, restore;
      beforeAll(async () => {
        [browser, server] = await Promise.all([launch(name), startPlay()]);
        restore = slowDown(browser, SLOWDOWN);
      });
      afterAll(() => (restore?.(), Promise.all([browser?.close(), server?.close()])));

      tests(async (address = '', { mayFail = false } = {}) => {
        const [user, url] = [await newUser(browser), new URL(address, server.url)];
        const [requests, faults] = [[], []];
        user.page.on('request', (request) => requests.push(`${request.method()} ${request.url()}`));
        user.page.on('pageerror', (error) => mayFail || faults.push(String(error)));
        user.page.on('dialog', (dialog) => (faults.push(dialog.message()), dialog.dismiss()));
        onTestFinished(async () => {
          await user.close();
          const own = [`GET ${new URL('.', url).href}`, 'GET blob:', 'GET data:'];
          expect(requests.filter((request) => !own.some((start) => request.startsWith(start)))).toEqual([]);
          expect(faults).toEqual([]);
        });
        await user.page.goto(url.href);
        return Object.assign(user, { requests });
      }, name);
    });
  }
}
