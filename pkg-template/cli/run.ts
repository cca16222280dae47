// Picks the subcommand, and turns its errors into exit codes.

import { readFileSync } from 'node:fs';
import { PxHmacError } from 'px-hmac';
import { type Command, messageOf, UsageError } from './command.js';
import { print, printToStderr } from './output.js';

const HELP = `px-hmac: the X-PX-Request-ID header of the Paytronix Online Ordering API. Not affiliated with Paytronix.

Usage: px-hmac COMMAND [OPTIONS], px-hmac COMMAND --help, px-hmac --version

The secret comes from the variable PX_HMAC_SECRET or from --secret-file FILE, never from an argument.
Exit codes: 0 success, 1 not valid, 2 bad usage, 3 the signature is right but its time could not be checked.`;

async function dispatch(commands: Map<string, Command>, [name = '', ...args]: string[]): Promise<number> {
  if (name === '--version' || name === '-V') {
    print(JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')).version);
    return 0;
  }
  const isHelp = (arg: string): boolean => arg === '--help' || arg === '-h';
  if (name === 'help' || isHelp(name)) {
    print(
      commands.get(args[0] ?? '')?.help ?? [HELP, ...Array.from(commands.values(), ({ help }) => help)].join('\n\n'),
    );
    return 0;
  }
  const command = commands.get(name);
  // The error does not echo the argument, which may be a URL with an API key.
  if (!command) throw new UsageError(`the first word must be a command: ${[...commands.keys()].join(', ')}.`);
  if (!args.some(isHelp)) return command.run(args);
  // Among other arguments, it may be a value. A script must not take the help for a header, or its exit code for "valid".
  const isAlone = args.length === 1;
  (isAlone ? print : printToStderr)(command.help);
  return isAlone ? 0 : 2;
}

export async function runCommandLine(commands: Record<string, Command>): Promise<void> {
  // A closed pipe, as after `| head`, must not stop a server.
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', ({ code }: NodeJS.ErrnoException) => {
    if (code === 'EPIPE') return;
    printToStderr(`px-hmac: cannot write the output: ${code}.`);
    process.exit(2);
  });

  try {
    process.exitCode = await dispatch(new Map(Object.entries(commands)), process.argv.slice(2));
  } catch (error) {
    if (!(error instanceof UsageError || error instanceof PxHmacError)) throw error;
    const [code, message] = [error.code, messageOf(error)];
    printToStderr(`px-hmac: ${message}\nSee px-hmac --help.`);
    process.exitCode = 2;
    // Not through `print`, which would throw again if the error is that stdout is full.
    if (process.argv.some((arg, at) => arg === '--json' && process.argv[at - 1] !== '--body'))
      console.log(JSON.stringify({ error: { code, message } }));
  }
}
