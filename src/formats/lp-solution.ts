// The answer of another solver to an LP file. SCIP, Gurobi, HiGHS, CBC and CPLEX each have their own layout, but all give a
// variable's name and then its value. Most leave out the zeros.
import { range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { quoted } from '../core/wording.js';
import type { Problem } from '../problems/problem.js';
import { MOST_UNITS, type Plan } from './plan-schema.js';

/** Solvers accept a whole number within about a millionth. */
const TOLERANCE = 1e-4;

/** A name and a value: after CBC's index or alone, or as attributes of CPLEX's XML. */
const ENTRY = /^\s*(?:\d+\s+)?([^\s"<]+)\s+(\S+)|<variable name="([^"]+)".* value="([^"]+)"/;

/** The names that `convert` gives to holdings and to bits. */
const OWN_NAME = /^(?:u_\d+_\d+|x_\d+)$/;

const HEADER =
  /^\s*(?:solution status:|objective value:|# Objective value|Model status|\w[\w ]* - objective value|<CPLEXSolution)/im;

export const isLpSolution = (text: string): boolean =>
  HEADER.test(text) || /^\s*(?:u_\d+_\d+|x_\d+)[ \t]+[-\d]/m.test(text);

export function parseLpSolution(text: string, file: string, problem: Problem): Plan {
  const failure = /no solution available|^(?:solution status: )?infeasible\b/im.exec(text)?.[0];
  if (failure)
    throw new InputError({ file, cause: `it holds no plan, and says ${quoted(failure)}`, fix: 'Solve again' });
  const [rows, columns] =
    problem.kind === 'qubo' ? [1, problem.qubo.size] : [problem.periods.length, problem.assets.length];
  const ownName = (at: number): string =>
    problem.kind === 'qubo' ? `x_${at}` : `u_${Math.floor(at / columns)}_${at % columns}`;
  const labels = (problem.kind === 'qubo' && problem.origin?.labels) || [];
  // A file that was read as LP keeps its own names.
  const names = problem.kind === 'qubo' && problem.origin?.input.format === 'lp' ? labels : [];
  const places = new Map([
    ...range(rows * columns).map((at) => [ownName(at), at] as const),
    ...names.map((name, at) => [String(name), at] as const),
  ]);
  const values = new Map<number, number>();
  for (const [k, line] of text.split(/\r\n?|\n/).entries()) {
    const [name, given] = ENTRY.exec(line.slice(0, 2000))?.slice(1).filter(Boolean) ?? [];
    const [at, value] = [places.get(name), Number(given)];
    const refuse = (cause: string, fix: string): never => {
      throw new InputError({ file, line: k + 1, cause, fix });
    };
    if (at === undefined && OWN_NAME.test(name ?? ''))
      refuse(`${name} is no variable of this problem`, 'Give the problem that the LP file was written from');
    // HiGHS lists each variable again, with its dual value.
    if (at === undefined || values.has(at)) continue;
    const [least, most] = problem.kind === 'qubo' ? [0, 1] : [-MOST_UNITS, MOST_UNITS];
    const units = Math.round(value) + 0;
    if (!(Math.abs(value - units) <= TOLERANCE && units >= least && units <= most))
      refuse(
        `${name} is ${quoted(given)}, which is not ${most === 1 ? '0 or 1' : 'a whole number'}`,
        'Solve it with its variables kept whole',
      );
    values.set(at, units);
  }
  const plan = range(rows).map((t) => range(columns).map((n) => values.get(t * columns + n) ?? 0));
  return problem.kind === 'qubo' ? { bits: plan[0] } : { holdings: plan };
}
