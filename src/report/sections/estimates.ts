// Medians with their intervals, and pairs of solvers, as cells and sentences.
import { counted } from '../../core/wording.js';
import { CONFIDENCE, medianRanks } from '../../statistics/median.js';
import { FEWEST_PAIRS } from '../../statistics/signed-rank.js';
import type { Estimate } from '../../study/repeats/estimate.js';
import type { Unit } from '../../study/repeats/observation.js';
import type { Pair } from '../../study/repeats/pairs.js';
import { cellText, whole, type Cell, type Figure, type Format, type Table } from '../document.js';

/** A median, followed by its interval if that has any width. */
export function estimateCell({ median, low, high }: Estimate, format: Format, isRepeated: boolean): Figure | null {
  const figure = format(median);
  if (!figure || !isRepeated) return figure;
  const [from, to] = [low, high].map((end) => (end === null ? '∞' : cellText(format(end))));
  return { ...figure, text: from === to ? figure.text : `${figure.text} (${from} to ${to})`, more: { low, high } };
}

/** Says what an interval over so many units is. */
export function intervalNote(unit: Unit, units: number, where = 'In brackets'): string {
  const each = unit === 'window' ? ', each of which counts once, by the median of its seeds' : ', on a single window';
  const { confidence } = medianRanks(units);
  const span =
    confidence >= CONFIDENCE
      ? `a ${100 * CONFIDENCE}% interval`
      : `their range. They are too few for a ${100 * CONFIDENCE}% interval: it holds the true median with a chance of ${Math.round(100 * confidence)}%`;
  return `Medians over ${counted(units, unit)}${each}. ${where} is ${span}.`;
}

export function chanceCell(p: number | null): Cell {
  return p === null ? 'too few runs' : { value: p, text: p < 1e-4 ? '<0.0001' : String(Number(p.toPrecision(2))) };
}

/** `lead` has each pair's cells under `headings`, which say what problems it is about. A terminal leaves out mere ties. */
export function pairsTables<Own extends Pair>(
  pairs: Own[],
  headings: string[],
  lead: (pair: Own) => string[],
  forFile: boolean,
): Table[] {
  if (pairs.length === 0) return [];
  const shown = pairs.filter(({ wins, losses }) => forFile || wins + losses > 0);
  const [{ unit }] = pairs;
  const withChance = pairs.filter(({ p }) => p !== null);
  const tested = withChance.filter((pair) => lead(pair).join() === lead(withChance[0]).join()).length;
  const units = withChance.reduce((most, { wins, ties, losses }) => Math.max(most, wins + ties + losses), 0);
  const leastChance = Math.min(1, (2 * tested) / 2 ** units);
  const notes = [
    unit === 'window'
      ? 'The unit is a window, by the median objective of its seeds, since runs on one window are not independent.'
      : 'The unit is a seed on one window, so this says nothing of other dates.',
    "p is that of Wilcoxon's signed-rank test, corrected by Holm's method for the pairs on the same problems.",
    pairs.some(({ p }) => p === null) &&
      `A test needs ${FEWEST_PAIRS} ${unit}s${unit === 'seed' ? ' that change an answer' : ''}.`,
    leastChance > 1 - CONFIDENCE &&
      `Among ${counted(tested, 'pair')}, even a win in every ${unit} gives p = ${cellText(chanceCell(leastChance))}: give more ${unit}s, or fewer solvers.`,
    shown.length < pairs.length && `Not shown: ${counted(pairs.length - shown.length, 'pair')} with only ties.`,
  ];
  return [
    {
      id: 'pairs',
      title: 'Each pair of solvers, by objective',
      header: [...headings, 'solver', 'against', 'wins', 'ties', 'losses', 'p'],
      rows: shown.map((pair) => [
        ...lead(pair),
        ...pair.solvers,
        ...[pair.wins, pair.ties, pair.losses].map(whole),
        chanceCell(pair.p),
      ]),
      note: notes.filter(Boolean).join(' '),
    },
  ];
}
