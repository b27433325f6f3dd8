import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { AxeBuilder } from '@axe-core/playwright';
import { strFromU8, unzipSync } from 'fflate';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { syntheticMarket } from '../../src/market/synthetic.js';
import { fromFragment } from '../../src/web/settings/link.js';
import { executablePath, launchChromium } from '../support/chromium.js';
import { MAIN, tensorfolio } from '../support/cli.js';
import { playground, startPlay } from '../support/playground.js';
import { scratchFolder } from '../support/scratch.js';

const PATIENCE = { timeout: 120_000 };
const MARKUP = '<img src=x onerror=alert(1)>';

const market = syntheticMarket({ assets: 9, years: 2 });
const pricesCsv = (assets = market.assets) =>
  [['Date', ...assets], ...market.dates.map((date, day) => [date, ...market.prices.map((series) => series[day])])].join(
    '\n',
  );

let browser, server;

/** A new tab. When the test ends it must have asked only its own origin for files, and have raised no error or dialog. */
async function open(url = server.url, options = {}) {
  const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
  context.setDefaultTimeout(PATIENCE.timeout);
  const page = await context.newPage();
  const [requests, faults] = [[], []];
  context.on('request', (request) => requests.push(`${request.method()} ${request.url()}`));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => (faults.push(dialog.message()), dialog.dismiss()));
  onTestFinished(async () => {
    await context.close();
    const own = [`GET ${new URL('.', url).href}`, 'GET blob:'];
    expect(requests.filter((request) => !own.some((start) => request.startsWith(start)))).toEqual([]);
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return { ...playground(page), requests };
}

/** Runs the commands that the view shows, with `ending` added to the last, and gives what that one printed. */
async function runCommands({ view }, cwd, ending) {
  const commands = await view.locator('.command pre').textContent();
  const script = `npx() { [ "$1" = tensorfolio ]; shift; "$0" "$MAIN" "$@"; }; ${commands.replace(/\n/g, ' >/dev/null\n')} ${ending}`;
  return execFileSync('bash', ['-ec', script, process.execPath], {
    cwd,
    env: { ...process.env, MAIN },
    encoding: 'utf8',
    stdio: 'pipe',
  });
}

const reportJson = async (user, name) =>
  JSON.parse(strFromU8(unzipSync(await user.download('Report in every form'))[name]));

async function copiedLink(user) {
  await user.button('Copy link').click();
  await user.button('Copied').waitFor();
  return user.page.evaluate(() => navigator.clipboard.readText());
}

/** Runs a view again after a change, and waits for that run to end. */
async function rerun(user, ending = 'Done') {
  await user.button('Run').click();
  await user.status(ending);
}

/** Shows a view, and waits for the example that it opens on. */
async function arrive(user, name) {
  await user.show(name);
  await user.status('Done');
}

describe.skipIf(!executablePath)('the playground in Chromium', () => {
  beforeAll(async () => {
    [browser, server] = await Promise.all([launchChromium(), startPlay()]);
  });
  afterAll(() => Promise.all([browser.close(), server.close()]));

  test('each view opens on a labelled example, fits a phone, and has nothing serious for axe in light or dark', async () => {
    const user = await open();
    await user.card('Dendrogram').locator('svg').waitFor();
    expect(user.requests.join()).not.toMatch(/editor|universal|sandbox/);
    const labels = {
      Market: /Synthetic/,
      Race: /Synthetic.*Hindsight.*Simulated/,
      Ansatz: /Synthetic.*Hindsight.*Simulated/,
      Trade: /Synthetic/,
    };
    for (const [name, expected] of Object.entries(labels)) {
      await arrive(user, name);
      expect(await user.view.locator('.labels').textContent()).toMatch(expected);
      for (const [colorScheme, width] of [
        ['dark', 360],
        ['light', 1280],
      ]) {
        await user.page.emulateMedia({ colorScheme });
        await user.page.setViewportSize({ width, height: 800 });
        await user.drawn();
        expect(await user.page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
        const { violations } = await new AxeBuilder({ page: user.page })
          .setLegacyMode()
          .options({ resultTypes: ['violations'], iframes: false })
          .exclude('.chart svg')
          .analyze();
        const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
        expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${name}, ${id}: ${html}`))).toEqual([]);
      }
    }
  });

  test('a dropped file is read and clustered, and an asset named like markup stays text', async () => {
    const user = await open();
    await user.field('Screen assets').uncheck();
    await user.drop('mine.csv.gz', gzipSync(pricesCsv(market.assets.with(0, MARKUP))));
    await user.view.getByText('9 assets from mine.csv.gz').waitFor();
    await user.field('Clusters').fill('3');
    await expect.poll(() => user.rows(/^Clusters/), PATIENCE).toHaveLength(4);
    expect((await user.rows(/^Clusters/)).join()).toContain(MARKUP);
    await user.card('Dendrogram').locator('svg', { hasText: MARKUP }).waitFor();
    expect(await user.view.locator('img').count()).toBe(0);
    expect(await user.view.locator('.labels').textContent()).toBe('');
    expect(String(await user.download('Report'))).not.toContain('<img');
    expect(JSON.parse(await user.download('Problem file')).members.flat()).toContain(MARKUP);
    expect(JSON.stringify(fromFragment(new URL(await copiedLink(user)).hash).settings)).not.toMatch(/mine|img|EQUITY/);
  });

  test('a file in Windows-1252 is read, with its accents', async () => {
    const user = await open();
    await user.field('Screen assets').uncheck();
    await user.drop('mine.csv', Buffer.from(pricesCsv(market.assets.with(0, 'Société Générale')), 'latin1'));
    await user.view.getByText('9 assets from mine.csv').waitFor();
    await user.card('Dendrogram').locator('svg', { hasText: 'Société Générale' }).waitFor();
    expect(await user.alert.count()).toBe(0);
  });

  test("a file that cannot be read shows the reader's message, and loses no setting", async () => {
    const user = await open();
    const bad = 'Date,A,B\n2024-01-02,10,20\n2024-01-03,-4,21\n2024-01-04,11,22\n';
    const cwd = scratchFolder({ 'bad.csv': bad, 'good.csv': pricesCsv() });
    await user.field('Smoothing').fill('500');
    await user.field('Price files').setInputFiles(join(cwd, 'bad.csv'));
    const { stderr } = await tensorfolio(['prepare', 'bad.csv'], { cwd });
    expect(await user.alert.textContent()).toContain(/^error: (.+)/m.exec(stderr)[1]);
    await user.field('Price files').setInputFiles(join(cwd, 'good.csv'));
    await user.view.getByText(/prepare good\.csv .*--smoothing 500/).waitFor();
    expect(await user.alert.count()).toBe(0);
    await user.button('Use the synthetic market').click();
    await user.view.getByText('52 assets from the synthetic market').waitFor();
    expect(await user.field('Smoothing').inputValue()).toBe('500');
  });

  test('a race at L gives the objectives of the command that it shows, and its link opens the same race', async () => {
    const user = await open();
    await arrive(user, 'Race');
    await user.field('Size').selectOption('L');
    await user.tick(['exact', 'mps', 'annealing']);
    await user.unfold('Options of mps');
    await user.field('bondDimension').fill('0');
    await rerun(user, 'Failed');
    expect(await user.alert.textContent()).toContain('mps.bondDimension: found 0');
    await user.field('bondDimension').fill('6');
    await rerun(user);
    const standings = await user.rows('Standings');
    expect(standings.slice(1).map(([solver, state]) => `${solver} ${state}`)).toEqual([
      'myopic done',
      'exact proven',
      'mps done',
      'annealing done',
    ]);

    const { cells } = await reportJson(user, 'comparison.json');
    const printed = JSON.parse(await runCommands(user, scratchFolder(), '--json'));
    expect(cells[2].result.options).toEqual({ bondDimension: 6 });
    for (const [k, { result }] of printed.cells.entries())
      expect(cells[k].result.objective).toBeCloseTo(result.objective, 12);

    const chain = user.card('Entanglement along the chain');
    const before = await chain.locator('svg').innerHTML();
    await chain.getByRole('slider').press('End');
    await expect.poll(() => chain.locator('svg').innerHTML(), PATIENCE).not.toBe(before);

    const reader = await open(await copiedLink(user));
    await reader.status('Done');
    expect(await reader.field('Size').inputValue()).toBe('L');
    const gaps = (rows) => rows.map(([solver, , gap]) => [solver, gap]);
    expect(gaps(await reader.rows('Standings'))).toEqual(gaps(standings));
  });

  test('a race shows a solver while it runs, and Stop keeps what it has', async () => {
    const user = await open();
    await arrive(user, 'Race');
    await user.tick(['mps']);
    await user.unfold('Options of mps');
    await user.field('sweeps').fill('10000');
    await user.field('Size').selectOption('L');
    await user.unfold('Seed and time');
    await user.field('Time limit').fill('600');
    await user.button('Run').click();
    await expect.poll(async () => (await user.rows('Standings')).join(), PATIENCE).toMatch(/mps,running,\d/);
    await user.button('Stop').click();
    await user.status('Stopped');
    expect((await user.rows('Standings')).join()).toMatch(/mps,stopped,\d/);
  });

  test('a mistake in an ansatz is marked at its line, and once mended it trains as on the command line', async () => {
    const user = await open();
    await arrive(user, 'Ansatz');
    const code = (gate) =>
      `export default (circuit, { qubits }) => {\n  for (let q = 0; q < qubits; q++)\n    circuit.${gate}(q, circuit.parameter());\n};`;
    await user.type(code('rotate'));
    expect(await user.alert.textContent()).toContain('ansatz.mjs:3: circuit.rotate is not a function');
    expect(await user.view.locator('.faulty').textContent()).toContain('circuit.rotate');
    await user.type(code('rx'));
    await user.card('Circuit').getByText('RX(p11)').waitFor();
    expect(await user.alert.count()).toBe(0);
    await rerun(user);
    expect((await user.rows('Ansätze tried')).map((row) => row[3])).toEqual(['parameters', '12', '36']);
    const cwd = scratchFolder({ 'ansatz.mjs': await user.download('Ansatz file') });
    expect((await reportJson(user, 'result.json')).objective).toBeCloseTo(
      JSON.parse(await runCommands(user, cwd, '--json')).objective,
      12,
    );

    await user.field('Ansatz').selectOption('openqasm');
    await user.card('Circuit').getByText('─X─').waitFor();
    await user.type('OPENQASM 3.0;\nqubit[qubits] q;\nnonsense q[0];');
    expect(await user.alert.textContent()).toContain('ansatz.qasm:3');
  });

  test('Stop ends an endless loop, and code from a link waits for Run', async () => {
    const user = await open();
    await arrive(user, 'Ansatz');
    await user.type('export default () => { for (;;); };');
    await user.button('Run').click();
    await user.view.getByText('If your code never ends').waitFor();
    const sandboxes = ({ page }) => page.workers().filter((worker) => worker.url().startsWith('blob:')).length;
    await expect.poll(() => sandboxes(user), PATIENCE).toBeGreaterThan(0);
    await user.button('Stop').click();
    await user.status('Stopped');
    await expect.poll(() => sandboxes(user), PATIENCE).toBe(0);
    await user.type('export default () => { throw new Error("it ran"); };');
    await user.view.getByText('ansatz.mjs:1: it ran').waitFor();

    const reader = await open(await copiedLink(user));
    await reader.view.getByText('This code came with the link').waitFor();
    expect(await reader.view.getByLabel('Ansatz code').textContent()).toContain('it ran');
    await reader.field('Depth').fill('3');
    await reader.field('Depth').press('Enter');
    await arrive(reader, 'Market');
    await reader.show('Ansatz');
    await reader.status('Not run yet');
    expect(reader.requests.join()).not.toContain('sandbox');
    await rerun(reader, 'Failed');
    expect(await reader.alert.first().textContent()).toContain('it ran');
  });

  test('a damaged link gives the default page and a message', async () => {
    const user = await open(`${server.url}${readFileSync('test/web/link-1.txt', 'utf8').slice(0, 200)}`);
    expect(await user.alert.textContent()).toContain('This link is damaged');
    await user.card('Dendrogram').locator('svg').waitFor();
  });

  test("the orders to download are those of the user's holdings", async () => {
    const user = await open();
    const cwd = scratchFolder({ 'prices.csv': pricesCsv(), 'held.csv': `asset,shares\n${market.assets[0]},500\n` });
    await user.field('Price files').setInputFiles(join(cwd, 'prices.csv'));
    await arrive(user, 'Trade');
    await user.field('Holdings').setInputFiles(join(cwd, 'held.csv'));
    await user.field('Plan in').selectOption('shares');
    await rerun(user);
    await tensorfolio(['plan', 'prices.csv', '--model', 'shares', '--holdings', 'held.csv', '--out', 'out'], { cwd });
    const orders = String(await user.download('Download orders'));
    expect(orders).toContain('sell');
    expect(orders).toBe(readFileSync(join(cwd, 'out/orders.csv'), 'utf8'));
    await user.card('Drawdown').locator('svg').waitFor();
  });

  test('forecasts, fees and limits give the orders that the command line gives', async () => {
    const user = await open();
    const [first, second, third] = market.assets;
    const cwd = scratchFolder({
      'prices.csv': pricesCsv(),
      'held.csv': `asset,shares\n${first},500\nCash,4000\n`,
      'views.csv': `date,asset,forecast\n${market.dates.at(-3)},${second},90%\n${market.dates.at(-3)},${third},80%\n`,
      'fees.csv': `asset,fee\n${first},30 bp\n*,0.1%\n`,
      'groups.csv': `asset,sector\n${second},Hot\n${third},Hot\n`,
    });
    await user.field('Price files').setInputFiles(join(cwd, 'prices.csv'));
    await arrive(user, 'Trade');
    const files = { Holdings: 'held', Forecasts: 'views', 'Rates by asset': 'fees', Groups: 'groups' };
    for (const [label, name] of Object.entries(files)) await user.field(label).setInputFiles(join(cwd, `${name}.csv`));
    await user.field('Group limits').fill('Hot=:40%');
    await user.field('Most assets').fill('3');
    await rerun(user);
    const line =
      'plan prices.csv --holdings held.csv --forecasts views.csv --fee fees.csv --groups groups.csv --group-limit Hot=:40% --max-assets 3 --orders orders.csv';
    expect((await tensorfolio(line.split(' '), { cwd })).stdout).toContain('group Hot');
    const orders = String(await user.download('Download orders'));
    expect(orders).toContain(`buy,${second}`);
    expect(orders).toBe(readFileSync(join(cwd, 'orders.csv'), 'utf8'));
  });

  test('it works in a subfolder of a plain host, where ansatz code cannot reach even that host', async () => {
    const cwd = scratchFolder();
    await tensorfolio(['play', '--out', 'some/folder'], { cwd });
    const asked = [];
    const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };
    const host = createServer(({ url }, response) => {
      asked.push(url);
      const file = join(cwd, url.replace(/\/$/, '/index.html'));
      if (!existsSync(file)) return response.writeHead(404).end();
      response
        .writeHead(200, { 'content-type': types[extname(file)] ?? 'application/octet-stream' })
        .end(readFileSync(file));
    });
    await once(host.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => host.close().closeAllConnections());
    const url = `http://127.0.0.1:${host.address().port}/some/folder/`;

    const user = await open(url);
    await arrive(user, 'Race');
    await user.card('Gap against time').locator('svg').waitFor();
    await arrive(user, 'Ansatz');
    await user.type(`export default () => {
      const tries = [
        () => { const request = new XMLHttpRequest(); request.open('GET', '${url}reached', false); request.send(); },
        () => importScripts('${url}reached'),
        () => indexedDB.open('any'),
      ];
      throw new Error('refused ' + tries.filter((each) => { try { each(); } catch { return true; } }).length);
    };`);
    expect(await user.alert.textContent()).toContain('refused 3');
    expect(asked.join()).not.toContain('reached');
  });
});
