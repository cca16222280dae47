import { hasLongNumber, isJson, minifyJson } from '../../shared/json.js';
import { encodeStrictly } from '../../shared/url/encoding.js';
import { encodeFormValue } from '../../shared/url/normalise.js';
import { textAsAxiosSendsIt } from '../common/axios.js';
import { encodeForm, encodeMultipart, type Field } from '../common/forms.js';
import { USE_PROXY } from '../common/signing.js';
import { type Bru, type BrunoRequest, isCommandLine } from './sandbox.js';
import { resolve } from './variables.js';

interface BrunoField {
  name: string;
  value: unknown;
  type?: string;
  contentType?: string;
}

export const FILE = `the body has a file or bytes, which this script cannot read. ${USE_PROXY}`;

/** Rewrites the body as the text that Bruno will send, and returns that. */
export function prepareBrunoBody(req: BrunoRequest, bru: Bru, data: unknown): string {
  if (data === undefined) return '';
  const headers = Object.entries(req.getHeaders());
  const [typeName = 'content-type', given] = headers.filter(([name]) => /^content-type$/i.test(name)).pop() ?? [];
  const givenType = resolve(bru, given);

  const [type, text] = serialise(bru, data, givenType);
  // Bruno JSON-escapes a random value even when it is nested in another variable. A script cannot do that.
  if (type.includes('json') && !isJson(text) && text !== serialise(bru, data, givenType)[1]) {
    throw new Error('the body has a random part, and is not valid JSON. Write the random variable in the body itself.');
  }
  // Only the command line lets axios transform a JSON body.
  const body = text && isCommandLine(req) ? textAsAxiosSendsIt(text, type) : text;
  // Safe mode truncates a string at a NUL when it leaves the sandbox, so an unchanged body is not written back.
  if (body && body === data) return body;
  if (resolve(bru, body) !== body) throw new Error("a field's name has a variable. Write the name itself.");
  if (type !== givenType) req.setHeader(typeName, type);
  req.setBody(body || undefined, { raw: true });
  if ((req.getBody({ raw: true }) ?? '') !== body)
    throw new Error(`Bruno's sandbox cannot pass this body on. ${USE_PROXY}`);
  return body;
}

function serialise(bru: Bru, data: unknown, type: string): [type: string, text: string] {
  if (data === null || typeof data !== 'object') return [type, resolve(bru, data, type.includes('json'))];

  if (Array.isArray(data) && /^\s*multipart\//i.test(type)) {
    const fields = data as BrunoField[];
    if (fields.some((field) => field.type === 'file')) throw new Error(FILE);
    const parts = fields.flatMap(({ name, value, contentType }) =>
      [value].flat().map((each) => ({ key: name, value: resolve(bru, each), contentType })),
    );
    const [formType, text] = encodeMultipart(parts, type);
    return [formType === type ? type : formType.replace('multipart/form-data', type), parts.length > 0 ? text : ''];
  }
  if (/x-www-form-urlencoded/i.test(type)) return [type, formText(bru, data)];

  const { query, variables, ...others } = data as { query?: unknown; variables?: unknown };
  if (typeof variables !== 'string' || Object.keys(others).length > 0)
    return [type, resolve(bru, JSON.stringify(data), true)];
  const json = resolve(bru, variables, true);
  if (!isJson(json)) throw new Error('the GraphQL variables are not valid JSON. Correct them.');
  if (hasLongNumber(json)) console.log('px-hmac: a long number is sent as entered. Bruno by itself would round it.');
  return [type, `{"query":${JSON.stringify(resolve(bru, query, true))},"variables":${minifyJson(json)}}`];
}

/** Bruno encodes its table of fields in one way, and an object from a script in another. */
function formText(bru: Bru, data: object): string {
  if (Array.isArray(data)) {
    const fields = data.map(({ name, value }: BrunoField) => ({ key: name, value: resolve(bru, value) }));
    return encodeForm(fields, encodeFormValue);
  }
  const flatten = (key: string, value: unknown): Field[] => {
    if (typeof value !== 'object' || value === null)
      return value === undefined ? [] : [{ key, value: String(value ?? '') }];
    // Bruno either drops or serialises a Date, depending on where the Date was created.
    if ('toISOString' in value) throw new Error('the form has a date. Write it as text, with toISOString().');
    return Object.entries(value).flatMap(([name, inner]) =>
      flatten(Array.isArray(value) ? key : `${key}[${name}]`, inner),
    );
  };
  return encodeForm(
    Object.entries(data).flatMap(([key, value]) => flatten(key, value)),
    encodeStrictly,
  );
}

/** A Buffer or a stream. Safe mode hands them over as plain objects. */
export function isBinary(data: unknown): boolean {
  if (typeof data !== 'object' || data === null) return false;
  return (
    data instanceof ArrayBuffer ||
    ArrayBuffer.isView(data) ||
    '_readableState' in data ||
    '_streams' in data ||
    'readUInt8' in data
  );
}
