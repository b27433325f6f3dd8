// Run-time checks of the arguments of public functions, whose callers may have no type checker.
import { InputError } from './errors.js';
import { quoted } from './wording.js';

function misfit(value: unknown, wanted: string, fix: string): InputError {
  if (value instanceof Promise) return new InputError({ cause: `a promise is not ${wanted}`, fix: 'Await it first' });
  const found = typeof value === 'string' ? quoted(value) : value ? 'this object' : String(value);
  return new InputError({ cause: `${found} is not ${wanted}`, fix });
}

export function checkPrices(prices: unknown): void {
  const table = Object(prices);
  if (![table.dates, table.assets, table.prices].every(Array.isArray))
    throw misfit(prices, 'a price table', 'Make one with readPrices or syntheticMarket');
  const { periodsPerYear = 1 } = table;
  if (Number.isFinite(periodsPerYear) && periodsPerYear > 0) return;
  throw new InputError({
    path: 'periodsPerYear',
    cause: `${periodsPerYear} is not a number of rows in a year`,
    fix: 'Give a positive number, or leave it out',
  });
}

export function checkProblem(problem: unknown): void {
  if (['trajectory', 'qubo'].includes(Object(problem).kind)) return;
  throw misfit(problem, 'a problem', 'Make one with prepare, readProblem or parseProblem');
}

export function checkSettings(settings: unknown, example: string): void {
  if (typeof settings !== 'object') throw misfit(settings, 'an object of options', `Write them as in ${example}`);
}
