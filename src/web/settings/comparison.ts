// The settings of Race and Tables, which are both the command `compare`.
import { typedOf, type Field, type Values } from './field.js';
import type { Files } from './files.js';
import { GROUPING, pricesRequest } from './market.js';
import { CEILING, FLOOR, PRESET, QUBO_FORM, RISK_AND_FEE, schedule, SEED, SIZE, SIZES, TIME_LIMIT } from './problem.js';
import type { Request } from './request.js';

export const MODEL: Field[] = [
  ...RISK_AND_FEE,
  FLOOR,
  CEILING,
  ...schedule('20 days'),
  {
    key: 'groups',
    flag: 'clusters',
    label: 'Clusters',
    initial: 'size',
    choices: [
      ['size', 'as many as the size has'],
      ['market', 'as many as in Market'],
      ['all', 'none: each asset by itself'],
    ],
    help: 'A plan holds clusters of like assets.',
  },
];

export const CLOCK: Field[] = [
  SEED,
  TIME_LIMIT,
  {
    key: 'cutoff',
    label: 'Cutoff',
    placeholder: '10',
    help: 'Seconds after which a run is cut short and marked, or none.',
  },
];

const SOLVERS: Field = { key: 'solvers', label: 'Solvers', initial: 'exact,mps,vqe-constrained,annealing' };

export const RACE_PROBLEM: Field[] = [{ ...SIZE, flag: 'sizes', initial: 'M' }, PRESET];

export const RACE_FIELDS = [...RACE_PROBLEM, ...MODEL, ...QUBO_FORM, ...CLOCK, SOLVERS];

const EVERY_SIZE = SIZES.map(([name]) => name).join();

export const REPEATS: Field[] = [
  { key: 'seeds', label: 'Seeds', placeholder: '1', help: 'Runs of each solver. Several give intervals.' },
  { key: 'windows', label: 'Windows', placeholder: '1', help: 'Start dates, spread across the prices.' },
];

export const TARGET_GAP: Field = {
  key: 'gap',
  label: 'Target gap',
  placeholder: '1%',
  help: 'The chart of growth times how long it takes to reach.',
};

export const TABLES_FIELDS: Field[] = [
  { key: 'sizes', label: 'Sizes', initial: EVERY_SIZE, help: 'With commas between.' },
  ...[PRESET, ...REPEATS, ...MODEL, ...QUBO_FORM, ...CLOCK, TARGET_GAP, SOLVERS],
];

/** Options that name a file or a device, or are code. A race offers none of them, and takes none from a link. */
export const UNRACED_OPTIONS = ['backend', 'deviceShots', 'train', 'loss', 'options'];

/** The options of the ticked solvers, which a view keeps as SOLVER.OPTION. */
function solverOptions(values: Values): Field[] {
  const ticked = values.solvers.split(',');
  return Object.keys(values).flatMap((key) => {
    const [solver, option] = key.split('.');
    return option && ticked.includes(solver) && !UNRACED_OPTIONS.includes(option)
      ? [{ key, label: key, isSolverOption: true }]
      : [];
  });
}

export function comparisonRequest(fields: Field[], values: Values, market: Values, files: Files): Request {
  const prices = pricesRequest(market, files, GROUPING);
  const own = {
    ...values,
    // Without a list of sizes, the command leaves out those that the prices are too short for.
    ...(values.sizes === EVERY_SIZE && { sizes: '' }),
    groups: values.groups === 'size' ? '' : values.groups === 'market' ? market.clusters || 'elbow' : values.groups,
    solvers: values.solvers || 'myopic',
  };
  return { ...prices, typed: { ...prices.typed, ...typedOf([...fields, ...solverOptions(values)], own) } };
}
