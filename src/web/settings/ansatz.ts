// The settings of Ansatz, which is the commands `prepare` and `solve`.
import { isLanguage, LANGUAGES } from './examples.js';
import { filledAmong, plainChoices, typedOf, type Field, type Values } from './field.js';
import { pathOf, type Files } from './files.js';
import { GROUPING, pricesRequest } from './market.js';
import { PRESET, QUBO_FORM, RISK_AND_FEE, schedule, SEED, SIZE, SIZES } from './problem.js';
import { filesOf, type Request } from './request.js';

const solverOptions = (fields: Field[]): Field[] => fields.map((field) => ({ ...field, isSolverOption: true }));

export const ansatzField = (builtIn: string[]): Field => ({
  key: 'ansatz',
  label: 'Ansatz',
  initial: 'javascript',
  help: 'A circuit whose angles are left open.',
  choices: [
    ...Object.entries(LANGUAGES).map(([name, { label }]): [string, string] => [name, `your own, in ${label}`]),
    ...plainChoices(builtIn),
  ],
});

export const DEPTH: Field = {
  key: 'depth',
  isSolverOption: true,
  label: 'Depth',
  initial: '2',
  help: 'Layers of the circuit.',
};

export const ANSATZ_PROBLEM: Field[] = [
  {
    ...SIZE,
    initial: 'S',
    choices: SIZES.toSpliced(1, 0, ['4x3x1x2', '12 qubits, 3 periods']).toSpliced(4, 0, [
      '7x4x4x25',
      '112 qubits, 4 periods',
    ]),
  },
  PRESET,
];

export const ANSATZ_MODEL: Field[] = [
  ...RISK_AND_FEE,
  ...schedule('20 days'),
  { key: 'clusters', label: 'Clusters', placeholder: 'the size’s', help: 'A plan holds clusters of like assets.' },
  ...QUBO_FORM,
];

export const TRAINING = solverOptions([
  {
    key: 'optimiser',
    label: 'Optimiser',
    choices: [
      ['', 'automatic'],
      ...plainChoices(['adam', 'lbfgs', 'natural-gradient', 'spsa', 'nelder-mead', 'differential-evolution']),
    ],
    help: 'What tunes the angles. Noise rules out lbfgs.',
  },
  { key: 'iterations', label: 'Iterations', placeholder: 'default', help: 'Steps from each start.' },
  { key: 'shots', label: 'Shots', placeholder: 'default', help: 'Measurements at each step.' },
  { key: 'shotBudget', label: 'Budget of shots', placeholder: 'none', help: 'The most for the whole training.' },
  {
    key: 'bondDimension',
    label: 'Bond dimension',
    placeholder: 'exact',
    help: 'Truncates a state that is too entangled to hold.',
  },
  {
    key: 'anneal',
    label: 'Anneal',
    choices: [
      ['', 'automatic'],
      ['true', 'on'],
      ['false', 'off'],
    ],
    help: 'Raises the penalty while the angles train.',
  },
  {
    key: 'trainFixedAngles',
    label: 'Train fixed angles',
    kind: 'toggle',
    initial: 'off',
    help: 'Also tunes the angles that are numbers.',
  },
]);

export const NOISE = solverOptions([
  { key: 'depolarising', label: 'Gate noise', placeholder: '0', help: 'Chance of an error after a CNOT.' },
  { key: 'readoutError', label: 'Readout noise', placeholder: '0', help: 'Chance that a bit is misread.' },
]);

/** The value of the device that stands for the user's calibration file. */
export const CALIBRATED = 'file';

export const DEVICE: Field = {
  key: 'backend',
  label: 'Device',
  choices: [
    ['', 'none'],
    ['sim:heron', 'Heron, simulated'],
    ['sim:eagle', 'Eagle, simulated'],
    ['sim:nighthawk', 'Nighthawk, simulated'],
    [CALIBRATED, 'from a calibration file'],
  ],
  help: 'Rehearses on a device’s layout and noise, and shows the bill.',
};

export const TRAIN_ON: Field = {
  key: 'train',
  isSolverOption: true,
  label: 'Train on',
  initial: 'device',
  choices: [
    ['device', 'the device’s shots alone'],
    ['simulator', 'the exact state, then read out'],
  ],
};

/** The settings that decide what the circuit is. */
export const CIRCUIT_FIELDS = [ansatzField([]), DEPTH, ...ANSATZ_PROBLEM, ...ANSATZ_MODEL, DEVICE];

export const ANSATZ_FIELDS = [...CIRCUIT_FIELDS, TRAIN_ON, ...TRAINING, ...NOISE, SEED];

/** The request of some of the view's fields: all for a training, and fewer for the drawing. */
export function ansatzRequest(fields: Field[], values: Values, market: Values, files: Files): Request {
  const prices = pricesRequest(market, files, GROUPING);
  const { ansatz, backend } = values;
  const calibration = backend === CALIBRATED ? files.calibration?.[0] : undefined;
  const own = {
    ...values,
    ...(isLanguage(ansatz) && { ansatz: LANGUAGES[ansatz].file }),
    ...(calibration && { backend: `sim:${pathOf(calibration)}` }),
    ...(filledAmong([DEVICE], values).length === 0 && { train: '' }),
  };
  return {
    ...prices,
    typed: { ...prices.typed, ...typedOf(fields, own) },
    files: { ...prices.files, ...(calibration && filesOf(files, 'calibration')) },
    ...(isLanguage(ansatz) && { code: values[ansatz] }),
  };
}
