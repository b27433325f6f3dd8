import { checkKeys, checkProblem } from '../core/arguments.js';
import { InputError, unknownName } from '../core/errors.js';
import { validate } from '../core/validate.js';
import { quoted } from '../core/wording.js';
import { exchangeEncoding, modelsOwnEncoding } from '../formats/convert.js';
import { planSchema, type Plan } from '../formats/plan-schema.js';
import { termValues, violations } from '../model/score.js';
import { planOf, type TrajectoryProblem } from '../model/trajectory.js';
import { modelOf } from '../problems/list.js';
import { dataNotes } from '../problems/notes.js';
import { inputOf, judge, problemNotes, type Problem } from '../problems/problem.js';
import { withQuboForm } from '../problems/qubo-form.js';
import { checkDistinct, checkShape } from '../problems/schema.js';
import { encodingName } from '../qubo/holding-bits.js';
import { inSense } from '../qubo/origin.js';
import { energy } from '../qubo/qubo.js';
import { gapInOwnSense } from '../solver/own-sense.js';
import { reportBits, reportPlan, type PlanReport, type Result } from '../solver/result.js';
import { solve, type SolveOptions } from './solve.js';

/** A supplied plan as the model sees it. `optimal` means that it meets a proven bound. */
export interface Score
  extends
    Partial<PlanReport>,
    Pick<Result, 'input' | 'status' | 'bound' | 'boundBy' | 'fault' | 'gap' | 'bits' | 'labels' | 'values' | 'notes'> {
  format: 'tensorfolio.score';
  version: 1;
  objective: number;
  /** For a plan given as bits: their energy in the QUBO, penalties included. */
  energy?: number;
  /** The encoding in which those bits were read. */
  encoding?: Result['encoding'];
  /** The objective that the plan claims (for bits, their energy), and whether it is right. */
  claim: { objective: number; matches: boolean } | null;
}

/**
 * The tolerance allows a claim printed to ten digits, yet tells apart whole numbers of the size of QOBLIB's objectives.
 */
const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * Math.max(Math.abs(a), Math.abs(b));

/** Rows of a plan as period-major units, in the problem's order of assets. */
function unitsOf({ assets, periods }: TrajectoryProblem, rows: number[][], path: string, names = assets): Int32Array {
  checkDistinct(names, 'assets');
  const unknown = names.find((name) => !assets.includes(name));
  if (unknown !== undefined) throw unknownName(unknown, 'an asset of the problem', assets);
  checkShape(rows, path, [periods.length, 'periods'], [names.length, 'assets']);
  const columns = assets.map((asset) => names.indexOf(asset));
  return planOf(rows.map((row) => columns.map((c) => row[c] ?? 0)));
}

/** A plan's bits in the order of the problem's labels, if both have labels. */
function inProblemOrder(problem: Problem, bits: number[], labels: Plan['labels']): number[] {
  const wanted = problem.kind === 'qubo' ? problem.origin?.labels : undefined;
  if (!labels || !wanted) return bits;
  checkShape(labels, 'labels', [bits.length, 'bits']);
  const given = new Map(labels.map((label, k) => [JSON.stringify(label), bits[k]]));
  return wanted.map((label) => {
    const bit = given.get(JSON.stringify(label));
    if (bit !== undefined) return bit;
    throw new InputError({
      path: 'labels',
      cause: `${quoted(String(label))} is missing`,
      fix: 'Name each variable once',
    });
  });
}

function answerOf(problem: Problem, { holdings, assets, bits, labels }: Plan): { answer: Int32Array; energy?: number } {
  if (problem.kind === 'trajectory' && holdings) return { answer: unitsOf(problem, holdings, 'holdings', assets) };
  if (!bits) {
    const wanted = problem.kind === 'qubo' ? 'bits' : 'holdings or bits';
    throw new InputError({ cause: `the plan has no ${wanted}`, fix: 'Give an answer to this problem' });
  }
  const { qubo, decode } = exchangeEncoding(problem);
  checkShape(bits, 'bits', [qubo.size, 'variables in the QUBO']);
  const ordered = inProblemOrder(problem, bits, labels);
  return { answer: decode(ordered), energy: inSense(inputOf(problem), energy(qubo, ordered)) };
}

