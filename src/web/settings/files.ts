// The files that the page takes. They stay in this tab's memory, and are never part of a link.

/** A file or a folder that the user gave. */
export interface Given {
  /** New each time that one is given, even under the same name. */
  id: number;
  name: string;
  /** A file, or the files of a folder. */
  content: File | File[];
}

interface Picker {
  /** The view in which it stands. */
  view: 'market' | 'ansatz' | 'trade' | 'file';
  label: string;
  help: string;
  takesSeveral?: boolean;
}

/** Where a command has a flag for the file, the key is that flag's name. */
const BY_KIND = {
  prices: {
    view: 'market',
    label: 'Price files',
    help: 'CSV or Excel files, or a folder: dates, and a column or a file for each asset. They never leave your machine.',
    takesSeveral: true,
  },
  holdings: {
    view: 'trade',
    label: 'Holdings',
    help: 'Assets and the shares held. Several accounts are added up. Without it you start from cash.',
    takesSeveral: true,
  },
  weights: {
    view: 'trade',
    label: 'Weights held',
    help: 'In place of holdings. The plan is then in weights, without orders.',
  },
  forecasts: {
    view: 'trade',
    label: 'Forecasts',
    help: 'Yearly returns by date and asset, each used from its date on. Without them, past means are used.',
  },
  expectedReturns: {
    view: 'trade',
    label: 'Expected returns',
    help: 'One yearly return for each asset, for all dates.',
  },
  covariance: { view: 'trade', label: 'Covariance', help: 'Your own yearly matrix, with named rows and columns.' },
  fee: {
    view: 'trade',
    label: 'Rates by asset',
    help: 'A table of assets and their fees, in place of one fee for all.',
  },
  groups: { view: 'trade', label: 'Groups', help: 'A table of assets and their groups, such as sector and country.' },
  benchmark: { view: 'trade', label: 'Benchmark', help: 'Weights by asset, against which risk is measured.' },
  calibration: {
    view: 'ansatz',
    label: 'Calibration',
    help: 'The properties of a device, as the JSON that IBM serves.',
  },
  problem: {
    view: 'file',
    label: 'Problem file',
    help: 'As this page or the command prepare writes it, or a QUBO in another tool’s format.',
  },
  stored: {
    view: 'file',
    label: 'Result file',
    help: 'The JSON of a result, a comparison, a backtest or a study of ansätze.',
  },
} satisfies Record<string, Picker>;

export type FileKind = keyof typeof BY_KIND;

export const PICKERS: Record<FileKind, Picker> = BY_KIND;

export const isFileKind = (name: string): name is FileKind => Object.hasOwn(PICKERS, name);

export type Files = Partial<Record<FileKind, Given[]>>;

/** A file's name as an argument, which must look neither like a flag nor like a number. */
export const pathOf = ({ name }: Given): string => name.replace(/^(?=-|[\d.,e+-]+$)/, './');
