// The interface of a subcommand, and argument parsing.

import { type ParseArgsConfig, parseArgs } from 'node:util';

export interface Command {
  help: string;
  /** Returns the exit code. A server keeps running after that. */
  run(args: string[]): number | Promise<number>;
}

/** The message never quotes an argument's value, which may be a secret, a query or a body. */
export class UsageError extends Error {
  readonly code = 'bad_usage';
}

/** The library's advice for `wasm_unavailable` is about imports, which a user of the command line cannot change. */
export function messageOf({ code, message }: { code: string; message: string }): string {
  if (code !== 'wasm_unavailable') return message;
  return 'Node cannot start WebAssembly here. Remove any limit on virtual memory (ulimit -v), and any --jitless in NODE_OPTIONS.';
}

type Options = NonNullable<ParseArgsConfig['options']>;
type Parsed<O extends Options> = ReturnType<typeof parseArgs<{ options: O; allowPositionals: true }>>;

/** `names` are the positional arguments; one in brackets may be left out. */
export function parse<const O extends Options>(args: string[], names: string[], options: O): Parsed<O> {
  if (args.some((arg) => /^--secret(=|$)/.test(arg))) {
    throw new UsageError(
      'other users can read arguments, so the secret cannot be an argument. Use PX_HMAC_SECRET or --secret-file.',
    );
  }
  // Node has already replaced invalid UTF-8 with U+FFFD, so the original bytes are lost.
  if (args.some((arg) => arg.includes('\ufffd'))) {
    throw new UsageError('an argument is not UTF-8. Percent-encode a URL, and pass a body with --body-file.');
  }
  let parsed: Parsed<O>;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'ERR_PARSE_ARGS_UNKNOWN_OPTION') throw new UsageError(message);
    const known = Object.keys(options).map((name) => `--${name}`);
    throw new UsageError(`an option is unknown. This command takes ${known.join(', ') || 'none'}.`);
  }
  const missing = names.slice(parsed.positionals.length).find((name) => !name.startsWith('['));
  if (missing) throw new UsageError(`${missing} is missing.`);
  if (parsed.positionals.length > names.length) {
    throw new UsageError(
      `too many arguments: expected ${names.join(' ') || 'only options'}. Quote any that has a space.`,
    );
  }
  return parsed;
}

export function wholeNumber(option: string, text: string, least: number, most: number): number {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new UsageError(`${option} must be a whole number from ${least} to ${most}.`);
}
