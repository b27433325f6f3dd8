// The settings of Market, which choose the prices of every view.
import { plainChoices, typedOf, type Field, type Values } from './field.js';
import type { Files } from './files.js';
import { filesOf, type Request } from './request.js';

export const WINDOW: Field[] = [
  { key: 'from', label: 'From', placeholder: 'yyyy-mm-dd', needs: 'prices' },
  { key: 'to', label: 'To', placeholder: 'yyyy-mm-dd', needs: 'prices' },
];

const detected = (choices: [string, string][]): [string, string][] => [['', 'as the file shows'], ...choices];

const FOR_FILES: Field[] = [
  { key: 'assets', label: 'Only these assets', placeholder: 'all', help: 'Their names, with commas between.' },
  { key: 'column', label: 'Price column', help: 'Its heading, where there are several.' },
  { key: 'sheet', label: 'Sheet', help: 'Its name, in a workbook.' },
  { key: 'series', label: 'Series', help: 'Its name, where one symbol has several.' },
  {
    key: 'dateOrder',
    label: 'Date order',
    choices: detected([
      ['dmy', 'day first'],
      ['mdy', 'month first'],
    ]),
  },
  {
    key: 'decimal',
    label: 'Decimal mark',
    choices: detected([
      ['.', 'point'],
      [',', 'comma'],
    ]),
  },
  {
    key: 'returns',
    label: 'The files hold',
    choices: detected([
      ['none', 'prices'],
      ['net', 'returns, with 1% as 0.01'],
      ['percent', 'returns, with 1% as 1'],
      ['gross', 'returns, with 1% as 1.01'],
      ['gross-percent', 'returns, with 1% as 101'],
      ['log', 'logarithms of returns'],
    ]),
  },
  { key: 'periodsPerYear', label: 'Rows a year', placeholder: 'by the dates' },
  { key: 'maxGap', label: 'Longest gap', help: 'The most rows that a price is carried across.' },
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

export const READING = FOR_FILES.map((field): Field => ({ ...field, needs: 'prices' }));

export const CLUSTERS: Field = { key: 'clusters', label: 'Clusters', initial: '8' };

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
    placeholder: '100000',
    help: 'Hodrick-Prescott λ: more gives smoother trends, and 0 none.',
  },
  {
    key: 'linkage',
    label: 'Linkage',
    choices: [['', 'ward'], ...plainChoices(['average', 'complete', 'single'])],
    help: 'How the distance between two clusters is taken.',
  },
];

export const MARKET_FIELDS = [...WINDOW, ...READING, CLUSTERS, ...GROUPING];

/** The request for the prices alone, or with `more` of Market's settings. */
export const pricesRequest = (market: Values, files: Files, more: Field[] = []): Request => ({
  typed: typedOf([...WINDOW, ...READING, ...more], market),
  files: filesOf(files, 'prices'),
  unapplied: [],
});
