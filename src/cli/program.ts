import { Command, Help } from 'commander';
import { nearest } from '../core/wording.js';
import { VERSION } from '../node/version.js';
import { COMMANDS } from './command-list.js';

/** A command as help lists it: `solve [options] <problem>`. */
function subcommandTerm(command: Command): string {
  const [name, ...operands] =
    COMMANDS.map(({ usage }) => usage.split(' ')).find(([name]) => name === command.name()) ?? [];
  return name ? [name, '[options]', ...operands].join(' ') : new Help().subcommandTerm(command);
}

/** Commander suggests any flag that looks alike, such as --min-weight for --max-weight. Only a misspelt one is kept. */
function withSoundHints(message: string): string {
  const given = /'([^'=]*)/.exec(message)?.[1] ?? '';
  return message.replace(/\n\(Did you mean (?:one of )?(.*)\?\)/, (_, names: string) => {
    const meant = nearest(given, names.split(', '));
    return meant ? `\n(Did you mean ${meant}?)` : '';
  });
}

/** The program, with the flags and actions of the commands that `isNeeded` picks by name. The others are only listed. */
export async function buildProgram(isNeeded: (name: string) => boolean = () => true): Promise<Command> {
  const program = new Command('tensorfolio')
    .description(
      'Plans a portfolio in whole units over many periods, and checks each answer against a proven optimum or bound.',
    )
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: (message, write) => write(withSoundHints(message)) })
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
