import { type Command, parse, UsageError, wholeNumber } from './command.js';
import { readSecret } from './secret.js';
import { parseOrigin } from './server/callers.js';
import { forward } from './server/forward.js';
import { type Exchange, SERVER_HELP, SERVER_OPTIONS, serve } from './server/serve.js';

export const proxy: Command = {
  help: `px-hmac proxy --upstream ORIGIN
  Signs each request that it gets, and passes it to ORIGIN. Use its address in place of ORIGIN in any client.
  A request with its own X-PX-Request-ID, or with the header "px-hmac: off", is passed on as it is.
    --upstream ORIGIN       scheme, host and port; there is no default
    --port N                0 picks a free port; default: 8788
    --timeout SECONDS       respond with 504 if the upstream is silent for this long; default: 30
${SERVER_HELP}
  Example:
    px-hmac proxy --upstream http://127.0.0.1:8787 --port 8788`,

  async run(args) {
    const { values } = parse(args, [], {
      ...SERVER_OPTIONS,
      upstream: { type: 'string' },
      timeout: { type: 'string' },
    });
    if (values.upstream === undefined) throw new UsageError('--upstream ORIGIN is missing.');
    const upstream = {
      url: parseOrigin('--upstream', values.upstream),
      timeoutSeconds: wholeNumber('--timeout', values.timeout ?? '30', 1, 86_400),
      secret: readSecret(values['secret-file']),
    };
    const handle = (exchange: Exchange): Promise<void> => forward(exchange, upstream);
    await serve({ name: 'proxy', defaultPort: 8788, allowsLocalPages: false, handle }, values);
    return 0;
  },
};
