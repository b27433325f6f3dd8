// Ways to serve the playground, and to use it as a person would.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { MAIN } from './cli.js';

/** Starts `tensorfolio play` on a free port. `close` ends it, and gives its exit status. */
export async function startPlay() {
  const child = spawn(process.execPath, [MAIN, 'play', '--port', '0', '--no-open'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const exited = once(child, 'exit');
  const [line] = await Promise.race([once(child.stdout, 'data'), exited]);
  return { url: String(line).trim(), close: async () => (child.kill('SIGINT'), (await exited)[0]) };
}

export function playground(page: Page) {
  const view = page.locator('.view:visible');
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const field = (label: string) => view.getByLabel(label, { exact: true }).and(page.locator('input, select'));
  const card = (title: string | RegExp) =>
    view.locator('section').filter({ has: page.getByRole('heading', { name: title }) });
  const status = (text: string | RegExp) => view.getByRole('status').filter({ hasText: text }).waitFor();
  const drawn = () =>
    page.waitForFunction(
      () => ![...document.querySelectorAll('.chart:empty')].some((chart) => chart.checkVisibility()),
    );
  return {
    page,
    view,
    button,
    field,
    card,
    status,
    drawn,
    alert: page.getByRole('alert'),
    async show(name: string) {
      await button(name).click();
      await view.getByRole('heading', { name, exact: true }).waitFor();
    },
    unfold: (title: string) => view.locator('summary', { hasText: title }).click(),
    /** Ticks these solvers, and no others. */
    async tick(solvers: string[]) {
      await field('mps').waitFor();
      for (const box of await view.getByRole('checkbox').all())
        await box.setChecked(solvers.includes((await box.getAttribute('id'))!.replace('solver-', '')));
    },
    async type(code: string) {
      await view.getByLabel('Ansatz code').click();
      await page.keyboard.press('ControlOrMeta+a');
      await page.keyboard.insertText(code);
    },
    /** Drops a file on the heading of the view. */
    async drop(name: string, content: string | Uint8Array) {
      const dataTransfer = await page.evaluateHandle(
        ([name, base64]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
          return transfer;
        },
        [name, Buffer.from(content).toString('base64')],
      );
      await view.locator('h1').dispatchEvent('drop', { dataTransfer });
    },
    async download(label: string) {
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        view.getByRole('button', { name: label, exact: true }).click(),
      ]);
      return readFileSync(await download.path());
    },
    rows: (title: string | RegExp) =>
      card(title)
        .locator('tr')
        .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent))),
  };
}
