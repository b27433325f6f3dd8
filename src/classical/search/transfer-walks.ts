import { geometric, mean } from '../../core/arrays.js';
import type { Job } from '../../core/host.js';
import { Random } from '../../core/random.js';
import { Clock } from '../../solver/clock.js';
import { loadTransferKernel, type TransferModel } from './transfers.js';

/** One thread's share of a round: a walk for each random stream. */
export interface WalkJob {
  model: TransferModel;
  start: Int32Array;
  seed: number;
  streams: number[];
  steps: number;
  /** The highest first temperature, over the gain from moving a typical holding whole. */
  hottest: number;
  /** When the time is up. */
  deadline: number;
}

/** The lowest first temperature, in the terms of `hottest`. */
const COOLEST = 0.01;

/** The temperature falls in this many stages, of which the last share presses the plan into its limits. */
const [STAGES, FIRM_SHARE] = [400, 0.15];

/** Anneals from the starting plan once for each stream. A walk that is late takes fewer steps, so that it still ends cold. */
export const transferWalks: Job<WalkJob, Int32Array[]> = {
  name: 'transfer walks',
  async run({ model, start, seed, streams, steps, hottest, deadline }, signal) {
    const kernel = loadTransferKernel(model);
    const { call } = kernel;
    const units = call.allocate(start.byteLength);
    const holding = mean(start.filter(Boolean));
    const [cold, wholeGain] = [0.02 * model.curvature, model.unit * holding];
    const plans: Int32Array[] = [];
    for (const stream of streams) {
      const clock = Clock.until(deadline, signal);
      const allowed = clock.secondsLeft;
      if (plans.length > 0 && clock.isOver()) break;
      const random = new Random(seed, stream);
      const hot = Math.max(10 * cold, wholeGain * COOLEST * (hottest / COOLEST) ** random.uniform());
      call.seed(random.word(), random.word());
      call.begin(kernel.put(start, units), 0.1 * Math.max(model.curvature, model.unit / holding), wholeGain);
      for (let stage = 0; stage < STAGES && !signal?.aborted; stage++) {
        const isLate = clock.seconds > ((stage + 1) / STAGES) * allowed;
        call.stage(
          isLate ? 1 : Math.ceil(steps / STAGES),
          geometric(hot, cold, stage, STAGES),
          Number(stage >= (1 - FIRM_SHARE) * STAGES),
        );
        await clock.shouldStop();
      }
      // At this fine no gain is worth a miss.
      call.finish(1e9 * wholeGain, 1e-6 * cold);
      plans.push(kernel.ints(units, start.length).slice());
    }
    return plans;
  },
};
