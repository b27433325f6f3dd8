import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as library from '../src/index.js';

// A name may be added to these lists, and never removed.
const VALUES = `Circuit InputError allocateStrategies ansatzCircuit backtest checkSolver compare compareAnsatze convert draw
  fromQubo frontier inspectPrices listSolvers openCloud pareto parseProblem planToday prepare readForecasts readOrLibrary readPrices
  readProblem runExperiment score solve syntheticMarket timeToTarget toIsing toQasm toQubo`;
const TYPES = `Ansatz AnsatzContext AnsatzStudy AnsatzStudyOptions Backtest BacktestOptions BuiltInSolveOptions CloudSettings CompareOptions
  Comparison Forecasts Frontier FrontierOptions Inspection Observer OwnOutcome Pareto ParetoOptions Plan PlanOptions PrepareOptions PriceTable Problem
  QuboTerms ReadProblemOptions Result Run RunOptions RunSummary Score SolveOptions Solver SolverDetails SolverName SolverOptions StrategyStudy StrategyStudyOptions
  TimeToTarget TimeToTargetOptions`;

test('the library exports these names and no others', () => {
  expect(Object.keys(library).sort()).toEqual(VALUES.split(/\s+/));
  const declared = [...readFileSync('src/index.ts', 'utf8').matchAll(/^export [^{]*\{([^}]*)\}/gm)].flatMap(
    ([, names]) => names.match(/\b(?!type\b)\w+/g),
  );
  expect(declared.filter((name) => !(name in library)).sort()).toEqual(TYPES.split(/\s+/));
});
