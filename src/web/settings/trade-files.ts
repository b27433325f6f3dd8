// The files that the Trade view takes. Each key is the library's option, and in kebab case the command's flag.

const FOR_EVERY_MODEL = [
  {
    key: 'holdings',
    label: 'Holdings',
    help: 'A table of assets and the shares held. Without it you start from cash.',
  },
  {
    key: 'forecasts',
    label: 'Forecasts',
    help: 'Yearly returns by date and asset, each used from its date on. Without them, past means are used.',
  },
  { key: 'expectedReturns', label: 'Expected returns', help: 'One yearly return for each asset, for all dates.' },
  { key: 'fee', label: 'Rates by asset', help: 'A table of assets and their fees, in place of one fee for all.' },
] as const;

const FOR_WEIGHTS = [
  { key: 'groups', label: 'Groups', help: 'A table of assets and their groups, such as sector and country.' },
  { key: 'benchmark', label: 'Benchmark', help: 'Weights by asset, against which risk is measured.' },
] as const;

const TRADE_FILES = [...FOR_EVERY_MODEL, ...FOR_WEIGHTS];

export type TradeFile = (typeof TRADE_FILES)[number]['key'];

/** The files that a model of `plan` and `backtest` takes. */
export const tradeFiles = (model: string): typeof TRADE_FILES =>
  model === 'shares' ? [...FOR_EVERY_MODEL] : TRADE_FILES;
