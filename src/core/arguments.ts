// Run-time checks of the arguments of public functions, whose callers may have no type checker.
import { InputError } from './errors.js';
import { host } from './host.js';
import { unknownKey } from './validate.js';
import { editDistance, isSlipFor, nearest, quoted } from './wording.js';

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
  throw misfit(problem, 'a problem', 'Make one with prepare, fromQubo, readProblem or parseProblem');
}

export function checkSettings(settings: unknown, example: string): void {
  if (typeof settings !== 'object' || settings === null || settings instanceof Promise)
    throw misfit(settings, 'an object of options', `Write them as in ${example}`);
}

/** The keys of a solver's run, which many public functions take. `checkKeys` holds each use to its type. */
export const RUN_KEYS = [
  'seed',
  'timeLimit',
  'cutoff',
  'threads',
  'signal',
  'observer',
  'cloud',
  'options',
  'encoding',
  'penaltyScale',
] as const;

/** The keys of `solve`. */
export const SOLVE_KEYS = [...RUN_KEYS, 'solver', 'bound', 'onCounts'] as const;

/**
 * The keys of one public function that look like a slip for a key of another. A program may give one object to both,
 * so these are never taken for misspellings. test/core/unknown-keys.slow.test.ts finds any that is missing here.
 */
const LOOK_ALIKES = new Set(
  'ansatz ansatze depth depths distance form from instance risk risks seed seeds size sizes solver solvers target targets window windows'.split(
    ' ',
  ),
);

/** From this length on, a key may have two slips and still be a misspelling. A shorter one may have one. */
const LONG_KEY = 7;

/** The known key that `key` misspells. An error follows, so this is stricter than `nearest`, which only suggests. */
function misspelt(key: string, known: readonly string[]): string | undefined {
  const plain = (text: string): string => text.slice(0, 100).toLowerCase().replace(/[-_ ]/g, '');
  const within = (slips: number, among: readonly string[]): string | undefined =>
    among.find((other) => editDistance(plain(key), plain(other)) <= slips && isSlipFor(key, other));
  if (LOOK_ALIKES.has(key)) return undefined;
  return (
    within(0, known) ??
    within(1, known) ??
    within(
      2,
      known.filter(({ length }) => length >= LONG_KEY),
    )
  );
}

/** The keys that have a value but are not known. */
const strayKeys = (options: object, known: readonly string[]): string[] =>
  Object.keys(options).filter((key) => !known.includes(key) && Reflect.get(options, key) !== undefined);

const picked = <Options extends object>(options: Options, known: readonly string[]): Options =>
  Object.fromEntries(
    known.map((key) => [key, Reflect.get(options, key)]).filter(([, value]) => value !== undefined),
  ) as Options;

/** Makes it a type error for a list to lack a key of `Options`. The compiler's message names that key. */
type Complete<Options, Listed> = [keyof Options] extends [Listed]
  ? unknown
  : { missingKey: Exclude<keyof Options, Listed> };

/**
 * Checks the keys of a public function's options. A key that is nearly a known one is an error. Any other unknown key
 * gets a warning through the host, since a program written for an earlier release may pass one. Gives the options without
 * the unknown keys, fit to be passed on, and the warnings, which belong in the result's notes too.
 */
export function checkKeys<Options extends object, const Key extends keyof Options & string>(
  options: Options,
  known: readonly Key[] & Complete<Options, Key>,
  functionName: string,
): { known: Options; warnings: string[] } {
  checkSettings(options, `{ ${known[0]}: … }`);
  const warnings = strayKeys(options, known).map((key) => {
    const meant = misspelt(key, known);
    if (meant !== undefined)
      throw new InputError({
        cause: `${functionName} has no option ${quoted(key)}`,
        fix: `Write "${meant}" if that is what you meant`,
      });
    const similar = nearest(key, known);
    return `${functionName} has no option ${quoted(key)}, and ignores it.${similar ? ` It has "${similar}".` : ''}`;
  });
  for (const warning of warnings) host().warn(warning);
  return { known: picked(options, known), warnings };
}

/** Refuses every unknown key that has a value, for options that no release let pass. Gives those that have a value. */
export function refuseUnknownKeys<Options extends object>(options: Options, known: string[]): Options {
  checkSettings(options, `{ ${known[0]}: … }`);
  const [stray] = strayKeys(options, known);
  if (stray !== undefined) throw unknownKey(stray, known, { path: stray });
  return picked(options, known);
}
