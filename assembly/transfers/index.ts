// Simulated annealing by transfers. src/classical/search/transfers.ts documents the arguments.
import { get, getInt } from '../shared/memory';
import { below, uniform } from '../shared/random';
import { Plan } from './plan';
import { Problem } from './problem';

export { allocate } from '../shared/memory';
export { seed } from '../shared/random';

let plan!: Plan;
/** The plan that a walk starts from, and later its best one within the limits, with that one's cost. */
let best: usize, lowest: f64;
/** The holdings at which some limit's usage bends or jumps. */
let kinks: usize, kinkCount: i32;

export function configure(problem: Problem, kinksAt: usize, count: i32): void {
  plan = new Plan(problem);
  kinks = kinksAt;
  kinkCount = count;
}

/** The period furthest from t, going by `step`, up to which asset n is not traded. */
function endOfRun(t: i32, n: i32, step: i32): i32 {
  while (<u32>(t + step) < <u32>plan.problem.periods && plan.at(t + step, n) == plan.at(t, n)) t += step;
  return t;
}

/** One end of a transfer. Under linear fees or a turnover cap, the cheap places to end are where there is a trade already. */
function drawEnd(t: i32, step: i32): i32 {
  const choice = below(8);
  if (choice < 3) return t;
  if (choice < 5) return endOfRun(t, plan.from, step);
  if (choice < 7) return endOfRun(t, plan.to, step);
  return max(0, min(plan.problem.periods - 1, t + step * (1 + below(6))));
}

/** An asset to receive units: one that is held, or the most attractive of a few. */
function drawReceiver(t: i32): i32 {
  const choice = below(8);
  if (choice < 4) {
    const period = choice == 0 ? below(plan.problem.periods) : t;
    return plan.heldAsset(period, below(plan.heldCount(period)));
  }
  let best = below(plan.problem.assets);
  for (let tries = 2 * (choice - 4); tries > 0; tries--) {
    const other = below(plan.problem.assets);
    if (get(plan.gradient, t * plan.width + other) < get(plan.gradient, t * plan.width + best)) best = other;
  }
  return best;
}

/** The amount that cancels a trade of one of the two assets, at one end of the transfer. */
function cancellingAmount(): i32 {
  const choice = below(4);
  const n = choice & 1 ? plan.from : plan.to;
  const atLast = choice & 2 && plan.last + 1 < plan.problem.periods;
  const above = atLast
    ? <f64>(plan.at(plan.last, n) - plan.at(plan.last + 1, n))
    : plan.at(plan.first, n) - plan.before(plan.first, n);
  return <i32>Math.floor((choice & 1 ? above : -above) + uniform());
}

function drawAmount(t: i32): i32 {
  const choice = below(16);
  const held = plan.at(t, plan.from);
  let amount = 0;
  if (choice < 4) return 1;
  if (choice < 6) return i32.MAX_VALUE;
  if (choice < 9) amount = cancellingAmount();
  else if (choice < 10 && kinkCount > 0) {
    const kink = getInt(kinks, below(kinkCount));
    amount = below(2) == 0 ? held - kink : kink - plan.at(t, plan.to);
  } else if (choice < 13) {
    // Up to a little more than what would be best without trading costs.
    amount = <i32>min(<f64>held, (0.6 * uniform() * plan.gain(t)) / max(1e-300, plan.curvature(t)));
  }
  return amount > 0 ? amount : 1 + below(1 + (held >> below(5)));
}

function attemptRandom(temperature: f64): void {
  const t = below(plan.problem.periods);
  plan.from = plan.heldAsset(t, below(plan.heldCount(t)));
  plan.to = drawReceiver(t);
  if (plan.from == plan.to) return;
  plan.first = drawEnd(t, -1);
  plan.last = drawEnd(t, 1);
  plan.attempt(drawAmount(t), -temperature * Mathf.log(<f32>uniform()));
}

/** Makes the transfer in hand up to period `last`, in doubling amounts, while that gains more than `noise`. */
function improveUntil(last: i32, noise: f64): bool {
  plan.last = last;
  let amount = 1;
  while (plan.attempt(amount, -noise)) amount <<= 1;
  return amount > 1;
}

export function descend(t: i32, noise: f64): bool {
  const end = plan.problem.periods - 1;
  // A transfer that lasts to the end leaves the later trades as they are, so it can get past their caps.
  const isCapped = get(plan.problem.turnoverCaps, end) < Infinity;
  let improved = false;
  plan.first = t;
  for (let k = plan.heldCount(t) - 1; k >= 0; k = min(k, plan.heldCount(t)) - 1) {
    plan.from = plan.heldAsset(t, k);
    const ownEnd = endOfRun(t, plan.from, 1);
    for (let to = 0; to < plan.problem.assets; to++) {
      if (to == plan.from) continue;
      plan.to = to;
      improved = improveUntil(t, noise) || improved;
      if (isCapped && ownEnd < end) improved = improveUntil(end, noise) || improved;
      if (ownEnd == t) continue;
      improved = improveUntil(ownEnd, noise) || improved;
      const otherEnd = endOfRun(t, to, 1);
      if (otherEnd > t && otherEnd < ownEnd) improved = improveUntil(otherEnd, noise) || improved;
    }
  }
  return improved;
}

export function keep(): void {
  memory.copy(best, plan.units, (plan.problem.periods * plan.problem.assets) << 2);
  lowest = plan.cost;
}

export function begin(units: usize, spring: f64, fine: f64): void {
  plan.start((best = units));
  plan.prices.reset(spring, fine, 0);
  lowest = Infinity;
}

export function stage(steps: i32, temperature: f64, firm: bool): void {
  for (; steps > 0; steps--) attemptRandom(temperature);
  if (plan.prices.update(temperature, firm) && plan.cost < lowest) keep();
}

export function prepareDescent(fine: f64, convexFine: f64): void {
  if (lowest < Infinity) plan.start(best);
  plan.prices.reset(0, fine, convexFine);
}
