import { encodeStrictly } from '../../url/encoding.js';
import { settleText } from '../axios.js';
import { encodeForm, encodeMultipart } from '../forms.js';
import { stripJsonComments } from '../json-comments.js';
import { USE_PROXY } from '../signing.js';
import type { Entry, Hopp } from './host.js';
import { resolve } from './variables.js';

const FILE = `the body has a file, which a script cannot read. ${USE_PROXY}`;

/** Rewrites the body as the text that Hoppscotch will send, and returns that. */
export function settleHoppscotchBody(hopp: Hopp): string {
  const { request } = hopp;
  const header = request.headers.filter(({ key, active }) => active && /^content-type$/i.test(key)).pop();
  const givenType = header && resolve(hopp, header.value);
  const [type, text] = serialise(hopp, givenType);
  // Under a JSON Content-Type, even no body would be sent as "null".
  if (text || givenType?.includes('application/json')) request.removeHeader('Content-Type');
  if (!text) {
    request.setBody({ contentType: null, body: null });
    return '';
  }
  // Hoppscotch serialises JSON again, but sends plain text as it is.
  const body = resolve(hopp, settleText(text, type));
  request.setHeader('Content-Type', type);
  request.setBody({ contentType: 'text/plain', body });
  return body;
}

function serialise(hopp: Hopp, givenType: string | undefined): [type: string, text: string] {
  const { contentType: mode, body } = hopp.request.body;
  // A GraphQL request looks just like this, and gets its body after the script.
  if (mode === 'application/json' && body === '' && hopp.request.method === 'POST') {
    throw new Error(
      `the body is empty JSON, or GraphQL, which a script cannot read. Set the body to None, or: ${USE_PROXY}`,
    );
  }
  if (!mode || !body) return ['', ''];
  if (mode === 'multipart/form-data') {
    const entries = (body as Entry[]).filter(({ key, active }) => key && active);
    if (entries.some((entry) => entry.isFile)) throw new Error(FILE);
    const fields = entries.map((entry) => ({
      ...entry,
      key: resolve(hopp, entry.key),
      value: resolve(hopp, entry.value),
    }));
    return encodeMultipart(fields, givenType);
  }
  if (typeof body !== 'string') throw new Error(FILE);
  if (mode === 'application/x-www-form-urlencoded') return [givenType ?? mode, formText(hopp, body)];
  const text = resolve(hopp, body);
  return [givenType ?? mode, /[/+-]json\s*(;|$)/i.test(mode) ? minify(text) : text];
}

/** A form is kept as lines of `key: value`, each part quoted if need be. A line that is turned off starts with #. */
function formText(hopp: Hopp, lines: string): string {
  const read = (part = ''): string => resolve(hopp, /^".*"$/.test(part) ? parseJson(part) : part);
  const values: Record<string, string> = Object.create(null);
  for (const line of lines.split('\n').map((each) => each.trim())) {
    const [, key, value] = /^("(?:[^"\\]|\\.)*"|[^#:][^:]*?)\s*(?::\s*([\s\S]*))?$/.exec(line) ?? [];
    if (key) values[read(key)] = read(value);
  }
  return encodeForm(
    Object.entries(values).map(([key, value]) => ({ key, value })),
    encodeStrictly,
  );
}

function minify(jsonWithComments: string): string {
  const stringOrLastComma = /("[^"\\]*(?:\\.[^"\\]*)*")|,(?=\s*[\]}])/g;
  const json = stripJsonComments(jsonWithComments).replace(stringOrLastComma, (_, string?: string) => string ?? '');
  return json.trim() && JSON.stringify(parseJson(json));
}

function parseJson<Value>(json: string): Value {
  try {
    return JSON.parse(json);
  } catch {
    // The parser's own message may quote the body.
    throw new Error('the body is not valid JSON. Correct it, or send it as text.');
  }
}
