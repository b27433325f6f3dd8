// The browsers that the page is tested in. Neither can look up a name, so they reach nothing but loopback.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import puppeteer from 'puppeteer-core';

const onPath = (...names: string[]) =>
  names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name))).find(existsSync);

const LAUNCHES = {
  Chromium: {
    executablePath: onPath('chromium', 'chromium-browser', 'google-chrome'),
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-quic',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ],
  },
  Firefox: {
    browser: 'firefox' as const,
    executablePath: onPath('firefox', 'firefox-esr'),
    extraPrefsFirefox: { 'network.dns.disabled': true, 'browser.download.alwaysOpenPanel': false },
  },
};

export type BrowserName = keyof typeof LAUNCHES;

export const BROWSERS = Object.keys(LAUNCHES) as BrowserName[];

export const isInstalled = (name: BrowserName) => LAUNCHES[name].executablePath !== undefined;

export const launch = (name: BrowserName) =>
  puppeteer.launch({
    ...LAUNCHES[name],
    defaultViewport: { width: 1400, height: 900 },
    timeout: 120_000,
    protocolTimeout: 300_000,
  });

/** A browser that is closed when the test ends. The test skips if there is none. */
export async function openBrowser(name: BrowserName, context) {
  context.skip(!isInstalled(name), `${name} is not on the PATH`);
  const browser = await launch(name);
  context.onTestFinished(() => browser.close());
  return browser;
}

/** Milliseconds for which a slowed browser runs before each pause. */
const TURN = 8;

/**
 * Lets a browser run for only one part in `factor` of the time, by pausing all its processes. Chromium's own throttle
 * slows only the page's thread, and not the workers that do the work. It gives the way to end this.
 */
export function slowDown(browser, factor: number): () => void {
  const signal = (name) => process.kill(-browser.process().pid, name);
  let timer;
  const pause = () => (signal('SIGSTOP'), (timer = setTimeout(resume, (factor - 1) * TURN)));
  const resume = () => (signal('SIGCONT'), (timer = setTimeout(pause, TURN)));
  if (factor > 1) resume();
  return () => (clearTimeout(timer), void (factor > 1 && signal('SIGCONT')));
}