/** Holdings 2n and 2n + 1 of `splitSides`, if the plan holds some asset both long and short. */
function sidesOf(problem: Problem, net: Int32Array, { offsetting, assets }: Plan): Int32Array | undefined {
  if (!offsetting?.some((row) => row.some(Boolean))) return undefined;
  if (problem.kind === 'qubo' || !modelOf(problem.spec).splitSides)
    throw new InputError({ path: 'offsetting', cause: 'this model has no short positions', fix: 'Remove the key' });
  const both = unitsOf(problem, offsetting, 'offsetting', assets);
  return Int32Array.from(
    [...net].flatMap((units, at) => [Math.max(units, 0) + both[at], Math.min(units, 0) - both[at]]),
  );
}

function assess(
  problem: Problem,
  answer: Int32Array,
  sides?: Int32Array,
): Pick<Score, 'objective' | 'bits' | 'labels' | 'values'> & Partial<PlanReport> {
  const { objective } = judge(problem, answer);
  if (problem.kind === 'qubo')
    return { objective: inSense(inputOf(problem), objective), ...reportBits(problem, answer) };
  const report = reportPlan(problem, answer);
  if (!sides) return { objective, ...report };
  const model = modelOf(problem.spec);
  const split = model.splitSides!(problem);
  const terms = termValues(split, sides);
  return {
    objective: judge(split, sides).objective,
    ...report,
    terms,
    metrics: model.metrics(problem.spec, report.holdings, terms),
    violations: violations(split, sides),
  };
}

function planNotes(problem: Problem, { instance }: Plan, twoSided: boolean, penalised: boolean): string[] {
  if (problem.kind === 'qubo') return problemNotes(problem);
  const source = problem.spec.data?.source;
  return [
    ...dataNotes(problem.spec),
    instance && source && instance !== source && `The plan was made for ${instance}, but the problem is ${source}.`,
    twoSided && 'Some assets are held both long and short: each side pays and counts in full. Holdings are shown net.',
    penalised &&
      "The bits' energy is not the plan's objective: they pay a penalty, or spell the holdings in a dearer way.",
  ].filter((note): note is string => Boolean(note));
}

/** Scores and checks a plan from anywhere, and sets it beside the bound that `solve` would show. */
export async function score(
  problem: Problem,
  supplied: Plan,
  settings: Pick<SolveOptions, 'bound' | 'signal' | 'encoding' | 'penaltyScale'> = {},
): Promise<Score> {
  checkProblem(problem);
  const {
    known: { encoding, penaltyScale, ...known },
    warnings,
  } = checkKeys(settings, ['bound', 'signal', 'encoding', 'penaltyScale'], 'score');
  const formed = withQuboForm(problem, { encoding, penaltyScale });
  const plan = validate(planSchema, supplied, supplied ? {} : { path: 'plan' });
  const { answer, energy } = answerOf(formed, plan);
  if (formed !== problem && energy === undefined)
    warnings.push('The encoding and the penalty have no effect, as the plan is not given in bits.');
  const sides = sidesOf(problem, answer, plan);
  const report = assess(problem, answer, sides);
  const { input, bound, boundBy, fault } = await solve(problem, {
    ...known,
    solver: { name: 'score', summary: 'Offers the supplied plan', solve: async (_, run) => void run.offer(answer) },
  });
  const feasible = !report.violations?.length;
  const gap = feasible && bound !== null ? gapInOwnSense(input, report.objective, bound) : null;
  const claimed = plan.objective ?? undefined;
  return {
    format: 'tensorfolio.score',
    version: 1,
    ...(input && { input }),
    status: gap === 0 ? 'optimal' : feasible ? 'feasible' : 'infeasible',
    ...report,
    bound,
    boundBy,
    ...(fault && { fault }),
    gap,
    energy,
    ...(energy !== undefined &&
      formed.kind === 'trajectory' && { encoding: modelsOwnEncoding(formed) ? 'unary' : encodingName(formed) }),
    claim: claimed === undefined ? null : { objective: claimed, matches: isClose(claimed, energy ?? report.objective) },
    notes: [
      ...planNotes(problem, plan, sides !== undefined, !isClose(energy ?? report.objective, report.objective)),
      ...warnings,
    ],
  };
}
