// How browsers, logs and mail programs can change a request as it is copied. If such a change could explain a mismatch,
// the request is reported as not checked, and the client is not blamed.

import { isJson } from '../../shared/json.js';
import { exactText, toUtf8 } from '../../shared/text.js';
import { BODY_CAUSES, type Message } from '../judge.js';
import { bodyNotFound, type Call, type Interpretation, withDoubt } from './call.js';

/** A way in which the paste may differ from what was sent. */
interface Loss {
  /** What may have happened, and what to paste instead. */
  why: string;
  /** The causes that it could explain, besides `unknown`. */
  explains?: RegExp;
  /** What the request may have been before it was copied. */
  original?: Interpretation;
  /** True if `original` undoes the whole loss, so that the loss explains no other mismatch. */
  isReversible?: boolean;
  /** True if the copy could match its signature although the request did not. */
  hidesMistakes?: boolean;
}

/** `body` is the likeliest body, as text. */
type Source = (call: Call, body: string) => Loss | false;

const VARIABLE = /\{\{[\w$.-]{1,80}\}\}/;
const REDACTION =
  /\*{3}|\.{3}|…|█|•{3}|\xe2\x96|\xe2\x80\xa6|(?<![a-z])redacted(?![a-z])|[<[](?:hidden|removed|masked|filtered)[>\]]/i;
const REDACTION_IN_URL =
  /[=/](?:x{3,}|<[\w -]{1,40}>|your[\w-]{0,30}(?:key|token|secret|[_-]id)(?:[_-]?here)?)(?:[&/?]|$)|\?\*$/i;
