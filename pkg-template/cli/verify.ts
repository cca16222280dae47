import { buffer } from 'node:stream/consumers';
import { HEADER_NAME } from 'px-hmac';
import { BODY_OPTIONS, readBody } from './body.js';
import { type Command, parse, UsageError, wholeNumber } from './command.js';
import { judge } from './judge.js';
import { readSecret, SECRET_OPTION } from './secret.js';
import { warnIfSentOtherwise } from './typed-url.js';

export const verify: Command = {
  help: `px-hmac verify URL --header HEADER
  Says that the header is valid, or why it is not. Give the URL and the body as they were sent.
    --header HEADER      with or without its name
    --body TEXT          the body
    --body-file FILE     the body, byte for byte; - is stdin
    --now MS             the time to judge by; default: now
    --tolerance-ms MS    how far off the timestamp may be; default: 300000
    --secret-file FILE   default: the variable PX_HMAC_SECRET
    --json
  Example:
    px-hmac verify "$URL" --body-file order.json --header "$HEADER"`,

  async run(args) {
    const { values, positionals } = parse(args, ['URL', '[HEADER]'], {
      ...BODY_OPTIONS,
      ...SECRET_OPTION,
      header: { type: 'string', short: 'H' },
      now: { type: 'string' },
      'tolerance-ms': { type: 'string' },
      json: { type: 'boolean' },
    });
    const [url = '', line = values.header] = positionals;
    if (line === undefined) throw new UsageError('--header is missing.');
    const header = line.trim().replace(new RegExp(`^${HEADER_NAME}\\s*:\\s*`, 'i'), '');
    const millis = (name: 'now' | 'tolerance-ms'): number | undefined =>
      values[name] === undefined ? undefined : wholeNumber(`--${name}`, values[name], 0, Number.MAX_SAFE_INTEGER);
    const clock = { now: millis('now'), toleranceMs: millis('tolerance-ms') };

    const verdict = judge(readSecret(values['secret-file']), url, await buffer(readBody(values)), header, clock);
    warnIfSentOtherwise(url, 'Give the URL as it arrived.');
    const lines = [
      verdict.valid ? 'valid' : 'not valid',
      ...verdict.causes.map(({ code, message }) => `${code}: ${message}`),
    ];
    console.log(values.json ? JSON.stringify(verdict) : lines.join('\n'));
    return verdict.valid ? 0 : 1;
  },
};
