/** What all subcommands share: how they parse their arguments, and how they fail. */
import path from 'node:path';
import { Command, CommanderError } from 'commander';
import { UsageError } from './arguments.ts';
import type { Invocation, Subcommand } from './subcommands.ts';

const WRONG_CALL = 2;

/** The `eland` command that goes with the built files in `dist`. */
export function programFor(dist: string): string {
  return path.join(dist, '..', 'bin', 'eland.js');
}

/**
 * Makes a subcommand, whose options and action `define` adds. A wrong call, or an error that the action
 * throws, ends it with a one-line message and the exit code 2.
 */
export function defineSubcommand(name: string, define: (command: Command, invocation: Invocation) => void): Subcommand {
  return async (invocation) => {
    const command = new Command(`eland ${name}`).exitOverride().showHelpAfterError(`See "eland ${name} --help".`);
    // A reader that has seen enough, as `head` does, closes the pipe.
    process.stdout.on('error', () => process.exit());
    try {
      define(command, invocation);
      await command.parseAsync(invocation.args, { from: 'user' });
    } catch (thrown) {
      process.exitCode = thrown instanceof CommanderError && thrown.exitCode === 0 ? 0 : WRONG_CALL;
      if (thrown instanceof CommanderError) return;
      const failure = thrown instanceof Error ? thrown : new Error('Internal error');
      const showsStack = process.env.ELAND_DEBUG !== undefined && !(failure instanceof UsageError);
      process.stderr.write(`eland ${name}: ${showsStack ? (failure.stack ?? '') : failure.message}\n`);
    }
  };
}
