import type { Command } from 'commander';
import { cautions, type CautionedValues } from '../flags/cautions.js';
import { type Flags, type Values } from '../flags/flag.js';
import { toOption } from './option.js';
import { inputTest, type Inputs } from './own-files.js';
import { remarks, showProgress } from './terminal.js';

interface Definition<F extends Flags, Operands extends unknown[]> {
  flags: F;
  /** Pairs of flags that are refused together. */
  conflicts?: [keyof F, keyof F & string][];
  examples: string[];
  /** Loads the library itself, with `await import`, so that the command's help does not wait for it. */
  action: (flags: Values<F> & Inputs, ...operands: Operands) => Promise<void>;
}

export interface Subcommand<Operands extends unknown[] = unknown[]> {
  examples: string[];
  /** Gives a command its flags, examples and action. */
  define(command: Command): void;
  /** Exposed so that command-list.ts can check its arguments against the usage. */
  action: (flags: never, ...operands: Operands) => Promise<void>;
}

async function beforeAction(command: Command): Promise<void> {
  cautions(command.opts<CautionedValues>(), command.name()).forEach(remarks.onWarning);
  showProgress(`${command.name()}: working`);
  const { useHost } = await import('../core/host.js');
  const { nodeHost } = await import('../node/host.js');
  useHost(nodeHost);
}

/** A command whose action is given the types that its `flags` declare. command-list.ts names it. */
export function defineCommand<F extends Flags, Operands extends unknown[]>(
  definition: Definition<F, Operands>,
): Subcommand<Operands> {
  const { flags, conflicts = [], examples, action } = definition;
  const define = (command: Command): void => {
    for (const [name, flag] of Object.entries(flags)) {
      const rivals = conflicts.flatMap(([first, second]) => (first === name ? [second] : []));
      command.addOption(toOption(name, flag).conflicts(rivals));
    }
    command.addHelpText('after', `\nExamples:\n${examples.map((example) => `  tensorfolio ${example}`).join('\n')}`);
    command.action(async () => {
      await beforeAction(command);
      // Commander has parsed the line by `flags` and by the command's usage, against which `Operands` is checked.
      const [values, operands] = [command.opts<Values<F>>(), command.processedArgs as Operands];
      const inputs = Object.keys(flags).flatMap((name) => (flags[name].isInput ? [values[name]] : []));
      await action({ ...values, isInput: inputTest([...operands, ...inputs].flat()) }, ...operands);
    });
  };
  return { examples, define, action };
}
