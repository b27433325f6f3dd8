// Benchmarks print Markdown tables as they go, and hold their rows to targets.

/** Thrown by a section that cannot run here. The message says what it needs. */
export class Skipped extends Error {}

export interface Check {
  wanted: string;
  met: boolean;
  /** Whether the outcome rests on the clock, and so can change with the machine's load. */
  noisy: boolean;
}

export interface Table {
  headings: string[];
  rows: { cells: string[]; checks: Check[] }[];
}

/** Every table started so far. */
export const printed: Table[] = [];

export const markdownRow = (cells: string[]): string => `| ${cells.join(' | ')} |`;

/**
 * Starts a table, and gives the function that adds a row to it. A row may be held to any number of targets:
 * `row('xxl', percent(gap), time(seconds)).target('0.1%', gap <= 1e-3).noisy('3 s', seconds <= 3)`.
 */
export function table(headings = ['Case', 'tensorfolio', 'Beside']) {
  const rows: Table['rows'] = [];
  printed.push({ headings, rows });
  console.log(`\n${markdownRow(headings)}\n${markdownRow(headings.map(() => '---'))}`);
  return (...given: string[]) => {
    const [cells, checks] = [headings.map((_, k) => given[k] ?? ''), [] as Check[]];
    rows.push({ cells, checks });
    console.log(markdownRow(cells));
    const check = (noisy: boolean) => (wanted: string, met: boolean) => (checks.push({ wanted, met, noisy }), row);
    const row = {
      /** A target for a result that does not depend on the clock. A miss fails the run. */
      target: check(false),
      /** A target for a time, a ratio of times, or a result reached under a time limit. A miss is only shown. */
      noisy: check(true),
    };
    return row;
  };
}

/** A row's targets in words, as "MISSED: 3 s; met: 0.1%, 1 GB". */
export function verdict(checks: Check[]): string {
  const listed = (label: string, met: boolean): string[] => {
    const some = checks.filter((check) => check.met === met);
    return some.length > 0 ? [`${label}: ${some.map(({ wanted }) => wanted).join(', ')}`] : [];
  };
  return [...listed('MISSED', false), ...listed('met', true)].join('; ');
}

/** One line for each row that has a target. */
export const verdicts = (tables: Table[]): string[] =>
  tables.flatMap(({ rows }) =>
    rows.filter(({ checks }) => checks.length > 0).map(({ cells, checks }) => `- ${cells[0]}. ${verdict(checks)}`),
  );

/** Each missed target, with the cells of its row. */
export const misses = (tables: Table[]): (Check & { cells: string[] })[] =>
  tables.flatMap(({ rows }) =>
    rows.flatMap(({ cells, checks }) => checks.filter(({ met }) => !met).map((check) => ({ ...check, cells }))),
  );

/** The closing list of missed targets, and the exit status, which only a target that is not noisy can make 1. */
export function conclusion(tables: Table[]): { lines: string[]; status: number } {
  const missed = misses(tables);
  const lines = missed.map(
    ({ cells: [name, ...measured], wanted, noisy }) =>
      `- MISSED${noisy ? ' (noisy, so it does not fail the run)' : ''}: ${name}: wanted ${wanted}; measured ${measured.filter(Boolean).join('; ')}`,
  );
  return { lines, status: missed.some(({ noisy }) => !noisy) ? 1 : 0 };
}

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`;
export const time = (seconds: number): string =>
  seconds < 0.1 ? `${Number((1000 * seconds).toPrecision(2))} ms` : `${Number(seconds.toPrecision(3))} s`;
export const times = (ratio: number): string => `${Number(ratio.toPrecision(2)).toLocaleString('en-US')}×`;
