// The library's public names. Each is a promise to users: test/index.test.ts pins them.
export { InputError } from './core/errors.js';
export { listSolvers } from './experiment/catalogue.js';
export { compare, type CompareOptions, type Comparison } from './experiment/compare.js';
export { prepare, type PrepareOptions } from './experiment/prepare.js';
export { readProblem } from './experiment/read-problem.js';
export { solve, type SolveOptions } from './experiment/solve.js';
export type { PriceTable } from './market/prices.js';
export { readPrices } from './market/read-prices.js';
export { syntheticMarket } from './market/synthetic.js';
export { parseProblem } from './model/problem-file.js';
export { toIsing } from './qubo/ising.js';
export { checkSolver } from './solver/conformance.js';
export { toQubo, type Problem } from './solver/problem.js';
export type { Result } from './solver/result.js';
export type { Observer, Run } from './solver/run.js';
export type { Solver } from './solver/solver.js';
