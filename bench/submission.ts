// Writes the folder of a submission to QOBLIB, as its CONTRIBUTING.md describes, for a person to complete, check and send.
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem } from 'node:os';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import { mean, range } from '../dist/core/arrays.js';
import { solutionSpec } from '../dist/formats/qoblib-solution.js';
import type { TrajectoryProblem } from '../dist/model/trajectory.js';
import manifest from '../package.json' with { type: 'json' };
import { Skipped } from './print.js';
import { rowProblem, solveRow, THREADS } from './qoblib-runs.js';
import { readStanding, shortfalls, type Standing } from './records.js';

const TO_FILL = 'TO BE FILLED IN';
const REQUIRED_RUNS = 5;
const WORKFLOW =
  'Tabu search on each day among the assets that its continuous relaxation favours; the days are joined by a shortest path. ' +
  'In turns with that, a proof: Lagrangian prices on the trades, a branch-and-bound tree for each day, and a shortest path.';

const program = new Command('npm run submission --')
  .argument('<folder>', 'a new folder, such as 20261221_tensorfolio_YourName')
  .argument('[rows...]', 'such as po_a050_t10_orig:1e-2; by default those where we lead or have a new proof')
  .option(
    '--runs <count>',
    `runs of each row, with seeds from 1; QOBLIB requires ${REQUIRED_RUNS}`,
    Number,
    REQUIRED_RUNS,
  )
  .option('--seconds <limit>', 'the time limit of each run', Number, 120)
  .parse();
const [folder, ...named] = program.args;
const { runs, seconds } = program.opts<{ runs: number; seconds: number }>();

function chosenRows(): Standing[] {
  const standing = readStanding();
  if (named.length === 0)
    return standing.filter(({ ours, bound, published, proven }) => ours < published || (ours === bound && !proven));
  return named.map(
    (name) =>
      standing.find(({ instance, risk }) => name === `${instance}:${risk}`) ??
      program.error(`There is no row ${name}. Name one of records/standing.csv, as in po_a050_t10_orig:1e-2.`),
  );
}

/** The columns on the model in net units, which is the one that is solved. */
function modelColumns({ costs, limits }: TrajectoryProblem): Record<string, string | number> {
  const assets = costs.linear.length / costs.quadratic.length;
  const triangles = costs.quadratic.map((matrix) => matrix.filter((_, at) => at % assets >= Math.floor(at / assets)));
  const sizes = [...triangles, costs.linear, costs.absolute, costs.tradeLinear].flatMap((values) => [
    ...values.filter(Boolean),
  ]);
  return {
    'Modeling Approach':
      'Integer quadratic program in the net units of each asset and day, with absolute values for fees',
    '# Decision Variables': costs.linear.length,
    '# Binary Variables': 0,
    '# Integer Variables': costs.linear.length,
    '# Continuous Variables': 0,
    '# Non-Zero Coefficients': sizes.length + limits.length * costs.linear.length,
    'Coefficients Type': 'Integer and half-integer',
    'Coefficients Range': `${sizes.reduce((a, b) => Math.min(a, b))} to ${sizes.reduce((a, b) => Math.max(a, b))}`,
  };
}

