// A QUBO as an LP file: an objective on binary variables, and no constraint but those that fix a variable.
import { InputError } from '../core/errors.js';
import { checkLimit, LIMITS } from '../core/size-limits.js';
import { quoted } from '../core/wording.js';
import { lpSections, LpTokens, type Product } from './lp-tokens.js';
import { Entries, type QuboFile } from './qubo-entries.js';

type Range = [least: number, most: number];

const NO_QUBO = 'Only a QUBO is read from an LP file';

/** Narrows a variable's range by `variable sense value`. */
function narrow(range: Range, sense: string, value: number): void {
  if (!sense.includes('<')) range[0] = value;
  if (!sense.includes('>')) range[1] = value;
}

const reversed = (sense: string): string => sense.replace(/[<>]/, (sign) => (sign === '<' ? '>' : '<'));

function readBounds(tokens: LpTokens, rangeOf: (name: string) => Range): void {
  while (!tokens.isOver) {
    const opening = tokens.isAtValue() ? { value: tokens.value(), sense: reversed(tokens.sense()) } : undefined;
    const range = rangeOf(tokens.name());
    if (opening) narrow(range, opening.sense, opening.value);
    if (tokens.accept(/^free$/i)) range.splice(0, 2, -Infinity, Infinity);
    else if (!opening || tokens.isAtSense()) narrow(range, tokens.sense(), tokens.value());
  }
}

function readFixings(tokens: LpTokens, rangeOf: (name: string) => Range): void {
  for (let count = 1; !tokens.isOver; count++) {
    const [place, label = `number ${count}`] = [tokens.place, tokens.label()];
    const [[term, ...others], sense, value] = [tokens.terms(), tokens.sense(), tokens.value()];
    if (sense !== '=' || others.length > 0 || term?.names.length !== 1 || term.factor === 0)
      throw new InputError({
        ...place,
        cause: `it has the constraint ${quoted(label)}`,
        fix: `${NO_QUBO}. Turn the constraints into penalties, or give the problem file that this was written from`,
      });
    narrow(rangeOf(term.names[0]), sense, value / term.factor);
  }
}

export function parseLpQubo(text: string, file: string): QuboFile {
  const ranges = new Map<string, Range>();
  const rangeOf = (name: string): Range => ranges.get(name) ?? ranges.set(name, [0, Infinity]).get(name)!;
  const [binary, whole] = [new Set<string>(), new Set<string>()];
  let [objective, maximised] = [[] as Product[], false];
  for (const { kind, heading, tokens } of lpSections(text, file)) {
    if (kind === 'objective') {
      tokens.label();
      [objective, maximised] = [tokens.terms(), /^max/i.test(heading)];
      tokens.expectEnd();
      for (const { names } of objective) names.forEach(rangeOf);
    } else if (kind === 'constraints') readFixings(tokens, rangeOf);
    else if (kind === 'bounds') readBounds(tokens, rangeOf);
    else if (kind === 'other' && !tokens.isOver)
      throw new InputError({ ...tokens.place, cause: `it has a section ${quoted(heading)}`, fix: NO_QUBO });
    while (!tokens.isOver) {
      const name = tokens.name();
      rangeOf(name);
      (kind === 'binaries' ? binary : whole).add(name);
    }
  }
  const bitOf = new Map<string, number>();
  for (const [name, [least, most]] of ranges) {
    if (binary.has(name)) ranges.set(name, [Math.max(0, Math.ceil(least)), Math.min(1, Math.floor(most))]);
    const [low, high] = ranges.get(name)!;
    if (low === high) continue;
    if (low !== 0 || high !== 1 || !(binary.has(name) || whole.has(name)))
      throw new InputError({ file, cause: `the variable ${quoted(name)} is not binary`, fix: NO_QUBO });
    bitOf.set(name, bitOf.size);
  }
  if (bitOf.size === 0) throw new InputError({ file, cause: 'it has no binary variable', fix: NO_QUBO });
  checkLimit(bitOf.size, LIMITS.variables, 'variables', 'Split the problem', { file });
  const entries = new Entries();
  let offset = 0;
  for (const { factor, names } of objective) {
    const value = names.reduce((product, name) => (bitOf.has(name) ? product : product * ranges.get(name)![0]), factor);
    const [first, second = first] = names.flatMap((name) => bitOf.get(name) ?? []);
    if (first === undefined) offset += value;
    else entries.add(first, second, value);
  }
  const names = [...bitOf.keys()];
  const labels = names.every((name, bit) => name === `x_${bit}`) ? undefined : names;
  return { qubo: entries.build(names.length, offset), labels, maximised };
}
