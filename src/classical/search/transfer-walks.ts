import { geometric, mean } from '../../core/arrays.js';
import type { Job } from '../../core/host.js';
import { Random } from '../../core/random.js';
import { Clock } from '../../core/clock.js';
import { DESCENT, TRANSFER_WALK } from './defaults.js';
import { Transfers, type TransferModel } from './transfers.js';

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

/** Anneals from the starting plan once for each stream. A walk that is late takes fewer steps, so that it still ends cold. */
export const transferWalks: Job<WalkJob, Int32Array[]> = {
  name: 'transfer walks',
  async run({ model, start, seed, streams, steps, hottest, deadline }, signal) {
    const { coolest, leastFall, spring, stages, firmShare } = TRANSFER_WALK;
    const transfers = new Transfers(model);
    const { call } = transfers;
    const holding = start.some(Boolean) ? mean(start.filter(Boolean)) : model.budget.max;
    const [cold, wholeGain] = [TRANSFER_WALK.cold * model.curvature, model.unit * holding];
    const plans: Int32Array[] = [];
    for (const stream of streams) {
      const clock = Clock.until(deadline, signal);
      const allowed = clock.secondsLeft;
      if (plans.length > 0 && clock.isOver()) break;
      const random = new Random(seed, stream);
      const hot = Math.max(leastFall * cold, wholeGain * coolest * (hottest / coolest) ** random.uniform());
      call.seed(random.word(), random.word());
      transfers.begin(start, spring * Math.max(model.curvature, model.unit / holding), wholeGain);
      for (let stage = 0; stage < stages && !signal?.aborted; stage++) {
        const isLate = clock.seconds > ((stage + 1) / stages) * allowed;
        call.stage(
          isLate ? 1 : Math.ceil(steps / stages),
          geometric(hot, cold, stage, stages),
          Number(stage >= (1 - firmShare) * stages),
        );
        await clock.shouldStop();
      }
      plans.push(await transfers.descend({ fine: DESCENT.fine * wholeGain, noise: DESCENT.noise * cold }, clock));
    }
    return plans;
  },
};
