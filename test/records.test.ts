import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { needSharedData, sharedData } from './support/shared.js';

const page = readFileSync('docs/records.md', 'utf8');
const standing = parse(readFileSync('records/standing.csv'), { columns: true });
const rows = parse(readFileSync('bench/qoblib-published.csv'), { columns: true }).map((row, k) => ({
  ...row,
  ...{ published: Number(row.published), ours: Number(standing[k].objective), bound: Number(standing[k].bound) },
  file: `${row.instance}_q${row.risk}.sol`,
}));
const leads = rows.filter(({ ours, published }) => ours < published);
const money = (value) => value.toLocaleString('en-US');

test('the leads, ties, losses and proofs that we claim follow from the values', () => {
  expect(standing.map(({ instance, risk }) => [instance, risk])).toEqual(
    rows.map(({ instance, risk }) => [instance, risk]),
  );
  expect(readdirSync('records').sort()).toEqual([...leads.map(({ file }) => file), 'standing.csv'].sort());
  for (const { file, risk, published, ours, source } of leads)
    expect(page).toContain(
      `${file}) | ${risk} | ${[published, ours, published - ours].map(money).join(' | ')} | ${source} |`,
    );
  const [lead, tie, trail] = [-1, 0, 1].map(
    (sign) => rows.filter((row) => Math.sign(row.ours - row.published) === sign).length,
  );
  const proven = rows.filter(({ ours, bound }) => ours === bound).length;
  expect(page.match(/\| proven(?= )/g)).toHaveLength(proven);
  expect(page).toContain(`**we lead on ${lead}, tie on ${tie} and trail on ${trail}**`);
  expect(page).toContain(`**proven ${proven} of them optimal**`);
  expect(readFileSync('README.md', 'utf8').replace(/\s+/g, ' ')).toContain(
    `on ${lead} rows, tie on ${tie} and trail on ${trail}, and ${proven} are proven optimal`,
  );
});

test("no bound of ours is above anyone's plan, and no plan of ours is below anyone's proof", () => {
  for (const { file, published, target, proven, ours, bound } of rows) {
    expect(bound, file).toBeLessThanOrEqual(Math.min(ours, Number(target)));
    if (proven === 'yes') expect(ours, file).toBeGreaterThanOrEqual(published);
  }
});

const publishedValues = (file) => parse(readFileSync(file), { columns: true });

test("the benchmark's published values are those of the reference table", (context) => {
  needSharedData(context);
  expect(publishedValues(sharedData('qoblib/records.csv'))).toMatchObject(
    publishedValues('bench/qoblib-published.csv'),
  );
});
