// What each view is for, beside the command line.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import axe from 'axe-core';
import { expect, onTestFinished, test } from 'vitest';
import { tensorfolio } from '../../support/cli.js';
import { propertiesOf } from '../../support/devices.js';
import { HEAVY_HEX } from '../../support/ibm-stand-in.js';
import {
  folderOf,
  inEachBrowser,
  inShell,
  jsonInShell,
  linkTo,
  market,
  pricesCsv,
  reportOf,
  resultOf,
} from '../../support/page-tests.js';
import { until, VIEW } from '../../support/playground.js';

const objectives = ({ cells }) => cells.map(({ result }) => expect.closeTo(result.objective, 12));

async function expectUsable(user, name) {
  for (const [scheme, width] of [
    ['dark', 360],
    ['light', 1280],
  ]) {
    // Firefox's driver cannot change the colour scheme.
    if (user.isChromium) await user.page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value: scheme }]);
    await user.page.setViewport({ width, height: 800 });
    await user.drawn();
    expect(await user.page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    const unhinted = (view) =>
      [...document.querySelectorAll(`${view} .scroll`)]
        .filter(
          (box) =>
            box.checkVisibility() && (box.scrollWidth > box.clientWidth + 1 || box.scrollHeight > box.clientHeight + 1),
        )
        .filter((box) => !box.parentElement.previousElementSibling?.matches('.more')).length;
    await until(async () => (await user.page.evaluate(unhinted, VIEW)) === 0);
    const { violations } = await user.page.evaluate(() =>
      window.axe.run({ exclude: ['.chart svg', '.drawing svg'] }, { resultTypes: ['violations'], iframes: false }),
    );
    const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
    expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${name}, ${id}: ${html}`))).toEqual([]);
  }
}

inEachBrowser((open) => {
  test('each view opens on an example that teaches something, fits a phone, and has nothing serious for axe', async () => {
    const user = await open();
    await user.chart('dendrogram');
    expect(user.requests.join()).not.toMatch(/editor|universal|sandbox/);
    await user.page.evaluate(axe.source);
    const lessons = {
      Market: async () => expect(await user.rows('clusters')).toHaveLength(9),
      // The baseline, the annealer and the proof all differ, however far the cutoff lets the slower ones come.
      Race: async () => {
        expect(new Set((await user.rows('standings')).slice(1).map(([, , gap]) => gap)).size).toBeGreaterThanOrEqual(4);
      },
      Ansatz: async () => {
        const [header, row] = await user.rows('ansatze');
        expect([row[header.indexOf('gap')], parseFloat(row[header.indexOf('uniform gap')]) > 10]).toEqual(['0', true]);
      },
      Trade: async () => {
        expect(parseFloat((await user.rows('prospects'))[2][1])).toBeGreaterThan(0);
        expect([await user.rows('orders'), await user.rows('limit-costs')]).toMatchObject([
          { length: 6 },
          { length: 2 },
        ]);
      },
    };
    for (const [name, lesson] of Object.entries(lessons)) {
      await user.arrive(name);
      await lesson();
      expect(await user.text('.labels')).toMatch(
        ['Race', 'Ansatz'].includes(name) ? /Synthetic.*Hindsight.*Simulated/ : /Synthetic/,
      );
      expect(await user.text('.source')).toContain('52 assets from the synthetic market');
      await expectUsable(user, name);
    }
  });

  test('a race gives the objectives of its command, in any encoding, and its link opens the same race', async () => {
    const user = await open(linkTo('race', { race: { size: 'L', 'exact.alternatives': '5' } }));
    await user.tick(['exact', 'mps', 'annealing']);
    await user.set({ bondDimension: '0', Encoding: 'domain-wall' });
    await user.run('Failed');
    await user.alert('mps.bondDimension: found 0');
    await user.set({ bondDimension: '6', Cutoff: 'none' });
    await user.run();
    const standings = await user.rows('standings');
    expect(standings.slice(1).map(([solver, state]) => `${solver} ${state}`)).toEqual([
      'myopic done',
      'exact proven',
      'mps done',
      'annealing done',
    ]);
    expect([await user.rows('best-plans'), await user.rows('shared-holdings')]).toMatchObject([
      { length: 6 },
      { length: 18 },
    ]);
    await user.sees('in 408 qubits (domain-wall)');
    const printed = await jsonInShell(await user.commands(), folderOf({}).cwd);
    const { cells } = await resultOf(user);
    expect([cells[2].result.options, cells.map(({ result }) => result.objective)]).toEqual([
      { bondDimension: 6 },
      objectives(printed),
    ]);

    const chain = () => user.page.$eval('[data-card=mps-chain] .chart', (chart) => chart.innerHTML);
    const before = (await user.chart('mps-chain'), await chain());
    await (await user.find('[data-card=mps-chain] input')).press('End');
    await until(async () => (await chain()) !== before);

    const reader = await open(await user.link());
    await reader.status('Done');
    const gaps = (rows) => rows.map(([solver, , gap]) => [solver, gap]);
    expect(gaps(await reader.rows('standings'))).toEqual(gaps(standings));
  });

  test('every solver has its row and its whole help in sight', async () => {
    const user = await open(linkTo('race'));
    await user.field('mps');
    const solvers = await user.texts('.solver > .toggle label');
    await user.tick(solvers);
    await user.run();
    expect((await user.rows('standings')).map(([solver]) => solver).sort()).toEqual(
      ['solver', 'myopic', ...solvers].sort(),
    );
    const cut = (all) =>
      [...document.querySelectorAll(all)].filter(
        (each) => each.scrollHeight > each.clientHeight + 1 || each.scrollWidth > each.clientWidth + 1,
      ).length;
    await user.field('bondDimension');
    expect(await user.page.evaluate(cut, '.solver small, [data-card=standings-table] .scroll')).toBe(0);
  });

  test("Tables fills in as cells finish, and its tables, intervals and growth are the command's", async () => {
    const { cwd, at } = folderOf({ 'prices.csv': pricesCsv() });
    const user = await open(
      linkTo('market', { tables: { sizes: 'XS,S,M,L,XL,XXL', solvers: 'exact,annealing', cutoff: 'none' } }),
    );
    await user.drop(at('prices.csv'));
    await user.arrive('Tables');
    await user.sees(/XXL was left out: size XXL needs/, '.warnings');
    await user.set({ XL: false, XXL: false, Seeds: '2', Windows: '3' });
    await user.page.evaluate((view) => {
      const dashes = () =>
        [...document.querySelectorAll(`${view} [data-mark=running] [data-card=gap-table] td`)].filter(
          (cell) => cell.textContent === '-',
        ).length;
      window.dashes = new Set();
      new MutationObserver(() => window.dashes.add(dashes())).observe(document, { subtree: true, childList: true });
    }, VIEW);
    await user.run();
    expect(await user.page.evaluate(() => Math.max(...window.dashes))).toBe(12);
    await user.chart('growth');
    expect((await user.rows('sharpe'))[3][4]).toMatch(/\d \(.* to .*\)/);

    await inShell(await user.commands(), cwd, '--out out');
    const figures = (csv) =>
      String(csv)
        .split('\n')
        .map((line) =>
          line
            .split(',')
            .slice(0, 13)
            .map((cell) => (cell && Number.isFinite(+cell) ? (+cell).toFixed(9) : cell)),
        );
    for (const id of ['sharpe', 'profit', 'gap'])
      expect(figures(await user.download('CSV', `[data-card=${id}-table]`))).toEqual(
        figures(readFileSync(join(cwd, `out/${id}.csv`))),
      );
    expect(Object.keys(await reportOf(user))).toEqual(
      expect.arrayContaining(['sharpe.tex', 'growth.svg', 'comparison.json']),
    );
    await user.page.evaluate(axe.source);
    await expectUsable(user, 'Tables');
  });

  test('a mistake in an ansatz is marked at its line, and once mended it trains as on the command line', async () => {
    const user = await open(linkTo('ansatz'));
    await user.status('Done');
    const code = (gate) =>
      `export default (circuit, { qubits }) => {\n  for (let q = 0; q < qubits; q++)\n    circuit.${gate};\n};`;
    await user.type(code('rotate(q)'));
    await user.alert('ansatz.mjs:3: circuit.rotate is not a function');
    await user.sees('circuit.rotate', '.faulty');
    await user.type(code('ry(q, circuit.parameter)'));
    await user.alert('ansatz.mjs:3: ry has a function for its angle. Give a number, or circuit.parameter().');
    await user.type(code('rx(q, circuit.parameter())'));
    await user.chart('circuit', 'RX(p5)');
    await user.run();
    expect(await user.texts('body [role=alert]')).toEqual([]);
    const { cwd } = folderOf({ 'ansatz.mjs': await user.download('Ansatz file') });
    const [prepare, solve, ansatze] = await user.commands();
    const [own, printed] = [await resultOf(user), await jsonInShell([prepare, solve], cwd)];
    expect(own.details.trained.energy).toBeCloseTo(printed.details.trained.energy, 8);

    const study = await jsonInShell([ansatze], cwd);
    expect(Number((await user.rows('diagnostics'))[1][2])).toBe(Number(study.rows[0].gradientVariance.toPrecision(2)));

    await user.set({ Ansatz: 'openqasm' });
    await user.chart('circuit', 'X');
    await user.type('OPENQASM 3.0;\nqubit[qubits] q;\nnonsense q[0];');
    await user.alert('ansatz.qasm:3');
  });

  test('an ansatz trains on 1,272 qubits, and its anneal is explained', async () => {
    const user = await open(
      linkTo('ansatz', { ansatz: { size: 'XXL', ansatz: 'staircase', depth: '1', iterations: '' } }),
    );
    await user.chart('circuit', 'the first 32 of 1,272 qubits');
    await user.status('Done');
    await user.sees(/a gap of 0\.\d+%/, '.summary');
    await user.sees(/An anneal.*may rise/, '[data-card=vqe-convergence]');
    expect((await user.rows('trained')).map(([state]) => state)).toEqual(
      expect.arrayContaining(['trained', 'uniform']),
    );
    expect(String(await user.download('Circuit as SVG'))).toContain('>q1271<');
  });

  test('an ansatz is rehearsed on a simulated device, by its name or its calibration, as on the command line', async () => {
    const { cwd, at } = folderOf({ 'device.json': JSON.stringify(propertiesOf(HEAVY_HEX)) });
    const user = await open(linkTo('ansatz', { ansatz: { ansatz: 'lines', depth: '1', backend: 'sim:heron' } }));
    await user.sees(/On the simulated heron.*A real one would bill 12 jobs/, '.summary');
    await user.sees('native two-qubit gates', '[data-card=circuit] .caption');
    await user.drop(at('device.json'));
    await user.run();
    await user.sees('On the simulated invented', '.summary');
    expect((await resultOf(user)).details.device).toEqual(
      (await jsonInShell((await user.commands()).slice(0, 2), cwd)).details.device,
    );
  });

  test.for([
    ['whole shares', { 'Plan in': 'shares' }, ['held.csv']],
    [
      'cash and a kept holding',
      { Cash: '20k', Keep: market.assets[0], 'Share in cash': '5%:10%', Interest: '2%', 'Least order': '300' },
      ['held.csv'],
    ],
    [
      'forecasts, fees and limits',
      { 'Group limits': 'Hot=:40%', 'Most assets': '3' },
      ['held.csv', 'views.csv', 'fees.csv', 'groups.csv'],
    ],
  ])("with %s, the orders and the backtest are those of Trade's commands", async ([, settings, files]) => {
    const [first, second, third] = market.assets;
    const { cwd, at } = folderOf({
      'prices.csv': pricesCsv(),
      'held.csv': `asset,shares\n${first},500\nCash,4000\n`,
      'views.csv': `date,asset,forecast\n${market.dates.at(-3)},${second},90%\n${market.dates.at(-3)},${third},80%\n`,
      'fees.csv': `asset,fee\n${first},30 bp\n*,0.1%\n`,
      'groups.csv': `asset,sector\n${second},Hot\n${third},Hot\n`,
    });
    const user = await open(linkTo('trade'));
    await user.drop(at('prices.csv', ...files));
    await user.set(settings);
    await user.run();
    const [plan, backtest] = await user.commands();
    for (const file of files) expect(plan).toContain(file);
    await inShell([plan], cwd);
    const orders = String(await user.download('Download orders'));
    expect(orders).toContain('buy,');
    expect(orders).toBe(readFileSync(join(cwd, 'orders.csv'), 'utf8'));
    expect(await user.rows('prospects')).toHaveLength(3);
    const walked = JSON.parse((await reportOf(user))['backtest.json']);
    expect(walked.orders).toEqual((await jsonInShell([backtest], cwd)).orders);
  });

  test('it works in a subfolder of a plain host, where ansatz code cannot reach even that host', async () => {
    const { cwd } = folderOf({});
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

    const user = await open(url + linkTo('race'), { mayFail: true });
    await user.chart('gap-over-time');
    await user.arrive('Ansatz');
    await user.type(`export default () => {
      const tries = [
        () => { const request = new XMLHttpRequest(); request.open('GET', '${url}reached', false); request.send(); },
        () => importScripts('${url}reached'),
        () => indexedDB.open('any'),
      ];
      throw new Error('refused ' + tries.filter((each) => { try { each(); } catch { return true; } }).length);
    };`);
    await user.alert('refused 3');
    expect(asked.join()).not.toContain('reached');
  });
});
