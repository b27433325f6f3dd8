// The controls of each view. A key is part of every link, so it is never renamed or given another meaning.
import { plainChoices, type Field } from './field.js';

export const WINDOW: Field[] = [
  { key: 'from', label: 'From', kind: 'text', placeholder: 'yyyy-mm-dd' },
  { key: 'to', label: 'To', kind: 'text', placeholder: 'yyyy-mm-dd' },
];

const detected = (choices: [string, string][]): [string, string][] => [['', 'as the file shows'], ...choices];

export const READING: Field[] = [
  { key: 'column', label: 'Price column', kind: 'text', help: 'Its heading, where there are several.' },
  { key: 'sheet', label: 'Sheet', kind: 'text', help: 'Its name, in a workbook.' },
  {
    key: 'dateOrder',
    label: 'Date order',
    kind: 'text',
    choices: detected([
      ['dmy', 'day first'],
      ['mdy', 'month first'],
    ]),
  },
  {
    key: 'decimal',
    label: 'Decimal mark',
    kind: 'text',
    choices: detected([
      ['.', 'point'],
      [',', 'comma'],
    ]),
  },
  { key: 'maxGap', label: 'Longest gap', kind: 'number', help: 'The most rows that a price is carried across.' },
  {
    key: 'narrow',
    label: 'Narrow the dates',
    kind: 'toggle',
    initial: 'off',
    help: 'Keeps assets that start late or stop early.',
  },
  {
    key: 'repairUnits',
    label: 'Repair units',
    kind: 'toggle',
    initial: 'off',
    help: 'Undoes jumps between pence and pounds.',
  },
];

export const CLUSTERS: Field = { key: 'clusters', label: 'Clusters', kind: 'json', initial: '8' };

export const GROUPING: Field[] = [
  {
    key: 'screen',
    label: 'Screen assets',
    kind: 'toggle',
    initial: 'on',
    help: 'Leaves out those below average in both return and variance.',
  },
  {
    key: 'smoothing',
    label: 'Smoothing',
    kind: 'number',
    placeholder: '100000',
    help: 'Hodrick-Prescott λ: more gives smoother trends, and 0 none.',
  },
];

export const SEED: Field = {
  key: 'seed',
  label: 'Seed',
  kind: 'number',
  initial: '1',
  help: 'The same seed gives the same answer.',
};

const SIZES: [string, string][] = [
  ['XS', 'XS: 6 qubits, 2 periods'],
  ['S', 'S: 20 qubits, 5 periods'],
  ['M', 'M: 28 qubits, 7 periods'],
  ['L', 'L: 272 qubits, 17 periods'],
  ['XL', 'XL: 464 qubits, 29 periods'],
  ['XXL', 'XXL: 1,272 qubits, 53 periods'],
];

const size = (initial: string, choices: [string, string][]): Field => ({
  key: 'size',
  label: 'Size',
  kind: 'text',
  initial,
  choices,
  help: 'A qubit is one bit of one holding in one period.',
});

const PRESET: Field = {
  key: 'preset',
  label: 'Preset',
  kind: 'text',
  initial: 'stiff',
  choices: [
    ['paper', 'paper: risk aversion 1, fee 0.1%'],
    ['stiff', 'stiff: risk aversion 200, fee 1%'],
  ],
  help: 'Dear trading ties the periods together, which is harder.',
};

const RISK_AND_FEE: Field[] = [
  {
    key: 'riskAversion',
    label: 'Risk aversion',
    kind: 'number',
    placeholder: 'default',
    help: 'The weight of variance against return.',
  },
  { key: 'fee', label: 'Fee', kind: 'number', placeholder: 'default', help: 'On the amount traded, such as 0.1%.' },
];

const BANDS: Field[] = [
  { key: 'floor', label: 'Floor', kind: 'number', placeholder: 'none', help: 'The least weight of each holding.' },
  { key: 'ceiling', label: 'Ceiling', kind: 'number', placeholder: 'none', help: 'The most, such as 40%.' },
];

const RACE_SIZE = size('M', SIZES);

export const RACE_PROBLEM: Field[] = [RACE_SIZE, PRESET];

export const RACE_GROUPS: Field = {
  key: 'groups',
  label: 'Clusters',
  kind: 'text',
  initial: 'size',
  choices: [
    ['size', 'as many as the size has'],
    ['market', 'as many as in Market'],
    ['all', 'none: each asset by itself'],
  ],
  help: 'A plan holds clusters of like assets.',
};

