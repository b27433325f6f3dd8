import { copy, doubles, get, getInt, ints, set, setInt } from '../shared/memory';
import { Replica } from './replica';

/**
 * The best string so far, which takes the good parts of each new one. The bits in which two strings differ fall into parts
 * with no coupling between them, so each part can be taken from either string. It needs a QUBO that has only pairs.
 */
export class Parts {
  private kept: usize;
  private queue: usize;

  constructor(private replica: Replica) {
    this.kept = doubles(replica.model.size);
    this.queue = ints(replica.model.size);
  }

  keep(): void {
    copy(this.kept, this.replica.signs, this.replica.model.size);
  }

  /** Undoes each part of the change since `keep` that raised the energy. */
  undoWorse(): void {
    const replica = this.replica;
    const model = replica.model;
    for (let first = 0; first < model.size; first++) {
      if (get(replica.signs, first) == get(this.kept, first)) continue;
      const before = replica.energy;
      // A bit is flipped back as it joins the part, which also marks it as seen.
      let count = 0;
      setInt(this.queue, count++, first);
      replica.flip(first, replica.cost(first));
      for (let head = 0; head < count; head++) {
        const i = getInt(this.queue, head);
        for (let k = getInt(model.pairStart, i), end = getInt(model.pairStart, i + 1); k < end; k++) {
          const j = getInt(model.pairColumn, k);
          if (get(replica.signs, j) == get(this.kept, j)) continue;
          setInt(this.queue, count++, j);
          replica.flip(j, replica.cost(j));
        }
      }
      if (replica.energy < before) continue;
      for (let head = 0; head < count; head++) {
        const i = getInt(this.queue, head);
        replica.flip(i, replica.cost(i));
        set(this.kept, i, get(replica.signs, i));
      }
    }
  }
}
