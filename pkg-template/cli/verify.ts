import { existsSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import {
  type Call,
  type CheckOptions,
  callFromParts,
  isMoreThanUrl,
  LARGEST_PASTE,
  outcomeOf,
  PasteError,
  type Report,
  readPaste,
  reportOn,
  review,
  SIGNED_WITH_NONE,
  signedWith,
  TOO_LARGE,
} from '../checker/index.js';
import { API_PREFIX } from '../shared/api-call.js';
import { BODY_OPTIONS, readBody, readPieces } from './body.js';
import { type Command, parse, UsageError, wholeNumber } from './command.js';
import { print } from './output.js';
import { GIVE_THE_PARTS, linesOf, reviewAsJson, reviewAsText, toPrint } from './report.js';
import { readSecret, SECRET_OPTION } from './secret.js';
import { readTime } from './time.js';
import { warnIfClientsChangeIt } from './typed-url.js';

const OPTIONS = {
  ...BODY_OPTIONS,
  ...SECRET_OPTION,
  request: { type: 'string', multiple: true },
  header: { type: 'string', short: 'H', multiple: true },
  signed: { type: 'string' },
  'signed-file': { type: 'string' },
  now: { type: 'string' },
  'tolerance-ms': { type: 'string' },
  explain: { type: 'boolean' },
  json: { type: 'boolean' },
} as const;

type Values = ReturnType<typeof parse<typeof OPTIONS>>['values'];

export const verify: Command = {
  help: `px-hmac verify --request FILE, or px-hmac verify URL --header HEADER
  Says that a request's header is valid, or why it is not. Give the request as it was sent.
    --request FILE       text that holds a curl command, a raw HTTP request, a wire log or Postman's
                         Console, or a HAR file, of up to 32 MiB; - is stdin
    --header HEADER      with or without its name
    --body TEXT          the body
    --body-file FILE     the body, byte for byte; - is stdin
    --signed TEXT        the message that the client's code signed, to find where it differs
    --signed-file FILE   the same, byte for byte; - is stdin
    --explain            show the message that was expected, and how the signed text differs; this prints
                         the query and the body
    --now TIME           when the request was sent, in milliseconds or as an ISO date with its zone;
                         a request's own time in the paste comes first
    --tolerance-ms MS    how far off the timestamp may be, or Infinity; default: 300000
    --secret-file FILE   default: the variable PX_HMAC_SECRET
    --json
  Example:
    px-hmac verify --request refused.har`,

  async run(args) {
    const { values, positionals } = parse(args, ['[URL]'], OPTIONS);
    if ([values.request, values['body-file'], values['signed-file']].flat().filter((file) => file === '-').length > 1) {
      throw new UsageError('only one option can read stdin.');
    }
    try {
      return exitCodeFor(await (values.request ? verifyPaste : verifyParts)(values, positionals));
    } catch (error) {
      throw error instanceof PasteError
        ? new UsageError(`cannot check the request. ${error.message}\n${GIVE_THE_PARTS}`)
        : error;
    }
  },
};

function exitCodeFor(reports: Report[]): number {
  const faults = reports.map(outcomeOf).filter((outcome) => outcome !== 'valid');
  if (faults.length === 0) return 0;
  return faults.every((outcome) => outcome === 'untimed') ? 3 : 1;
}

async function verifyParts(values: Values, [url]: string[]): Promise<Report[]> {
  const headers = values.header ?? [];
  if (url === undefined) throw new UsageError('URL is missing. Or pass the whole request with --request FILE.');
  if (isMoreThanUrl(url)) {
    throw new UsageError('URL has quotes or other words before it. For a whole request, pass --request FILE.');
  }
  if (headers.length === 0) {
    const isFile = existsSync(url) || !url.includes(API_PREFIX);
    throw new UsageError(
      isFile
        ? 'to check a file, pass it as --request FILE.'
        : '--header is missing. Or pass the whole request with --request FILE.',
    );
  }
  const [secret, options] = [readSecret(values['secret-file']), await readOptions(values)];
  const call = callFromParts(url, headers, await buffer(readBody(values)));
  const report = reportOn(secret, call, options);
  warnIfClientsChangeIt(url, 'Give the URL as it arrived.');
  print(
    values.json
      ? JSON.stringify(toPrint(secret, report, values.explain))
      : linesOf(secret, report, values.explain).join('\n'),
  );
  return [report];
}

async function verifyPaste(values: Values, positionals: string[]): Promise<Report[]> {
  const [file = '', ...others] = values.request ?? [];
  if ((others[0] ?? positionals[0] ?? values.header ?? values.body ?? values['body-file']) !== undefined) {
    throw new UsageError('pass --request once, with no URL, header or body beside it.');
  }
  const [secret, options] = [readSecret(values['secret-file']), await readOptions(values)];
  const calls = await readCalls(file);
  if (options.signed !== undefined && signedWith(options.signed, calls).length === 0)
    throw new UsageError(SIGNED_WITH_NONE);
  const result = review(secret, calls, options);
  print((values.json ? reviewAsJson : reviewAsText)(secret, result, values.explain));
  return result.reports;
}

async function readOptions(values: Values): Promise<CheckOptions> {
  const { now, 'tolerance-ms': tolerance, signed, 'signed-file': file } = values;
  if (signed !== undefined && file !== undefined) throw new UsageError('pass --signed or --signed-file, not both.');
  return {
    now: now === undefined ? undefined : readTime('--now', now),
    toleranceMs: tolerance === undefined ? undefined : readTolerance(tolerance),
    signed: file === undefined ? signed : await buffer(readPieces(file, 'the signed file')),
  };
}

function readTolerance(text: string): number {
  return text === 'Infinity' ? Infinity : wholeNumber('--tolerance-ms', text, 0, Number.MAX_SAFE_INTEGER);
}

async function readCalls(file: string): Promise<Call[]> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of readPieces(file, 'the request file')) {
    size += piece.length;
    if (size > LARGEST_PASTE) throw new PasteError(TOO_LARGE);
    pieces.push(piece);
  }
  return readPaste(Buffer.concat(pieces));
}
