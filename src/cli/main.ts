#!/usr/bin/env node
import { CommanderError } from 'commander';
import { InputError, messageOf } from '../core/errors.js';
import { DryRun } from '../solver/cloud.js';
import { buildProgram } from './program.js';
import { EXIT, inform, interruption, print } from './terminal.js';

/** The library names an option by its key; here the user knows it by its flag. */
async function describe(error: InputError): Promise<string> {
  const { file, path } = error.fault;
  if (file === undefined && path === 'sellFee')
    return new InputError({ ...error.fault, path: 'the column "sell" of --fee' }).message;
  const options = (await buildProgram()).commands.flatMap((command) => command.options);
  const flag =
    file === undefined
      ? options.find((option) => option.attributeName() === path?.replace(/\[\d+\]$|\.m(?:in|ax)$/, ''))?.long
      : undefined;
  return flag ? new InputError({ ...error.fault, path: flag }).message : error.message;
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may close the pipe early.
  if (error.code === 'EPIPE') process.exit(EXIT.done);
  inform(`error: standard output cannot be written: ${error.message}`);
  process.exit(EXIT.other);
});

try {
  const program = await buildProgram((name) => process.argv.includes(name));
  await program.parseAsync();
  if (interruption.aborted) process.exitCode = EXIT.other;
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  } else if (error instanceof DryRun) {
    inform(error.message);
    print(`${JSON.stringify(error.request, null, 2)}\n`);
  } else {
    inform(`error: ${error instanceof InputError ? await describe(error) : messageOf(error)}`);
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.other;
  }
}
