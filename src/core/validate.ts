import { z } from 'zod';
import { InputError, messageOf, type Place } from './errors.js';

/** `returns[2][0]` or `tradeCost.quadratic`. */
function keyPath(path: readonly PropertyKey[]): string {
  return path.map((key, i) => (typeof key === 'number' ? `[${key}]` : `${i > 0 ? '.' : ''}${String(key)}`)).join('');
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** The remedy for an unknown name: the nearest known one, or else all of them. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'Remove it: there are none to choose from';
  const distance = (other: string): number => editDistance(name.slice(0, 100).toLowerCase(), other.toLowerCase());
  const nearest = known.reduce((best, other) => (distance(other) < distance(best) ? other : best));
  if (distance(nearest) <= Math.max(1, nearest.length / 3)) return `Write "${nearest}" if that is what you meant`;
  return `Choose from ${known.slice(0, 30).join(', ')}${known.length > 30 ? ', …' : ''}`;
}

function shown(value: unknown): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 40)) : String(value);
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
    throw new InputError({ ...at(key), cause: 'this key is unknown', fix: suggest(key, knownKeys.get(key) ?? []) });
  }
  if (issue.code === 'custom') {
    throw new InputError({ ...at(), cause: issue.message, fix: issue.params?.fix ?? 'Correct it' });
  }
  if (issue.input === undefined) throw new InputError({ ...at(), cause: 'this is missing', fix: 'Add it' });
  const expected = issue.message
    .replace(/^[^:]*: /, '')
    .replace(/, received .*/, '')
    .replace(/\bint\b/, 'a whole number');
  throw new InputError({ ...at(), cause: `found ${shown(issue.input)}, but ${expected}`, fix: 'Correct it' });
}

/** Of a union's failed branches, the fault of the one that fitted the value furthest. */
function deepest(issue: z.core.$ZodIssue): z.core.$ZodIssue {
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return issue;
  const fit = (fault: z.core.$ZodIssue): number => 2 * fault.path.length + Number(fault.code !== 'invalid_type');
  const best = issue.errors.map(([first]) => deepest(first)).reduce((a, b) => (fit(b) > fit(a) ? b : a));
  return { ...best, path: [...issue.path, ...best.path] };
}

/** Parses JSON. NaN and Infinity, which Python writes, come through as numbers so that a schema can name their path. */
export function parseJson(text: string, file?: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const marked = text.replace(/(?<=[[,:]\s{0,200})(NaN|-?Infinity)(?=\s{0,200}[\],}])/g, '{"$$number":"$1"}');
    try {
      return JSON.parse(marked, (_, value) => (value?.$number ? Number(value.$number) : value));
    } catch {
      const position = /at position (\d+)/.exec(messageOf(error))?.[1];
      throw new InputError({
        file,
        line: position === undefined ? undefined : text.slice(0, Number(position)).split('\n').length,
        cause: text.trim() === '' ? 'the file is empty' : 'this is not valid JSON',
        fix: 'Look for a missing bracket, quote or comma, or a file that was cut short',
      });
    }
  }
}
