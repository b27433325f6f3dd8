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
