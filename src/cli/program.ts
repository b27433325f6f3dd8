import { Command, Help } from 'commander';
import { VERSION } from '../node/version.js';
import { COMMANDS } from './command-list.js';

/** A command as help lists it: `solve [options] <problem>`. */
function subcommandTerm(command: Command): string {
  const [name, ...operands] =
    COMMANDS.map(({ usage }) => usage.split(' ')).find(([name]) => name === command.name()) ?? [];
  return name ? [name, '[options]', ...operands].join(' ') : new Help().subcommandTerm(command);
}

/** The program, with the flags and actions of the commands that `isNeeded` picks by name. The others are only listed. */
export async function buildProgram(isNeeded: (name: string) => boolean = () => true): Promise<Command> {
  const program = new Command('tensorfolio')
    .description(
      'Plans a portfolio in whole units over many periods, and checks each answer against a proven optimum or bound.',
    )
    .version(VERSION)
    .exitOverride()
    // Commander would leave out "[options]" for a command that is not loaded.
    .configureHelp({ subcommandTerm })
    .showHelpAfterError('Add --help to see the options.')
    .addHelpText(
      'after',
      '\nStart with `tensorfolio compare`.\nExit status: 0 done, 2 bad input or options, 3 no feasible answer, 1 anything else.',
    );
  for (const { usage, summary, load } of COMMANDS) {
    const command = program.command(usage).description(summary);
    if (isNeeded(command.name())) (await load()).command.define(command);
  }
  return program;
}
