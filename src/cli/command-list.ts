// What `tensorfolio --help` shows of each command. All else is in the command's own file, which is loaded only when the
// command is named: loading them all would make every start slower.
import type { Subcommand } from './command.js';

type Operand<Word> = Word extends `${string}...]` ? string[] : Word extends `<${string}>` ? string : string | undefined;

/** The arguments after a command's name: `cloud <action> [id]` has `[string, string | undefined]`. */
type OperandsOf<Usage> = Usage extends `${string} ${infer Rest}`
  ? [Operand<Rest extends `${infer Word} ${string}` ? Word : Rest>, ...OperandsOf<Rest>]
  : [];

interface Entry {
  /** The name, then the arguments: `<required>`, `[optional]` or `[any number...]`. */
  usage: string;
  summary: string;
  load(): Promise<{ command: Pick<Subcommand, 'examples' | 'define'> }>;
}

/** Compiles only if the command's action takes the arguments that `usage` gives it. */
function entry<Usage extends string>(
  usage: Usage,
  summary: string,
  load: () => Promise<{ command: Subcommand<OperandsOf<Usage>> }>,
): Entry {
  return { usage, summary, load };
}

export const COMMANDS = [
  entry(
    'play',
    'open the playground in your browser, or write it as files for any static host',
    () => import('./commands/play.js'),
  ),
  entry(
    'compare [path...]',
    'run solvers on sizes XS to XXL: Sharpe, profit, run time and gap to the optimum',
    () => import('./commands/compare.js'),
  ),
  entry(
    'inspect [path...]',
    "show what is read from price files: layout, calendar, columns, and each asset's span, gaps and figures",
    () => import('./commands/inspect.js'),
  ),
  entry(
    'prepare [path...]',
    'turn prices into a problem file; with no path, from the synthetic market',
    () => import('./commands/prepare.js'),
  ),
  entry(
    'solve <problem>',
    'solve a problem file, a QOBLIB folder or a QUBO file, and show dated holdings and trades',
    () => import('./commands/solve.js'),
  ),
  entry(
    'score <problem> <plan>',
    'score and check a plan: a QOBLIB solution file, JSON, a table of holdings, or a bit string',
    () => import('./commands/score.js'),
  ),
  entry(
    'pareto <problem>',
    'solve at several risk weights: profit, volatility, Sharpe and fees along the frontier',
    () => import('./commands/pareto.js'),
  ),
  entry(
    'convert <problem>',
    'write a problem for other solvers: its QUBO as .qs or COO text, or its model as an LP or problem file',
    () => import('./commands/convert.js'),
  ),
  entry(
    'backtest [path...]',
    'walk forward: plan from earlier prices only, trade, pay the fees, and compare with simple portfolios',
    () => import('./commands/backtest.js'),
  ),
  entry(
    'plan [path...]',
    "today's trades, from the latest prices and your current holdings",
    () => import('./commands/plan.js'),
  ),
  entry(
    'run <experiment>',
    'run the grid in a YAML file; a rerun does only what is missing',
    () => import('./commands/run.js'),
  ),
  entry('worker', 'do the cells that `run --queue` sends, until stopped', () => import('./commands/worker.js')),
  entry(
    'frontier [source...]',
    'draw the mean-variance frontier, under real-life limits, from prices or an OR-Library file',
    () => import('./commands/frontier.js'),
  ),
  entry(
    'strategies [path...]',
    'fit pairs-trading and trend-following strategies, allocate among them, and test on later days',
    () => import('./commands/strategies.js'),
  ),
  entry(
    'time-to-target <problem>',
    'measure how long a stochastic solver needs to reach a target, over a grid of its options',
    () => import('./commands/time-to-target.js'),
  ),
  entry(
    'ansatze [problem]',
    'compare VQE circuits over depths and seeds; with no problem, on a small synthetic one',
    () => import('./commands/ansatze.js'),
  ),
  entry(
    'circuit [problem]',
    'draw an ansatz for a problem, or write it as OpenQASM 3',
    () => import('./commands/circuit.js'),
  ),
  entry(
    'cloud <action> [id]',
    'list the devices of ibm or dwave, list stored jobs, or cancel one; none of these costs money',
    () => import('./commands/cloud.js'),
  ),
  entry(
    'data [name...]',
    'list the public data sets, or download them into a cache and print their paths',
    () => import('./commands/data.js'),
  ),
  entry('solvers [name]', 'list the solvers and their options', () => import('./commands/solvers.js')),
];
