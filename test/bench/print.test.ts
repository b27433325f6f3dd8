import { readdirSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { missed, printed, table, withTables } from '../../bench/print.js';

const page = (first, second) =>
  `# Title\n\nTry \`npm run bench -- a\`.\n\n## A\n\n\`npm run bench -- a\` prints:\n\n${first}\nAnd:\n\n${second}\n` +
  '## B\n\n`npm run bench -- b` prints:\n\n| kept |\n';

test("a section's tables are replaced, and its prose and the other sections are kept", () => {
  const tables = ['| $& |\n| 2 |\n', '| 3 |\n'];
  expect(withTables(page('| old |\n| --- |\n', '| |\n'), 'a', tables)).toBe(page(...tables));
});

test('tables that have no place on the page are an error', () => {
  expect(() => withTables(page('| |\n', '| |\n'), 'c', [])).toThrow('No section quotes `npm run bench -- c`');
  expect(() => withTables(page('| |\n', '| |\n'), 'a', ['| 1 |\n'])).toThrow('its section holds 2');
});

test('a table is kept as it is printed, and only missed targets are noted', () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  onTestFinished(() => log.mockRestore());
  const row = table(['Case', 'Time', 'Beside']);
  row('quick', '1 s').target('2 s', true);
  row('slow', '3 s', 'a peer: 4 s').target('2 s', false);
  const lines = [
    '| Case | Time | Beside |',
    '| --- | --- | --- |',
    '| quick | 1 s |  |',
    '| slow | 3 s | a peer: 4 s |',
  ];
  expect(log.mock.calls.flat()).toEqual(lines);
  expect(printed).toEqual([`${lines.join('\n')}\n`]);
  expect(missed).toEqual(['slow: wanted 2 s; measured 3 s; a peer: 4 s']);
});

test('the manual has one section for each benchmark', () => {
  const quoted = [...readFileSync('docs/benchmarks.md', 'utf8').matchAll(/`npm run bench -- ([\w-]+)`/g)];
  const files = readdirSync('bench').filter((name) => name.endsWith('.bench.ts'));
  expect(quoted.map(([, name]) => `${name}.bench.ts`).sort()).toEqual(files.sort());
});
