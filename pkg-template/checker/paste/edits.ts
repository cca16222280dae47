// Detects changes made to a request before it was pasted: redaction, curly quotes, truncation and unresolved variables.

import { isJson } from '../../shared/json.js';
import { exactText, toUtf8 } from '../../shared/text.js';
import type { Call, Interpretation } from './call.js';

const VARIABLE = /\{\{[\w$.-]{1,80}\}\}/;
const REDACTION = /\*{3}|\.{3}|…|█|\xe2\x96|\xe2\x80\xa6|redacted|[<[](?:hidden|removed|masked|filtered)[>\]]/i;
const REDACTION_IN_URL = /[=/](?:x{3,}|<[\w -]{1,40}>|your[\w-]{0,40})(?:[&/?]|$)|\?\*$/i;
const AROUND_VALUE = /^[\s\xc2"[]{1,80}|[\]"`,]{1,80}$/g;

const HAS_VARIABLE =
  "This has a {{variable}} that may have been filled in when it was sent. Postman's code snippet is made before scripts run: copy the request from its Console instead.";
const WAS_REDACTED =
  'Part of this request seems to have been hidden or cut, by a logger or by hand. The real values are needed, and they do not leave this machine.';
const WAS_REFORMATTED = `Copying may have changed this request: it has curly quotes, special or trailing spaces, or HTML markup, and there is no telling whether those were sent. Copy the request again from its original source.`;
const IS_WRAPPED =
  "The header's value has quotes, brackets or space around it. If they were sent, remove them in the client. If a log or a mail program added them, delete them.";
const IS_INVALID_JSON = `The body is not valid JSON, so it may have been cut or changed as it was copied.`;

/** Marks a call as uncertain if its text shows signs of editing. Not used for HAR files, which are trusted. */
export function withEditDoubts(call: Call): Call {
  const [likeliest, next = likeliest] = call.interpretations;
  const first = likeliest.body.length === 0 && likeliest.doubt ? next : likeliest;
  const body = first.isBodyLost ? '' : (exactText(first.body) ?? '');
  const plain = withPlainCharacters(body);
  const signatures = call.signatures.map((each) => each.replace(AROUND_VALUE, ''));
  const unedited: Interpretation[] = [];
  if (plain !== body) unedited.push({ body: toUtf8(plain), signatures, doubt: WAS_REFORMATTED });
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
  return REDACTION.test(header) || /^<.*>$|^x{3,}$/i.test(header) ? WAS_REDACTED : undefined;
}

function whyUrlIsInDoubt(url: string): string | undefined {
  if (VARIABLE.test(url)) return HAS_VARIABLE;
  if (REDACTION.test(url) || REDACTION_IN_URL.test(url)) return WAS_REDACTED;
  return /&amp;|[<>]/.test(url) ? WAS_REFORMATTED : undefined;
}

function whyBodyIsInDoubt(body: string, { statedLength }: Call, interpretation: Interpretation): string | undefined {
  if (VARIABLE.test(body)) return HAS_VARIABLE;
  const isValidJson = isJson(body);
  // In valid JSON, an ellipsis can only be inside a string, so it is data and not a redaction.
  const seemsRedacted = REDACTION.test(isValidJson ? body.replace(/\.{3}|…/g, '') : body);
  if (seemsRedacted && statedLength === undefined) return WAS_REDACTED;
  const fitsLength = statedLength !== undefined && !interpretation.notes?.length && !seemsRedacted;
  if (fitsLength || isValidJson || !/^\s*[{[]/.test(body)) return undefined;
  return withPlainCharacters(body) === body ? IS_INVALID_JSON : WAS_REFORMATTED;
}
