import type { Problem } from '../../problems/problem.js';
import type { Score } from '../../catalogue/score.js';
import type { Document } from '../document.js';
import { problemLabel } from '../sections/labels.js';
import { boundLine, figureLines, metricNotes, planTables, precise, violationLines } from '../sections/plan.js';

/** With `forFile`, every table is given in full, however wide. */
export function scoreDocument(problem: Problem, score: Score, forFile: boolean): Document {
  const { status, objective, energy, claim } = score;
  return {
    title: `The plan is ${status}, objective ${precise(objective)}`,
    data: problemLabel(problem),
    summary: [
      boundLine(score),
      ...(energy !== undefined && problem.kind === 'trajectory'
        ? [`The bits have energy ${precise(energy)}, in the ${score.encoding} encoding.`]
        : []),
      ...(claim
        ? [`The claimed objective ${precise(claim.objective)} ${claim.matches ? 'matches' : 'does not match'}.`]
        : []),
      ...figureLines(problem, score),
      ...violationLines(score, forFile),
    ],
    tables: planTables(problem, score, forFile),
    notes: [...score.notes, ...metricNotes(problem)],
  };
}
