import type { BoundCircuit } from '../../circuit/device/backend.js';
import type { Shots } from '../../circuit/shots.js';

type Sampler = (circuits: BoundCircuit[], shots: number) => Promise<Shots[]>;

/**
 * Runs `work` on all items at once. When every unfinished one has asked for shots, their circuits go as one job. They all
 * follow one plan, and so ask for the same number of shots.
 */
export async function inLockstep<Item, Output>(
  send: Sampler,
  items: Item[],
  work: (item: Item, sample: Sampler) => Promise<Output>,
): Promise<Output[]> {
  let waiting: {
    order: number;
    circuits: BoundCircuit[];
    shots: number;
    resolve(results: Shots[]): void;
    reject(error: unknown): void;
  }[] = [];
  let going = items.length;
  let failed = false;
  const sendIfReady = (): void => {
    if (waiting.length < going || going === 0 || failed) return;
    const batch = waiting.sort((a, b) => a.order - b.order);
    waiting = [];
    send(
      batch.flatMap(({ circuits }) => circuits),
      batch[0].shots,
    ).then(
      (results) => batch.forEach(({ circuits, resolve }) => resolve(results.splice(0, circuits.length))),
      (error) => batch.forEach(({ reject }) => reject(error)),
    );
  };
  return Promise.all(
    items.map(async (item, order) => {
      const sample: Sampler = (circuits, shots) =>
        new Promise((resolve, reject) => {
          waiting.push({ order, circuits, shots, resolve, reject });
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
