// What people and their programs do to a request before they paste it, in whatever form.

import { isJson } from '../../shared/json.js';
import { exactText, toUtf8 } from '../../shared/text.js';
import type { Call, Interpretation } from './call.js';

const VARIABLE = /\{\{[\w$.-]{1,80}\}\}/;
const HIDDEN = /\*{3}|\.{3}|…|█|\xe2\x96|\xe2\x80\xa6|redacted|[<[](?:hidden|removed|masked|filtered)[>\]]/i;
const HIDDEN_IN_URL = /[=/](?:x{3,}|<[\w -]{1,40}>|your[\w-]{0,40})(?:[&/?]|$)|\?\*$/i;
const AROUND_VALUE = /^[\s\xc2"[]{1,80}|[\]"`,]{1,80}$/g;

const HAS_VARIABLE =
  "This has a {{variable}} that may have been filled in when it was sent. Postman's code snippet is made before scripts run: copy the request from its Console instead.";
const WAS_HIDDEN =
  'Part of this request seems to have been hidden or cut, by a logger or by hand. The real values are needed, and they do not leave this machine.';
const WAS_RESET = `Copying may have changed this: it has curly quotes, special or trailing spaces, or marks of HTML. With plain ones it is another request, and there is no telling which was sent. Copy it again from where it was made.`;
const IS_WRAPPED =
  "The header's value has quotes, brackets or space around it. If they were sent, they are a fault. If a log or a mail program added them, delete them.";
const IS_BROKEN = `The body is not whole JSON, so it may have been cut or changed as it was copied.`;

/** Adds the doubts that a call's own text gives rise to. A HAR file is taken at its word. */
export function withEditsInMind(call: Call): Call {
  const [likeliest, next = likeliest] = call.interpretations;
  const first = likeliest.body.length === 0 && likeliest.doubt ? next : likeliest;
  const body = first.isBodyLost ? '' : (exactText(first.body) ?? '');
  const plain = withPlainCharacters(body);
  const signatures = call.signatures.map((each) => each.replace(AROUND_VALUE, ''));
  const unedited: Interpretation[] = [];
  if (plain !== body) unedited.push({ body: toUtf8(plain), signatures, doubt: WAS_RESET });
  else if (signatures.join() !== call.signatures.join())
    unedited.push({ body: first.body, signatures, doubt: IS_WRAPPED });
  return {
    ...call,
    problem: call.problem ?? whyHeaderIsUnusable(call.signatures.join()),
    whyIncomplete: call.whyIncomplete ?? whyUrlIsInDoubt(call.url) ?? whyBodyIsInDoubt(body, call, first),
    shownBody: call.whyIncomplete ? call.shownBody : body || undefined,
    interpretations: [likeliest, ...unedited, ...call.interpretations.slice(1)],
  };
}

function withPlainCharacters(text: string): string {
  return text
    .replace(/[“”„]/g, '"')
    .replace(/[‘’]/g, "'")
    .replace(/[\u00a0\u202f]/g, ' ')
    .replace(/\u200b|(?<![ \t])[ \t]+(?=\r?\n)/g, '');
}

function whyHeaderIsUnusable(header: string): string | undefined {
  if (VARIABLE.test(header)) return HAS_VARIABLE;
  return HIDDEN.test(header) || /^<.*>$|^x{3,}$/i.test(header) ? WAS_HIDDEN : undefined;
}

function whyUrlIsInDoubt(url: string): string | undefined {
  if (VARIABLE.test(url)) return HAS_VARIABLE;
  if (HIDDEN.test(url) || HIDDEN_IN_URL.test(url)) return WAS_HIDDEN;
  return /&amp;|[<>]/.test(url) ? WAS_RESET : undefined;
}

function whyBodyIsInDoubt(body: string, { statedLength }: Call, interpretation: Interpretation): string | undefined {
  if (VARIABLE.test(body)) return HAS_VARIABLE;
  const isWholeJson = isJson(body);
  // In whole JSON, dots can only stand inside a string, where they are data.
  const seemsHidden = HIDDEN.test(isWholeJson ? body.replace(/\.{3}|…/g, '') : body);
  if (seemsHidden && statedLength === undefined) return WAS_HIDDEN;
  const fitsLength = statedLength !== undefined && !interpretation.notes?.length && !seemsHidden;
  if (fitsLength || isWholeJson || !/^\s*[{[]/.test(body)) return undefined;
  return withPlainCharacters(body) === body ? IS_BROKEN : WAS_RESET;
}
