// Keeps records/ and the tables of docs/records.md: our best value and bound on each row, and our plans where we lead.
import { readFileSync, writeFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { QOBLIB_ROWS } from './data.js';
import type { Row } from './qoblib-runs.js';

const [STANDING, PAGE] = ['records/standing.csv', 'docs/records.md'];

type Standing = Row & { ours: number; bound: number };

const money = (value: number): string => value.toLocaleString('en-US');
const planFile = ({ instance, risk }: Row): string => `records/${instance}_q${risk}.sol`;

/** A row that has not been run has no value and no bound. */
export function readStanding(): Standing[] {
  const kept = parse<Record<string, string>>(readFileSync(STANDING), { columns: true });
  return QOBLIB_ROWS.map((row) => {
    const own = kept.find(({ instance, risk }) => instance === row.instance && risk === row.risk);
    return { ...row, ours: Number(own?.objective ?? Infinity), bound: Number(own?.bound ?? -Infinity) };
  });
}

function markdown(headings: string[], rows: string[][]): string {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`).join('');
}

function pageTables(standing: Standing[]): string[] {
  const leads = standing
    .filter(({ ours, published }) => ours < published)
    .map((row) => [
      `[${row.instance}](../${planFile(row)})`,
      row.risk,
      ...[row.published, row.ours, row.published - row.ours].map(money),
      row.source,
    ]);
  const risks = [...new Set(standing.map(({ risk }) => risk))];
  const proofs = [...new Set(standing.map(({ instance }) => instance))].map((instance) => [
    instance,
    ...standing
      .filter((row) => row.instance === instance)
      .map(({ ours, bound }) => (ours === bound ? 'proven' : money(ours - bound))),
  ]);
  return [
    markdown(['Instance and plan', 'Risk weight', 'Published', 'Ours', 'Ahead by', 'Published by'], leads),
    markdown(['Instance', ...risks], proofs),
  ];
}

/** Adds a run to the records, if its plan or its bound is better than the one that is kept. */
export function keepRecord(row: Row, objective: number, bound: number, solution: string): void {
  const standing = readStanding();
  const own = standing.find(({ instance, risk }) => instance === row.instance && risk === row.risk)!;
  if (objective < Math.min(own.ours, own.published)) writeFileSync(planFile(row), solution);
  [own.ours, own.bound] = [Math.min(own.ours, objective), Math.max(own.bound, bound)];
  const lines = standing.map(({ instance, risk, ours, bound }) => [instance, risk, ours, bound].join());
  writeFileSync(STANDING, `${['instance,risk,objective,bound', ...lines].join('\n')}\n`);
  // The page's first tables are these; its last one, of sources, stays.
  const tables = pageTables(standing);
  writeFileSync(
    PAGE,
    readFileSync(PAGE, 'utf8').replace(/(?:^\|.*\n)+/gm, (old) => tables.shift() ?? old),
  );
}
