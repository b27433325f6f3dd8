import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { buildProgram } from '../../src/cli/program.js';
import { compareFlags } from '../../src/flags/compare.js';
import { parseGrid, parseSettings } from '../../src/flags/settings.js';
import { tradingFlags } from '../../src/flags/trading.js';
import { shellWord, valuesOf, wordsOf } from '../../src/flags/typed.js';

test.for([
  [
    'compare',
    compareFlags,
    { sizes: 'XS, L', fee: '10 bp', screen: false, cutoff: 'none', set: ['mps.sweeps=3', 'a.b=c'] },
  ],
  [
    'plan',
    tradingFlags,
    { cash: '-1.5k', groupLimit: ['A=5%:', 'B=:0,5'], holdings: ['a.csv', 'b.csv'], narrow: true },
  ],
])('flags that are typed into a form have the values that their words give %s', async ([name, flags, typed]) => {
  const command = (await buildProgram((each) => each === name)).commands.find((each) => each.name() === name);
  command.parseOptions(wordsOf(flags, typed));
  const { bound, ...parsed } = command.opts();
  expect(valuesOf(flags, typed, () => {})).toEqual(parsed);
  expect(Object.keys(parsed)).toEqual(expect.arrayContaining(Object.keys(typed)));
  expect(bound).not.toBe(false);
});

test('text that a flag cannot take is an error that has its setting', () => {
  const failure = (typed) => {
    try {
      valuesOf(tradingFlags, typed, () => {});
    } catch (error) {
      return [error.setting, error.message];
    }
  };
  expect(failure({ riskAversion: 'low' })).toEqual(['riskAversion', expect.stringContaining('Give a number alone')]);
  expect(failure({ model: 'other' })).toEqual(['model', expect.stringContaining('dynamic, shares')]);
  expect(failure({ groupLimit: ['A=:1', 'A=0:'] })).toEqual([
    'groupLimit',
    expect.stringContaining('already has a limit'),
  ]);
});

test("a solver's option may be a percentage", () => {
  expect(parseSettings(['depolarising=0.5%', 'name=a%'])).toEqual({ depolarising: 0.005, name: 'a%' });
  expect(parseGrid(['noise=1%,2%', 'depth=0,5'])).toEqual({ noise: [0.01, 0.02], depth: [0, 5] });
});

test('a shell reads quoted words as they were given', () => {
  const words = ["it's a file.csv", '$HOME', '[8,16]', '*', '1%'];
  const script = `printf '%s\\n' ${words.map(shellWord).join(' ')}`;
  expect(execFileSync('sh', ['-c', script], { encoding: 'utf8' })).toBe(`${words.join('\n')}\n`);
});
