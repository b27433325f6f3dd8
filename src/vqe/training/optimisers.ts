import { dot, range } from '../../core/arrays.js';
import type { Random } from '../../core/random.js';
import { ADAM, EVOLUTION, LBFGS, NATURAL_GRADIENT, SIMPLEX_EDGE, SPSA } from '../defaults.js';

/** The function to minimise. Each call runs the circuit once. */
export interface Landscape {
  value(point: Float64Array): Promise<number>;
  slope(point: Float64Array): Promise<{ value: number; gradient: Float64Array }>;
  /** Gives the way to multiply by the Fubini-Study metric at a point. */
  metric(point: Float64Array): Promise<(direction: Float64Array) => Promise<Float64Array>>;
}

export interface Reached {
  value: number;
  point: Float64Array;
}

export interface Tuning {
  iterations: number;
  /** The size of a first step, in radians. */
  learningRate: number;
  random: Random;
  /** The members of a population. */
  population: number;
  /** Whether to end a long iteration early. */
  interrupted?(): Promise<boolean>;
}

/** Yields the value and point that it has reached after each iteration, and may end early when it has converged. */
type Optimiser = (landscape: Landscape, start: Float64Array, tuning: Tuning) => AsyncGenerator<Reached>;

const moved = (point: Float64Array, factor: number, direction: Float64Array): Float64Array =>
  point.map((x, k) => x + factor * direction[k]);

/** Kingma and Ba's Adam, with β₂ and β₁. Gives the function that takes a point one step down its gradient. */
export function adamSteps(
  size: number,
  squareDecay: number,
  meanDecay = ADAM.meanDecay,
): (point: Float64Array, gradient: Float64Array, learningRate: number) => Float64Array {
  const { floor } = ADAM;
  const [mean, square] = [new Float64Array(size), new Float64Array(size)];
  let step = 0;
  return (point, gradient, learningRate) => {
    step++;
    const [meanShare, squareShare] = [1 - meanDecay ** step, 1 - squareDecay ** step];
    const next = new Float64Array(size);
    for (let k = 0; k < size; k++) {
      mean[k] += (1 - meanDecay) * (gradient[k] - mean[k]);
      square[k] += (1 - squareDecay) * (gradient[k] ** 2 - square[k]);
      next[k] = point[k] - (learningRate * mean[k]) / meanShare / (Math.sqrt(square[k] / squareShare) + floor);
    }
    return next;
  };
}

const adam: Optimiser = async function* (landscape, point, { iterations, learningRate }) {
  const descend = adamSteps(point.length, ADAM.squareDecay);
  for (let step = 1; step <= iterations; step++) {
    const { value, gradient } = await landscape.slope(point);
    yield { value, point };
    point = descend(point, gradient, learningRate);
  }
};

/** Limited-memory BFGS by the two-loop recursion, with backtracking to Armijo's condition. */
export async function* lbfgs(
  landscape: Pick<Landscape, 'slope'>,
  point: Float64Array,
  { iterations, learningRate }: Pick<Tuning, 'iterations' | 'learningRate'>,
): AsyncGenerator<Reached> {
  const history: { step: Float64Array; change: Float64Array }[] = [];
  let here = await landscape.slope(point);
  for (let iteration = 0; iteration < iterations; iteration++) {
    yield { value: here.value, point };
    const norm = Math.sqrt(dot(here.gradient, here.gradient));
    if (norm < LBFGS.flatGradient) return;
    let direction = here.gradient;
    const shares = history.map(({ step, change }) => {
      const share = dot(step, direction) / dot(step, change);
      direction = moved(direction, -share, change);
      return share;
    });
    const scale = history[0]
      ? dot(history[0].step, history[0].change) / dot(history[0].change, history[0].change)
      : learningRate / norm;
    direction = direction.map((x) => scale * x);
    for (let k = history.length - 1; k >= 0; k--) {
      const { step, change } = history[k];
      direction = moved(direction, shares[k] - dot(change, direction) / dot(step, change), step);
    }
    for (let length = Math.min(1, Math.PI / Math.sqrt(dot(direction, direction))); ; length /= LBFGS.backtrack) {
      if (length < LBFGS.shortestStep) return;
      const next = moved(point, -length, direction);
      const there = await landscape.slope(next);
      if (there.value > here.value - LBFGS.sufficientFall * length * dot(here.gradient, direction)) continue;
      const [step, change] = [moved(next, -1, point), moved(there.gradient, -1, here.gradient)];
      if (dot(step, change) > LBFGS.flatCurvature)
        history.length = Math.min(LBFGS.history, history.unshift({ step, change }));
      [point, here] = [next, there];
      break;
    }
  }
}

/** (g + ridge)⁻¹ · gradient, roughly, by conjugate gradients on products with the metric g. */
async function naturalDirection(
  landscape: Landscape,
  point: Float64Array,
  gradient: Float64Array,
): Promise<Float64Array> {
  const { ridge, mostProducts, residualShare } = NATURAL_GRADIENT;
  const metricTimes = await landscape.metric(point);
  let [solution, residual, search]: Float64Array[] = [new Float64Array(point.length), gradient, gradient];
  for (let k = 0; k < mostProducts && dot(residual, residual) > residualShare ** 2 * dot(gradient, gradient); k++) {
    const product = moved(await metricTimes(search), ridge, search);
    const [before, length] = [dot(residual, residual), dot(residual, residual) / dot(search, product)];
    [solution, residual] = [moved(solution, length, search), moved(residual, -length, product)];
    search = moved(residual, dot(residual, residual) / before, search);
  }
  return solution;
}

