import type { Option } from 'commander';
import { list, number, numbers, repeated, text } from './flag-kinds.js';
import {
  accountFlags,
  boundFlag,
  cloudFlags,
  dynamicFlags,
  forecastFlags,
  frontierFlags,
  modelFlags,
  outputFlags,
  problemFlags,
  runFlags,
  setFlag,
  SIZES,
  solveFlags,
  solverFlags,
  sourceFlags,
  strategyModelFlags,
  tableFlags,
  valueFlags,
} from './flags.js';

interface CommandSpec {
  /** The name, which is also the file in this folder that runs it, and the arguments. */
  usage: string;
  summary: string;
  options: Option[];
  examples: string[];
}

const solveFlagsBut = (...flags: string[]): Option[] => solveFlags().filter(({ long }) => !flags.includes(long!));

export const commands = (): CommandSpec[] => [
  {
    usage: 'compare [path...]',
    summary: 'run solvers on sizes XS to XXL: Sharpe, profit, run time and gap to the optimum',
    options: [
      list('--sizes <sizes>', SIZES),
      list('--solvers <names>', 'the rows below myopic'),
      ...sourceFlags(),
      ...valueFlags(),
      ...dynamicFlags(),
      ...runFlags(),
      ...solverFlags(),
      ...cloudFlags(),
      setFlag('solver.key=value', "a solver's own option"),
      ...outputFlags(),
    ],
    examples: [
      'compare',
      'compare --preset stiff --sizes L,6x24x2x8 --solvers exact,mps --set mps.bondDimension=8',
      'compare --prices prices.csv --from 2015-06-01 --out tables',
    ],
  },
  {
    usage: 'prepare [path...]',
    summary: 'turn prices into a problem file; with no path, from the synthetic market',
    options: [text('--output <file>', 'default: standard output'), ...sourceFlags(), ...valueFlags(), ...modelFlags()],
    examples: [
      'prepare prices.csv --size L --output problem.json',
      'prepare prices.csv --model frictions --risk 1e-4 --max-units 8 --output problem.json',
    ],
  },
  {
    usage: 'solve <problem>',
    summary: 'solve a problem file, a QOBLIB folder or a QUBO file, and show dated holdings and trades',
    options: [
      text('--solution <file>', 'also write a feasible plan of a frictions problem as a QOBLIB solution file'),
      ...solveFlags(),
      ...outputFlags(),
    ],
    examples: [
      'solve problem.json',
      'solve problem.json --solver mps --set bondDimension=32 --json',
      'solve po_a010_t10_orig --risk 1e-4 --solution best.sol',
    ],
  },
  {
    usage: 'score <problem> <plan>',
    summary: 'score and check a plan: a QOBLIB solution file, JSON, a table of holdings, or a bit string',
    options: [boundFlag(), ...tableFlags(), ...problemFlags(), ...outputFlags()],
    examples: ['score problem.json holdings.csv', 'score po_a010_t10_orig best.sol --json'],
  },
  {
    usage: 'pareto <problem>',
    summary: 'solve at several risk weights: profit, volatility, Sharpe and fees along the frontier',
    options: [
      numbers(
        '--risks <weights>',
        'with commas between; default: eight, from 0 to 1e-2 (frictions) or 1000 (dynamic)',
      ).conflicts('risk'),
      ...solveFlags(),
      ...outputFlags(),
    ],
    examples: ['pareto po_a010_t10_orig', 'pareto problem.json --risks 0,1e-5,1e-3 --time-limit 5 --out frontier'],
  },
  {
    usage: 'convert <problem>',
    summary: 'write a problem for other solvers: its QUBO as .qs or COO text, or its model as an LP or problem file',
    options: [
      text('--output <file>', 'default: standard output'),
      text('--format <name>', "default: the output file's ending").choices(['qs', 'coo', 'lp', 'json']),
      ...problemFlags(),
    ],
    examples: ['convert problem.json --output problem.lp', 'convert po_a010_t10_orig --risk 1e-4 --format qs'],
  },
  {
    usage: 'backtest [path...]',
    summary: 'walk forward: plan from earlier prices only, trade, pay the fees, and compare with simple portfolios',
    options: [
      ...forecastFlags(),
      ...sourceFlags(),
      ...valueFlags(),
      ...solveFlagsBut('--risk', '--max-units', '--no-bound'),
      ...outputFlags(),
    ],
    examples: [
      'backtest prices.csv --from 2003-01-01 --preset stiff --out report',
      'backtest prices.csv --model shares --cash 20000 --fixed-fee 5',
    ],
  },
  {
    usage: 'plan [path...]',
    summary: "today's trades, from the latest prices and your current holdings",
    options: [
      ...forecastFlags(),
      ...sourceFlags(),
      ...valueFlags(),
      ...solveFlagsBut('--risk', '--max-units'),
      ...outputFlags(),
    ],
    examples: [
      'plan prices.csv --holdings shares.csv',
      'plan prices.csv --model shares --holdings shares.csv --cash 5000',
    ],
  },
  {
    usage: 'run <experiment>',
    summary: 'run the grid in a YAML file; a rerun does only what is missing',
    options: [
      text('--out <folder>', 'the run folder; default runs/NAME'),
      text('--queue <url>', 'a Redis address: workers do the cells, in place of local threads'),
      number('--threads <count>', 'default: the number of cores'),
      text('--json', 'print JSON in place of tables'),
    ],
    examples: ['run experiments/dynamic.yaml', 'run grid.yaml --queue redis://localhost:6379'],
  },
  {
    usage: 'worker',
    summary: 'do the cells that `run --queue` sends, until stopped',
    options: [
      text('--queue <url>', 'the Redis address').default('redis://127.0.0.1:6379'),
      number('--threads <count>', 'cells at a time; default: the number of cores'),
    ],
    examples: ['worker --queue redis://head-node:6379'],
  },
  {
    usage: 'frontier [source...]',
    summary: 'draw the mean-variance frontier, under real-life limits, from prices or an OR-Library file',
    options: [...frontierFlags(), ...sourceFlags(), ...valueFlags(), ...outputFlags()],
    examples: [
      'frontier prices.csv --points 20 --max-assets 10 --min-weight 1%',
      'frontier port1.txt --targets 0.005 --json',
    ],
  },
  {
    usage: 'strategies [path...]',
    summary: 'fit pairs-trading and trend-following strategies, allocate among them, and test on later days',
    options: [...strategyModelFlags(), ...sourceFlags(), ...solveFlagsBut('--risk', '--max-units'), ...outputFlags()],
    examples: ['strategies prices.csv --hold-out 20% --solver digital-annealing'],
  },
  {
    usage: 'time-to-target <problem>',
    summary: 'measure how long a stochastic solver needs to reach a target, over a grid of its options',
    options: [
      number('--distance <amount>', 'the target is this far above the proven optimum or bound; default 0'),
      number('--target <objective>', 'in place of that optimum or bound'),
      number('--trials <count>', 'seeds at each point of the grid; default 20'),
      repeated('--grid <key=a,b,c>', 'values to try for an option'),
      ...solveFlagsBut('--no-bound'),
      ...outputFlags(),
    ],
    examples: [
      'time-to-target shares.json --solver discrete-annealing --distance 1e-4 --set runs=1 --grid cN=2,8,32 --grid dN=0.1,1',
    ],
  },
  {
    usage: 'ansatze [problem]',
    summary: 'compare VQE circuits over depths and seeds; with no problem, on a small synthetic one',
    options: [
      list('--ansatz <names or files>', 'default: the built-in ones'),
      list('--depths <numbers>', 'default 1,2,3'),
      number('--seeds <count>', 'default 3'),
      ...problemFlags(),
      ...runFlags(),
      setFlag('key=value', 'an option of vqe'),
      ...outputFlags(),
    ],
    examples: ['ansatze', 'ansatze problem.json --ansatz real-amplitudes,mine.mjs --depths 1,4 --set optimiser=lbfgs'],
  },
  {
    usage: 'circuit [problem]',
    summary: 'draw an ansatz for a problem, or write it as OpenQASM 3',
    options: [
      text('--ansatz <name or file>', "default: vqe's"),
      number('--depth <layers>', 'default 2'),
      text('--qasm', 'print OpenQASM 3'),
      ...problemFlags(),
    ],
    examples: ['circuit --ansatz efficient-su2 --depth 1', 'circuit problem.json --ansatz mine.ts --qasm'],
  },
  {
    usage: 'cloud <action> [id]',
    summary: 'list the devices of ibm or dwave, list stored jobs, or cancel one; none of these costs money',
    options: [...accountFlags(), text('--json', 'print JSON')],
    examples: ['cloud ibm', 'cloud jobs', 'cloud cancel JOB_ID'],
  },
  {
    usage: 'data [name...]',
    summary: 'list the public data sets, or download them into a cache and print their paths',
    options: [
      text('--cache <folder>', 'default: tensorfolio in $XDG_CACHE_HOME or ~/.cache'),
      text('--mirror <url>', 'an address that serves SET/FILE, in place of the origins'),
      text('--json', 'print JSON'),
    ],
    examples: ['data', 'compare --prices "$(tensorfolio data ftse100)" --from 2015-06-01'],
  },
  {
    usage: 'solvers [name]',
    summary: 'list the solvers and their options',
    options: [text('--json', 'print JSON')],
    examples: ['solvers mps'],
  },
];
