// Iterated local search over supports: a kick forces an asset or two in or out, a descent makes the best of that, and the
// outcome is kept if it is better.
import { range } from '../../core/arrays.js';
import type { Job } from '../../core/host.js';
import { Random } from '../../core/random.js';
import { Clock } from '../../core/clock.js';
import { drawBetween, SUPPORT_WALK, SUPPORT_WEIGHTS } from './defaults.js';
import { loadSupportKernel, solveWeights, type SupportExports, type SupportModel } from './supports.js';

export interface SupportJob {
  model: SupportModel;
  start: Int32Array;
  /** Whether to scatter the start first, so that the walk is independent of the others. */
  isFresh: boolean;
  /** A plan within the limits, to start again from if the first descent does not reach them. */
  refuge?: Int32Array;
  seed: number;
  stream: number;
  /** It ends after this many kicks in a row without gain, or once it has done this much work. */
  patience: number;
  work: number;
  /** The most work of its first descent, which may have to reach the limits from afar. */
  firstWork: number;
  /** When the time is up. */
  deadline: number;
}

/** The best plan of a walk, in fractional units. Its cost is the kernel's. */
export interface SupportFound {
  units: Float64Array;
  cost: number;
  work: number;
}

class Walk {
  /** The assets that have more than one piece. */
  readonly choices: number[];
  private readonly periods: number;

  constructor(
    private readonly call: SupportExports,
    private readonly model: SupportModel,
    private readonly random: Random,
    private readonly clock: Clock,
  ) {
    this.choices = range(model.pieces.length).filter((n) => model.pieces[n].length > 1);
    this.periods = model.turnoverCaps.length;
  }

  /** Makes the best-ranked move that gains, and gives whether there was one. */
  private async move(): Promise<boolean> {
    let outcome = -1;
    this.call.rankMoves();
    while (outcome < 0 && !(await this.clock.shouldStop()))
      outcome = this.call.improve(SUPPORT_WALK.leastGain * this.model.unit, SUPPORT_WALK.workAtOnce);
    return outcome > 0;
  }

  /** Finds the support's best weights, and then makes moves for as long as one gains. */
  async descend(mostWork: number): Promise<void> {
    do {
      this.call.refresh();
      await solveWeights(this.call, this.model, this.clock);
    } while (this.call.work() < mostWork && (await this.move()));
  }

  /** The assets that could go to a lower piece in a period. */
  raised(period: number): number[] {
    return this.choices.filter((n) => this.call.rankAt(period * this.model.pieces.length + n) > 0);
  }

  /** Forces one asset into another piece: through all periods, from one on, or up to one. */
  private kick(): void {
    const { call, random, periods, choices } = this;
    const any = (values: number[]): number => values[random.below(values.length)];
    const period = random.below(periods);
    const [first, last] =
      random.uniform() < SUPPORT_WALK.throughout
        ? [0, periods - 1]
        : random.below(2) === 0
          ? [period, periods - 1]
          : [0, period];
    const drawn =
      random.uniform() < SUPPORT_WALK.lowers
        ? any(this.raised(period))
        : random.uniform() < SUPPORT_WALK.promising
          ? call.promising(random.uniform())
          : -1;
    const asset = drawn >= 0 ? drawn : any(choices);
    const rank = call.rankAt(period * this.model.pieces.length + asset);
    call.force(asset, first, last, any(range(this.model.pieces[asset].length).filter((other) => other !== rank)));
  }

  /**
   * Kicks so many assets, descends with those frozen, so that it cannot simply go back, and then descends freely. Between
   * the supports that meet tight limits lie many that do not, so some leaps begin with the limits held softly.
   */
  async leap(kicks: number, mostWork: number): Promise<void> {
    const { call, random } = this;
    const { chance, springs, rise, stages } = SUPPORT_WALK.soft;
    const { unit, budget } = this.model;
    const soft = (springs[random.below(springs.length)] * this.raised(0).length * unit) / budget.max;
    const isSoft = kicks > 0 && soft > 0 && random.uniform() < chance;
    for (let k = 0; k < kicks; k++) this.kick();
    if (isSoft) call.setSpring(soft);
    await this.descend(mostWork);
    call.thaw();
    for (let stage = 1; isSoft && stage < stages; stage++) {
      call.setSpring(soft * rise ** stage);
      await this.descend(mostWork);
    }
    call.setSpring(SUPPORT_WEIGHTS.spring * unit);
    await this.descend(mostWork);
  }
}

export const supportWalk: Job<SupportJob, SupportFound> = {
  name: 'support walk',
  async run({ model, start, isFresh, refuge, seed, stream, patience, work, firstWork, deadline }, signal) {
    const { resistance, scattered, mostKicked, leastGain } = SUPPORT_WALK;
    const [random, clock] = [new Random(seed, stream), Clock.until(deadline, signal)];
    const { kernel, units } = loadSupportKernel(model, drawBetween(resistance, random));
    const { call } = kernel;
    const walk = new Walk(call, model, random, clock);
    const hasChoices = walk.choices.length > 0;
    const begin = async (plan: Int32Array, isScattered: boolean): Promise<void> => {
      kernel.doubles(units, plan.length).set(plan);
      call.begin();
      const kicks = Math.min(scattered.most, Math.ceil(scattered.share * walk.raised(0).length));
      await walk.leap(isScattered && hasChoices ? kicks : 0, firstWork);
    };
    await begin(start, isFresh);
    if (refuge && call.largestMiss() > 1) await begin(refuge, false);
    call.keep();
    let cost = call.cost();
    for (let idle = 0; hasChoices && idle < patience && call.work() < work && !(await clock.shouldStop()); idle++) {
      await walk.leap(1 + random.below(mostKicked), work);
      if (call.cost() < cost - leastGain * model.unit) {
        [cost, idle] = [call.cost(), -1];
        call.keep();
      } else call.goBack();
    }
    return { units: kernel.doubles(units, start.length).slice(), cost, work: call.work() };
  },
};
