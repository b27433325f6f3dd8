// A flag is declared once, under its name in camel case: `dateOrder` is --date-order. Its help, its parsing and the type
// of its value all follow from that declaration. Ranges are left to the library, which checks them for every caller.
import { InputError } from '../core/errors.js';
import { typedAmount, typedNumber } from '../table/typed-numbers.js';

/** Text that a flag cannot take. The message says what it can, in whole sentences. */
export class BadValue extends Error {}

export interface Flag<Value = unknown> {
  description: string;
  /** What help shows for the value, such as `<date>`. Absent if the flag takes none. */
  placeholder?: string;
  /** The section of the help that lists the flag. */
  heading?: string;
  /** The only values allowed. */
  choices?: readonly (Value & string)[];
  /** Whether the flag is written --no-NAME, and turns off what is otherwise on. */
  negated?: boolean;
  /** Whether the value may name files that the command reads, and so must not write over. */
  isInput?: boolean;
  /** `earlier` is the value so far, if the flag is given more than once. `onWarning` hears of a doubtful reading. */
  parse?(text: string, earlier?: Value, onWarning?: (message: string) => void): Value;
}

export type Flags = Record<string, Flag>;

export type ValueOf<F> = F extends Flag<infer Value> ? Value : never;

/** What a command line gave for some flags. */
export type Values<F extends Flags> = { [Name in keyof F]?: ValueOf<F[Name]> };

/** Flags that go to the library as `Options`. With `satisfies`, a name or a type that it does not take fails to compile. */
export type FlagsFor<Options> = { [Name in keyof Options]?: Flag<Options[Name]> };

export function toNumber(text: string): number {
  const value = typedNumber(text);
  if (Number.isNaN(value))
    throw new BadValue('Give a number alone, such as 2 or 1e-3. A fraction may be written as 1% or 10 bp.');
  return value;
}

const toList = (text: string): string[] =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);

export const toggle = (description: string): Flag<boolean> => ({ description });

export const negated = (description: string): Flag<boolean> => ({ description, negated: true });

export const text = (placeholder: string, description: string): Flag<string> => ({ placeholder, description });

export function choice<const Choice extends string>(
  placeholder: string,
  choices: Choice[],
  description: string,
): Flag<NoInfer<Choice>> {
  return { placeholder, description, choices };
}

export function parsed<Value>(placeholder: string, description: string, parse: Flag<Value>['parse']): Flag<Value> {
  return { placeholder, description, parse };
}

export const number = (placeholder: string, description: string): Flag<number> =>
  parsed(placeholder, description, toNumber);

/** An amount of money, as people type it. `ifShare` is the remedy for a percentage. */
export const amount = (description: string, ifShare = 'Give it in money'): Flag<number> =>
  parsed('<amount>', description, (text, _, onWarning) => {
    try {
      return typedAmount(text, ifShare, onWarning);
    } catch (error) {
      throw error instanceof InputError ? new BadValue(error.message) : error;
    }
  });

/** Words with commas between. Repeating the flag adds to them. */
export const list = (placeholder: string, description: string): Flag<string[]> =>
  parsed<string[]>(placeholder, description, (value, earlier = []) => [...earlier, ...toList(value)]);

/** Numbers with commas between. Repeating the flag adds to them. */
export const numbers = (placeholder: string, description: string): Flag<number[]> =>
  parsed<number[]>(placeholder, description, (value, earlier = []) => [...earlier, ...toList(value).map(toNumber)]);

/** Every value that the flag is given, unsplit. */
export const texts = (placeholder: string, description: string): Flag<string[]> =>
  parsed<string[]>(placeholder, description, (value, earlier = []) => [...earlier, value]);

export const repeated = (placeholder: string, description: string): Flag<string[]> =>
  texts(placeholder, `${description}; may be repeated`);

/** Marks a flag that may name files for the command to read. */
export const input = <F extends Flag>(flag: F): F => ({ ...flag, isInput: true });

/** Lists flags under a heading in the help. */
export function group<F extends Flags>(heading: string, flags: F): F {
  const headed = { ...flags };
  for (const name in flags) headed[name] = { ...flags[name], heading };
  return headed;
}

export function without<F extends Flags, Name extends keyof F>(flags: F, ...names: Name[]): Omit<F, Name> {
  const rest = { ...flags };
  for (const name of names) delete rest[name];
  return rest;
}

/** The values of those of `flags` that the user gave, ready to be the library's options. */
export function given<F extends Flags>(values: NoInfer<Values<F>>, flags: F): Values<F> {
  const chosen: Values<F> = {};
  for (const name in flags) if (values[name] !== (flags[name].negated ? true : undefined)) chosen[name] = values[name];
  return chosen;
}
