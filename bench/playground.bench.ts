import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { strFromU8, unzipSync } from 'fflate';
import type { Browser } from 'playwright-core';
import { executablePath, launchChromium } from '../test/support/chromium.js';
import { playground, startPlay } from '../test/support/playground.js';
import { Skipped, table, time, times } from './print.js';
import { command } from './run.js';

type User = ReturnType<typeof playground>;
type Row = ReturnType<typeof table>;

const REPEATS = 3;

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

async function newUser(browser: Browser): Promise<User> {
  const context = await browser.newContext({ viewport: { width: 1400, height: 900 } });
  context.setDefaultTimeout(120_000);
  return playground(await context.newPage());
}

/** Each visit has an empty cache. The files are all those asked for until every chart of the first view is drawn. */
async function opening(browser: Browser, url: string, row: Row): Promise<void> {
  const [seconds, files] = [[] as number[], new Set<string>()];
  for (let k = 0; k < REPEATS; k++) {
    const { page, drawn } = await newUser(browser);
    page.context().on('request', (request) => files.add(request.url().slice(url.length) || 'index.html'));
    // The page notes the moment itself, since asking it at every frame would slow it down.
    await page.addInitScript(`new MutationObserver(() => {
      if (document.querySelector('.chart svg')) window.shownAt ??= performance.now();
    }).observe(document, { childList: true, subtree: true });`);
    await page.goto(url, { waitUntil: 'commit' });
    const shownAt = await page.waitForFunction(() => window['shownAt'], null, { polling: 500 });
    seconds.push((await shownAt.jsonValue())! / 1000);
    await drawn();
    await page.context().close();
  }
  const kilobytes =
    [...files].reduce((total, file) => total + gzipSync(readFileSync(`dist/page/${file}`)).length, 0) / 1000;
  const early = [...files].filter((file) => /editor|universal|sandbox/.test(file));
  row('The first chart', time(median(seconds))).noisy('1.5 s', median(seconds) <= 1.5);
  row('Loaded for it, gzipped', `${Math.round(kilobytes)} kB in ${files.size} files`).target(
    '600 kB',
    kilobytes <= 600,
  );
  row('Of the editor and the workbook reader', early.join(', ') || 'nothing').target('nothing', early.length === 0);
}

async function besideCommandLine(user: User, row: Row): Promise<void> {
  await user.field('Size').selectOption('XXL');
  await user.field('Preset').selectOption('paper');
  await user.tick(['mps']);
  const [inPage, inShell] = [[], []] as { objective: number; seconds: number }[][];
  for (let k = 0; k < REPEATS; k++) {
    await user.button('Run').click();
    await user.status('Done');
    const files = unzipSync(await user.download('Report in every form'));
    inPage.push(JSON.parse(strFromU8(files['comparison.json'])).cells[1].result);
    inShell.push(JSON.parse(command('compare', '--sizes', 'XXL', '--solvers', 'mps', '--json').stdout).cells[1].result);
  }
  const objectives = [inPage, inShell].map(([{ objective }]) => objective.toPrecision(12));
  row('`mps` on XXL: objective', objectives[0], `command line: ${objectives[1]}`).target(
    'the same',
    objectives[0] === objectives[1],
  );
  const [page, shell] = [inPage, inShell].map((results) => median(results.map(({ seconds }) => seconds)));
  row('`mps` on XXL: time', `${time(page)}, ${times(page / shell)}`, `command line: ${time(shell)}`).noisy(
    '1.5×',
    page <= 1.5 * shell,
  );
}

/** Seconds from a click on Stop until the page says that it has stopped, on the page's own clock. */
const secondsToStop = ({ view }: User): Promise<number> =>
  view.locator('.bar').evaluate(
    (bar) =>
      new Promise<number>((resolve) => {
        const began = performance.now();
        const options = { subtree: true, characterData: true, childList: true };
        new MutationObserver(
          () => bar.textContent!.includes('Stopped') && resolve((performance.now() - began) / 1000),
        ).observe(bar, options);
        [...bar.querySelectorAll('button')].find(({ textContent }) => textContent === 'Stop')!.click();
      }),
  );

async function responsiveness(user: User, row: Row): Promise<void> {
  await user.field('Preset').selectOption('stiff');
  await user.tick(['pooled-search', 'mps', 'vqe-constrained', 'annealing']);
  // The browser reports only the tasks that take over 50 ms.
  const blocks = await user.page.evaluateHandle(() => {
    const durations: number[] = [];
    new PerformanceObserver((list) =>
      durations.push(...list.getEntries().map(({ duration }) => duration / 1000)),
    ).observe({ type: 'longtask' });
    return durations;
  });
  await user.button('Run').click();
  await user.status('Done');
  const stops: number[] = [];
  for (let k = 0; k < REPEATS; k++) {
    await user.button('Run').click();
    await user.status(/of 4 solvers/);
    await user.card('Entanglement along the chain').waitFor();
    stops.push(await secondsToStop(user));
  }
  const [longest, slowest] = [Math.max(0, ...(await blocks.jsonValue())), Math.max(...stops)];
  row(
    'The longest task of the page, while four solvers race on XXL',
    longest === 0 ? 'under 50 ms' : time(longest),
  ).noisy('100 ms', longest <= 0.1);
  row('Stop in that race, at its slowest', time(slowest)).noisy('300 ms', slowest <= 0.3);
}

export default async function run(): Promise<void> {
  if (!executablePath) throw new Skipped('Chromium is not on the PATH');
  const [browser, { url, close }] = await Promise.all([launchChromium(), startPlay()]);
  try {
    const row = table(['Case', `The page, in Chromium ${browser.version().split('.')[0]}`, 'Beside']);
    await opening(browser, url, row);
    const user = await newUser(browser);
    await user.page.goto(url);
    await user.show('Race');
    await user.status('Done');
    await besideCommandLine(user, row);
    await responsiveness(user, row);
  } finally {
    await Promise.all([browser.close(), close()]);
  }
}
