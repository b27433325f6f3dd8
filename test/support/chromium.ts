import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

export const executablePath = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
  .find(existsSync);

/** A browser that makes no requests of its own. */
export const launchChromium = () =>
  chromium.launch({
    executablePath,
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--disable-quic',
      '--no-first-run',
    ],
  });

/** A browser that is closed when the test ends. The test skips if there is none. */
export async function openChromium(context) {
  context.skip(!executablePath, 'Chromium is not on the PATH');
  const browser = await launchChromium();
  context.onTestFinished(() => browser.close());
  return browser;
}
