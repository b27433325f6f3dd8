import { expect, test } from 'vitest';
import { solve } from '../../src/catalogue/solve.js';
import { toText } from '../../src/report/forms/text.js';
import { resultDocument } from '../../src/report/documents/result.js';
import { checkSolver } from '../../src/solver/conformance.js';
import { withBound } from '../../src/solver/proof.js';
import { Run } from '../../src/solver/run.js';
import { dynamic, randomQubo } from '../support/problems.js';

const problem = dynamic({ seed: 3 });
const PORTFOLIOS = [
  [1, 1, 0],
  [1, 0, 1],
  [0, 1, 1],
];
const plans = PORTFOLIOS.flatMap((first) => PORTFOLIOS.map((second) => [...first, ...second]))
  .map((units) => ({ units, ...new Run(problem, {}).offer(units) }))
  .sort((a, b) => a.objective - b.objective);
const [best, worst] = [plans[0], plans.at(-1)];

const mine = (work) => ({ name: 'mine', summary: '', solve: async (_, run) => work(run) });
const claiming = ({ units }, bound) => mine((run) => void (run.offer(units), run.prove(bound)));
const saysProven = ({ units }) => mine((run) => (run.offer(units), { proven: true }));
const shown = (result) => toText(resultDocument(problem, result));

test.each([1000, Infinity, best.objective + 1e-9])(
  'a bound of %s above a feasible objective is a fault',
  async (bound) => {
    const result = await solve(problem, { solver: claiming(best, bound), bound: false });
    expect(result).toMatchObject({ status: 'feasible', bound: null, boundBy: null, gap: null });
    expect(result.fault).toContain(`no answer is better than ${bound}`);
    expect(result.notes[0]).toMatch(/^FAULT: mine claimed/);
    expect(shown(result).split('\n')[1]).toMatch(/^FAULT/);
  },
);

test('a bound is also a fault if a later answer contradicts it', async () => {
  const solver = mine((run) => void (run.offer(worst.units), run.prove(worst.objective), run.offer(best.units)));
  expect(await solve(problem, { solver })).toMatchObject({
    status: 'feasible',
    fault: expect.any(String),
    boundBy: { solver: 'exact', optimum: true },
  });
});

test('a bound that passes the objective by rounding alone is a proof', async () => {
  const result = await solve(problem, { solver: claiming(best, best.objective + 1e-15), bound: false });
  expect(result).toMatchObject({ status: 'optimal', bound: best.objective, gap: 0 });
  expect(result.fault).toBeUndefined();
});

test("a user's proof is shown as a claim until a built-in method confirms it", async () => {
  const solver = claiming(best, best.objective);
  const unchecked = await solve(problem, { solver, bound: false });
  expect(unchecked).toMatchObject({ status: 'optimal', boundBy: { solver: 'mine', claimed: true } });
  expect(shown(unchecked)).toContain("Optimal by mine's own claim");
  expect(shown(unchecked)).not.toContain('Proven');
  const checked = await solve(problem, { solver });
  expect(checked.status).toBe('optimal');
  expect(checked.boundBy).toEqual({ solver: 'exact', optimum: true });
  expect(checked.notes.at(-1)).toBe('exact confirms the claim.');
  expect(shown(await solve(problem, { solver: claiming(worst, -5), bound: false }))).toContain('(claimed by mine)');
});

test('a claim of optimality without a bound counts only when it is confirmed', async () => {
  expect(await solve(problem, { solver: saysProven(best), bound: false })).toMatchObject({
    status: 'feasible',
    bound: null,
    claimedBound: best.objective,
  });
  expect((await solve(problem, { solver: saysProven(best) })).status).toBe('optimal');
});

test.each([
  ['with a bound', claiming(worst, worst.objective)],
  ['without one', saysProven(worst)],
  ['short of its own answer', claiming(worst, plans[3].objective)],
])('a false claim %s is refuted by the optimum', async (_, solver) => {
  const result = await solve(problem, { solver });
  expect(result).toMatchObject({ status: 'feasible', bound: best.objective, boundBy: { solver: 'exact' } });
  expect(result.gap).toBeGreaterThan(0);
  expect(result.notes[0]).toMatch(/^FAULT: mine claimed/);
});

test("another solver's bound above the answer is a fault too, not a negative gap", async () => {
  const result = await solve(problem, { solver: claiming(best, -Infinity), bound: false });
  expect(withBound(result, { value: worst.objective, solver: 'other', optimum: true })).toMatchObject({
    bound: null,
    gap: null,
    fault: expect.stringMatching(/^other claimed/),
  });
});

test('a fault is worded in the sense of a QUBO that is maximised', async () => {
  const qubo = { ...randomQubo(3), origin: { input: { format: 'gset', sense: 'maximise' }, notes: [] } };
  const { fault } = await solve(qubo, { solver: claiming({ units: [0, 0, 0] }, 1000), bound: false });
  expect(fault).toContain('better than -1000');
});

test("a solver cannot write the run's best answer or its bound", async () => {
  const run = new Run(problem, {});
  run.offer(worst.units);
  expect(() => (run.bound = 5)).toThrow(TypeError);
  expect(() => (run.best = best)).toThrow(TypeError);
  expect(() => (run.best.objective = -5)).toThrow(TypeError);
  run.best.answer.fill(0);
  expect([...run.best.answer]).toEqual(worst.units);
});

test.each([
  ['proves too much', (run) => run.prove(1000)],
  ['calls any answer proven', () => ({ proven: true })],
])('a solver that %s fails the conformance suite', async (_, claim) => {
  const solver = {
    name: 'zeros',
    summary: '',
    declines: ({ kind }) => (kind === 'qubo' ? undefined : 'only QUBOs'),
    solve: async ({ qubo }, run) => (run.offer(new Array(qubo.size).fill(0)), claim(run)),
  };
  const reasons = (await checkSolver(solver)).map(({ reason }) => reason);
  expect(reasons).toContainEqual(expect.stringMatching(/claimed that no answer|is above the optimum/));
});
