import type { Backend, BoundCircuit } from '../../circuit/backend.js';
import type { BasisState } from '../../circuit/basis.js';

type Sampler = (circuit: BoundCircuit) => Promise<BasisState[]>;

/** Runs `work` on all items at once. When every unfinished one has asked for shots, their circuits go as one job. */
export async function inLockstep<Item, Output>(
  backend: Backend,
  shots: number,
  items: Item[],
  work: (item: Item, sample: Sampler) => Promise<Output>,
): Promise<Output[]> {
  let waiting: {
    order: number;
    circuit: BoundCircuit;
    resolve(states: BasisState[]): void;
    reject(error: unknown): void;
  }[] = [];
  let going = items.length;
  let failed = false;
  const sendIfReady = (): void => {
    if (waiting.length < going || going === 0 || failed) return;
    const batch = waiting.sort((a, b) => a.order - b.order);
    waiting = [];
    backend
      .sample(
        batch.map(({ circuit }) => circuit),
        shots,
      )
      .then(
        (results) => batch.forEach(({ resolve }, k) => resolve(results[k])),
        (error) => batch.forEach(({ reject }) => reject(error)),
      );
  };
  return Promise.all(
    items.map(async (item, order) => {
      const sample: Sampler = (circuit) =>
        new Promise((resolve, reject) => {
          waiting.push({ order, circuit, resolve, reject });
          sendIfReady();
        });
      const output = await work(item, sample).catch((error) => {
        failed = true;
        throw error;
      });
      going--;
      sendIfReady();
      return output;
    }),
  );
}
