// Parses curl's options, to find those that affect what is signed.

import { PasteError } from './call.js';

export type Option = [name: string, value: string];

/** Each entry is `long-name` or `long-name:letter`. An unlisted option is an error, since it may change the request. */
const WITH_VALUE = `
  url request:X header:H data:d data-ascii data-binary data-raw data-urlencode json request-target user-agent:A
  form:F form-string upload-file:T config:K
  cacert capath cert:E cert-type ciphers connect-timeout connect-to cookie:b cookie-jar:c dump-header:D interface key
  limit-rate max-redirs max-time:m noproxy oauth2-bearer output:o proxy:x proxy-user:U range:r referer:e resolve retry
  retry-delay retry-max-time stderr trace trace-ascii user:u write-out:w`;
const WITHOUT_VALUE = `
  get:G globoff:g head:I path-as-is
  anyauth basic compressed digest disable:q fail:f fail-with-body http1.0:0 http1.1 http2 http2-prior-knowledge http3
  include:i insecure:k ipv4:4 ipv6:6 location:L location-trusted negotiate no-buffer:N no-keepalive no-progress-meter
  ntlm post301 post302 post303 progress-bar:# raw remote-name:O retry-all-errors show-error:S show-headers silent:s
  ssl-no-revoke tlsv1.2 tlsv1.3 trace-time verbose:v`;

const KNOWN = new Map(
  [WITHOUT_VALUE, WITH_VALUE].flatMap((list) =>
    Array.from(list.matchAll(/([\w.-]+)(?::(.))?/g)).flatMap(([, name = '', letter]) => {
      const option = { name, takesValue: list === WITH_VALUE };
      return [`--${name}`, ...(letter ? [`-${letter}`] : [])].map((flag) => [flag, option] as const);
    }),
  ),
);

/** Returns the options in order, under their long names. A positional argument counts as --url. */
export function readOptions(words: string[]): Option[] {
  const options: Option[] = [];
  const rest = words.values();
  const add = (flag: string, attached: string | undefined): boolean => {
    const option = KNOWN.get(flag);
    if (!option) {
      const which = /^-(-[a-z][a-z\d.-]{0,24}|[a-zA-Z:])$/.test(flag) ? `The option ${flag}` : 'One option';
      throw new PasteError(`${which} is not known to px-hmac. Remove it, if it changes neither the URL nor the body.`);
    }
    const value = option.takesValue ? (attached ?? rest.next().value) : '';
    if (value === undefined) throw new PasteError(`The command ends before the value of ${flag}.`);
    options.push([option.name, value]);
    return option.takesValue;
  };

  for (const word of rest) {
    if (word === '--') for (const url of rest) options.push(['url', url]);
    else if (word.startsWith('--')) add(word.split('=', 1).join(), /=(.*)/s.exec(word)?.[1]);
    else if (!word.startsWith('-')) options.push(['url', word]);
    // Short options may be combined, as in -sSL. The first that takes a value ends the group.
    else [...word.slice(1)].some((letter, at) => add(`-${letter}`, word.slice(at + 2) || undefined));
  }
  return options;
}
