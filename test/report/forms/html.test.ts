import { expect, test } from 'vitest';
import { toHtml } from '../../../src/report/forms/html.js';

const table = (title, rows, cell = 'x') => ({ id: title, title, header: ['name'], rows: Array(rows).fill([cell]) });

test('short tables stack beside a chart, and a long wide one does not push the charts down', () => {
  const wide = 'x'.repeat(200);
  const tables = [table('bulky', 50, wide), table('a', 3), table('b', 3), table('wide', 2, wide), table('c', 30)];
  const charts = ['one', 'two', 'three'].map((title) => ({ title, svg: `<svg>${title}</svg>` }));
  const html = toHtml({ title: 'Title', data: 'data', summary: [], tables, notes: [] }, charts);
  const cells = html.split('<div class="stack').slice(1);
  expect(cells.map((cell) => [...cell.matchAll(/<(?:h2|svg)>(\w+)/g)].map(([, title]) => title).join())).toEqual([
    'a,b',
    'one',
    'wide',
    'c',
    'two',
    'three',
    'bulky',
  ]);
});
