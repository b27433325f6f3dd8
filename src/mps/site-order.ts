// The option `order`, as a permutation.
import { range } from '../core/arrays.js';
import { InputError } from '../core/errors.js';
import { shown } from '../core/validate.js';
import { qubitCount, type Problem } from '../problems/problem.js';
import { formOf, type MpsOptions } from './options.js';

/** The assets of a period, or in the qubit form the bits, in the order asked for. Undefined if none was. */
export function siteOrder(problem: Problem, options: MpsOptions): number[] | undefined {
  if (!options.order) return undefined;
  const assets = problem.kind === 'trajectory' && formOf(problem, options) === 'budget' ? problem.assets : undefined;
  const count = assets?.length ?? qubitCount(problem);
  const refuse = (cause: string): never => {
    const fix = assets
      ? `List each of the ${count} assets once, by its name or by its number from 0`
      : `List each of the bits 0 to ${count - 1} once`;
    throw new InputError({ path: 'mps.order', cause, fix });
  };
  const left = new Set(range(count));
  // A name may look like a number, as Tokyo's tickers do.
  const isByName = options.order.every((each) => assets?.includes(String(each)));
  const order = options.order.map((given) => {
    const index = isByName || typeof given === 'string' ? (assets?.indexOf(String(given)) ?? -1) : given;
    if (index < 0 || index >= count) refuse(`there is no ${assets ? 'asset' : 'bit'} ${shown(given)}`);
    if (!left.delete(index)) refuse(`${shown(given)} comes twice`);
    return index;
  });
  for (const index of left) refuse(`${shown(assets?.[index] ?? index)} is missing`);
  return order;
}