/** Solves a row and writes its files. Gives a warning if it did worse than our records. */
async function writeRow(root: string, row: Standing): Promise<string | undefined> {
  const problem = (await rowProblem(row)) as TrajectoryProblem;
  const name = `${row.instance}_b${String(solutionSpec(problem).maxUnits).padStart(3, '0')}_l${row.risk}`;
  const before = process.cpuUsage();
  const all: Awaited<ReturnType<typeof solveRow>>[] = [];
  for (const k of range(runs)) all.push(await solveRow(row, { timeLimit: seconds, seed: k + 1 }));
  const { user, system } = process.cpuUsage(before);
  const results = all.map(({ result }) => result);
  const best = all.reduce((a, b) => (b.result.objective! < a.result.objective! ? b : a));
  const bound = Math.ceil(Math.max(...results.map((result) => result.bound ?? -Infinity)));
  const summary = {
    ...{
      Problem: name,
      Submitter: TO_FILL,
      Affiliation: TO_FILL,
      Date: new Date().toISOString().slice(0, 10),
      Reference: TO_FILL,
    },
    'Best Objective Value': best.result.objective!,
    'Optimality Bound': Number.isFinite(bound) ? bound : 'N/A',
    ...modelColumns(problem),
    ...{ Workflow: WORKFLOW, 'Algorithm Type': 'Stochastic', Paradigm: 'Classical', '# Runs': runs },
    '# Feasible Runs': results.filter(({ status }) => status !== 'infeasible').length,
    '# Successful Runs': results.filter(({ objective }) => objective === best.result.objective).length,
    'Success Threshold': 0,
    'Hardware Specifications': `${cpus()[0].model}, ${THREADS} of ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB`,
    'Total Runtime': mean(results.map((result) => result.seconds)).toFixed(2),
    'Time to Solution': mean(results.map((result) => result.secondsToBest!)).toFixed(2),
    'CPU Runtime': ((user + system) / 1e6 / runs).toFixed(2),
    ...{ 'GPU Runtime': 'N/A', 'QPU Runtime': 'N/A', 'Other HW Runtime': 'N/A' },
    Remarks: `Seeds 1 to ${runs}, at most ${seconds} s each. Times are means in seconds, without reading the instance.`,
  };
  const line = (cells: unknown[]): string =>
    `${cells.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join()}\n`;
  const series = results.map(({ trace, seconds: end, objective }) =>
    [...trace, { seconds: end, objective }].map((point) => ({ Time: point.seconds, Incumbent: point.objective })),
  );
  const files = {
    'summary.csv': line(Object.keys(summary)) + line(Object.values(summary)),
    'solution.sol': best.solution,
    'objective_time_series.json': JSON.stringify(series),
  };
  mkdirSync(join(root, name), { recursive: true });
  for (const [ending, content] of Object.entries(files)) writeFileSync(join(root, name, `${name}_${ending}`), content);
  console.log(`${name}: ${best.result.objective}, published ${row.published}`);
  const faults = shortfalls(row, best.result.objective!, bound);
  if (faults.length > 0) return `${name}: ${faults.join(', and ')}. Give more --seconds, or an idle machine.`;
}

const README = `# tensorfolio on problem 06

${WORKFLOW}

Each row was solved by the default solver of tensorfolio ${manifest.version}, with default options, on Node ${process.version}.
A bound that equals the objective is a proof in floating-point arithmetic, with margins for its rounding. The instances of
200 and 400 assets were rebuilt from QOBLIB's prices, so check those solutions against QOBLIB's own files.

## AI disclosure

generated: the solver's code and this text are predominantly AI-generated. Tool and model version: ${TO_FILL}.
`;

if (!(Number.isInteger(runs) && runs >= 1 && seconds > 0))
  program.error('--runs takes a whole number from 1, and --seconds a positive number.');
if (existsSync(folder)) program.error(`${folder} exists already. Name a new folder.`);
if (runs < REQUIRED_RUNS)
  console.warn(`Warning: QOBLIB asks for ${REQUIRED_RUNS} runs of each row, but --runs is ${runs}.`);
try {
  const partial = `${folder.replace(/\/+$/, '')}.partial`;
  const warnings = [];
  for (const row of chosenRows()) warnings.push(await writeRow(partial, row));
  writeFileSync(join(partial, 'README.md'), README);
  mkdirSync(dirname(folder), { recursive: true });
  renameSync(partial, folder);
  console.log(
    `Wrote ${folder}. Complete what says "${TO_FILL}", move the folder into 06-portfolio/submissions/ of a ` +
      'checkout of QOBLIB, and run misc/ci/check_submission.py on it there. Anywhere else that script does not score ' +
      'the solutions, and passes even a false objective.',
  );
  for (const warning of warnings.filter(Boolean)) console.warn(`Warning: ${warning}`);
} catch (error) {
  if (!(error instanceof Skipped)) throw error;
  program.error(`Nothing was solved: ${error.message}.`);
}
