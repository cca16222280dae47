// What people and their programs do to a request before they paste it, in whatever form.

import { isJson } from '../../tools/json.js';
import { exactText, toUtf8 } from '../text.js';
import { type Call, PASTE_THE_WIRE } from './call.js';

const VARIABLE = /\{\{[\w$.-]{1,80}\}\}/;
const HIDDEN = /\*{3}|\.{3}|…|█|\xe2\x96|\xe2\x80\xa6|redacted|[<[](?:hidden|removed|masked|filtered)[>\]]/i;
const HIDDEN_IN_URL = /[=/](?:x{3,}|<[\w -]{1,40}>|your[\w-]{0,40})(?:[&/?]|$)/i;
const AROUND_VALUE = /^[\s\xc2"[]{1,80}|[\]"`,]{1,80}$/g;

const HAS_VARIABLE =
  "This has a {{variable}} that may have been filled in when it was sent. Postman's code snippet is made before scripts run: copy the request from its Console instead.";
const WAS_HIDDEN =
  'A part of this seems to have been hidden or cut. Paste it with its real values: nothing here leaves this machine.';
const WAS_RESET = `Copying may have changed this: it has curly quotes, special or trailing spaces, or marks of HTML. With plain ones it is another request, and there is no telling which was sent. Copy it again from where it was made. ${PASTE_THE_WIRE}`;
const IS_WRAPPED =
  "The header's value has quotes, brackets or space around it. If they were sent, they are a fault. If a log or a mail program added them, delete them.";
const IS_BROKEN = `The body is not whole JSON, so it may have been cut or changed as it was copied. ${PASTE_THE_WIRE}`;

/** Adds the doubts that a call's own text gives rise to. A HAR file is taken at its word. */
export function withEditsInMind(call: Call): Call {
  const [likeliest, next = likeliest] = call.readings;
  const first = likeliest.body.length === 0 && likeliest.doubt ? next : likeliest;
  const [body, header] = [first.isBodyLost ? '' : (exactText(first.body) ?? ''), call.signatures.join()];
  const problem =
    call.problem ??
    (VARIABLE.test(header)
      ? HAS_VARIABLE
      : HIDDEN.test(header) || /^<.*>$|^x{3,}$/i.test(header)
        ? WAS_HIDDEN
        : undefined);

  const plain = body
    .replace(/[“”„]/g, '"')
    .replace(/[‘’]/g, "'")
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/\u200b|(?<![ \t])[ \t]+(?=\r?\n)/g, '');
  const signatures = call.signatures.map((each) => each.replace(AROUND_VALUE, ''));
  const mayBeReset = plain !== body || signatures.join() !== header;
  const doubt = plain === body ? IS_WRAPPED : WAS_RESET;
  const fitsLength = call.statedLength !== undefined && !first.notes?.length && !HIDDEN.test(body);
  const isBroken = !fitsLength && /^\s*[{[]/.test(body) && !isJson(body);
  const reasons = [
    VARIABLE.test(call.url + body) && HAS_VARIABLE,
    (HIDDEN.test(call.url) || HIDDEN_IN_URL.test(call.url) || (call.statedLength === undefined && HIDDEN.test(body))) &&
      WAS_HIDDEN,
    /&amp;|[<>]/.test(call.url) && WAS_RESET,
    isBroken && (plain !== body ? WAS_RESET : IS_BROKEN),
  ];
  const reset = mayBeReset ? [{ body: plain === body ? first.body : toUtf8(plain), signatures, doubt }] : [];
  const unseen = call.unseen ?? reasons.find((reason) => reason !== false);
  return { ...call, problem, unseen, readings: [likeliest, ...reset, ...call.readings.slice(1)] };
}
