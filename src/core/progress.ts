/** Follows long work: `done` of `total` parts are finished, and `label` names the one in hand. */
export type Progress = (done: number, total: number, label: string) => void;
