import type { TableOptions } from '../../table/options.js';

/** Gathers what the readers say, so that it reaches a result and its report too. */
export class Remarks implements Pick<TableOptions, 'onWarning' | 'onNote'> {
  private readonly cautions = new Set<string>();
  private readonly notes = new Set<string>();

  /** `echo` hears each message as it comes. */
  constructor(private readonly echo?: (message: string) => void) {}

  readonly onWarning = (message: string): void => {
    this.cautions.add(message);
    this.echo?.(message);
  };

  readonly onNote = (message: string): void => {
    this.notes.add(message);
    this.echo?.(message);
  };

  /** Makes the remarks of an earlier read again, as for prices that were kept in memory. */
  repeat({ cautions, notes }: Remarks): void {
    cautions.forEach(this.onWarning);
    notes.forEach(this.onNote);
  }

  /** A report with the warnings first among its cautions, and nowhere else, and with the notes that it lacks. */
  shownIn<Report extends { cautions?: string[]; summary: string[]; notes: string[] }>(
    report: Report,
  ): Report & { cautions: string[] } {
    const cautions = [...new Set([...this.cautions, ...(report.cautions ?? [])])];
    const others = (lines: string[]): string[] => lines.filter((line) => !cautions.includes(line));
    const lacking = [...this.notes].filter((note) => !report.summary.includes(note));
    return {
      ...report,
      cautions,
      summary: others(report.summary),
      notes: others([...new Set([...report.notes, ...lacking])]),
    };
  }

  /** A result with all the remarks among its notes. The warnings also lead its `cautions`, if it has those. */
  addedTo<Result extends { notes: string[]; cautions?: string[] }>(result: Result): Result {
    const { cautions, notes } = this;
    return {
      ...result,
      notes: [...cautions, ...result.notes, ...notes],
      ...(result.cautions && { cautions: [...cautions, ...result.cautions] }),
    };
  }
}
