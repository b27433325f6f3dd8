// A solver as a module: from random starts, it moves one unit between two assets for as long as that gains.
//   tensorfolio compare --preset stiff --sizes S,M --solvers annealing,./experiments/solvers/hill-climb.mjs --seeds 8
const [STARTS, MOVES] = [10, 2000];

export default {
  name: 'hill-climb',
  summary: 'Random moves of one unit, kept if they gain',
  declines: (problem) => (problem.spec?.model === 'dynamic' ? undefined : 'it needs a dynamic problem'),
  async solve({ assets, periods, spec }, run) {
    const any = (count) => run.random.below(count);
    for (let start = 0; start < STARTS; start++) {
      // An answer lists the units of each asset, period after period. This one deals the budget out in turn.
      let units = new Array(periods.length * assets.length).fill(0);
      for (let t = 0; t < periods.length; t++)
        for (let unit = 0; unit < spec.budget; unit++) units[t * assets.length + ((start + unit) % assets.length)]++;
      let verdict = run.offer(units);
      for (let move = 0; move < MOVES; move++) {
        const [next, at] = [[...units], any(periods.length) * assets.length];
        next[at + any(assets.length)]--;
        next[at + any(assets.length)]++;
        // The model scores each offer. Its excess is how far it misses the limits.
        const tried = run.offer(next);
        if (tried.excess <= verdict.excess && tried.objective <= verdict.objective) [units, verdict] = [next, tried];
        if (await run.shouldStop()) return;
      }
    }
  },
};
