import { buffer } from 'node:stream/consumers';
import { createSigner, explainRequest, HEADER_NAME, parseHeader } from 'px-hmac';
import { isMoreThanUrl } from '../checker/url.js';
import { BODY_OPTIONS, readBody } from './body.js';
import { type Command, parse, UsageError } from './command.js';
import { print, printToStderr } from './output.js';
import { readSecret, SECRET_OPTION } from './secret.js';
import { stageLines } from './stages.js';
import { warnIfSeconds } from './time.js';
import { warnIfClientsChangeIt } from './typed-url.js';

export const sign: Command = {
  help: `px-hmac sign URL
  Prints the header line for one request. The URL is signed as it is typed.
    --body TEXT          the body
    --body-file FILE     the body, byte for byte; - is stdin
    --timestamp MS       default: now
    --secret-file FILE   default: the variable PX_HMAC_SECRET
    --explain            show each stage on stderr; this prints the query and the body
    --json
  Example:
    curl --globoff --data-binary @order.json -H "$(px-hmac sign "$URL" --body-file order.json)" "$URL"`,

  async run(args) {
    const { values, positionals } = parse(args, ['URL'], {
      ...BODY_OPTIONS,
      ...SECRET_OPTION,
      timestamp: { type: 'string' },
      explain: { type: 'boolean' },
      json: { type: 'boolean' },
    });
    const [url = ''] = positionals;
    if (isMoreThanUrl(url)) throw new UsageError('URL has quotes or other words before it. Pass the URL alone.');
    const secret = readSecret(values['secret-file']);
    const signer = createSigner(secret, url, values.timestamp);
    warnIfSeconds('--timestamp', values.timestamp);
    const sentAs = warnIfClientsChangeIt(url, '--explain shows the form to sign and send.');

    if (!values.explain) {
      for await (const piece of readBody(values)) signer.update(piece);
      const header = signer.finish();
      if (values.json) print(JSON.stringify({ name: HEADER_NAME, header, timestamp: parseHeader(header).timestamp }));
      else print(`${HEADER_NAME}: ${header}`);
      return 0;
    }

    const { header, ...stages } = explainRequest(secret, url, await buffer(readBody(values)), values.timestamp);
    const shown = { ...stages, urlAsSent: sentAs };
    // A shell's $(…) takes all of stdout for the header.
    if (!values.json) printToStderr(stageLines(shown).join('\n'));
    print(values.json ? JSON.stringify({ name: HEADER_NAME, header, ...shown }) : `${HEADER_NAME}: ${header}`);
    return 0;
  },
};
