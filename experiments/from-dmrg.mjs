// DMRG's state as the start of VQE, beside the same circuit from random angles and beside DMRG's own answer.
// Run it with `node experiments/from-dmrg.mjs`.
import { prepare, solve, syntheticMarket } from 'tensorfolio';
import { toCircuit } from 'tensorfolio/tensor';

const [SEEDS, SWEEP] = [[1, 2, 3, 4, 5], 4];
const problem = prepare(syntheticMarket(), { size: '8x6x2x5', preset: 'stiff', fee: 0.03 });
const { objective: optimum } = await solve(problem, { solver: 'exact' });

const gapOf = (objective) => (objective === null ? Infinity : (objective - optimum) / Math.abs(optimum));
const percent = (share) => (share === Infinity ? 'infeasible' : `${(100 * Math.max(0, share)).toFixed(2)}%`);
const gaps = new Map();
const record = (name, objective) => gaps.set(name, [...(gaps.get(name) ?? []), gapOf(objective)]);
const fidelities = [];

for (const seed of SEEDS) {
  const run = (solver, options) => solve(problem, { solver, options, seed, bound: false });
  // At the end of its anneal the state is one plan, so the circuit takes it from early on.
  const classical = await run('mps', { form: 'qubit', state: SWEEP });
  const { circuit, angles, fidelity } = toCircuit(classical.details.state);
  fidelities.push(fidelity);
  const warm = await run('vqe', { ansatz: circuit, startAngles: angles });
  const cold = await run('vqe', { ansatz: circuit, anneal: false, controls: false });
  const annealed = await run('vqe', { ansatz: circuit, controls: false });
  record("DMRG's own answer, on qubits", classical.status === 'infeasible' ? null : classical.objective);
  record("circuit at DMRG's angles, untrained", warm.details.untrained.objective);
  record("circuit trained from DMRG's angles", warm.details.sampling.objective);
  record('circuit trained from random angles', cold.details.sampling.objective);
  record('circuit annealed from random angles', annealed.details.sampling.objective);
}

console.log(`Gap of the best answer to the proven optimum, over ${SEEDS.length} seeds`);
for (const [name, own] of gaps) {
  const [least, , median, , most] = own.sort((a, b) => a - b).map(percent);
  console.log(`  ${name.padEnd(38)}${median} (${least} to ${most})`);
}
console.log(
  `The circuits' fidelities are ${Math.min(...fidelities).toFixed(2)} to ${Math.max(...fidelities).toFixed(2)}.`,
);
console.log("The start is classical: what the circuit gains from it is DMRG's work.");
console.log('Synthetic data with hindsight, and a simulated quantum computer without noise.');
