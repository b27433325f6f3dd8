import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as browser from '../dist/browser/index.js';
import * as circuit from '../src/circuit.js';
import * as library from '../src/index.js';
import * as portable from '../src/portable.js';
import * as tensor from '../src/tensor.js';

// A name may be added to these lists, and never removed. test/browser/ sees that a bundle has the portable ones.
const RELEASED = {
  portable: `Circuit InputError allocateStrategies ansatzCircuit backtest checkSolver compare compareAnsatze convert draw
    frontier listSolvers pareto parseProblem planToday prepare score solve syntheticMarket timeToTarget toIsing toQasm toQubo`,
  portableTypes: `Ansatz AnsatzContext AnsatzStudy AnsatzStudyOptions Backtest BacktestOptions CompareOptions Comparison
    Forecasts Frontier FrontierOptions Observer Pareto ParetoOptions Plan PlanOptions PrepareOptions PriceTable Problem
    Result Run Score SolveOptions Solver StrategyStudy StrategyStudyOptions TimeToTarget TimeToTargetOptions`,
  node: 'inspectPrices openCloud readForecasts readOrLibrary readPrices readProblem runExperiment',
  nodeTypes: 'CloudSettings Inspection ReadProblemOptions RunOptions RunSummary',
};

/** The names that release 9125267 did not have. */
const ADDED = {
  portable: 'fromQubo',
  portableTypes: 'BuiltInSolveOptions OwnOutcome QuboForm QuboTerms SolverDetails SolverName SolverOptions',
  node: '',
  nodeTypes: '',
};

/** The entry points of the toolkit. */
const CIRCUIT = {
  names: 'Circuit compile draw drawSvg fromQasm gradient simulate toQasm',
  types: 'Ansatz AnsatzContext CircuitState Compiled Observable SimulateOptions State',
};
const TENSOR = {
  names: 'Mpo dmrg toCircuit',
  types: 'DmrgOptions DmrgResult Observable PreparingCircuit State SweepRecord TensorState',
};

const pinned = (...lists) => lists.flatMap((list) => `${RELEASED[list]} ${ADDED[list]}`.match(/\w+/g)).sort();

const typesIn = (file) =>
  [...readFileSync(file, 'utf8').matchAll(/^export (?:type )?\{([^}]*)\}/gm)]
    .flatMap(([, names]) => names.match(/\b(?!type\b)\w+/g))
    .filter((name) => !(name in library || name in circuit || name in tensor))
    .sort();

test('tensorfolio exports these names and no others', () => {
  expect(Object.keys(library).sort()).toEqual(pinned('portable', 'node'));
  expect(typesIn('src/index.ts')).toEqual(pinned('nodeTypes'));
});

test('tensorfolio/browser exports those that need no Node, and no others', () => {
  expect(Object.keys(portable).sort()).toEqual(pinned('portable'));
  expect(typesIn('src/portable.ts')).toEqual(pinned('portableTypes'));
  expect(Object.keys(browser).sort()).toEqual(Object.keys({ ...portable, ...circuit, ...tensor }).sort());
});

test('tensorfolio/circuit exports these names and no others', () => {
  expect(Object.keys(circuit).sort().join(' ')).toBe(CIRCUIT.names);
  expect(typesIn('src/portable-circuit.ts').join(' ')).toBe(CIRCUIT.types);
});

test('tensorfolio/tensor exports these names and no others', () => {
  expect(Object.keys(tensor).sort().join(' ')).toBe(TENSOR.names);
  expect(typesIn('src/portable-tensor.ts').join(' ')).toBe(TENSOR.types);
});
