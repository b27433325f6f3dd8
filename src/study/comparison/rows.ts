// The solvers of a comparison, each with its options.
import {
  BASELINE_ROWS,
  checkOptions,
  describeSolver,
  isSolverPath,
  openSolver,
  SOLVERS,
  takesOption,
} from '../../catalogue/solvers.js';
import { InputError, unknownName } from '../../core/errors.js';
import { listed, quoted, suggest } from '../../core/wording.js';
import { isBuiltIn, type GivenOptions, type Solver } from '../../solver/solver.js';

export interface Row {
  /** Its name in the tables. */
  name: string;
  /** As it was given: a built-in name, a path or an object. */
  given: string | Solver;
  solver: Solver;
  options: GivenOptions;
}

/** A solver from a file goes by its own name, or by its path where another solver has that name. */
async function namedRows(wanted: (string | Solver)[]): Promise<Row[]> {
  const rows: Row[] = [];
  for (const given of wanted) {
    const solver = await openSolver(given);
    rows.push({ name: solver.name, given, solver, options: {} });
  }
  const taken = [...SOLVERS, ...rows.map(({ solver }) => solver).filter((solver) => !isBuiltIn(solver))];
  for (const row of rows.filter(({ solver }) => !isBuiltIn(solver))) {
    if (!taken.some((other) => other !== row.solver && other.name === row.solver.name)) continue;
    if (typeof row.given !== 'string')
      throw new InputError({
        path: 'solvers',
        cause: `two solvers are named ${quoted(row.name)}`,
        fix: 'Give your own another name',
      });
    row.name = row.given;
  }
  return rows;
}

/** Gives an option to each built-in solver that has it, unless that solver has its own value. */
function shareOption(rows: Row[], key: string, value: unknown): void {
  const takers = SOLVERS.filter(({ name, traits }) => !traits?.inner && takesOption(name, key));
  const own = rows.filter(({ solver }) => takers.includes(solver));
  for (const row of own) row.options = { [key]: value, ...row.options };
  if (own.length > 0) return;
  const builtIn = rows.filter(({ solver }) => isBuiltIn(solver));
  const offered = builtIn.flatMap(({ solver }) => describeSolver(solver).options.map(({ name }) => name));
  const fix =
    takers.length > 0
      ? `Compare one of ${listed(takers.map(({ name }) => name))}`
      : suggest(key, [...new Set(offered)]);
  throw new InputError({ path: key, cause: 'no compared solver has this option', fix });
}

/** The rows in their order. Their options are checked before any work starts. */
export async function chooseRows(
  solvers: (string | Solver)[],
  options: Record<string, GivenOptions> = {},
  common: GivenOptions = {},
): Promise<Row[]> {
  const rows = await namedRows([...new Set([...BASELINE_ROWS, ...solvers])]);
  for (const [key, own] of Object.entries(options)) {
    const row = rows.find(({ name, given }) => key === name || key === given);
    const known = [...new Set([...rows, ...SOLVERS].map(({ name }) => name))];
    if (!row && !known.includes(key) && !isSolverPath(key)) throw unknownName(key, 'a solver', known);
    if (!row) throw new InputError({ cause: `${key} has options, but is not compared`, fix: 'Add it to --solvers' });
    row.options = { ...row.options, ...own };
  }
  for (const [key, value] of Object.entries(common)) if (value !== undefined) shareOption(rows, key, value);
  for (const { solver, options: own } of rows) await checkOptions(solver, own);
  return rows;
}
