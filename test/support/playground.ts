// Ways to serve the playground, and to use it as a person would.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser } from 'puppeteer-core';
import { MAIN } from './cli.js';

/** How many times slower the whole browser is to run, workers and all. */
export const SLOWDOWN = Number(process.env.PAGE_SLOWDOWN ?? 1);

const PATIENCE = 120_000 * SLOWDOWN;

/** Starts `tensorfolio play`, by default on a free port. `close` ends it, and gives its exit status. */
export async function startPlay(port = '0') {
  const child = spawn(process.execPath, [MAIN, 'play', '--port', port, '--no-open'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const exited = once(child, 'exit');
  const [line] = await Promise.race([once(child.stdout, 'data'), exited]);
  return { url: String(line).trim(), close: async () => (child.kill('SIGINT'), (await exited)[0]) };
}

/** The view that is shown. */
export const VIEW = 'main > div:not([hidden]) > .view';

/** Asks until the answer is truthy. If it never is, the error has what `describe` gives. */
export async function until(ask, describe: () => unknown = () => String(ask)) {
  for (const began = Date.now(); Date.now() - began < PATIENCE; await sleep(60)) {
    const answer = await ask();
    if (answer) return answer;
  }
  throw new Error(`Waited in vain for ${await describe()}`);
}

const fits = (text: string, wanted: string | RegExp) =>
  typeof wanted === 'string' ? text.includes(wanted) : wanted.test(text);

/** A new tab with its own storage and downloads. */
export async function newUser(browser: Browser) {
  const downloads = mkdtempSync(join(tmpdir(), 'tensorfolio-'));
  const context = await browser.createBrowserContext({
    downloadBehavior: { policy: 'allow', downloadPath: downloads },
  });
  const page = await context.newPage();
  page.setDefaultTimeout(PATIENCE);
  const isChromium = /chrom/i.test(await browser.version());
  const session = isChromium ? await page.createCDPSession() : undefined;

  /** The text of each element in the view that a selector finds. One that begins with `body` may lie outside the view. */
  const inView = (selector: string) => (selector.startsWith('body') ? selector : `${VIEW} ${selector}`);
  const texts = (selector: string): Promise<string[]> =>
    page.evaluate(
      (all) =>
        [...document.querySelectorAll(all)].filter((each) => !each.closest('[hidden]')).map((each) => each.textContent),
      inView(selector),
    );
  const text = async (selector = '') => (await texts(selector)).join('\n');
  const sees = (wanted: string | RegExp, selector = ''): Promise<string> =>
    until(
      async () => (await texts(selector)).find((each) => fits(each, wanted)),
      async () =>
        `${wanted} in "${selector}", which has: ${await text(selector)}\n${await text('.status')} ${await text('body [role=alert]')}`,
    );

  /** The element with this text or label, unfolded and in the middle of the screen. Of a label it is the control. */
  const find = (selector: string, name = '') =>
    until(
      async () => {
        const handle = await page.evaluateHandle(
          (all, wanted) => {
            const found = [...document.querySelectorAll(all)].find(
              (each) => !each.closest('[hidden]') && (!wanted || [each.textContent, each.ariaLabel].includes(wanted)),
            );
            const element = found?.control ?? found;
            for (let at = element?.parentElement; at; at = at.parentElement)
              if (at.tagName === 'DETAILS' && at !== element.closest('summary')?.parentElement) at.open = true;
            element?.scrollIntoView({ block: 'center' });
            return element;
          },
          inView(selector),
          name,
        );
        return handle.asElement();
      },
      () => `"${name}" in "${selector}"`,
    );
  /** The page may shift under the pointer as results come in, so buttons are pressed by the keyboard. */
  const press = async (selector: string, name: string) => (await find(selector, name)).press(' ');
  const click = (name: string, within = 'body') => press(`${within} button`, name);
  const field = (label: string, within = '.controls') => find(`${within} .field label`, label);
  const selectAll = async () => {
    await page.keyboard.down('Control');
    await page.keyboard.press('a');
    await page.keyboard.up('Control');
  };
  const taken = () => until(async () => (await texts('body main[aria-busy=true]')).length === 0);

  /** Chromium takes a drop from outside, as from a file manager. Firefox's driver has none, so files from disk go into an event. */
  async function dropOn(target, paths: string[]) {
    if (session) {
      const { x, y } = await target.clickablePoint();
      const data = { items: [], files: paths, dragOperationsMask: 1 };
      for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
        await session.send('Input.dispatchDragEvent', { type, x, y, data });
      return;
    }
    const input = await page.evaluateHandle(() =>
      document.head.appendChild(Object.assign(document.createElement('input'), { type: 'file', multiple: true })),
    );
    await input.uploadFile(...paths);
    await target.evaluate((element, { files }) => {
      const dataTransfer = new DataTransfer();
      for (const file of files) dataTransfer.items.add(file);
      element.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    }, input);
  }

  const user = {
    ...{ page, isChromium, texts, text, sees, find, click, field },
    status: (wanted: string | RegExp) => sees(wanted, '.status'),
    alert: (wanted: string | RegExp = '') => sees(wanted, 'body [role=alert]'),
    /** How the result is marked: current, stale, running or stopped. */
    mark: () => page.evaluate((result) => document.querySelector(result)?.dataset.mark, `${VIEW} .result`),
    hasButton: async (name: string) => (await texts('button')).includes(name),
    value: async (label: string) => (await field(label)).evaluate((control) => control.value),
    async show(name: string) {
      await click(name, 'body nav');
      await sees(name, 'h1');
    },
    /** Shows a view, and waits for the example that it opens on. */
    async arrive(name: string) {
      await user.show(name);
      await user.status('Done');
    },
    async run(ending: string | RegExp = 'Done') {
      await click('Run', '.bar');
      await user.status(ending);
    },
    /** Gives controls their values, by label. A box to tick takes true or false. */
    async set(values: Record<string, string | boolean>, within?: string) {
      for (const [label, value] of Object.entries(values)) {
        const control = await field(label, within);
        const { type, checked } = await control.evaluate(({ type, checked }) => ({ type, checked }));
        if (type === 'checkbox') await (checked === value || control.press(' '));
        else if (type === 'select-one') await control.select(value);
        else if (type === 'range')
          await control.evaluate(
            (slider, to) => Object.assign(slider, { value: to }).dispatchEvent(new Event('input')),
            value,
          );
        else {
          await control.focus();
          await selectAll();
          await (value ? page.keyboard.type(value as string) : page.keyboard.press('Backspace'));
        }
      }
    },
    /** Ticks these solvers, and no others. */
    async tick(solvers: string[]) {
      await field('mps');
      const ticked = await texts('.solver > .toggle:has(:checked) label');
      await user.set(Object.fromEntries([...ticked, ...solvers].map((name) => [name, solvers.includes(name)])));
    },
    /** Puts this code in place of the editor's. */
    async type(code: string) {
      await (await find('.cm-content')).focus();
      await selectAll();
      await page.evaluate((pasted) => document.execCommand('insertText', false, pasted), code);
      await until(async () => (await user.code()).replace(/\s/g, '') === code.replace(/\s/g, ''));
    },
    code: () => text('.cm-line'),
    /** Drops files from disk: on the picker with this label, on an element, or else on the view's heading. */
    async drop(paths: string | string[], on = 'h1') {
      const isPicker = /^[A-Z]/.test(on);
      const target = isPicker
        ? await (await find('.controls .picker strong', on)).evaluateHandle((name) => name.parentElement)
        : await find(on);
      await page.evaluate(() => {
        window.dropped = new Promise((resolve) =>
          addEventListener('drop', () => setTimeout(resolve), { capture: true, once: true }),
        );
      });
      await dropOn(target, [paths].flat());
      await page.evaluate(() => window.dropped);
      await taken();
    },
    /** Chooses files in a picker's dialog. */
    async choose(label: string, ...paths: string[]) {
      await (await find('.controls input[type=file]', label)).uploadFile(...paths);
      await sleep(50);
      await taken();
    },
    /** The file that a button saves. */
    async download(label: string, within = '') {
      await page.evaluate(() => {
        const create = (window.createUrl ??= URL.createObjectURL);
        window.saved = new Promise((resolve) => (URL.createObjectURL = (blob) => (resolve(blob.size), create(blob))));
      });
      await click(label, within || VIEW.replace('main', 'body main'));
      const size = await page.evaluate(() => window.saved);
      const isWhole = (name: string) =>
        !/\.(?:crdownload|part)$|^\./.test(name) &&
        statSync(join(downloads, name), { throwIfNoEntry: false })?.size === size;
      const name = await until(
        () => readdirSync(downloads).find(isWhole),
        () => `the download "${label}"`,
      );
      const content = readFileSync(join(downloads, name));
      rmSync(join(downloads, name));
      return content;
    },
    /** The cells of the table in the card with this id, with its heading row. */
    rows: (id: string): Promise<string[][]> =>
      page.evaluate(
        (rows) => [...document.querySelectorAll(rows)].map((row) => [...row.children].map((cell) => cell.textContent)),
        `${VIEW} [data-card="${id}-table"] tr`,
      ),
    chart: (id: string, wanted = '') => sees(wanted, `[data-card="${id}"] svg`),
    /** Waits for every chart that is in sight. */
    drawn: () =>
      until(() =>
        page.evaluate(() => ![...document.querySelectorAll('.chart:empty')].some((chart) => chart.checkVisibility())),
      ),
    commands: async () => (await text('.command pre')).split('\n'),
    async link() {
      await page.evaluate(() => void (navigator.clipboard.writeText = async (copied) => void (window.copied = copied)));
      await click('Copy link');
      return until(() => page.evaluate(() => window.copied));
    },
    async close() {
      await context.close();
      rmSync(downloads, { recursive: true, force: true });
    },
  };
  return user;
}

export type User = Awaited<ReturnType<typeof newUser>>;