export const RACE_MODEL: Field[] = [...RISK_AND_FEE, ...BANDS];

export const RACE_RUN: Field[] = [
  SEED,
  { key: 'timeLimit', label: 'Time limit', kind: 'number', placeholder: 'none', help: 'Seconds for each solver.' },
];

export const RACE_SOLVERS: Field = {
  key: 'solvers',
  label: 'Solvers',
  kind: 'text',
  initial: 'exact,mps,vqe-constrained,annealing',
};

export const ANSATZ_PROBLEM: Field[] = [
  size('4x3x1x2', [SIZES[0], ['4x3x1x2', '12 qubits, 3 periods'], ...SIZES.slice(1, 3)]),
  PRESET,
];

export const DEPTH: Field = {
  key: 'depth',
  label: 'Depth',
  kind: 'number',
  initial: '2',
  help: 'Layers of the circuit.',
};

export const TRAINING: Field[] = [
  {
    key: 'optimiser',
    label: 'Optimiser',
    kind: 'text',
    choices: [['', 'automatic'], ...plainChoices(['adam', 'lbfgs', 'spsa', 'nelder-mead', 'differential-evolution'])],
    help: 'What tunes the angles. Noise rules out lbfgs.',
  },
  { key: 'iterations', label: 'Iterations', kind: 'number', placeholder: 'default', help: 'Steps from each start.' },
  { key: 'shots', label: 'Shots', kind: 'number', placeholder: 'default', help: 'Measurements at each step.' },
  {
    key: 'depolarising',
    label: 'Gate noise',
    kind: 'number',
    placeholder: '0',
    help: 'Chance of an error after a CNOT.',
  },
  {
    key: 'readoutError',
    label: 'Readout noise',
    kind: 'number',
    placeholder: '0',
    help: 'Chance that a bit is misread.',
  },
];

export const TRADE_MODEL: Field = {
  key: 'model',
  label: 'Plan in',
  kind: 'text',
  initial: 'dynamic',
  choices: [
    ['dynamic', 'weights, looking ahead'],
    ['shares', 'whole shares, one period'],
  ],
};

const SCHEDULE: Field[] = [
  { key: 'window', label: 'History', kind: 'number', placeholder: 'a year', help: 'Days behind each estimate.' },
  { key: 'periodDays', label: 'Period', kind: 'number', placeholder: 'a month', help: 'Days between trades.' },
];

const CASH: Field = {
  key: 'cash',
  label: 'Cash',
  kind: 'number',
  placeholder: 'default',
  help: '100000, or what the holdings list.',
};

const FIXED_FEE: Field = {
  key: 'fixedFee',
  label: 'Fixed fee',
  kind: 'number',
  placeholder: '0',
  help: 'Money for each order.',
};

const LOOKING_AHEAD: Field[] = [
  { key: 'periods', label: 'Periods ahead', kind: 'number', placeholder: '3', help: 'How far each plan looks.' },
  {
    key: 'forecastHalfLife',
    label: 'Forecast half-life',
    kind: 'number',
    placeholder: 'none',
    help: 'Days after which a forecast counts half.',
  },
];

const MANDATE: Field[] = [
  { key: 'maxAssets', label: 'Most assets', kind: 'number', placeholder: 'none', help: 'How many may be held.' },
  {
    key: 'minWeight',
    label: 'Least position',
    kind: 'number',
    placeholder: 'none',
    help: 'The least weight of an asset that is held at all.',
  },
  {
    key: 'maxTurnover',
    label: 'Turnover cap',
    kind: 'number',
    placeholder: 'none',
    help: 'The most traded on one date, such as 20%.',
  },
  {
    key: 'groupLimit',
    label: 'Group limits',
    kind: 'text',
    placeholder: 'none',
    help: 'Such as Energy=5%:30%; UK=:60%.',
  },
];

/** The options that a model of `plan` and `backtest` takes. */
export const tradeFields = (model: string): Field[] => [
  CASH,
  ...RISK_AND_FEE,
  ...(model === 'shares' ? [FIXED_FEE] : [...BANDS, ...MANDATE, ...LOOKING_AHEAD]),
  ...SCHEDULE,
];
