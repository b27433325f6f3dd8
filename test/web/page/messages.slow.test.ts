// Every warning reaches the page, every message can be followed, and every file and setting goes where it belongs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { syntheticMarket } from '../../../src/market/synthetic.js';
import { fromFragment } from '../../../src/web/settings/link.js';
import { FIELDS } from '../../../src/web/settings/settings.js';
import { controlsOf, inPageWords } from '../../../src/web/ui/settings-in-text.js';
import { tensorfolio } from '../../support/cli.js';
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

const MARKUP = '<img src=x onerror=alert(1)>';
const [FIRST, SECOND, THIRD] = market.assets;

const withSeries = (n, change) => ({ ...market, prices: market.prices.with(n, [...market.prices[n]].map(change)) });
const firstDays = (count) => ({ ...market, dates: market.dates.slice(0, count) });
const tickerFiles = (folder = '') =>
  Object.fromEntries(
    market.assets
      .slice(0, 6)
      .map((asset, n) => [
        `${folder}${asset}.csv`,
        pricesCsv({ ...market, assets: ['Close'], prices: [market.prices[n]] }),
      ]),
  );

/** Checks that all that the view's first command warns of stands above the figures and in the report, and gives those warnings. */
async function expectEveryWarning(user, view, cwd) {
  const { stdout, stderr } = await inShell((await user.commands()).slice(0, 1), cwd);
  const warnings = [...`${stderr}${stdout}`.matchAll(/^(?:warning|Caution): (.*)/gm)].map(([, warning]) => warning);
  const [shown, report] = [await user.texts(':is(.result > .warnings, .read) li > span'), await reportOf(user)];
  const [json] = Object.keys(report);
  for (const warning of warnings) {
    expect(shown).toContain(inPageWords(warning, controlsOf(view, FIELDS[view])).text);
    expect(report[json.replace('json', 'md')].replaceAll('\\', '')).toContain(warning);
  }
  expect(await user.text('.result')).not.toMatch(/\(on the command line\)/);
  return warnings.join('\n');
}

