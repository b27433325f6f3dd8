import { InvalidArgumentError, Option } from 'commander';

/** Parsed flags by their camel-case names, and `isInput(path)` from own-files.ts. The library checks the values. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Flags = Record<string, any>;

function toNumber(text: string): number {
  const value = text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text);
  if (text.trim() === '' || !Number.isFinite(value))
    throw new InvalidArgumentError('Give a number alone, such as 2 or 1e-3. A fraction may be written as 1%.');
  return value;
}

export const numberOrFile = (text: string): number | string => (/^[\d.e+-]+%?$/.test(text) ? toNumber(text) : text);

const toList = (text: string): string[] =>
  text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);

export const text = (flags: string, description: string): Option => new Option(flags, description);
export const number = (flags: string, description: string): Option => text(flags, description).argParser(toNumber);
export const list = (flags: string, description: string): Option =>
  text(flags, description).argParser((value, earlier: string[] = []) => [...earlier, ...toList(value)]);

export const numbers = (flags: string, description: string): Option =>
  text(flags, description).argParser((value, earlier: number[] = []) => [...earlier, ...toList(value).map(toNumber)]);

export const repeated = (flags: string, description: string): Option =>
  text(flags, `${description}; may be repeated`).argParser((value, earlier: string[] = []) => [...earlier, value]);

export const group = (title: string, options: Option[]): Option[] =>
  options.map((option) => option.helpGroup(`${title}:`));

/** The flags of a group that were given, as the library's options. */
export function given(flags: Flags, options: Option[]): Flags {
  const isSet = (option: Option): boolean => flags[option.attributeName()] !== (option.negate ? true : undefined);
  return Object.fromEntries(
    options.filter(isSet).map((option) => [option.attributeName(), flags[option.attributeName()]]),
  );
}
