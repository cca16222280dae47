import { HEADER_NAME, PxHmacError } from 'px-hmac';
import { judge, misnamedIn, refusal, type Verdict } from '../checker/index.js';
import { type Command, parse } from './command.js';
import { readSecret } from './secret.js';
import { replyJson } from './server/reply.js';
import { type Exchange, SERVER_HELP, SERVER_OPTIONS, serve } from './server/serve.js';

const NOTE = "This response is px-hmac's own, not from Paytronix. The real Paytronix API's responses will differ.";

export const mock: Command = {
  help: `px-hmac mock
  A local stand-in that checks signatures: 200, or 401 with the diagnosis. Pages on this machine may call it.
  Its responses come from px-hmac, and differ from those of Paytronix.
    --port N                0 picks a free port; default: 8787
${SERVER_HELP}
  Example:
    PX_HMAC_SECRET=made-up-secret px-hmac mock`,

  async run(args) {
    const { values } = parse(args, [], SERVER_OPTIONS);
    const secret = readSecret(values['secret-file']);
    const handle = (exchange: Exchange): void => respondAsMock(exchange, secret);
    await serve({ name: 'mock', defaultPort: 8787, allowsLocalPages: true, handle }, values);
    return 0;
  },
};

export function respondAsMock(exchange: Exchange, secret: string): void {
  const verdict = verdictOn(exchange, secret);
  if (!verdict.valid) exchange.logReason(...verdict.causes);
  replyJson(exchange.response, verdict.valid ? 200 : 401, { ...verdict, note: NOTE });
}

function verdictOn({ request, target, body }: Exchange, secret: string): Verdict {
  const [method, url] = [request.method ?? '', `http://${request.headers.host}${target}`];
  const signatures = request.headersDistinct[HEADER_NAME.toLowerCase()] ?? [];
  const misnamed = misnamedIn(request.rawHeaders.filter((_, at) => at % 2 === 0));
  const userAgent = request.headers['user-agent'];
  try {
    return judge(secret, { method, url, body, signatures, misnamed, userAgent });
  } catch (error) {
    if (error instanceof PxHmacError) return refusal(error.code, error.message);
    throw error;
  }
}
