import { beforeEach, expect, test, vi } from 'vitest';
import { conclusion, printed, table, verdicts } from '../../bench/print.js';

let log;
beforeEach(() => {
  printed.length = 0;
  log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  return () => log.mockRestore();
});

test('rows are printed as they come, and each target is shown as met or missed', () => {
  const row = table(['Case', 'Result', 'Beside']);
  row('quick', '0%, 1 s').target('0.1%', true).noisy('2 s', true);
  row('slow', '0%, 3 s', 'a peer: 4 s').target('0.1%', true).noisy('2 s', false);
  row('free', '5 s');
  expect(log.mock.calls.join('\n').trim().split('\n')).toEqual([
    '| Case | Result | Beside |',
    '| --- | --- | --- |',
    '| quick | 0%, 1 s |  |',
    '| slow | 0%, 3 s | a peer: 4 s |',
    '| free | 5 s |  |',
  ]);
  expect(verdicts(printed)).toEqual(['- quick. met: 0.1%, 2 s', '- slow. MISSED: 2 s; met: 0.1%']);
});

test('a missed noisy target is listed, but does not fail the run', () => {
  table()('slow', '3 s').target('0.1%', true).noisy('2 s', false);
  expect(conclusion(printed)).toEqual({
    lines: ['- MISSED (noisy, so it does not fail the run): slow: wanted 2 s; measured 3 s'],
    status: 0,
  });
});

test('any other missed target fails the run, whatever the times', () => {
  table()('right', '0%').target('0.1%', true);
  expect(conclusion(printed)).toEqual({ lines: [], status: 0 });
  table()('wrong', '5%').target('0.1%', false).noisy('2 s', true);
  expect(conclusion(printed)).toEqual({ lines: ['- MISSED: wrong: wanted 0.1%; measured 5%'], status: 1 });
});
