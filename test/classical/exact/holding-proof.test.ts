import { expect, test } from 'vitest';
import { solve } from '../../../src/catalogue/solve.js';
import { range } from '../../../src/core/arrays.js';
import { BY_TREE, fine, testAgainstEnumeration } from './holding-proof.js';

testAgainstEnumeration(range(20).map((k) => 40 + k));

test('auto, and the bound beside another solver, close the gap that the plain relaxation leaves', async () => {
  const problem = fine();
  const [plain, chosen, beside] = [
    await solve(problem, { solver: 'relaxation' }),
    await solve(problem),
    await solve(problem, { solver: 'pooled-search', options: { rounds: 1 } }),
  ];
  expect(beside.boundBy.solver).toBe('branch-and-bound');
  for (const { bound, fault } of [chosen, beside]) {
    expect(fault).toBeUndefined();
    expect(bound).toBeLessThanOrEqual(chosen.objective + 1e-12);
    expect(chosen.objective - bound).toBeLessThan(0.01 * (chosen.objective - plain.bound));
  }
});

test('auto sees the count where the cash may vary, too', async () => {
  const problem = fine({ cashWeight: { min: 0, max: 0.2 } });
  const [plain, chosen] = [await solve(problem, { solver: 'relaxation' }), await solve(problem)];
  expect(chosen.fault).toBeUndefined();
  expect(chosen.notes.join()).toMatch(/branch-and-bound/);
  expect(chosen.objective - chosen.bound).toBeLessThan(0.01 * (chosen.objective - plain.bound));
});

test('auto does none of this work if no bound is wanted', async () => {
  const [without, searched] = await Promise.all(
    ['auto', 'pooled-search'].map((solver) => solve(fine(), { solver, bound: false })),
  );
  expect(without).toMatchObject({ bound: null, holdings: searched.holdings });
  expect(without.details.nodes).toBeUndefined();
});

test('auto says so when the tree proves that there is no plan', async () => {
  // Dropping six of the ten holdings trades at least 115% of wealth.
  for (const bound of [true, false]) {
    const { status, notes } = await solve(fine({ maxTurnover: 1.1 }), { bound });
    expect(status).toBe('infeasible');
    expect(notes).toContain('Then branch-and-bound proved that no plan keeps the limits.');
  }
});

test('cut short by a count of nodes or an abort, it keeps a valid bound', async () => {
  const [problem, controller] = [fine(), new AbortController()];
  const { objective } = await solve(problem, BY_TREE);
  const few = await solve(problem, { ...BY_TREE, options: { nodes: 5 } });
  const aborted = await solve(problem, { ...BY_TREE, signal: controller.signal, observer: () => controller.abort() });
  expect(few.details.nodes).toBeLessThanOrEqual(5);
  expect(aborted).toMatchObject({ stopped: 'aborted', details: { nodes: 1 } });
  expect(aborted.bound).toBeLessThan(few.bound);
  expect(few.bound).toBeLessThan(objective);
});
