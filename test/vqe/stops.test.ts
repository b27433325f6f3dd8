// No test here is timed. Each run would take minutes or hours if it did not stop, or if a refusal were worked out in full.
import { describe, expect, test, vi } from 'vitest';
import { solve } from '../../src/catalogue/solve.js';
import { findSolver } from '../../src/catalogue/solvers.js';
import { range } from '../../src/core/arrays.js';
import { Random } from '../../src/core/random.js';
import { fromQubo } from '../../src/index.js';
import { QuboBuilder } from '../../src/qubo/builder.js';
import { Statevector } from '../../src/simulator/statevector.js';
import { finish, inOneSlice } from '../../src/core/work.js';
import { Clock } from '../../src/core/clock.js';
import { declineReason } from '../../src/solver/run-solver.js';
import { ANSATZE } from '../../src/vqe/circuits/ansatze.js';
import { buildCircuit } from '../../src/vqe/circuits/choice.js';
import { Pools } from '../../src/vqe/periods/pools.js';
import { LEFT_OUT, NO_SHOT } from '../../src/vqe/results/notes.js';
import { Stopped, WorkRunner } from '../../src/vqe/training/work-runner.js';
import { dynamic, randomQubo } from '../support/problems.js';

describe('the runner of work', () => {
  test('gives up at the slice after an abort, and lets the work clean up', async () => {
    const controller = new AbortController();
    const [clock, done] = [new Clock({ signal: controller.signal }), []];
    function* work() {
      try {
        for (let slice = 0; ; slice++) {
          yield 1e6;
          if (done.push(slice) === 3) controller.abort();
        }
      } finally {
        done.push('released');
      }
    }
    await expect(new WorkRunner(clock).optional(work())).rejects.toThrow(Stopped);
    expect([done, clock.stopped]).toEqual([[0, 1, 2, 'released'], 'aborted']);
  });

  test('does not begin a slice that cannot end in time', async () => {
    const [clock, task] = [new Clock({ cutoff: 1000 }), vi.fn()];
    await expect(new WorkRunner(clock).essential(inOneSlice(2000e9, task))).rejects.toThrow(Stopped);
    expect([task.mock.calls, clock.stopped]).toEqual([[], 'time limit']);
  });

  test('after a stop, does only essential work', async () => {
    const runner = new WorkRunner(new Clock({ signal: AbortSignal.abort() }), 1000);
    expect(await runner.essential(inOneSlice(1e9, () => 'done'))).toBe('done');
    await expect(runner.optional(inOneSlice(1e6, () => 'done'))).rejects.toThrow(Stopped);
  });

  test('after a stop, does a little essential work however slow the machine is, and no more', async () => {
    const clock = new Clock({ signal: AbortSignal.abort() });
    let slices = 0;
    vi.spyOn(clock, 'seconds', 'get').mockImplementation(() => 60 * slices);
    function* work() {
      for (; ; slices++) yield 0.15e9;
    }
    await expect(new WorkRunner(clock, 1).essential(work())).rejects.toThrow(Stopped);
    expect(slices).toBe(2);
  });

  test('an engine gives the same gradient after work that was given up at any slice', () => {
    const problem = randomQubo(15);
    const circuit = buildCircuit(problem, ANSATZE['efficient-su2'], 1);
    const [engine, point] = [new Statevector(circuit), circuit.parameters.map((_, k) => Math.sin(k))];
    engine.setCost(problem.qubo);
    function* work() {
      yield* engine.preparing(point);
      return yield* engine.differentiating(1);
    }
    const [expected, slices] = [finish(work()), [...work()].length];
    expect(slices).toBeGreaterThan(8);
    for (const taken of range(slices)) {
      const begun = work();
      range(taken + 1).forEach(() => begun.next());
      begun.return(undefined);
      expect(finish(work())).toEqual(expected);
    }
  });
});

