import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { toCsv } from '../../../src/report/forms/csv.js';
import { gap, percent } from '../../../src/report/document.js';
import { toMarkdown } from '../../../src/report/forms/markdown.js';
import { toText } from '../../../src/report/forms/text.js';

const table = {
  id: 't',
  title: 'T',
  header: ['name', '=1+1'],
  rows: [
    ['<script>', percent(1)(-0.1234)],
    ['a|b, "c"\n\x1b[2J', null],
  ],
};
const document = { title: 'D', data: 'synthetic', summary: [], tables: [table], notes: [] };

test('CSV keeps text as text and numbers in full', () => {
  expect(parse(toCsv(table, 'synthetic'))).toEqual([
    ['name', "'=1+1", 'data'],
    ['<script>', '-0.1234', 'synthetic'],
    ['a|b, "c"\n\x1b[2J', '', 'synthetic'],
  ]);
});

test('Markdown escapes markup and keeps each row on its line', () => {
  expect(toMarkdown(document)).toContain('| &lt;script&gt; | -12.3% |\n| a\\|b, "c"  \\[2J | - |');
});

test('no control character reaches the terminal', () => {
  expect(toText(document)).not.toContain('\x1b');
});

test('a small gap never reads as none', () => {
  expect([0, 1e-9, 0.000171, 0.137].map((value) => gap(value).text)).toEqual(['0', '<0.0001%', '0.0171%', '13.7%']);
});
