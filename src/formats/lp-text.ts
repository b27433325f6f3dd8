// The part of the CPLEX LP format that Gurobi, SCIP and HiGHS read alike.

/** A coefficient with a variable, a square `x ^2` or a product `x * y`. */
export type LpTerm = [coefficient: number, name: string];

export interface LpRow {
  name: string;
  terms: LpTerm[];
  sense: '<=' | '>=' | '=';
  value: number;
}

interface LpModel {
  comments: string[];
  maximise?: boolean;
  constant: number;
  /** Must name every variable, with coefficient 0 if need be: some readers know only the variables met in a term. */
  linear: Iterable<LpTerm>;
  quadratic: Iterable<LpTerm>;
  rows: Iterable<LpRow>;
  /** Whole numbers within bounds. Variables named neither here nor in `binaries` are continuous, from 0 up. */
  integers: { name: string; min: number; max: number }[];
  binaries: string[];
}

const WIDTH = 100;

const signed = ([coefficient, name]: LpTerm): string =>
  `${coefficient < 0 ? '-' : '+'} ${Math.abs(coefficient)} ${name}`;

function* wrapped(words: Iterable<string>): Generator<string> {
  let line = '';
  for (const word of words) {
    if (line && line.length + word.length >= WIDTH) {
      yield `${line}\n`;
      line = '';
    }
    line += ` ${word}`;
  }
  if (line) yield `${line}\n`;
}

/**
 * The objective. LP readers disagree on a bare constant, so it multiplies the variable `one`, which is fixed at 1. The
 * format halves the quadratic terms in brackets, so their coefficients are doubled.
 */
function* objectiveWords({ constant, linear, quadratic }: LpModel): Generator<string> {
  yield `objective: ${signed([constant, 'one'])}`;
  for (const term of linear) yield signed(term);
  let open = false;
  for (const [coefficient, name] of quadratic) {
    if (coefficient === 0) continue;
    yield open ? signed([2 * coefficient, name]) : `+ [ ${signed([2 * coefficient, name]).replace(/^\+ /, '')}`;
    open = true;
  }
  if (open) yield '] / 2';
}

export function* lpText(model: LpModel): Generator<string> {
  const { comments, rows, integers, binaries } = model;
  for (const comment of comments) yield `\\ ${comment.slice(0, WIDTH - 2).replace(/[^ -~]/g, '?')}\n`;
  yield model.maximise ? 'Maximize\n' : 'Minimize\n';
  yield* wrapped(objectiveWords(model));
  yield 'Subject To\n fix_one: one = 1\n';
  for (const { name, terms, sense, value } of rows)
    yield* wrapped([`${name}:`, ...terms.map(signed), `${sense} ${value}`]);
  yield 'Bounds\n';
  for (const { name, min, max } of integers) yield ` ${min} <= ${name} <= ${max}\n`;
  for (const name of binaries) yield ` 0 <= ${name} <= 1\n`;
  if (integers.length > 0) yield 'Generals\n';
  yield* wrapped(integers.map(({ name }) => name));
  if (binaries.length > 0) yield 'Binaries\n';
  yield* wrapped(binaries);
  yield 'End\n';
}
