import { argmin, range } from './arrays.js';

/** A user's text as a message shows it: quoted, escaped and cut short. */
export function quoted(cell: string | number): string {
  const text = String(cell);
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** Text as it must stand in HTML or SVG. */
export const escapeHtml = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** `A, B, C and 7 more`. */
export function listed(names: readonly string[], most = 12): string {
  const shown = names.slice(0, most).join(', ');
  return names.length > most ? `${shown} and ${grouped(names.length - most)} more` : shown;
}

/** `A, B, or C`, of those choices that are text. */
export function alternatives(choices: unknown[]): string {
  const open = choices.filter((choice) => typeof choice === 'string' && choice !== '');
  return open.length > 1 ? `${open.slice(0, -1).join(', ')}, or ${open.at(-1)}` : open.join('');
}

/** `1 day`, `1,200 days`. */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** A count for a message: 143,088, or 1.2e+30 when huge. */
export function grouped(count: number): string {
  return count < 1e15 ? Math.round(count).toLocaleString('en-US') : count.toExponential(1);
}

/** An amount for a message: 2,957.68. */
export function amountText(amount: number): string {
  return amount.toLocaleString('en-US', { maximumFractionDigits: 4 });
}

/** The fewest insertions, deletions, substitutions and swaps of neighbours that turn `a` into `b`. */
export function editDistance(a: string, b: string): number {
  let [before, row] = [[] as number[], range(b.length + 1)];
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const swapped = i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j] ? before[j - 1] + 1 : Infinity;
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j]), swapped));
    }
    [before, row] = [row, next];
  }
  return row[b.length];
}

/** Words that differ by a slip, and yet mean different things. */
const FALSE_FRIENDS = [
  'seed seeds speed',
  'window windows',
  'order orders',
  'pool pools',
  'hot lot',
  'from form',
  'bound bounds round rounds',
  'distance instance',
  'cash cache',
].map((words) => words.split(' '));

const wordsOf = (name: string): string[] =>
  name
    .slice(0, 100)
    .split(/[-_ .]+|(?<=[a-z])(?=[A-Z])/)
    .map((word) => word.toLowerCase())
    .filter(Boolean);

/** From this length on, a word may have two slips and still be a misspelling. A shorter one may have one, and one of two letters none. */
const LONG_WORD = 7;

/**
 * Whether `name` is a misspelling of `known`, and not the name of something else. Each word may have a slip, but none may
 * be replaced, so `maxWeight` is no slip for `minWeight`; and a number must be the same.
 */
export function isSlipFor(name: string, known: string): boolean {
  const [given, wanted] = [name, known].map(wordsOf);
  const pairs =
    given.length === wanted.length ? given.map((word, k) => [word, wanted[k]]) : [[given.join(''), wanted.join('')]];
  return pairs.every(([a, b]) => {
    if (a === b) return true;
    const isOpposite = /min/.test(a) !== /min/.test(b) && /max/.test(a) !== /max/.test(b);
    const isOther = isOpposite || FALSE_FRIENDS.some((words) => words.includes(a) && words.includes(b));
    const slips = Math.min(a.length, b.length) >= LONG_WORD ? 2 : Number(b.length > 2);
    return !isOther && a.replace(/\D/g, '') === b.replace(/\D/g, '') && editDistance(a, b) <= slips;
  });
}

/** The known name of which `name` may be a misspelling. */
export function nearest(name: string, known: readonly string[]): string | undefined {
  const plain = (text: string): string => text.slice(0, 100).toLowerCase();
  const slips = known.filter((other) => isSlipFor(name, other));
  return slips[argmin(slips.map((other) => editDistance(plain(name), plain(other))))];
}

/** The remedy for an unknown name: the nearest known one, or else all of them. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'Remove it: there are none to choose from';
  const meant = nearest(name, known);
  return meant === undefined ? `Choose from ${listed(known, 30)}` : `Write "${meant}" if that is what you meant`;
}
