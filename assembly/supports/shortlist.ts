import { doubles, get, getInt, ints, set, setInt } from '../shared/memory';

/** The records of type T with the lowest scores so far, in order. */
export class Shortlist<T> {
  length: i32 = 0;
  private scores: usize;
  private records: usize;

  constructor(private most: i32) {
    const records = ints(most);
    for (let k = 0; k < most; k++) setInt(records, k, <i32>heap.alloc((offsetof<T>() + 15) & ~15));
    this.records = records;
    this.scores = doubles(most);
  }

  @inline at(k: i32): T {
    return changetype<T>(getInt(this.records, k));
  }

  @inline private score(k: i32): f64 {
    return get(this.scores, k);
  }

  @inline admits(score: f64): bool {
    return this.length < this.most || score < this.score(this.most - 1);
  }

  /** Makes room for a score that it admits, and gives the record to fill. */
  insert(score: f64): T {
    if (this.length < this.most) this.length++;
    let k = this.length - 1;
    const record = getInt(this.records, k);
    for (; k > 0 && this.score(k - 1) > score; k--) {
      set(this.scores, k, this.score(k - 1));
      setInt(this.records, k, getInt(this.records, k - 1));
    }
    set(this.scores, k, score);
    setInt(this.records, k, record);
    return changetype<T>(record);
  }
}
