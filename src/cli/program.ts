import { Command } from 'commander';
import { VERSION } from '../core/version.js';
import { commands } from './commands.js';

/** Describes every command. A command's code is loaded only when it runs, so that help is quick. */
export function buildProgram(): Command {
  const program = new Command('tensorfolio')
    .description(
      'Plans a portfolio in whole units over many periods, and checks each answer against a proven optimum or bound.',
    )
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError('Add --help to see the options.')
    .addHelpText(
      'after',
      '\nStart with `tensorfolio compare`.\nExit status: 0 done, 2 bad input or options, 3 no feasible answer, 1 anything else.',
    );
  for (const { usage, summary, options, examples } of commands()) {
    const command = program.command(usage).description(summary);
    for (const option of options) command.addOption(option);
    command.addHelpText('after', `\nExamples:\n${examples.map((example) => `  tensorfolio ${example}`).join('\n')}`);
    command.action(async () => (await import(`./${command.name()}.js`)).run(command.opts(), ...command.processedArgs));
  }
  return program;
}
