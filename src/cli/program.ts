import { Command } from 'commander';
import { VERSION } from '../node/version.js';
import { cautions } from './cautions.js';
import { commands } from './commands.js';
import { inputTest } from './own-files.js';
import { showProgress, warn } from './terminal.js';

/** A command's code is loaded only when it runs, so that help is quick. */
async function perform(command: Command): Promise<void> {
  const [flags, operands] = [command.opts(), command.processedArgs];
  cautions(flags).forEach(warn);
  showProgress(`${command.name()}: working`);
  const { run } = await import(/* @vite-ignore */ `./${command.name()}.js`);
  await run({ ...flags, isInput: inputTest(flags, operands) }, ...operands);
}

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
    command.action(() => perform(command));
  }
  return program;
}
