import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { needSharedData, sharedData } from './support/shared.js';

const page = readFileSync('docs/records.md', 'utf8');
const standing = parse(readFileSync('records/standing.csv'), { columns: true });
const rows = parse(readFileSync('bench/qoblib-published.csv'), { columns: true }).map((row, k) => ({
  ...row,
  ...{ published: Number(row.published), ours: Number(standing[k].objective), bound: Number(standing[k].bound) },
  assets: Number(/_a(\d+)/.exec(row.instance)[1]),
  file: `${row.instance}_q${row.risk}.sol`,
}));
const leads = rows.filter(({ ours, published }) => ours < published);

const count = (holds) => rows.filter(holds).length;
const isProven = ({ ours, bound }) => ours === bound;

test('there is a plan for each lead, and a line in leads.csv', () => {
  expect(standing.map(({ instance, risk }) => [instance, risk])).toEqual(
    rows.map(({ instance, risk }) => [instance, risk]),
  );
  expect(readdirSync('records').sort()).toEqual([...leads.map(({ file }) => file), 'leads.csv', 'standing.csv'].sort());
  expect(parse(readFileSync('records/leads.csv'), { from_line: 2 })).toEqual(
    leads.map(({ instance, risk, published, ours, source }) =>
      [instance, risk, published, ours, published - ours, source].map(String),
    ),
  );
});

test.each([10, 50, 200, 400])('the counts for %i assets follow from the values', (assets) => {
  const counts = [
    () => true,
    ({ ours, published }) => ours < published,
    ({ ours, published }) => ours === published,
    isProven,
    ({ proven }) => proven === 'yes',
  ].map((holds) => count((row) => row.assets === assets && holds(row)));
  expect(page).toContain(`| ${[assets, ...counts].join(' | ')} |`);
});

test.each(['README.md', 'docs/records.md'])(
  'the headline in %s follows from the values, and has its caveats',
  (file) => {
    const text = readFileSync(file, 'utf8').replace(/\s+/g, ' ');
    const [lead, tie, trail] = [-1, 0, 1].map((sign) => count((row) => Math.sign(row.ours - row.published) === sign));
    const rebuilt = leads.filter(({ assets }) => assets > 50).length;
    const known = count((row) => isProven(row) && row.proven === 'yes');
    expect(text).toContain(`${rows.length} of the 352 rows`);
    expect(text).toContain(`lead on ${lead}, tie on ${tie} and trail on ${trail}`);
    expect(text).toContain(`${rebuilt} of the ${lead} leads are on instances that we rebuilt`);
    expect(text).toContain(`${known} of our ${count(isProven)} proofs were public already`);
    expect(text).toMatch(/six 50-asset rows at risk 1e-2, a team whose values we could not read.* may be ahead/);
  },
);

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