const HIDDEN = new RegExp([VARIABLE, REDACTION, REDACTION_IN_URL].map(({ source }) => source).join('|'), 'i');
const AROUND_VALUE = /^[\s\xc2"[]{1,80}|[\]"`,]{1,80}$/g;

const HAS_VARIABLE =
  "This has a {{variable}} that may have been filled in when it was sent. Postman's code snippet is made before scripts run: copy the request from its Console instead.";
const MAY_BE_REDACTED =
  'This has text such as *** or REDACTED, so part of the request may have been hidden. The real values are needed, and they do not leave this machine.';

export const byVersion = (difference: string): string =>
  `Some versions of curl ${difference}, and others do not. Run the command with -v, and add its output.`;

export const isFirefox = (userAgent = ''): boolean => /^Mozilla.* Firefox\//.test(userAgent);
/** Chrome names Safari too, but has stayed at AppleWebKit/537. */
export const isSafari = (userAgent = ''): boolean => /^Mozilla.* AppleWebKit\/6/.test(userAgent);

const SOURCES: Record<string, Source> = {
  "Safari's Copy HTTP Request": ({ form, url, userAgent }) =>
    form === 'http' &&
    isSafari(userAgent) &&
    !url.includes('?') && {
      why: "Safari's Copy HTTP Request leaves out the query. Choose Copy as cURL instead.",
      hidesMistakes: true,
    },
  "Firefox's Copy as cURL": ({ form, method, userAgent, contentType }, body) =>
    form === 'command' &&
    isFirefox(userAgent) &&
    method !== 'GET' &&
    !isJson(body) && {
      why: 'Firefox copies only what follows the last CRLF in a body, and no body for DELETE. Check a HAR file instead, which has the whole body.',
      explains: /body_stringified/,
      hidesMistakes: body === '' && contentType !== undefined,
    },
  "a browser's Copy as cURL, without its User-Agent": ({ form, interpretations: [{ body }] }) =>
    form === 'command' &&
    exactText(body) === undefined && {
      why: "The body in this command is not UTF-8. Copying may have caused that: Safari and Firefox write ñ as $'\\xf1' even if they sent UTF-8. Paste the command with its User-Agent header, or use a HAR file.",
      explains: /text_encoding/,
    },
  "a browser's Copy as cURL (cmd)": ({ isCopiedForCmd }, body) =>
    isCopiedForCmd === true &&
    body.includes(' ') && {
      why: "A browser's Copy as cURL (cmd) replaces tabs and accents with spaces. Choose Copy as cURL (bash) instead.",
      original: { body: toUtf8(body.replace(/^ +/gm, (indent) => '\t'.repeat(indent.length))) },
    },
  "a browser's copy of a form with a file": (_, body) =>
    /filename="[^"\n]{1,255}"\r?\n(.+\r?\n)?(\r?\n){1,2}--/.test(body) && {
      why: "The form has an empty file, perhaps because a browser leaves out a file's content when it copies a request. Use a raw capture instead.",
    },
  'an unknown version of curl': ({ form, url }) =>
    form === 'command' &&
    /^[^?]*%(\d[a-f]|[a-f][\da-f]|[A-F][a-f])/.test(url) && {
      why: byVersion("change a path's percent-escapes from lower case to upper case"),
      hidesMistakes: true,
    },
  'a placeholder in a code snippet': ({ form, url }, body) =>
    form !== 'har' && VARIABLE.test(url + body) && { why: HAS_VARIABLE },
  redaction: ({ url }, body) => {
    // In valid JSON, an ellipsis can only be inside a string, so it is data and not a redaction.
    const text = isJson(body) ? body.replace(/\.{3}|…/g, '') : body;
    return (REDACTION.test(url) || REDACTION_IN_URL.test(url) || REDACTION.test(text)) && { why: MAY_BE_REDACTED };
  },
  'a body that was cut': ({ statedLength, hasOtherSize, interpretations: [{ notes }] }, body) => {
    const isMeasured = statedLength !== undefined && !notes?.length;
    if (hasOtherSize)
      return {
        why: 'The body here does not have the size that the HAR file records, so it may have been cut or edited. Save the HAR file again.',
        explains: BODY_CAUSES,
      };
    return (
      !isMeasured &&
      /^\s*[{[]/.test(body) &&
      ![body, plainText(body)].some(isJson) && {
        why: 'The body is not valid JSON, so it may have been cut or changed as it was copied.',
      }
    );
  },
  'a log that omits a body, which may be empty': ({ statedLength, interpretations: [{ isBodyLost }] }) =>
    isBodyLost === true && !statedLength && { why: bodyNotFound(), explains: /body_omitted/ },
  'a mail or chat program': ({ form, url, signatures }, body) =>
    form !== 'har' &&
    (plainText(body) !== body || /&amp;|[<>]/.test(url)) && {
      why: 'Copying may have changed this request: it has curly quotes, special or trailing spaces, or HTML markup. Copy it again from its original source.',
      original: { body: toUtf8(plainText(body)), signatures: signatures.map(unwrapped) },
      isReversible: isJson(body) && !/&amp;|[<>]/.test(url),
    },
  'a logger that wraps values': ({ form, signatures }, body) =>
    form !== 'har' &&
    signatures.some((each) => unwrapped(each) !== each) && {
      why: "The header's value has quotes, brackets or space around it. If they were sent, remove them in the client. If a log or a mail program added them, delete them.",
      original: { body: toUtf8(body), signatures: signatures.map(unwrapped) },
      isReversible: true,
    },
  'interleaved threads': ({ isInterleaved }, body) =>
    isInterleaved === true &&
    body !== '' && {
      why: "The lines of several requests are mixed in this log, so this body may be another request's. Log one request at a time.",
      explains: BODY_CAUSES,
    },
};

const unwrapped = (signature: string): string => signature.replace(AROUND_VALUE, '');

function plainText(text: string): string {
  return text
    .replace(/[“”„]/g, '"')
    .replace(/[‘’]/g, "'")
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/\u200b|(?<![ \t])[ \t]+(?=\r?\n)/g, '');
}

/** Whether copying alone could have turned the text that was signed into the message that the paste shows. */
export function mayBeCopyOf(signed: string, shown: Message | undefined, call: Call): boolean {
  if (!shown) return true;
  const { timestamp, partialUrl, body } = shown;
  const isCut = body === '' || call.hasOtherSize || (/^\s*[{[]/.test(body) && !isJson(body));
  const copy = `${timestamp}${partialUrl}${signed.includes('\r\n') ? '…' : ''}${body}${isCut ? '…' : ''}`;
  // Spaces, quotes and accents are ignored, and any text may stand where something was hidden or cut.
  const bare = (text: string): string => text.replace(/&amp;/g, '&').replace(/[^!-~]|["'\\<>[\]*]/g, '');
  const [first = '', ...others] = copy.split(HIDDEN).map(bare);
  const whole = bare(signed);
  const end = others.reduce(
    (at, piece) => (whole.includes(piece, at) ? whole.indexOf(piece, at) + piece.length : Infinity),
    first.length,
  );
  return others.length === 0
    ? whole === first
    : whole.startsWith(first) && end <= whole.length && whole.endsWith(others.at(-1) ?? '');
}

export function withLosses(call: Call): Call {
  const [likeliest, next = likeliest] = call.interpretations;
  const shown = likeliest.body.length === 0 && likeliest.doubt ? next : likeliest;
  const body = shown.isBodyLost ? '' : (exactText(shown.body) ?? '');
  const losses = Object.values(SOURCES).flatMap((source) => source(call, body) || []);
  return losses.reduce(withLoss, { ...call, problem: call.problem ?? whyHeaderIsUnusable(call.signatures.join()) });
}

function withLoss(call: Call, { why, explains, original, isReversible, hidesMistakes }: Loss): Call {
  const [likeliest, ...others] = call.interpretations;
  const lossy: Call = {
    ...call,
    whyIncomplete: call.whyIncomplete ?? (isReversible ? undefined : why),
    explainedByCopy: [...(call.explainedByCopy ?? []), ...(explains ? [explains] : [])],
    interpretations: [likeliest, ...(original ? [{ ...original, doubt: why }] : []), ...others],
  };
  return hidesMistakes ? withDoubt(lossy, why) : lossy;
}

function whyHeaderIsUnusable(header: string): string | undefined {
  if (VARIABLE.test(header)) return HAS_VARIABLE;
  return REDACTION.test(header) || /^<.*>$|^x{3,}$/i.test(header) ? MAY_BE_REDACTED : undefined;
}
