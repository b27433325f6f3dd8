// What a comparison's tables show, in a few sentences.
import { isPaid } from '../../circuit/device/simulated.js';
import { traitsOf } from '../../catalogue/solvers.js';
import { argmin } from '../../core/arrays.js';
import { counted } from '../../core/wording.js';
import type { CellStatistics, Comparison, ComparisonCell } from '../../study/comparison/comparison.js';
import { groupedBy } from '../../study/repeats/observation.js';
import { cellText, gap, seconds } from '../document.js';
import { isRepeated, unprovenSizes } from './comparison-tables.js';

/** Solvers whose gaps all lie within this are said to nearly tie. */
const NEAR_TIE = 0.005;

/** `A, B and C`. */
const joined = (names: string[]): string =>
  names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names.join('');

const distinct = <Item>(items: Item[], textOf: (item: Item) => string): string[] => [...new Set(items.map(textOf))];

/** Who is best, fastest and worst at the last size that has answers. */
export function findings(comparison: Comparison): string[] {
  const answered = comparison.summary.filter((each) => each.gap.median !== null);
  const last = answered.filter(({ size }) => size === answered.at(-1)!.size);
  if (last.length < 2) return [];
  const gapOf = (each: CellStatistics): number => each.gap.median!;
  const shown = (each: CellStatistics): string => cellText(gap(gapOf(each)));
  const [least, worst] = [Math.min(...last.map(gapOf)), last[argmin(last.map((each) => -gapOf(each)))]];
  const best = last.filter((each) => gapOf(each) === least);
  const fastest = best[argmin(best.map((each) => each.seconds.median!))];
  const who = best.length === last.length ? 'every solver that answers' : joined(best.map(({ solver }) => solver));
  const verb = best.length > 1 && best.length < last.length ? '' : 's';
  const where =
    least === 0 ? `reach${verb && 'es'} the optimum` : `come${verb} closest, with a gap of ${shown(fastest)}`;
  const quickest = best.length > 1 ? `; ${fastest.solver} is the fastest of these` : '';
  const sentences = [
    `At ${worst.size}${isRepeated(comparison) ? ', by the medians' : ''}, ${who} ${where}${quickest}, in ${cellText(seconds(fastest.seconds.median))} s.`,
    ...(gapOf(worst) > least ? [`The furthest off is ${worst.solver}, by ${shown(worst)}.`] : []),
  ];
  const isTie = answered.every((each) => gapOf(each) < NEAR_TIE);
  const isEasy = (['preset', 'fee', 'riskAversion'] as const).every((key) => comparison.model[key] === undefined);
  if (isTie && isEasy) sentences.push('They nearly tie, since trading is cheap here. --preset stiff tells them apart.');
  return [sentences.join(' ')];
}

/** The circuit solvers' notes that `simulationCaveats` puts into one sentence. */
const ON_SIMULATION = /^Simulated quantum computer|^Training used exact|classically easy|^The state is truncated/;

const notesOf = (cell: ComparisonCell): string[] => (cell.outcome === 'solved' ? cell.result.notes : []);

export function simulationCaveats({ cells }: Comparison): string[] {
  const noting = (pattern: RegExp): ComparisonCell[] =>
    cells.filter((cell) => notesOf(cell).some((note) => pattern.test(note)));
  const isSimulated = (cell: ComparisonCell): boolean =>
    cell.outcome === 'solved' &&
    Boolean(traitsOf(cell.solver).simulatesQuantum) &&
    !isPaid(cell.result.options.backend);
  const names = (some: ComparisonCell[]): string => joined(distinct(some, ({ solver }) => solver));
  const simulated = [...cells.filter(isSimulated), ...noting(/^Simulated quantum/)];
  if (simulated.length === 0) return [];
  const [exact, truncated] = [noting(/^Training used exact/), noting(/^The state is truncated/)];
  const clauses = [
    `Simulated: ${names(simulated)} used no quantum hardware, so this shows no quantum advantage.`,
    exact.length > 0 && `The training of ${names(exact)} saw exact values, which no device gives.`,
    truncated.length > 0 &&
      `The state of ${names(truncated)} was truncated at ${joined(distinct(truncated, ({ size }) => size))}.`,
  ];
  return [clauses.filter(Boolean).join(' ')];
}

/** The solvers' other notes, each once. */
export function solverNotes({ cells, notes }: Comparison): string[] {
  const own = cells.flatMap((cell) =>
    notesOf(cell).flatMap((note) => (notes.includes(note) || ON_SIMULATION.test(note) ? [] : [{ note, ...cell }])),
  );
  // A note that only names its own solver is the same for all that give it.
  return [...groupedBy(own, ({ note, solver }) => note.replace(`as ${solver} never`, 'as it never'))].map(
    ([note, some]) => `${joined(distinct(some, ({ solver }) => solver))}: ${note}`,
  );
}

function shortfall(cell: ComparisonCell): [what: string, reason?: string] | undefined {
  if (cell.outcome !== 'solved') return [cell.outcome, cell.reason.replace(/\.$/, '')];
  return cell.result.status === 'infeasible' ? ['found no feasible plan'] : undefined;
}

/** Why cells are empty: one line for each size that could not be built, and for each solver and cause. */
export function reasons(comparison: Comparison): string[] {
  const { cells, columns } = comparison;
  const built = new Set(columns.filter(({ reason }) => !reason).map(({ size }) => size));
  const short = cells.filter((cell) => built.has(cell.size) && shortfall(cell));
  // Reasons that differ only in their figures are one cause, which the first of them stands for.
  const causeOf = (cell: ComparisonCell): string =>
    `${cell.solver} ${shortfall(cell)!
      .join()
      .replace(/[\d.,e+]*\d/g, '')}`;
  const lines = [...groupedBy(short, causeOf).values()].map((some) => {
    const [what, reason] = shortfall(some[0])!;
    const sizes = distinct(some, ({ size }) => size);
    const count = isRepeated(comparison) && what !== 'declined' ? ` in ${counted(some.length, 'run')}` : '';
    const isFirstOnly = distinct(some, (cell) => String(shortfall(cell)![1])).length > 1;
    return `${some[0].solver} at ${sizes.join(', ')} ${what}${count}${reason ? `: ${isFirstOnly ? `at ${sizes[0]}, ` : ''}${reason}` : ''}.`;
  });
  const unproven = unprovenSizes(comparison);
  return [
    ...columns.flatMap(({ size, reason }) => (reason ? [`${size} was left out: ${reason}.`] : [])),
    ...(unproven.length > 0 ? [`No optimum was proven at ${unproven.join(', ')}.`] : []),
    ...lines.sort(),
  ];
}

/** Windows that share dates are not quite independent. */
export function overlapNotes({ columns }: Comparison): string[] {
  const sizes = columns.filter(({ windows = [] }) => windows.slice(1).some(({ from }, k) => from < windows[k].to));
  if (sizes.length === 0) return [];
  return [
    `The windows overlap at ${sizes.map(({ size }) => size).join(', ')}, so there the intervals and p-values are too hopeful. Give longer prices or fewer windows.`,
  ];
}
