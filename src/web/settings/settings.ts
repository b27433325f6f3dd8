import { LANGUAGES } from './examples.js';
import { initialValues, type Values } from './field.js';
import * as fields from './fields.js';
import type { TradeFile } from './trade-files.js';

export const VIEWS = ['market', 'race', 'ansatz', 'trade'] as const;

export type ViewName = (typeof VIEWS)[number];

/** All that a link restores. The race also has keys such as `mps.sweeps`, for its solvers' own options. */
export type Settings = Record<ViewName, Values>;

/** The user's files. They stay in this tab's memory, and are never part of a link. */
export type Files = Record<'prices' | TradeFile, File[]>;

export const NO_FILES: Files = {
  prices: [],
  holdings: [],
  forecasts: [],
  expectedReturns: [],
  fee: [],
  groups: [],
  benchmark: [],
};

export const INITIAL: Settings = {
  market: initialValues([...fields.WINDOW, ...fields.READING, fields.CLUSTERS, ...fields.GROUPING]),
  race: initialValues([
    ...fields.RACE_PROBLEM,
    fields.RACE_GROUPS,
    ...fields.RACE_MODEL,
    ...fields.RACE_RUN,
    fields.RACE_SOLVERS,
  ]),
  ansatz: {
    ...initialValues([...fields.ANSATZ_PROBLEM, fields.DEPTH, ...fields.TRAINING, fields.SEED]),
    ansatz: 'javascript',
    javascript: LANGUAGES.javascript.example,
    openqasm: LANGUAGES.openqasm.example,
  },
  trade: initialValues([
    fields.TRADE_MODEL,
    ...fields.tradeFields('dynamic'),
    ...fields.tradeFields('shares'),
    fields.SEED,
  ]),
};
