/** Follows long work: `done` of `total` parts are finished, and `label` names the one in hand. */
export type Progress = (done: number, total: number, label: string) => void;

/** The note on work that was stopped before all its parts were done. */
export const INTERRUPTED = 'It was interrupted, and ends early.';
