import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GROUPING, RACE_MODEL } from '../../src/web/settings/fields.js';
import { fromFragment, toFragment } from '../../src/web/settings/link.js';
import { commandLine, flags, optionsOf } from '../../src/web/settings/options.js';
import { INITIAL } from '../../src/web/settings/settings.js';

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
    expect(Object.keys(values).filter((key) => !key.includes('.'))).toEqual(Object.keys(INITIAL[name]));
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

test('typed values become options and flags, and empty ones are left to the library', () => {
  const options = optionsOf([...RACE_MODEL, ...GROUPING], { riskAversion: ' 5 ', fee: '1%', floor: '', screen: 'off' });
  expect(options).toEqual({ riskAversion: 5, fee: 0.01, screen: false });
  expect(flags(options)).toEqual(['--risk-aversion', '5', '--fee', '0.01', '--no-screen']);
  expect(() => optionsOf(RACE_MODEL, { fee: 'low' })).toThrow('fee: "low" is not a number');
});

test('a shell reads the words of a command line as they were given', () => {
  const words = ["it's a file.csv", '$HOME', '[8,16]', '*'];
  const script = `npx() { shift; printf '%s\\n' "$@"; }; ${commandLine(words)}`;
  expect(execFileSync('sh', ['-c', script], { encoding: 'utf8' })).toBe(`${words.join('\n')}\n`);
});
