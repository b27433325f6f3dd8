import { Option } from 'commander';
import { group, list, number, numberOrFile, numbers, repeated, text } from './flag-kinds.js';

export const SIZES = 'XS, S, M, L, XL, XXL, or CLUSTERSxPERIODSxBITSxBUDGET';

export const tableFlags = (): Option[] => [
  text('--decimal <mark>', 'the decimal mark').choices(['.', ',']),
  text('--sheet <name>', 'the sheet of a workbook'),
];

export const priceFlags = (): Option[] =>
  group('Prices', [
    text('--from <date>', 'first date, as 2020-01-31'),
    text('--to <date>', 'last date'),
    list('--assets <names>', 'only these assets, with commas between'),
    text('--column <name>', 'the price column, where there are several'),
    text('--date-order <order>', 'how to read 01/03/2024').choices(['dmy', 'mdy']),
    ...tableFlags(),
    number('--max-gap <days>', 'the longest gap to carry a price across'),
    text('--narrow', 'narrow the dates to keep assets that start late or stop early'),
    text('--repair-units', 'repair jumps between pence and pounds'),
  ]);

/** What a command needs to read prices. Their paths may be its arguments too. */
export const sourceFlags = (): Option[] => [
  ...group('Prices', [
    text('--prices <path...>', 'price files or folders, also as arguments; default: a synthetic market'),
  ]),
  ...priceFlags(),
];

/** For the files that give a value by asset: holdings, weights, expected returns, floors and ceilings. */
export const valueFlags = (): Option[] =>
  group('The file of holdings or weights, or else of other values by asset', [
    text('--value-column <name>', 'the column to read, where there are several'),
    text('--value-sheet <name>', 'the sheet of a workbook'),
  ]);

export const dynamicFlags = (): Option[] =>
  group('Model', [
    text('--preset <name>', 'paper (risk aversion 1, fee 0.1%), or stiff (200, 1%); default paper').choices([
      'paper',
      'stiff',
    ]),
    number('--risk-aversion <number>', "default: the preset's, 50 for whole shares, 100 for strategies"),
    number('--fee <fraction>', "cost of trading; default 0.1% or the preset's, and 0 for whole shares"),
    text('--clusters <count>', "in place of the size's: a number, elbow, or all for no clustering").argParser(
      (value) => (/^[\d.-]+$/.test(value) ? Number(value) : value),
    ),
    text('--no-screen', 'keep assets that are low in both return and variance'),
    number('--smoothing <number>', 'Hodrick-Prescott smoothing; default 1e5'),
    number('--period-days <days>', 'trading days in a period; default 21'),
    number(
      '--window <days>',
      'daily returns behind each estimate; default 20, 30 for frictions, all for whole shares and frontiers',
    ),
    text('--weights <file>', 'what is held at the start: weights or amounts by asset'),
    text('--linear-fees', 'charge the fee exactly, in place of the nearest parabola'),
    number('--market-impact <number>', "the coefficient of the paper's Eq. 32"),
    text('--floor <weight or file>', 'a floor for every weight, or a file of floors by asset').argParser(numberOrFile),
    text('--ceiling <weight or file>', 'the same for ceilings').argParser(numberOrFile),
    text('--ten-five-forty', 'no weight over 10%, and those over 5% total at most 40%'),
    ...estimateFlags(),
  ]);

const estimateFlags = (): Option[] => [
  text('--estimator <name>', 'of covariance; default sample').choices(['sample', 'ewma', 'ledoit-wolf']),
  number('--half-life <days>', 'of ewma; default a third of the window'),
  text('--expected-returns <file>', 'your own yearly returns by asset'),
  text('--covariance <file>', 'your own yearly covariance matrix, with named rows and columns'),
];

const strategyFlags = (): Option[] =>
  group('Strategies model', [
    number('--keep <count>', 'strategies kept, by Sharpe ratio; default 18'),
    number('--hold-out <share>', 'of the days, at the end, that fitting does not see; default 25%'),
    number('--bits <count>', 'for each strategy; default 7'),
    number('--sharpe-weight <number>', 'θ1; default 1. θ2 is --risk-aversion, default 100'),
    number('--budget-weight <number>', "θ3, the QUBO's budget penalty; default: derived"),
  ]);

/** Some of the model's flags, by their names. */
const among = (...names: string[]): Option[] => dynamicFlags().filter((option) => names.includes(option.name()));

/** The options of a plan that looks ahead from earlier prices. */
export const forecastFlags = (): Option[] => [
  ...group('Model', [
    text('--model <name>', 'default dynamic').choices(['dynamic', 'shares']),
    text(
      '--size <size>',
      `${SIZES}; its periods are how far a plan looks ahead; default 8x3x2x10, which caps a cluster at 30%`,
    ),
    number('--window <days>', 'daily returns behind the estimates and the clusters; default 252'),
  ]),
  ...dynamicFlags().filter((option) => option.name() !== 'window'),
  ...sharesFlags().map((option) => (option.name() === 'holdings' ? option.helpGroup('Model:') : option)),
];

export const strategyModelFlags = (): Option[] => [
  ...group('Model', [
    number('--fee <fraction>', 'cost of trading; default 0.1%'),
    number('--risk-aversion <number>', 'default 100'),
  ]),
  ...among('estimator', 'half-life'),
  ...strategyFlags(),
];