/**
 * The quantum natural gradient (Stokes et al., 2020): steepest descent, with distance measured between states and not between
 * angles. A step's length in that distance grows while the loss falls, and shrinks when it does not.
 */
const naturalGradient: Optimiser = async function* (landscape, point, { iterations, learningRate }) {
  const { growth, backtrack, longestStep, shortestStep } = NATURAL_GRADIENT;
  let [here, length] = [await landscape.slope(point), learningRate];
  for (let iteration = 1; ; iteration++) {
    yield { value: here.value, point };
    if (iteration === iterations || Math.sqrt(dot(here.gradient, here.gradient)) < LBFGS.flatGradient) return;
    const direction = await naturalDirection(landscape, point, here.gradient);
    const size = Math.sqrt(dot(direction, here.gradient));
    for (; ; length /= backtrack) {
      if (length < shortestStep) return;
      const next = moved(point, -length / size, direction);
      const there = await landscape.slope(next);
      if (there.value >= here.value) continue;
      [point, here, length] = [next, there, Math.min(longestStep, growth * length)];
      break;
    }
  }
};

/** Spall's simultaneous perturbation: two values an iteration. Steps are scaled by the running size of the differences. */
const spsa: Optimiser = async function* (landscape, point, { iterations, learningRate, random }) {
  let square = 0;
  for (let step = 1; step <= iterations; step++) {
    const signs = point.map(() => 2 * random.below(2) - 1);
    const probe = SPSA.firstProbe / step ** SPSA.probeDecay;
    const [above, below] = [
      await landscape.value(moved(point, probe, signs)),
      await landscape.value(moved(point, -probe, signs)),
    ];
    yield { value: (above + below) / 2, point };
    square += ((above - below) ** 2 - square) / Math.min(step, SPSA.memory);
    const gain = (SPSA.firstGain * learningRate) / (1 + (SPSA.steadyParts * step) / iterations) ** SPSA.gainDecay;
    if (square > 0) point = moved(point, (-gain * (above - below)) / Math.sqrt(square), signs);
  }
};

/** The Nelder-Mead simplex, with Gao and Han's coefficients for many dimensions. Building a vertex is an iteration too. */
const nelderMead: Optimiser = async function* (landscape, start, { iterations, learningRate }) {
  const size = Math.max(2, start.length);
  const vertex = async (point: Float64Array): Promise<Reached> => ({
    point,
    value: await landscape.value(point),
  });
  let simplex = [await vertex(start)];
  // Vertices are made only as they are evaluated: all those of a wide circuit would take gigabytes.
  let pending = range(start.length).map(
    (k) => (): Float64Array => start.with(k, start[k] + SIMPLEX_EDGE * learningRate),
  );
  for (let iteration = 0; iteration < iterations; iteration++) {
    simplex.sort((a, b) => a.value - b.value);
    yield simplex[0];
    if (pending.length > 0) {
      simplex.push(await vertex(pending.pop()!()));
      continue;
    }
    const worst = simplex.pop()!;
    if (simplex.length === 0) return;
    const centre = simplex.reduce(
      (total: Float64Array, { point }) => moved(total, 1 / simplex.length, point),
      new Float64Array(start.length),
    );
    const along = (factor: number): ReturnType<typeof vertex> =>
      vertex(moved(centre, factor, moved(centre, -1, worst.point)));
    const reflected = await along(1);
    if (reflected.value < simplex.at(-1)!.value) {
      const expanded = reflected.value < simplex[0].value ? await along(1 + 2 / size) : reflected;
      simplex.push(expanded.value < reflected.value ? expanded : reflected);
      continue;
    }
    const contracted = await along((reflected.value < worst.value ? 1 : -1) * (0.75 - 0.5 / size));
    if (contracted.value < Math.min(reflected.value, worst.value)) simplex.push(contracted);
    else {
      const [best, ...others] = [...simplex, worst];
      pending = others.map(
        ({ point }) =>
          () =>
            moved(point, 1 / size, moved(best.point, -1, point)),
      );
      simplex = [best];
    }
  }
};

/**
 * Storn and Price's differential evolution, in the form best/1/bin. An iteration is a generation, which evaluates each
 * member once; the first generation is scattered around the start.
 */
const differentialEvolution: Optimiser = async function* (landscape, start, tuning) {
  const { iterations, learningRate, population, random, interrupted } = tuning;
  const members: Reached[] = [];
  let best = 0;
  const trialFor = (k: number, factor: number): Float64Array => {
    const [a, b] = random.shuffle(range(population).filter((other) => other !== k)).map((j) => members[j].point);
    const forced = random.below(start.length);
    return members[k].point.map((x, i) =>
      i === forced || random.uniform() < EVOLUTION.crossover ? members[best].point[i] + factor * (a[i] - b[i]) : x,
    );
  };
  for (let generation = 0; generation < iterations; generation++) {
    const factor = EVOLUTION.leastFactor + EVOLUTION.factorRange * random.uniform();
    for (const k of range(population)) {
      const point = generation > 0 ? trialFor(k, factor) : start.map((x) => x + (k && learningRate * random.normal()));
      const value = await landscape.value(point);
      if (generation === 0 || value <= members[k].value) members[k] = { value, point };
      if (value < members[best].value) best = k;
      if (await interrupted?.()) return yield members[best];
    }
    yield members[best];
  }
};

export const OPTIMISERS = {
  adam,
  lbfgs,
  'natural-gradient': naturalGradient,
  spsa,
  'nelder-mead': nelderMead,
  'differential-evolution': differentialEvolution,
};

export const NEED_GRADIENTS = ['adam', 'lbfgs', 'natural-gradient'];
