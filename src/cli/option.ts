import { InvalidArgumentError, Option } from 'commander';
import { BadValue, type Flag } from '../flags/flag.js';
import { flagOf } from '../flags/typed.js';
import { remarks } from './terminal.js';

/** A flag as Commander takes it. */
export function toOption(name: string, { description, placeholder, heading, choices, negated, parse }: Flag): Option {
  const long = flagOf(name, negated);
  const option = new Option(placeholder ? `${long} ${placeholder}` : long, description);
  if (heading) option.helpGroup(`${heading}:`);
  if (choices) option.choices(choices);
  if (!parse) return option;
  return option.argParser((text, earlier) => {
    try {
      return parse(text, earlier, remarks.onWarning);
    } catch (error) {
      throw error instanceof BadValue ? new InvalidArgumentError(error.message) : error;
    }
  });
}