export const frontierFlags = (): Option[] => [
  ...group('Frontier', [
    number('--points <count>', 'evenly spaced in return; default 50'),
    numbers('--targets <returns>', 'these returns instead, with commas between'),
    text('--method <name>', 'default auto: exact where the problem is convex, else annealing').choices([
      'auto',
      'exact',
      'annealing',
    ]),
    text('--intensification <name>', "the annealer's restarts; default promising").choices([
      'none',
      'restart',
      'best',
      'promising',
    ]),
    number('--cycles <count>', 'of the annealer; default 4, or more on few assets'),
    number('--seed <number>', 'default 1'),
  ]),
  ...group('Limits', [
    number('--max-assets <count>', 'the most assets held'),
    number('--min-weight <weight>', 'the buy-in: the least weight of an asset that is held'),
    number('--short <weight>', 'allow short positions up to this size'),
    number('--max-buy <weight>', 'the largest purchase of one asset, from --weights'),
    number('--max-sell <weight>', 'the largest sale'),
    number('--min-buy <weight>', 'the smallest purchase'),
    number('--min-sell <weight>', 'the smallest sale'),
  ]),
  ...group('Model', [number('--window <days>', 'the latest daily returns to estimate from; default all')]),
  ...among('floor', 'ceiling', 'weights', 'estimator', 'half-life', 'expected-returns', 'covariance'),
];

const sharesFlags = (): Option[] =>
  group('Whole-shares model', [
    number('--cash <amount>', 'default 100000, or 0 with --holdings'),
    text('--holdings <file>', 'shares held now, by asset'),
    number('--lot <shares>', 'default 1'),
    number('--fixed-fee <amount>', 'for each order; default 0'),
    text('--ignore-fixed-fees', 'pay them, but leave them out of the objective'),
    number('--max-cash <amount>', 'the most that may stay uninvested; default the price of a mean lot'),
  ]);

/** What a QOBLIB folder leaves open. They also replace the values in a frictions problem file. */
export const problemFlags = (): Option[] =>
  group('Frictions model', [
    number('--risk <weight>', 'the weight of risk, such as 1e-4'),
    number('--max-units <count>', "most units held, long and short together; QOBLIB's sizes imply it"),
  ]);

/** The options of `prepare`, for every model. */
export const modelFlags = (): Option[] => [
  ...group('Model', [
    text(
      '--model <name>',
      'default dynamic; the others take --fee, --window, the estimates and their own options',
    ).choices(['dynamic', 'frictions', 'shares', 'strategies']),
    text('--size <size>', `${SIZES}; default XXL`),
  ]),
  ...dynamicFlags(),
  ...sharesFlags(),
  ...strategyFlags(),
  ...problemFlags(),
  ...group('Frictions model', [
    text('--form <name>', "the paper's objective, or QOBLIB's rounded one; default paper").choices(['paper', 'qoblib']),
    number('--periods <days>', 'trading days in the plan; default 10'),
    text('--start <date>', 'day 0; default: the earliest that the window allows'),
    number('--loan-rate <fraction>', 'daily cost of a short position; default 0.0025%'),
    number('--cash-rate <fraction>', 'daily interest on cash; default 0.01%'),
    number('--capital <units>', 'most units of longs less shorts; default 10'),
    number('--max-per-asset <units>', 'long or short; default 3'),
  ]),
];

export const runFlags = (): Option[] =>
  group('Running', [
    number('--time-limit <seconds>', 'for each solver run; without it, solvers do a fixed amount of work'),
    number('--seed <number>', 'default 1'),
    number('--threads <count>', 'default: the number of cores'),
  ]);

/** Solver options that are common enough to have flags of their own. */
export const solverFlags = (): Option[] =>
  group('Running', [
    text(
      '--ansatz <name or file>',
      'the circuit of vqe and vqe-constrained: a built-in name, or a .mjs, .ts or .qasm file',
    ),
    text('--backend <name>', 'ibm:NAME or ibm:least-busy: take the shots of a circuit on a real device'),
  ]);

export const accountFlags = (): Option[] =>
  group('Cloud', [
    text('--account <name>', "a saved Qiskit account, or a profile in Ocean's dwave.conf"),
    text('--jobs-folder <folder>', 'where job ids are kept; default ~/.local/state/tensorfolio/jobs'),
  ]);

/** They matter only with --backend or the solver dwave. */
export const cloudFlags = (): Option[] => [
  ...group('Cloud', [
    text('--dry-run', 'show the first job that would be sent, and send none'),
    number('--max-jobs <count>', 'cap on paid jobs; default 5'),
    number('--max-device-seconds <seconds>', 'cap on paid time; default 300'),
  ]),
  ...accountFlags(),
];

export const setFlag = (syntax: string, description: string): Option =>
  repeated(`--set <${syntax}>`, description).helpGroup('Running:');

export const boundFlag = (): Option => text('--no-bound', 'do not work out a bound to show beside the answer');

/** What a command needs to solve a problem. */
export const solveFlags = (): Option[] => [
  text('--solver <name>', 'default auto; see `tensorfolio solvers`'),
  boundFlag(),
  ...problemFlags(),
  ...runFlags(),
  ...cloudFlags(),
  ...solverFlags(),
  setFlag('key=value', "the solver's own option"),
];

export const outputFlags = (): Option[] =>
  group('Output', [
    text('--json', 'print JSON in place of tables'),
    text('--out <folder>', 'also write the report there, in every form'),
  ]);
