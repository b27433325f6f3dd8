export type DateOrder = 'dmy' | 'mdy';
export type DecimalMark = '.' | ',';
type Warn = (message: string) => void;

/** Options for reading any table. */
export interface TableOptions {
  /** The heading of the column to read, where there is a choice. */
  column?: string;
  /** Default: the mark that the file's numbers show. */
  decimal?: DecimalMark;
  /** The name of a workbook's sheet. Default: the first that holds such a table. */
  sheet?: string;
  /** Called with a message whenever the reader guesses, fills in or leaves out something. */
  onWarning?: Warn;
  /** Called in place of `onWarning` with the routine messages, such as which column was taken. */
  onNote?: Warn;
}

/** Options for a file that is read beside the prices, such as holdings. It may come from another country than they do. */
export interface SideFileOptions extends TableOptions {
  /** What the user said of the prices. It settles, with a warning, only what this file leaves open. */
  borrowed?: { decimal?: DecimalMark; dateOrder?: DateOrder };
}

/** Reports a routine choice, which is unlikely to change what a result means. */
export function note({ onNote, onWarning }: TableOptions, message: string): void {
  (onNote ?? onWarning)?.(message);
}
