// What an ansatz is told of a problem. It follows from the widths of the registers, and a QUBO is built only on demand.
import type { AnsatzContext } from '../../circuit/ansatz.js';
import { tooSmall, type Device } from '../../circuit/device/device.js';
import { graphOf } from '../../circuit/device/graph.js';
import { coverWithLines } from '../../circuit/device/lines.js';
import { range, sum } from '../../core/arrays.js';
import { fixedBudget, type TrajectoryProblem } from '../../model/trajectory.js';
import { toQubo, type Problem } from '../../problems/problem.js';
import { encodingOf, holdingBits } from '../../qubo/holding-bits.js';
import { quboRows, type Qubo } from '../../qubo/qubo.js';
import { encodedSize } from '../../qubo/size.js';

/** Whether the problem's only limit is a budget, which a circuit can then preserve. */
export const hasBudget = (problem: Problem): boolean =>
  problem.kind === 'trajectory' && fixedBudget(problem) !== undefined && problem.lower.every((least) => least >= 0);

/** Whether moves that keep each period's total also keep a plan feasible. They would break bits that must stay valid. */
export const canKeepBudget = (problem: Problem): boolean =>
  problem.kind === 'trajectory' && hasBudget(problem) && !encodingOf(problem).keepValid;

/** Each asset's units above its lower bound, in a portfolio that fills the assets in order, and so hints at no objective. */
function filledInOrder(problem: TrajectoryProblem): number[] {
  const { lower, upper } = problem;
  let left = Math.max(0, fixedBudget(problem)! - sum(lower));
  return range(lower.length).map((n) => {
    const units = Math.min(upper[n] - lower[n], left);
    left -= units;
    return units;
  });
}

function layoutOf(problem: Problem, depth: number): Omit<AnsatzContext, 'qubo' | 'lines'> {
  if (problem.kind === 'qubo') return { qubits: problem.qubo.size, depth, periods: [], feasible: [], assets: [] };
  const holdings = holdingBits(problem);
  const weights = holdings.map(({ up, down }) => [...up, ...down]);
  const [qubits, periods] = [encodedSize(problem), problem.periods.length];
  // Each period's bits open with its holdings. Only the first period can have another width than the rest.
  const firstWidth = encodedSize({ ...problem, periods: problem.periods.slice(0, 1) });
  const layout = range(periods).map((t) => {
    let next = t === 0 ? 0 : firstWidth + (t - 1) * ((qubits - firstWidth) / (periods - 1));
    return weights.map((own) => ({ qubits: own.map(() => next++), weights: [...own] }));
  });
  const assets = weights.map((_, n) => layout.flatMap((period) => period[n].qubits));
  if (!hasBudget(problem)) return { qubits, depth, periods: [], feasible: [], assets };
  const ones = filledInOrder(problem).map((units, n) => encodingOf(problem).write(units, holdings[n]).up);
  const feasible = layout.flatMap((period) => period.flatMap(({ qubits: own }, n) => own.filter((_, k) => ones[n][k])));
  return { qubits, depth, periods: layout.map((period) => ({ assets: period })), feasible, assets };
}

function termsOf(qubo: Qubo): AnsatzContext['qubo'] {
  const terms: AnsatzContext['qubo'] = { linear: [], quadratic: [], offset: qubo.offset };
  for (const { bit, linear, couplings } of quboRows(qubo)) {
    terms.linear.push(linear);
    for (const [other, value] of couplings) terms.quadratic.push([bit, other, value]);
  }
  return terms;
}

function linesOf(qubits: number, device?: Device): number[][] {
  if (!device) return [range(qubits)];
  const lines = coverWithLines(graphOf(device), qubits);
  if (!lines) throw tooSmall(qubits);
  let next = 0;
  return lines.map((line) => line.map(() => next++));
}

export function ansatzContext(problem: Problem, depth: number, device?: Device): AnsatzContext {
  const layout = layoutOf(problem, depth);
  let terms: AnsatzContext['qubo'] | undefined;
  return {
    ...layout,
    get lines() {
      return linesOf(layout.qubits, device);
    },
    get qubo() {
      return (terms ??= termsOf(toQubo(problem).qubo));
    },
  };
}
