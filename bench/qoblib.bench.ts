// `auto` on two threads, on the rows of docs/records.md. A run ends with a proof, or once it has matched the best plan
// known before and has lasted 20 s, or 12 s above 50 assets. The table gives the longest that any of an instance's
// eight runs took to reach the published value. Proofs are due in 10 s at risk 0 or 10 assets, and in 120 s at 50
// assets up to risk 1e-4. With --write, a better plan or bound also goes to records/ and docs/records.md.
import { QOBLIB_ROWS } from './data.js';
import { percent, table, time } from './print.js';
import { secondsTo, solveRow, type Row } from './qoblib-runs.js';
import { keepRecord } from './records.js';

const LIMIT = 600;

/** A run that has matched the best plan known before goes on for a proof until it has lasted this long. */
const leastSeconds = (row: Row): number => Math.max(row.assets <= 50 ? 20 : 12, provenIn(row) ?? 0);

/** The seconds in which a row should reach its published value. */
const publishedIn = ({ assets }: Row): number => (assets <= 50 ? 20 : 120);

/** The seconds in which a row should be proven, if it should. */
function provenIn({ assets, risk }: Row): number | undefined {
  if (risk === '0' || assets === 10) return 10;
  return assets === 50 && Number(risk) <= 1e-4 ? 120 : undefined;
}

async function measure(row: Row) {
  const least = leastSeconds(row);
  const { result, solution } = await solveRow(
    row,
    { timeLimit: LIMIT },
    (best, seconds) => best <= row.target && seconds >= least,
  );
  if (process.argv.includes('--write'))
    keepRecord(row, result.objective!, Math.ceil(result.bound ?? -Infinity), solution);
  const [toPublished, toTarget] = [row.published, row.target].map((value) => secondsTo(result, value));
  return { row, result, toPublished, toTarget, toProof: result.status === 'optimal' ? result.seconds : Infinity };
}

export default async function run(): Promise<void> {
  const add = table([
    'Instance',
    'Published value reached in',
    'Proven',
    'Longest proof',
    'The others: above their bounds',
  ]);
  for (const instance of new Set(QOBLIB_ROWS.map((row) => row.instance))) {
    const runs: Awaited<ReturnType<typeof measure>>[] = [];
    for (const row of QOBLIB_ROWS.filter((each) => each.instance === instance)) runs.push(await measure(row));
    const proven = runs.filter(({ toProof }) => toProof < Infinity);
    const longest = (key: 'toPublished' | 'toProof', some = runs): string => {
      const seconds = Math.max(...some.map((each) => each[key]));
      return Number.isFinite(seconds) ? time(seconds) : '-';
    };
    const open = runs.filter((each) => !proven.includes(each));
    const { noisy } = add(
      ...[instance, longest('toPublished'), `${proven.length} of ${runs.length}`, longest('toProof', proven)],
      open.map(({ row, result }) => `${percent(result.gap ?? Infinity)} at ${row.risk}`).join(', '),
    );
    const holdAll = (wanted: string, isMet: (run: (typeof runs)[number]) => boolean): void => {
      const missed = runs.filter((each) => !isMet(each)).map(({ row }) => row.risk);
      noisy(missed.length > 0 ? `${wanted} at ${missed.join(' and ')}` : wanted, missed.length === 0);
    };
    const seconds = publishedIn(runs[0].row);
    holdAll(`the published value in ${seconds} s`, ({ toPublished }) => toPublished <= seconds);
    holdAll(`the best known plan in ${LIMIT} s`, ({ toTarget }) => toTarget <= LIMIT);
    holdAll('proofs in time', ({ row, toProof }) => toProof <= (provenIn(row) ?? Infinity));
  }
}
