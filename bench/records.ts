// Keeps records/ and the table of docs/records.md: our best value and bound on each row, and our plans where we lead.
import { readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { QOBLIB_ROWS } from './data.js';
import { csv, withTable } from './publish.js';
import type { Row } from './qoblib-runs.js';

const [STANDING, LEADS, PAGE] = ['records/standing.csv', 'records/leads.csv', 'docs/records.md'];

export type Standing = Row & { ours: number; bound: number };

const planFile = ({ instance, risk }: Row): string => `records/${instance}_q${risk}.sol`;

/** A row that has not been run has no value and no bound. */
export function readStanding(): Standing[] {
  const kept = parse<Record<string, string>>(readFileSync(STANDING), { columns: true });
  return QOBLIB_ROWS.map((row) => {
    const own = kept.find(({ instance, risk }) => instance === row.instance && risk === row.risk);
    return { ...row, ours: Number(own?.objective ?? Infinity), bound: Number(own?.bound ?? -Infinity) };
  });
}

/** The ways in which an objective and its bound are worse than the record of their row, each as a clause. */
export function shortfalls(kept: Pick<Standing, 'ours' | 'bound'>, objective: number, bound: number): string[] {
  const found = [];
  if (objective > kept.ours) found.push(`its objective ${objective} falls short of ${kept.ours} in ${STANDING}`);
  if (kept.ours === kept.bound && bound < objective) found.push(`it lacks the proof that ${STANDING} has`);
  return found;
}

/** The text of records/leads.csv: the rows on which our plan is better than any published value. */
function leadsText(standing: Standing[]): string {
  const leads = standing
    .filter(({ ours, published }) => ours < published)
    .map(({ instance, risk, published, ours, source }) => [instance, risk, published, ours, published - ours, source]);
  return csv([
    ['instance', 'risk', 'published', 'ours', 'ahead by', 'published by'],
    ...leads.map((row) => row.map(String)),
  ]);
}

/** The page with its table of counts, by the number of assets. */
function withCounts(page: string, standing: Standing[]): string {
  const columns: Record<string, (row: Standing) => boolean> = {
    Rows: () => true,
    'We lead': ({ ours, published }) => ours < published,
    'We tie': ({ ours, published }) => ours === published,
    'We have proven': ({ ours, bound }) => ours === bound,
    'Others had proven': ({ proven }) => proven,
  };
  const counts = [...new Set(standing.map(({ assets }) => assets))].map((assets) => {
    const rows = standing.filter((row) => row.assets === assets);
    return [assets, ...Object.values(columns).map((holds) => rows.filter(holds).length)].map(String);
  });
  return withTable(page, 'counts', [['Assets', ...Object.keys(columns)], ...counts]);
}

/** Adds a run to the records, if its plan or its bound is better than the one that is kept. */
export function keepRecord(row: Row, objective: number, bound: number, solution: string): void {
  const standing = readStanding();
  const own = standing.find(({ instance, risk }) => instance === row.instance && risk === row.risk)!;
  if (objective < Math.min(own.ours, own.published)) writeFileSync(planFile(row), solution);
  [own.ours, own.bound] = [Math.min(own.ours, objective), Math.max(own.bound, bound)];
  const lines = standing.map(({ instance, risk, ours, bound }) => [instance, risk, ours, bound].join());
  writeFileSync(STANDING, `${['instance,risk,objective,bound', ...lines].join('\n')}\n`);
  writeFileSync(LEADS, leadsText(standing));
  writeFileSync(PAGE, withCounts(readFileSync(PAGE, 'utf8'), standing));
}
