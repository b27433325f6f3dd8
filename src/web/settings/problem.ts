// The settings of a problem and of its run, which several views have.
import { ENCODING_NAMES } from '../../qubo/encodings/list.js';
import { plainChoices, type Field } from './field.js';

export const SIZES: [string, string][] = [
  ['XS', 'XS: 6 qubits, 2 periods'],
  ['S', 'S: 20 qubits, 5 periods'],
  ['M', 'M: 28 qubits, 7 periods'],
  ['L', 'L: 272 qubits, 17 periods'],
  ['XL', 'XL: 464 qubits, 29 periods'],
  ['XXL', 'XXL: 1,272 qubits, 53 periods'],
];

export const SIZE: Field = {
  key: 'size',
  label: 'Size',
  choices: SIZES,
  help: 'A qubit is one bit of one holding in one period.',
};

export const PRESET: Field = {
  key: 'preset',
  label: 'Preset',
  initial: 'stiff',
  choices: [
    ['paper', 'paper: risk aversion 1, fee 0.1%'],
    ['stiff', 'stiff: risk aversion 200, fee 1%'],
  ],
  help: 'High fees tie the periods together, which is harder.',
};

export const RISK_AND_FEE: Field[] = [
  {
    key: 'riskAversion',
    label: 'Risk aversion',
    placeholder: 'default',
    help: 'The weight of variance against return.',
  },
  { key: 'fee', label: 'Fee', placeholder: 'default', help: 'On the amount traded, such as 0.1%.' },
];

export const FLOOR: Field = {
  key: 'floor',
  label: 'Floor',
  placeholder: 'none',
  help: 'The least weight of each holding.',
};

export const CEILING: Field = {
  key: 'ceiling',
  label: 'Ceiling',
  placeholder: 'none',
  help: 'The most weight of a holding, such as 40%.',
};

/** `history` is what the estimates rest on by default. */
export const schedule = (history: string): Field[] => [
  { key: 'window', label: 'History', placeholder: history, help: 'Days behind each estimate.' },
  { key: 'periodDays', label: 'Period', placeholder: 'a month', help: 'Days between trades.' },
];

export const QUBO_FORM: Field[] = [
  {
    key: 'encoding',
    label: 'Encoding',
    choices: [['', 'automatic'], ...plainChoices(ENCODING_NAMES)],
    help: 'How a holding is written in bits. It sets the number of qubits.',
  },
  {
    key: 'penaltyScale',
    label: 'Penalty',
    placeholder: '1',
    help: 'For a broken limit, as a multiple of the derived one.',
  },
];

export const SEED: Field = { key: 'seed', label: 'Seed', initial: '1', help: 'The same seed gives the same answer.' };

export const TIME_LIMIT: Field = {
  key: 'timeLimit',
  label: 'Time limit',
  placeholder: 'none',
  help: 'Seconds for each solver.',
};