inEachBrowser((open) => {
  test('a hundredfold price is warned of in every view and its report, with the control that repairs it', async () => {
    const { cwd, at } = folderOf({
      'pence.csv': pricesCsv(withSeries(3, (price, day) => (day > 40 ? 100 * price : price))),
    });
    const user = await open(linkTo('market'));
    await user.drop(at('pence.csv'));
    for (const view of ['Market', 'Race', 'Tables', 'Ansatz', 'Trade']) {
      await user.show(view);
      await user.sees('from pence.csv', '.source');
      await user.status('Done');
      expect(await expectEveryWarning(user, view.toLowerCase(), cwd)).toContain('--repair-units');
    }
    await user.set({ 'Repair units': true }, '.warnings');
    await user.run();
    expect((await user.commands())[0]).toContain('--repair-units');
  });

  test('Trade shows all that its flags, its files and its plan warn of, and what it does not apply', async () => {
    const { cwd, at } = folderOf({
      'prices.csv': pricesCsv(withSeries(1, (price, day) => (day < 480 ? price : ''))),
      'held.csv': `asset,shares\n${FIRST},500\n${SECOND},100\nCash,-400\n`,
      'views.csv': `date,asset,forecast\n2030-01-02,${THIRD},9%\n`,
      'fees.csv': 'asset,fee\n*,0.1%\n',
    });
    const user = await open(linkTo('trade', { trade: { maxTurnover: '0.1%' } }));
    await user.drop(at('prices.csv', 'held.csv', 'views.csv'));
    await user.run();
    const warnings = await expectEveryWarning(user, 'trade', cwd);
    for (const words of [/a debt/, /sold at their last prices/, /turnover/, /forecast/i])
      expect(warnings).toMatch(words);
    await user.set({ Fee: '1', Cash: '900', 'Turnover cap': '' });
    await user.run();
    expect(await expectEveryWarning(user, 'trade', cwd)).toMatch(/is 100% of each trade.*replaces the file's cash/s);

    await user.drop(at('fees.csv'));
    await user.set({ Ceiling: '50%', 'Plan in': 'shares' });
    await user.run();
    await user.sees(
      /Not applied, as a plan in whole shares has no such setting: Ceiling.*“Fee” of 1 is not applied, as fees.csv/s,
      '.warnings',
    );
  });

  test('a file of returns and unclear dates each offer their choice, beside the cause', async () => {
    const returns = {
      ...market,
      prices: market.prices.map((series) => series.map((price, day) => price / series[Math.max(0, day - 1)] - 1)),
    };
    const { at } = folderOf({
      'returns.csv': pricesCsv(returns),
      'unclear.csv': 'Date,A,B\n01/02/2024,10,20\n02/03/2024,11,21\n03/04/2024,12,23\n04/05/2024,11,24\n',
    });
    const user = await open(linkTo('race'));
    await user.drop(at('returns.csv'));
    await user.alert('returns.csv');
    await user.show('Race');
    await user.run('Failed');
    expect(await user.alert('seems to hold returns')).not.toContain('--');
    await user.click('The files hold: returns, with 1% as 0.01', '.failure');
    await user.sees('9 assets from returns.csv', '[data-mark=current] .source');

    await user.drop(at('unclear.csv'));
    await user.set({ 'The files hold': '' });
    await user.alert('may have the day or the month first');
    await user.click('Date order: day first', '.failure');
    await user.sees('from 2024-02-01 to 2024-05-04', '[data-mark=current] .source');
  });

  test('a setting that cannot hold fails in the words of the page, with its control at hand', async () => {
    const { at } = folderOf({ 'prices.csv': pricesCsv(), 'groups.csv': `asset,sector\n${SECOND},Hot\n${THIRD},Hot\n` });
    const user = await open(
      linkTo('race', { race: { ceiling: '40%' }, ansatz: { ansatz: 'efficient-su2', size: 'M', depth: '6' } }),
    );
    const failure = async (words, ...controls) => {
      await user.status('Failed');
      expect(await user.alert(words)).not.toMatch(/--|bands|\w\[\d|[a-z][A-Z]/);
      expect(await user.texts('.failure .field label')).toEqual(expect.arrayContaining(controls));
    };
    await failure('Raise the ceilings', 'Ceiling', 'Size');
    await user.set({ Ceiling: '50%' }, '.failure');
    await user.run();
    await user.show('Ansatz');
    await failure('', 'Depth', 'Size');

    await user.drop(at('prices.csv', 'groups.csv'));
    await user.show('Race');
    await user.set({ Size: 'XXL' });
    await user.run('Failed');
    await user.click('Size: L: 272 qubits, 17 periods', '.failure');
    await user.sees('Size L', '[data-mark=current] .summary');
    await user.show('Trade');
    for (const [limits, words] of [
      ['Hot=40%:30%', 'is above its most'],
      ['Hot=:40%; Hot=10%:', 'already has a limit'],
    ]) {
      await user.set({ 'Group limits': limits });
      await user.run('Failed');
      await failure(words, 'Group limits');
    }
    await user.set({ 'Group limits': 'Hot=90%:', Ceiling: '30%' });
    await user.run('Failed');
    await failure(/can keep to all of these limits.*no orders/, 'Ceiling', 'Group limits');
    expect([await user.rows('performance'), await user.hasButton('Download orders')]).toEqual([[], false]);
  });

  test('a link that was made on other prices runs on the synthetic market, and on those prices once they come', async () => {
    const later = {
      ...market,
      dates: market.dates.map((date) => date.replace('2015', '2023').replace('2016', '2024')),
    };
    const user = await open(linkTo('race', { market: { from: '2024-01-01' } }, true));
    await user.alert(/the market is synthetic.*From/s);
    await user.sees('from the synthetic market', '[data-mark=current] .source');
    await user.drop(folderOf({ 'later.csv': pricesCsv(later) }).at('later.csv'));
    await user.sees(/later\.csv.* from 2024-01/, '[data-mark=current] .source');
  });

  test.for([
    ['exactly a year of prices', pricesCsv(firstDays(262)), 'a backtest needs'],
    ['a recent listing', pricesCsv(withSeries(0, (price, day) => (day > 400 ? price : ''))), 'its prices start'],
  ])('with %s there are orders, and the reason why there is no backtest', async ([, prices, reason]) => {
    const { at } = folderOf({ 'prices.csv': prices, 'held.csv': `asset,shares\n${FIRST},50\nCash,9000\n` });
    const user = await open(linkTo('trade', { trade: { window: '261' } }));
    await user.drop(at('prices.csv', 'held.csv'));
    await user.run();
    await user.sees(new RegExp(`There is no backtest, as .*${reason}`), '.warnings');
    expect(String(await user.download('Download orders'))).toContain('buy,');
  });

  test('a file goes where its content belongs, and the page says where', async () => {
    const { cwd, at } = folderOf({
      ...tickerFiles(),
      'notes.pdf': '%PDF-1.4\n\xe2\xe3',
      'one.csv': `asset,shares\n${FIRST},500\nCash,100\n`,
      'two.csv': `Symbol;Quantity\n${FIRST.toLowerCase()};20\n${SECOND};7\nCash;50\n`,
      'mine.qasm': 'OPENQASM 3.0;\ninclude "stdgates.inc";\ninput float a;\nqubit[qubits] q;\nrx(a) q;\n',
    });
    const user = await open(linkTo('ansatz'));
    await user.status('Done');
    await user.drop(at('mine.qasm'), '.cm-content');
    await user.sees('mine.qasm went to the editor, in Ansatz.', 'body .news');
    await user.chart('circuit', 'RX(a)');

    await user.drop(at('notes.pdf'));
    await user.alert('Refused notes.pdf: this is a PDF document');
    await user.drop(at('notes.pdf', ...Object.keys(tickerFiles())));
    await user.alert(/went to Price files, in Market.*Skipped notes.pdf/s);
    await user.sees('6 assets from', '[data-mark=current] .source');

    await user.drop(at('one.csv'), 'Price files');
    await user.sees('one.csv went to Holdings, in Trade.', 'body .news');
    await user.sees('6 assets from', '[data-mark=current] .source');
    await user.drop(at('one.csv', 'two.csv'), 'Holdings');
    await user.run();
    expect(JSON.parse(String(await user.download('What was read'))).options).toMatchObject({
      holdings: { [FIRST]: 520, [SECOND]: 7 },
      cash: 150,
    });
    await inShell((await user.commands()).slice(0, 1), cwd);
    expect(String(await user.download('Download orders'))).toBe(readFileSync(join(cwd, 'orders.csv'), 'utf8'));
  });

  test('a folder is read as the command line reads it', async (context) => {
    const user = await open();
    context.skip(!user.isChromium, "Firefox's driver cannot drop a folder");
    const { cwd, at } = folderOf({
      ...tickerFiles('my prices/'),
      'my prices/report.pdf': '%PDF',
      'my prices/old/A.csv': 'x',
    });
    await user.drop(at('my prices'));
    await user.alert('Skipped report.pdf in my prices');
    await user.sees('6 assets from', '[data-mark=current] .source');
    await inShell((await user.commands()).slice(0, 1), cwd);
    expect(JSON.parse(String(await user.download('Problem file'))).members).toEqual(
      JSON.parse(readFileSync(join(cwd, 'problem.json'), 'utf8')).members,
    );
  });

  test('problem and result files are opened, those of the first release too', async () => {
    const stored = (name) => readFileSync(`test/fixtures/0.1.0-266ed81/${name}`);
    const { cwd, at } = folderOf({
      ...Object.fromEntries(['dynamic.json', 'dynamic.result.json'].map((name) => [name, stored(name)])),
      'comparison.json': stored('studies/comparison.json'),
      'damaged.json': '{"format":"tensorfolio.backtest","version":1}',
    });
    const user = await open();
    await user.drop(at('dynamic.result.json'));
    await user.sees('have not been worked out again', '[data-mark=current] .warnings');
    await user.drop(at('dynamic.json'));
    await user.sees(/The plan is optimal/, '[data-mark=current] .summary');
    await user.click('Remove the result file');
    await user.sees(/^auto: optimal/, '[data-mark=current] .summary p');
    expect((await resultOf(user)).holdings).toEqual((await jsonInShell(await user.commands(), cwd)).holdings);
    await user.drop(at('comparison.json'));
    await user.sees(/myopic/, '[data-mark=current] [data-card=gap-table]');
    await user.drop(at('damaged.json'));
    await user.alert('damaged.json: it lacks a part');
  });

  test("the views agree on the clusters, and Market's last date is no latest one", async () => {
    // For twelve clusters, the assets that screening left out come back, and with them the curve would bend elsewhere.
    const { at } = folderOf({
      ...tickerFiles(),
      'twelve.csv': pricesCsv(syntheticMarket({ assets: 12, years: 2, seed: 0 })),
    });
    const user = await open(linkTo('market', { market: { clusters: '12' }, race: { groups: 'market' } }));
    await user.drop(at('twelve.csv'));
    await user.sees('from twelve.csv', '[data-mark=current] .source');
    const elbow = await user.text('[data-card=elbow] h2');
    await user.click('Use the elbow');
    await user.sees(`in ${/\d+/.exec(elbow)} clusters`, '[data-mark=current] .summary');
    expect(await user.text('[data-card=elbow] h2')).toBe(elbow);

    await user.set({ Clusters: '8' });
    await user.drop(at(...Object.keys(tickerFiles())));
    await user.sees(/6 assets.*in 6 clusters/s, '[data-mark=current] .summary');
    const members = async () => (await user.rows('clusters')).slice(1).map((row) => [row[0], row.at(-1)]);
    const inMarket = await members();
    await user.set({ To: '2016-06-30' });
    await user.arrive('Race');
    expect(await members()).toEqual(inMarket);
    await user.arrive('Trade');
    await user.sees('The plan is for 2016-06-30, as “To” ends the prices there', '.warnings');
  });

  test("names stay text, a link holds nothing of the files, and a bad cell shows the reader's message", async () => {
    const { cwd, at } = folderOf({
      'mine.csv.gz': gzipSync(
        Buffer.from(
          pricesCsv({ ...market, assets: [MARKUP, 'Société Générale', ...market.assets.slice(2)] }),
          'latin1',
        ),
      ),
      'bad.csv': 'Date,A,B\n2024-01-02,10,20\n2024-01-03,-4,21\n2024-01-04,11,22\n',
    });
    const user = await open(linkTo('market', { market: { screen: 'off', smoothing: '500' } }));
    await user.choose('Price files', ...at('bad.csv'));
    const { stderr } = await tensorfolio(['prepare', 'bad.csv'], { cwd });
    await user.alert(inPageWords(/^error: (.+)/m.exec(stderr)[1], controlsOf('market', FIELDS.market)).text);
    await user.drop(at('mine.csv.gz'), 'Price files');
    await user.chart('dendrogram', MARKUP);
    await user.sees('Société Générale', '[data-mark=current] [data-card=clusters-table]');
    expect([await user.texts('img'), await user.text('.labels'), await user.texts('[role=alert]')]).toEqual([
      [],
      '',
      [],
    ]);
    expect(String(await user.download('Report'))).not.toContain('<img');
    expect(JSON.stringify(fromFragment(new URL(await user.link()).hash).settings)).not.toMatch(/mine|img|EQUITY/);
    await user.click('Use the synthetic market');
    await user.sees('52 assets from the synthetic market');
    expect(await user.value('Smoothing')).toBe('500');
  });
});
