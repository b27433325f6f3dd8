// The settings of Trade, which is the commands `plan` and `backtest`.
import { listed } from '../../core/wording.js';
import { filledAmong, typedOf, type Field, type Values } from './field.js';
import { pathOf, PICKERS, type FileKind, type Files } from './files.js';
import { pricesRequest } from './market.js';
import { CEILING, FLOOR, RISK_AND_FEE, schedule, SEED } from './problem.js';
import { filesOf, type Request } from './request.js';

const USUAL_CASH = '100000';

export const ACCOUNT: Field[] = [
  {
    key: 'cash',
    label: 'Cash',
    placeholder: 'default',
    help: `${USUAL_CASH}, or what the holdings list. Negative raises it by sales.`,
  },
  {
    key: 'keep',
    label: 'Keep',
    placeholder: 'none',
    help: 'Holdings that are not traded, with commas between.',
    needs: 'holdings',
  },
];

export const RULE: Field[] = [
  {
    key: 'model',
    label: 'Plan in',
    initial: 'dynamic',
    choices: [
      ['dynamic', 'weights, looking ahead'],
      ['shares', 'whole shares, one period'],
    ],
  },
  ...RISK_AND_FEE,
  CEILING,
];

export const CASH_AND_ORDERS: Field[] = [
  { key: 'cashWeight', label: 'Share in cash', placeholder: '0:0', help: 'The least and the most, such as 2%:10%.' },
  { key: 'cashRate', label: 'Interest', placeholder: '0', help: 'On cash, for a year.' },
  { key: 'maxCash', label: 'Most cash', placeholder: 'one lot', help: 'The most that may stay uninvested.' },
  { key: 'minOrder', label: 'Least order', placeholder: 'none', help: 'In money, unless it closes a holding.' },
  { key: 'fixedFee', label: 'Fixed fee', placeholder: '0', help: 'Money for each order.' },
  { key: 'lot', label: 'Lot', placeholder: '1', help: 'Shares in the smallest order.' },
];

export const LIMITS: Field[] = [
  FLOOR,
  { key: 'maxAssets', label: 'Most assets', placeholder: 'none', help: 'How many may be held.' },
  {
    key: 'minWeight',
    label: 'Least position',
    placeholder: 'none',
    help: 'The least weight of an asset that is held at all.',
  },
  { key: 'maxTurnover', label: 'Turnover cap', placeholder: 'none', help: 'The most traded on one date, such as 20%.' },
  {
    key: 'groupLimit',
    label: 'Group limits',
    kind: 'repeated',
    placeholder: 'none',
    help: 'Such as Energy=5%:30%; UK=:60%.',
    needs: 'groups',
  },
];

export const ESTIMATES: Field[] = [
  ...schedule('a year'),
  { key: 'periods', label: 'Periods ahead', placeholder: '3', help: 'How far each plan looks.' },
  {
    key: 'shrinkage',
    label: 'Shrinkage',
    placeholder: 'by the noise',
    help: 'How far past means are pulled to their average.',
  },
  {
    key: 'forecastHalfLife',
    label: 'Forecast half-life',
    placeholder: 'none',
    help: 'Days after which a forecast counts half.',
  },
  SEED,
];

export const SIDE_READING: Field[] = [
  {
    key: 'valueColumn',
    label: 'Column of values',
    help: 'Its heading, in the holdings or else the first file here.',
    needs: 'holdings',
  },
  { key: 'valueSheet', label: 'Sheet of values', help: 'Its name, if that file is a workbook.', needs: 'holdings' },
];

export const TRADE_FIELDS = [...ACCOUNT, ...RULE, ...CASH_AND_ORDERS, ...LIMITS, ...ESTIMATES, ...SIDE_READING];

export const TRADE_FILES: FileKind[] = [
  'holdings',
  'weights',
  'forecasts',
  'expectedReturns',
  'covariance',
  'fee',
  'groups',
  'benchmark',
];

/** The settings and the files that a model lacks. */
const LACKING = {
  shares:
    'floor ceiling maxAssets minWeight maxTurnover groupLimit periods shrinkage cashWeight cashRate minOrder weights groups benchmark'.split(
      ' ',
    ),
  dynamic: ['fixedFee', 'maxCash'],
};

export const isTakenBy = (model: string, key: string): boolean =>
  !LACKING[model === 'shares' ? model : 'dynamic'].includes(key);

export function tradeRequest(values: Values, market: Values, files: Files): Request {
  const prices = pricesRequest(market, files);
  const isTaken = (key: string): boolean => isTakenBy(values.model, key);
  const [filled, given] = [filledAmong(TRADE_FIELDS, values), TRADE_FILES.filter((kind) => files[kind])];
  const used = given.filter(isTaken);
  const lacking = [
    ...filled.filter(({ key }) => !isTaken(key)),
    ...given.filter((kind) => !isTaken(kind)).map((kind) => PICKERS[kind]),
  ].map(({ label }) => label);
  const isInWeights = used.includes('weights') && !used.includes('holdings');
  return {
    typed: {
      ...prices.typed,
      ...(!isInWeights && !files.holdings && { cash: USUAL_CASH }),
      ...typedOf(
        filled.filter(({ key }) => isTaken(key)),
        values,
      ),
      ...Object.fromEntries(used.map((kind) => [kind, files[kind]!.map(pathOf)])),
      ...(!isInWeights && { orders: 'orders.csv' }),
    },
    files: { ...prices.files, ...filesOf(files, ...used) },
    unapplied: [
      lacking.length > 0 &&
        `Not applied, as a plan in ${values.model === 'shares' ? 'whole shares' : 'weights'} has no such setting: ${listed(lacking, 20)}. See --model.`,
      files.fee &&
        values.fee.trim() !== '' &&
        `The --fee of ${values.fee.trim()} is not applied, as ${files.fee[0].name} gives the rates.`,
    ].filter((line) => typeof line === 'string'),
  };
}