describe('an abort', () => {
  const wide = dynamic({ assets: 8, periods: 12, bits: 3, budget: 15 });

  test.each([
    ['qaoa', { depth: 1000 }, randomQubo(22)],
    ['qaoa', { depth: 8, bondDimension: 64 }, wide],
    ['vqe', { ansatz: 'efficient-su2', depth: 1000, depolarising: 0.01 }, randomQubo(22)],
    ['vqe-constrained', { ansatz: 'efficient-su2', depth: 1000, engine: 'statevector' }, wide],
  ])('ends the first run of a circuit: %s with %j', async (solver, options, problem) => {
    const result = await solve(problem, { solver, options, signal: AbortSignal.timeout(50), bound: false });
    expect(result).toMatchObject({ stopped: 'aborted', objective: null, notes: expect.arrayContaining([NO_SHOT]) });
    expect(result.details.sampling).toBeUndefined();
  });

  test('keeps the shots of a noisy evaluation that it ends half way', async () => {
    const controller = new AbortController();
    const { sampling } = Statevector.prototype;
    let runs = 0;
    const spy = vi.spyOn(Statevector.prototype, 'sampling').mockImplementation(function* (...given) {
      if (++runs === 3) {
        controller.abort();
        // A slice that no overtime covers.
        yield Infinity;
      }
      yield* sampling.apply(this, given);
    });
    const settings = {
      options: { depolarising: 0.01, engine: 'statevector', anneal: false },
      signal: controller.signal,
      bound: false,
    };
    const result = await solve(randomQubo(6), { solver: 'vqe', ...settings }).finally(() => spy.mockRestore());
    expect(result).toMatchObject({ stopped: 'aborted', status: 'feasible', details: { sampling: { shots: 2 } } });
    expect(result.notes).toContain(LEFT_OUT);
  });

  test.each(['vqe', 'qaoa', 'vqe-constrained'])('at the first step of %s leaves its answer so far', async (solver) => {
    const controller = new AbortController();
    const settings = { signal: controller.signal, observer: () => controller.abort(), bound: false };
    const result = await solve(dynamic(), { solver, options: { iterations: solver === 'vqe' ? 1e9 : 9 }, ...settings });
    expect(result).toMatchObject({ stopped: 'aborted', status: 'feasible' });
    expect(result.details.unentangled).toBeUndefined();
  });

  test("leaves a period that was not reached with the best of the other periods' shots", () => {
    const problem = dynamic({ assets: 3, periods: 3, bits: 2, budget: 4, fee: 0 });
    const pools = new Pools(problem, 10);
    const sampling = { shots: 1, feasibleShare: 1, lastFeasibleShare: 1, bestProbability: null };
    finish(pools.adding([{ period: 1, portfolios: [Int32Array.of(3, 0, 1), Int32Array.of(0, 0, 0)], sampling }]));
    expect([[...pools.plan], pools.unsampled]).toEqual([[3, 0, 1, 3, 0, 1, 3, 0, 1], 2]);
    expect(pools.sampling.bestProbability).toBeNull();
  });
});

describe('declines', () => {
  const random = new Random(1);
  const scattered = fromQubo({
    linear: range(20_000).map(() => 1),
    quadratic: range(40_000).map((k) => [k % 10_000, 10_000 + random.below(10_000), 1]),
  });
  const many = dynamic({ assets: 100, periods: 12, bits: 3, budget: 50 });

  test.each([
    ['vqe', {}, 'MiB or more, over the limit', scattered],
    ['qaoa', {}, 'MiB or more, over the limit', scattered],
    ['qaoa', {}, 'rzz gates or more', many],
    ['vqe', { depth: 1000 }, 'over the limit of 200,000 gates', many],
    ['vqe', { depth: 6 }, 'bond dimension 2^6 or more', many],
    ['vqe', { depth: 6, bondDimension: 8, optimiser: 'adam' }, 'adam needs exact gradients', many],
    ['vqe', { ansatz: 'budget-preserving' }, 'bond dimension 4^4 or more', many],
    ['vqe', { depth: 5 }, 'MiB or more, over the limit', many],
    ['vqe-constrained', { depth: 100 }, 'bond dimension 2^100 or more', many],
  ])('%s with %j says "%s", and builds no QUBO', (solver, options, reason, problem) => {
    const build = vi.spyOn(QuboBuilder.prototype, 'building');
    expect(declineReason(findSolver(solver), problem, options)).toContain(reason);
    expect(build).not.toHaveBeenCalled();
    build.mockRestore();
  });

  test.each(['vqe', 'vqe-constrained'])('%s takes 100 assets by default', (solver) => {
    expect(declineReason(findSolver(solver), many)).toBeUndefined();
  });

  test('counts cost gates exactly where they are near their limit', () => {
    // Each period has 276 couplings of its own, and 72 with the next.
    const problem = dynamic({ assets: 8, periods: 10, bits: 3, budget: 15 });
    const reason = (depth) => declineReason(findSolver('qaoa'), problem, { depth });
    expect(reason(58)).toBeUndefined();
    expect(reason(59)).toContain(`${(59 * (10 * 276 + 9 * 72)).toLocaleString('en-US')} rzz gates`);
  });
});
