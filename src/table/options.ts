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
}
