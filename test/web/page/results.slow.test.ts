// A result never outlives its inputs or passes for a whole one, and no work is lost.
import { readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { syntheticMarket } from '../../../src/market/synthetic.js';
import { folderOf, inEachBrowser, linkTo, market, pricesCsv, reportOf, resultOf } from '../../support/page-tests.js';
import { startPlay, until, VIEW } from '../../support/playground.js';

/** Presses Stop the moment that it can be pressed, after pressing Run if that is wanted. */
const stopAtOnce = (user, pressesRun = true) =>
  user.page.evaluate(
    (view, pressesRun) => {
      const [run, stop] = document.querySelectorAll(`${view} .bar button`);
      const watch = new MutationObserver(() => stop.disabled || (watch.disconnect(), stop.click()));
      watch.observe(stop, { attributes: true });
      if (pressesRun) run.click();
    },
    VIEW,
    pressesRun,
  );

const states = async (user) =>
  (await user.rows('standings'))
    .slice(1)
    .map(([solver, state, gap]) => `${solver} ${state} ${gap}`)
    .join('; ');

inEachBrowser((open) => {
  test('orders are marked and withheld once a setting or a file has changed, whatever is then stopped', async () => {
    const { at } = folderOf({ 'prices.csv': pricesCsv(), 'held.csv': `asset,shares\n${market.assets[0]},500\n` });
    const [held] = at('held.csv');
    const user = await open(linkTo('trade'));
    await user.drop(at('prices.csv', 'held.csv'));
    await user.run();
    const offered = async () => [
      await user.mark(),
      await user.hasButton('Download orders'),
      await user.hasButton('Report in every form'),
    ];
    expect(await offered()).toEqual(['current', true, true]);

    await user.set({ Fee: '1%' });
    await user.sees(/Stale.*change to Fee/, '.mark');
    await stopAtOnce(user);
    await user.status('Stopped');
    expect(await user.hasButton('Download orders')).toBe(false);
    expect(await user.mark()).not.toBe('current');
    await user.run();

    const { atime, mtime } = statSync(held);
    writeFileSync(held, `asset,shares\n${market.assets[1]},500\n`);
    utimesSync(held, atime, mtime);
    await user.choose('Holdings', held);
    await user.sees(/change to Holdings/, '.mark');
    expect(await offered()).toEqual(['stale', false, false]);
    await user.run();
    await user.set({ Fee: '2%' });
    await user.set({ Fee: '1%' });
    await user.status('Done');
    expect(await offered()).toEqual(['current', true, true]);
  });

  test('Market marks the old prices if it is stopped while it reads new ones, and Run goes on', async () => {
    const { at } = folderOf({ 'large.csv': pricesCsv(syntheticMarket({ assets: 150, years: 12 })) });
    const user = await open();
    await user.status('Done');
    await stopAtOnce(user, false);
    await user.drop(at('large.csv'), 'Price files');
    await user.status('Stopped');
    expect(await user.text('.mark')).toMatch(/Stale.*Price files|Stopped before/);
    await user.run();
    expect(await user.text('.source')).toContain('150 assets from large.csv');
  });

  test('one running of the code serves the drawing and the training, even after a Stop', async () => {
    const user = await open(linkTo('ansatz'));
    await user.status('Done');
    await stopAtOnce(user, false);
    await user.type(
      'export default (c, { qubits }) => { for (let q = 0; q < qubits; q++) c.ry(q, c.parameter().plus(Math.random())); };',
    );
    await user.sees(/Stopped.*earlier circuit|6 gates/, '[data-card=circuit] .caption');
    await user.run();
    await user.sees('6 gates', '[data-card=circuit] .caption');
    const drawn = await user.texts('.drawing text[text-anchor]');
    expect((await resultOf(user)).details.diagram.columns[0].map(([[, mark]]) => mark)).toEqual(drawn);
    await user.sees('Math.random()', '.warnings');
  });

  test('each training that was tried names its inputs, and the table outlasts a reload and can be saved', async () => {
    const user = await open(linkTo('ansatz', { ansatz: { ansatz: 'real-amplitudes' } }));
    await user.status('Done');
    for (const change of [{ Seed: '2' }, { Depth: '1' }]) await user.set(change).then(() => user.run());
    await user.show('Market');
    await user.set({ From: '2018' });
    await user.show('Ansatz');
    await user.run();
    await user.set({ Ansatz: 'openqasm' });
    await user.type('OPENQASM 3.0;');
    await user.page.reload();
    await user.status('Not run yet');
    const named = (await user.rows('ansatze')).map((row) =>
      [row[1], row[2], /from (\d+)/.exec(row.at(-1))?.[1]].join(),
    );
    expect(named).toEqual(['depth,seed,', '1,2,2018', '1,2,2015', '2,2,2015', '2,1,2015']);
    expect(
      String(await user.download('Download the table'))
        .trim()
        .split('\n'),
    ).toHaveLength(5);
  });

  test('a stopped plan has no orders, and a stopped backtest is marked in its table', async () => {
    const { at } = folderOf({ 'wide.csv': pricesCsv(syntheticMarket({ assets: 300, years: 2 })) });
    const user = await open(linkTo('trade', { trade: { periodDays: '1' } }));
    await user.status(/Backtest: [1-9]/);
    await user.click('Stop', '.bar');
    await user.status('Stopped');
    await user.sees(/Stopped before its end.*backtest was not/, '.mark');
    await user.sees(/plan\*.*It was interrupted/s, '[data-card=performance-table]');
    expect(await user.text()).not.toContain('The same on the command line');

    await user.drop(at('wide.csv'));
    await user.show('Trade');
    await user.set({ 'Most assets': '30', 'Least position': '1%', 'Periods ahead': '12', Shrinkage: '0' });
    await user.click('Run', '.bar');
    await user.status('Working');
    await new Promise((resolve) => setTimeout(resolve, 400));
    await user.click('Stop', '.bar');
    await user.status('Stopped');
    expect([await user.mark(), await user.hasButton('Download orders')]).toEqual([
      expect.stringMatching(/stale|stopped/),
      false,
    ]);
  });

  test('Stop ends every row of a race with what it had found, and the cutoff is marked', async () => {
    const endless = { 'mps.sweeps': '10000', 'annealing.sweeps': '100000000' };
    const race = { size: 'XXL', solvers: 'mps,annealing,vqe-constrained,vqe', cutoff: 'none', ...endless };
    const user = await open(linkTo('race', { race }));
    await until(async () => /mps running \d/.test(await states(user)));
    await user.set({ Seed: '12345' });
    await user.set({ Seed: '1' });
    expect(await user.mark()).toBe('running');
    await user.click('Stop', '.bar');
    await user.status('Stopped');
    expect(await states(user)).toMatch(/mps stopped \d.*\*/);
    expect(await states(user)).not.toMatch(/running|waiting/);
    expect((await reportOf(user))['comparison.md']).toContain('It was interrupted');

    await user.tick(['mps']);
    await user.set({ Size: 'L', Cutoff: '1' });
    await user.run();
    expect(await states(user)).toMatch(/mps cut short .*\*/);
    await user.sees('cut short by the “Cutoff” of 1 s', '.warnings');
  });

  test('a stopped training keeps its best shot and its files', async () => {
    const user = await open(
      linkTo('ansatz', { ansatz: { size: 'M', anneal: 'false', ansatz: 'budget-preserving', iterations: '1000000' } }),
    );
    await user.status(/iteration \d\d/);
    await user.click('Stop', '.bar');
    await user.status('Stopped');
    await user.sees('The best shot has objective', '.summary');
    expect([await user.mark(), await user.rows('ansatze')]).toEqual(['stopped', []]);
    expect(await resultOf(user)).toMatchObject({
      status: expect.stringMatching(/feasible|optimal/),
      stopped: 'aborted',
    });
  });

  test('a race waits for Run when Market has changed, and Back goes between the views and keeps the files', async () => {
    const { at } = folderOf({ 'prices.csv': pricesCsv() });
    const user = await open(linkTo('market', { race: { groups: 'market' } }));
    await user.drop(at('prices.csv'));
    await user.arrive('Race');
    const before = await user.text('.summary');
    await user.show('Market');
    await user.set({ Clusters: '4' });
    await user.sees('in 4 clusters');
    await user.page.evaluate(() => history.back());
    await user.sees('Race', 'h1');
    await user.sees(/change to Clusters/, '.mark');
    expect([await user.text('.status'), await user.text('.summary')]).toEqual(['Settings have changed', before]);
    await user.page.evaluate(() => history.back());
    await user.sees(/from prices\.csv.*in 4 clusters/s, '.summary');
    expect(await (await user.find('body footer a')).evaluate(({ target }) => target)).toBe('_blank');

    await user.page.evaluate((link) => void (location.hash = link), linkTo('race', { race: { size: 'S' } }));
    await user.sees(/from prices\.csv.*Size S/s, '.summary');
    await user.page.evaluate(() => history.back());
    await user.sees('in 4 clusters');
  });

  test('the editor keeps its undoing and its last keystroke, and code from a reload waits for Run', async () => {
    const user = await open(linkTo('ansatz'));
    await user.status('Done');
    const example = await user.code();
    await user.type('// mine');
    await user.set({ Ansatz: 'staircase' });
    await user.arrive('Market');
    await user.show('Ansatz');
    await user.set({ Ansatz: 'javascript' });
    await (await user.find('.cm-content')).focus();
    await user.page.keyboard.down('Control');
    await user.page.keyboard.press('z');
    await user.page.keyboard.up('Control');
    expect(await user.code()).toBe(example);

    const code = 'export default () => { throw new Error("it ran"); };';
    await user.page.keyboard.down('Control');
    await user.page.keyboard.press('a');
    await user.page.keyboard.up('Control');
    const typeAndReload = (text) => (
      document.execCommand('insertText', false, text),
      void setTimeout(() => location.reload(), 30)
    );
    // The reload may come before the browser has answered.
    await Promise.all([user.page.waitForNavigation(), user.page.evaluate(typeAndReload, code).catch(() => undefined)]);
    await user.sees('This code came with the link');
    await user.sees(code, '.cm-line');
    expect(String(await user.download('Save the code'))).toBe(code);
    await (await user.field('Depth')).press('Enter');
    await user.arrive('Market');
    await user.show('Ansatz');
    await user.status('Not run yet');
    expect(await user.page.$('iframe')).toBeNull();
    await user.run('Failed');
    expect(await user.texts('[role=alert]')).toEqual([expect.stringContaining('it ran')]);
  });

  test('a reload that finds an old address and no entry in the history keeps the settings, and mends the address', async () => {
    const first = linkTo('race');
    const user = await open(first);
    await user.set({ Seed: '7' });
    const hash = () => user.page.evaluate(() => location.hash);
    const latest = new URL(await user.link()).hash;
    await until(async () => (await hash()) === latest);
    await user.page.evaluate((old) => history.replaceState(null, '', old), first);
    await user.page.reload();
    expect(await user.value('Seed')).toBe('7');
    expect(await hash()).toBe(latest);
  });

  test('endless code is given up without Run, whatever holds it up, and the page goes on', async () => {
    const user = await open(linkTo('ansatz'));
    await user.status('Done');
    await user.type(
      'export default () => {\n  const all = [];\n  while (true) all.push(new Array(1000).fill(all.length));\n};',
    );
    await user.alert('ansatz.mjs:3: this loop was still running');
    await user.type(
      'const forever = (n) => n > 60 || (forever(n + 1), forever(n + 1));\nexport default () => forever(0);',
    );
    await user.sees('Drawing…', '[data-card=circuit] .caption');
    await user.click('Run', '.bar');
    await user.click('Stop', '.bar');
    await user.status('Stopped');
    await user.run('Failed');
    await user.alert('the code was still running after');
    await user.type('export default (c) => c.h(0);');
    await user.sees('1 gate', '[data-card=circuit] .caption');
  });

  test('it recovers when its server comes back', async () => {
    let server = await startPlay();
    onTestFinished(() => server.close());
    const user = await open(server.url + linkTo('market'), { mayFail: true });
    await user.status('Done');
    await server.close();
    for (const view of ['Race', 'Ansatz']) {
      await user.show(view);
      await user.status('Failed');
      await user.alert('Check that its server is running');
    }
    server = await startPlay(new URL(server.url).port);
    await user.run();
    await user.sees('circuit.ry', '.cm-line');
    await user.show('Race');
    await user.run();
    await user.field('mps');
    expect(await states(user)).toContain('exact proven');
  });

  test('links of the last release open and run, and a damaged one gives the default page and a message', async () => {
    const fragment = readFileSync('test/web/link-1.txt', 'utf8').trim();
    const user = await open(fragment);
    await user.status('Done');
    expect((await user.commands())[0]).toMatch(/--sizes S .*--seed 7 --solvers mps --set mps.sweeps=9$/);
    const reader = await open(fragment.slice(0, 200));
    await reader.alert('This link is damaged');
    await reader.chart('dendrogram');
  });
});
