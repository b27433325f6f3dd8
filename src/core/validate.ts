import { z } from 'zod';
import { InputError, type Place } from './errors.js';
import { nearest, quoted, suggest } from './wording.js';

/** `returns[2][0]` or `tradeCost.quadratic`. */
function keyPath(path: readonly PropertyKey[]): string {
  return path.map((key, i) => (typeof key === 'number' ? `[${key}]` : `${i > 0 ? '.' : ''}${String(key)}`)).join('');
}

/** Any value, as a message shows it. */
export function shown(value: unknown): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  if (typeof value === 'function') return 'a function';
  return typeof value === 'string' ? quoted(value) : String(value);
}

export function unknownKey(key: string, known: string[], place: Place): InputError {
  return new InputError({ ...place, cause: 'this key is unknown', fix: suggest(key, known) });
}

/** Checks a value against a schema. The first fault becomes an input error that names its key path. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, place: Place = {}): T {
  const knownKeys = new Map<string, string[]>();
  const outcome = schema.safeParse(value, {
    reportInput: true,
    error: (issue) => {
      if (issue.code === 'unrecognized_keys' && issue.inst instanceof z.ZodObject) {
        knownKeys.set(issue.keys[0], Object.keys(issue.inst.shape));
      }
      return undefined;
    },
  });
  if (outcome.success) return outcome.data;

  // A misspelt key also leaves a required one missing; the misspelling is the better clue.
  const { issues } = outcome.error;
  const issue = deepest(issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0]);
  const at = (...more: string[]): Place => ({
    ...place,
    path: keyPath([...(place.path ? [place.path] : []), ...issue.path, ...more]) || undefined,
  });
  if (issue.code === 'unrecognized_keys') {
    const [key] = issue.keys;
    throw unknownKey(key, knownKeys.get(key) ?? [], at(key));
  }
  if (issue.code === 'custom') {
    throw new InputError({ ...at(), cause: issue.message, fix: issue.params?.fix ?? 'Correct it' });
  }
  if (issue.input === undefined) {
    const misspelt = issue.path.length === 1 ? nearest(String(issue.path[0]), Object.keys(value ?? {})) : undefined;
    const isKnown =
      misspelt === undefined ||
      misspelt === issue.path[0] ||
      (schema instanceof z.ZodObject && misspelt in schema.shape);
    throw new InputError({
      ...at(),
      cause: 'this is missing',
      fix: isKnown ? 'Add it' : `Add it, or correct the key ${quoted(misspelt)}`,
    });
  }
  if (issue.code === 'too_small' && Array.isArray(issue.input) && issue.input.length === 0)
    throw new InputError({ ...at(), cause: 'the list is empty', fix: 'Give at least one entry' });
  const expected = issue.message
    .replace(/^[^:]*: /, '')
    .replace(/, received .*/, '')
    .replace(/\bint\b/, 'a whole number');

  throw new InputError({ ...at(), cause: `found ${shown(issue.input)}, but ${expected}`, fix: remedy(issue) });
}

function remedy(issue: z.core.$ZodIssue): string {
  const { input } = issue;
  if (typeof input !== 'number') return 'Correct it';
  if (issue.code === 'invalid_type' && issue.expected === 'string') return 'Put it in quotes';
  const likePercent = issue.code === 'too_big' && issue.maximum <= 1 && input > 1 && input <= 100;
  return likePercent ? `For ${input}%, write ${input / 100}` : 'Correct it';
}

/** For a failed union, the issue of the branch that matched the value most deeply. */
function deepest(issue: z.core.$ZodIssue): z.core.$ZodIssue {
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return issue;
  const fit = (fault: z.core.$ZodIssue): number =>
    2 * fault.path.length + ({ invalid_type: 0, invalid_value: 0.5 }[fault.code as string] ?? 1);
  const best = issue.errors.map(([first]) => deepest(first)).reduce((a, b) => (fit(b) > fit(a) ? b : a));
  return { ...best, path: [...issue.path, ...best.path] };
}
