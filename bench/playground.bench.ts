// The page in headless Chromium and Firefox, on loopback. The first chart is timed from the start of navigation with an
// empty cache, and the size counts every file of the first view. `mps` runs with seed 1 on the synthetic market, beside
// `compare --sizes XXL --solvers mps`. Those times are medians of three. The race is on stiff XXL, and a keystroke is
// timed until the frame that shows it.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import type { Browser } from 'puppeteer-core';
import { BROWSERS, isInstalled, launch } from '../test/support/browsers.js';
import { newUser, startPlay, until, VIEW, type User } from '../test/support/playground.js';
import { Skipped, table, time, times } from './print.js';
import { command } from './run.js';

type Row = ReturnType<typeof table>;

const REPEATS = 3;

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Each visit has an empty cache. It gives the files that were asked for until every chart of the first view was drawn. */
async function opening(browser: Browser, url: string, name: string, row: Row): Promise<Set<string>> {
  const [seconds, files] = [[] as number[], new Set<string>()];
  for (let k = 0; k < REPEATS; k++) {
    const { page, drawn, close } = await newUser(browser);
    page.on('request', (request) => files.add(request.url().slice(url.length) || 'index.html'));
    // The page notes the moment itself, since asking it at every frame would slow it down.
    await page.evaluateOnNewDocument(`new MutationObserver(() => {
      if (document.querySelector('.chart svg')) window.shownAt ??= performance.now();
    }).observe(document, { childList: true, subtree: true });`);
    await page.goto(url);
    await sleep(2000);
    seconds.push((await until(() => page.evaluate('window.shownAt'))) / 1000);
    await drawn();
    await close();
  }
  row('The first chart', name, time(median(seconds))).noisy('1.5 s', median(seconds) <= 1.5);
  return files;
}

function weighing(files: Set<string>, name: string, row: Row): void {
  const kilobytes =
    [...files].reduce((total, file) => total + gzipSync(readFileSync(`dist/page/${file}`)).length, 0) / 1000;
  const early = [...files].filter((file) => /editor|universal|sandbox/.test(file));
  row('Loaded for it, gzipped', name, `${Math.round(kilobytes)} kB in ${files.size} files`).target(
    '600 kB',
    kilobytes <= 600,
  );
  row('Of the editor and the workbook reader', name, early.join(', ') || 'nothing').target(
    'nothing',
    early.length === 0,
  );
}

async function besideCommandLine(user: User, name: string, row: Row): Promise<void> {
  await user.set({ Size: 'XXL', Preset: 'paper' });
  await user.tick(['mps']);
  const [inPage, inShell] = [[], []] as { objective: number; seconds: number }[][];
  for (let k = 0; k < REPEATS; k++) {
    await user.run();
    inPage.push(JSON.parse(String(await user.download('Result file'))).cells[1].result);
    await user.drawn();
    inShell.push(JSON.parse(command('compare', '--sizes', 'XXL', '--solvers', 'mps', '--json').stdout).cells[1].result);
  }
  const objectives = [inPage, inShell].map(([{ objective }]) => objective.toPrecision(12));
  row('`mps` on XXL: objective', name, objectives[0], `command line: ${objectives[1]}`).target(
    'the same',
    objectives[0] === objectives[1],
  );
  const [page, shell] = [inPage, inShell].map((results) => median(results.map(({ seconds }) => seconds)));
  row('`mps` on XXL: time', name, `${time(page)}, ${times(page / shell)}`, `command line: ${time(shell)}`).noisy(
    '1.5×',
    page <= 1.5 * shell,
  );
}

/** Seconds from a click on Stop until the page says that it has stopped, on the page's own clock. */
const secondsToStop = ({ page }: User): Promise<number> =>
  page.evaluate(`new Promise((resolve) => {
    const [bar, began] = [document.querySelector('${VIEW} .bar'), performance.now()];
    new MutationObserver(() => bar.textContent.includes('Stopped') && resolve((performance.now() - began) / 1000))
      .observe(bar, { subtree: true, characterData: true, childList: true });
    bar.querySelectorAll('button')[1].click();
  })`) as Promise<number>;

/** The longest wait from a key's press until the frame after its letter, on the page's own clock. */
async function secondsToType({ page, field }: User): Promise<number> {
  await (await field('Seed')).focus();
  await page.evaluate(`window.waits = []; addEventListener('keydown', ({ timeStamp }) =>
    requestAnimationFrame(() => setTimeout(() => waits.push(performance.now() - timeStamp))))`);
  for (let k = 0; k < 20; k++) {
    await page.keyboard.press(k % 2 === 0 ? '1' : 'Backspace');
    await sleep(120);
  }
  return (await page.evaluate('Math.max(...waits)')) / 1000;
}

async function responsiveness(user: User, name: string, row: Row): Promise<void> {
  await user.tick(['pooled-search', 'mps', 'vqe-constrained', 'annealing']);
  await user.set({ Preset: 'stiff', 'Time limit': '5' });
  const racing = async (): Promise<void> => {
    await user.run(/of 5 solvers/);
    await user.sees('running', '[data-card=standings-table]');
  };
  // Only Chromium reports the tasks of the page's thread, and only those over 50 ms.
  if (user.isChromium)
    await user.page.evaluate(`window.tasks = [0];
      new PerformanceObserver((list) => tasks.push(...list.getEntries().map(({ duration }) => duration))).observe({ type: 'longtask' })`);
  await racing();
  const typing = await secondsToType(user);
  row('The longest wait of 20 keystrokes, while four solvers race on XXL', name, time(typing)).noisy(
    '100 ms',
    typing <= 0.1,
  );
  const stops = [await secondsToStop(user)];
  while (stops.length < REPEATS) {
    await racing();
    await sleep(1000);
    stops.push(await secondsToStop(user));
  }
  if (user.isChromium) {
    const longest = (await user.page.evaluate('Math.max(...tasks)')) / 1000;
    row('The longest task of the page in that race', name, longest === 0 ? 'under 50 ms' : time(longest)).noisy(
      '100 ms',
      longest <= 0.1,
    );
  }
  row('Stop in that race, at its slowest', name, time(Math.max(...stops))).noisy('300 ms', Math.max(...stops) <= 0.3);
}

export default async function run(): Promise<void> {
  if (!BROWSERS.some(isInstalled)) throw new Skipped('neither Chromium nor Firefox is on the PATH');
  const [row, { url, close }] = [table(['Case', 'Browser', 'The page', 'Beside']), await startPlay()];
  try {
    for (const kind of BROWSERS.filter(isInstalled)) {
      const browser = await launch(kind);
      try {
        const name = `${kind} ${/\d+/.exec(await browser.version())}`;
        const files = await opening(browser, url, name, row);
        // Only Chromium's driver sees what the workers ask for.
        if (kind === 'Chromium') weighing(files, name, row);
        const user = await newUser(browser);
        await user.page.goto(url);
        await user.arrive('Race');
        await besideCommandLine(user, name, row);
        await responsiveness(user, name, row);
      } finally {
        await browser.close();
      }
    }
  } finally {
    await close();
  }
}
