import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromFragment, toFragment } from '../../src/web/settings/link.js';
import { INITIAL } from '../../src/web/settings/settings.js';
import { fragmentOf, openLink, withFiles, withSetting } from '../../src/web/settings/state.js';

const linkWith = (javascript) => ({
  view: 'ansatz' as const,
  ownFiles: false,
  settings: { ...INITIAL, ansatz: { ...INITIAL.ansatz, javascript } },
});

test('a link restores any text', () => {
  fc.assert(
    fc.property(
      fc.string({ unit: 'binary' }),
      (code) => void expect(fromFragment(toFragment(linkWith(code)))).toEqual(linkWith(code)),
    ),
  );
});

test('a link of version 1 opens, and each of its settings still has a control', () => {
  const { view, settings, message } = fromFragment(readFileSync('test/web/link-1.txt', 'utf8').trim());
  expect([view, message]).toEqual(['race', undefined]);
  expect(settings.race).toMatchObject({ size: 'S', solvers: 'mps', seed: '7', 'mps.sweeps': '9' });
  for (const [name, values] of Object.entries(settings))
    expect(Object.keys(values).filter((key) => !key.includes('.'))).toEqual(
      Object.keys(INITIAL[name]).filter((key) => !key.includes('.')),
    );
});

test('a link of release 9125267 opens with every setting that it holds', () => {
  const fragment = readFileSync('test/fixtures/0.2.0-9125267/link.txt', 'utf8').trim();
  const held = JSON.parse(Buffer.from(fragment.slice('#1.'.length), 'base64url').toString());
  expect(held.settings.trade.fee).toBe('0.2%');
  const opened = fromFragment(fragment);
  expect(opened).toMatchObject(held);
  expect(opened.message).toBeUndefined();
  for (const [view, values] of Object.entries(held.settings))
    expect(Object.keys(INITIAL[view])).toEqual(
      expect.arrayContaining(Object.keys(values).filter((key) => !key.includes('.'))),
    );
});

test('a link that knows nothing of a view opens, with that view at its initial settings', () => {
  const linked = linkWith('// mine');
  const { trade, ...older } = linked.settings;
  expect(trade).toEqual(INITIAL.trade);
  expect(fromFragment(toFragment({ ...linked, settings: older } as never))).toEqual(linked);
});

test('a link that is cut short, malformed or from a later release gives the default page and a message', () => {
  const whole = toFragment(linkWith('// mine'));
  const misshapen = [{ view: 'other' }, { settings: null }, { settings: { ...INITIAL, race: { seed: 1 } } }];
  const damaged = [
    ...[2, 3, 50, whole.length - 1].map((end) => whole.slice(0, end)),
    '#top',
    '#1.%%%',
    ...misshapen.map((change) => toFragment({ ...linkWith(''), ...change } as never)),
  ];
  for (const fragment of damaged)
    expect(fromFragment(fragment)).toMatchObject({
      view: 'market',
      settings: INITIAL,
      message: expect.stringContaining('damaged'),
    });
  expect(fromFragment(whole.replace('#1', '#2')).message).toContain('later release');
});

test('a released link gains nothing of the examples that came after it', () => {
  const { settings } = fromFragment(readFileSync('test/web/link-1.txt', 'utf8').trim());
  expect([settings.trade.ceiling, settings.race['exact.alternatives']]).toEqual(['', undefined]);
});

const drop = (state, kind) => withFiles(state, [{ id: 1, name: 'a.csv', content: null }], [{ kind }]);

test('settings that speak of files wait for them, stay in the link meanwhile, and give way to typing', () => {
  const settings = {
    ...INITIAL,
    market: { ...INITIAL.market, from: '2024', to: '2025' },
    trade: { ...INITIAL.trade, keep: 'A' },
  };
  const fragment = toFragment({ view: 'race', settings, ownFiles: true });
  const opened = openLink(fragment, {});
  expect([opened.settings.market.from, opened.settings.trade.keep]).toEqual(['', '']);
  expect(opened.notice.lines.join()).toMatch(/synthetic.*wait for their files: From, To, Keep/);
  expect(fromFragment(fragmentOf(opened))).toEqual(fromFragment(fragment));
  const priced = drop(withSetting(opened, 'market', 'to', '2026'), 'prices');
  expect(priced.settings).toMatchObject({ market: { from: '2024', to: '2026' }, trade: { keep: '' } });
  expect(drop(priced, 'holdings').settings.trade.keep).toBe('A');
});

test("the user's prices take the examples' settings away, but none that stand beside a change", () => {
  const fresh = openLink('', {});
  expect(drop(fresh, 'prices').settings).toMatchObject({ race: { size: 'M' }, trade: { ceiling: '' } });
  expect(drop(withSetting(fresh, 'trade', 'fee', '1%'), 'prices').settings.trade.ceiling).toBe(INITIAL.trade.ceiling);
});
