import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cleanText, rowAt } from '../../src/table/sheet.js';
import { TextRows } from '../../src/table/text-rows.js';

function rowsOf(text: string, delimiter = ',') {
  const [cursor, rows] = [new TextRows('f', text, delimiter), []];
  while (cursor.next()) rows.push(rowAt(cursor));
  return rows;
}

test('cells are those that csv-parse finds', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a1é ,;"\n'), maxLength: 5 });
  const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 5 });
  fc.assert(
    fc.property(table, fc.constantFrom(',', ';', '\t'), fc.constantFrom('\n', '\r\n'), (rows, delimiter, ending) => {
      const written = (text) => (/[,;"\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
      const text = rows.map((cells) => cells.map(written).join(delimiter)).join(ending);
      const expected = parse(text, { delimiter, record_delimiter: ending, relax_column_count: true })
        .map((cells) => cells.map(cleanText))
        .filter((cells) => cells.some(Boolean));
      expect(rowsOf(text, delimiter).map(({ cells }) => cells)).toEqual(expected);
    }),
    { numRuns: 1000 },
  );
});

test('lines are counted through blank rows and quoted line breaks', () => {
  expect(rowsOf('a\n\n"b\nc",5" disk\n,,\nd')).toEqual([
    { line: 1, cells: ['a'] },
    { line: 3, cells: ['b\nc', '5" disk'] },
    { line: 6, cells: ['d'] },
  ]);
});

function plain(cell: string, mark) {
  const cursor = new TextRows('f', `x;${cell};y`, ';');
  cursor.next();
  return cursor.plainNumber(1, mark);
}

test('a number read in place is the very one that Number gives', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^-?\d{1,12}(\.\d{0,14})?$/), (text) => {
      expect(plain(text, '.')).toBe(Number(text));
      expect(plain(`"${text.replace('.', ',')}"`, ',')).toBe(Number(text));
    }),
    { numRuns: 2000 },
  );
});

test.each(['', '-', '.', '1.2.3', '1,5', '1e3', '12%', '$1'])('%j is no plain number', (cell) => {
  expect(plain(cell, '.')).toBeNaN();
});
