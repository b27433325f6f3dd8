import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { publish } from '../../bench/publish.js';

const MISSED = '| Benchmark | Case | Target missed |\n| --- | --- | --- |\n';
const page = (missed, shown) =>
  `<!-- missed -->\n${MISSED}${missed}\nProse.\n\n<!-- a -->\n${shown}\n[More](benchmarks/a-2.csv)\n\n<!-- b -->\n| kept |\n`;
const tableOf = (cell, ...checks) => ({ headings: ['Case'], rows: [{ cells: [cell], checks }] });
const slow = { wanted: '2 s', met: false, noisy: true };

test('a table goes where the page shows it or links to it, and the rest of the page is kept', () => {
  const tables = [tableOf('$&'), tableOf('`x`, "y"', { ...slow, met: true })];
  const published = publish(page('', '| old |\n'), 'a', tables);
  expect(published.page).toBe(page('', '| Case |\n| --- |\n| $& |\n'));
  expect(Object.keys(published.files)).toEqual(['benchmarks/a-2.csv']);
  expect(parse(published.files['benchmarks/a-2.csv'])).toEqual([
    ['Case', 'Targets'],
    ['x, "y"', 'met: 2 s'],
  ]);
});

test("a miss shows in its row and on the page, in place of that benchmark's earlier misses", () => {
  const other = '| `b` | other | 1% |\n';
  const published = publish(page(`| \`a\` | old | 5 s |\n${other}`, ''), 'a', [tableOf('x', slow), tableOf('y', slow)]);
  expect(published.page).toBe(
    page(
      `${other}| \`a\` | x | 2 s |\n| \`a\` | y | 2 s |\n`,
      '| Case | Targets |\n| --- | --- |\n| x | MISSED: 2 s |\n',
    ),
  );
  expect(published.files['benchmarks/a-2.csv']).toBe('Case,Targets\ny,MISSED: 2 s\n');
});

test('a table that has no place on the page is an error', () => {
  expect(() => publish(page('', ''), 'c', [tableOf('x')])).toThrow('<!-- c -->, or a link to benchmarks/c.csv');
});

const manual = readFileSync('docs/benchmarks.md', 'utf8');

test('the manual has a place for each benchmark, and links to each file of results', () => {
  const places = [...manual.matchAll(/^<!-- ([a-z-]+) -->|\]\(benchmarks\/([a-z-]+)\.csv\)/gm)].map(
    ([, shown, linked]) => shown ?? linked,
  );
  const names = readdirSync('bench').flatMap((file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? []);
  expect(places.sort()).toEqual(['missed', ...names].sort());
  for (const file of readdirSync('docs/benchmarks')) expect(manual).toContain(`](benchmarks/${file})`);
});

test('the page lists every miss that is in a file of results', () => {
  const listed = manual.replaceAll('`', '');
  for (const file of readdirSync('docs/benchmarks')) {
    const missed = parse(readFileSync(`docs/benchmarks/${file}`)).filter((cells) => cells.at(-1).includes('MISSED'));
    for (const [name] of missed) expect(listed).toContain(`| ${file.replace(/(-\d+)?\.csv$/, '')} | ${name} |`);
  }
});
