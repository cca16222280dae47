import { encodeStrictly, wellFormed } from '../../url/encoding.js';
import { encodeForm, encodeMultipart, type Field } from '../forms.js';
import { stripJsonComments } from '../json-comments.js';
import { isInNode, throughJson } from './as-sent.js';
import type { Draft, Param, PostmanBody } from './host.js';
import { dropsBody, whyBodyIsUnsignable } from './unsignable.js';
import { freezeRandomValues, resolve, textOf } from './variables.js';

const FORM = 'application/x-www-form-urlencoded';
const isContentType = (header: Param): boolean => /^content-type$/i.test(String(header.key));

/** Returns the body that Postman will send. Where that would be uncertain, the body is rewritten as plain text. */
export function preparePostmanBody(draft: Draft): string {
  const { request } = draft;
  if (!request.body || request.body.disabled || request.body.isEmpty()) return '';
  if (dropsBody(resolve(draft, request.method))) {
    console.log(`px-hmac: the body of this ${request.method} request is not sent.`);
    // The v3 runner ignores `disabled`.
    Object.assign(request.body, { disabled: true, mode: 'raw', raw: '' });
    return '';
  }

  const freeze = (_: string, value: unknown): unknown =>
    typeof value === 'string' ? freezeRandomValues(draft, value) : value;
  const isPlainText = request.body.mode === 'raw' && !textOf(request.body.raw).includes('{{');
  const body = isPlainText ? request.body : throughJson(request.body, request.body, freeze);
  request.body = body;
  const typeHeader = request.headers.all().find((header) => isContentType(header) && !header.disabled);
  const givenType = typeHeader && resolve(draft, typeHeader.value);
  const [type, raw, isCertain] = serialise(draft, body, givenType);
  if (isCertain) return raw;

  if (type && type !== typeHeader?.value) {
    request.headers.remove(isContentType);
    // A multipart boundary differs each time, and so may a type that came from a variable.
    const isConstant = type !== givenType && body.mode !== 'formdata';
    request.headers.add({ key: 'Content-Type', value: isConstant ? type : draft.refer(type) });
  }
  // JSON keeps its variables if it can, so that a later script can still read and edit it.
  const typed = body.mode === 'raw' ? stripJsonComments(textOf(body.raw)) : undefined;
  const template = typed !== undefined && draft.variables.replaceIn(typed) === raw ? typed : draft.refer(raw);
  Object.assign(body, { mode: 'raw', raw: raw && template }, type && { options: { raw: { language: 'text' } } });
  return raw;
}

/** `isCertain` is true if every Postman runtime would send exactly this text for the body as it is. */
type Serialised = [contentType: string, text: string, isCertain: boolean];

function serialise(draft: Draft, body: PostmanBody, givenType: string | undefined): Serialised {
  if (body.mode === 'raw') {
    const text = resolve(draft, body.raw);
    const raw = isJson(draft, body) ? stripJsonComments(text) : text;
    if (raw === text) return ['', raw, true];
    // Taking a comment out can join two braces into a variable, so it is resolved once more.
    return [givenType ?? (body.options?.raw?.language ? 'application/json' : 'text/plain'), resolve(draft, raw), false];
  }
  if (body.mode === 'graphql') return ['', graphqlText(draft, body.graphql ?? {}), true];

  const params =
    (body.mode === 'formdata' ? body.formdata : body.urlencoded)?.all().filter((param) => !param.disabled) ?? [];
  const reason = whyBodyIsUnsignable(body.mode, params);
  if (reason) throw new Error(reason);
  if (params.length === 0) return ['', '', true];
  const fieldOf = ({ key, contentType }: Param, value: unknown): Field => ({
    key: resolve(draft, key),
    value: resolve(draft, value),
    contentType: resolve(draft, contentType),
  });
  if (body.mode === 'formdata') {
    const parts = params.map((param) => fieldOf(param, param.value));
    return [...encodeMultipart(parts, givenType), false];
  }

  // Postman gathers the fields in an object, which puts whole numbers first and keeps equal names together.
  const fields = params.flatMap((param) => [param.value].flat().map((value) => fieldOf(param, value)));
  const byKey: Record<string, Field[]> = Object.create(null);
  for (const field of fields) byKey[field.key] = [...(byKey[field.key] ?? []), field];
  const text = fields.map(({ key, value }) => `${key}=${value}`).join();
  const isCertain =
    params.every(({ key, value }) => typeof key === 'string' && typeof value === 'string') &&
    !('__proto__' in byKey) &&
    wellFormed(text) === text &&
    // The browser build writes + for a space, and leaves these marks.
    (!/[ !'()*]/.test(text) || isInNode());
  return [
    givenType?.startsWith(FORM) ? givenType : FORM,
    encodeForm(Object.values(byKey).flat(), encodeStrictly),
    isCertain,
  ];
}

/** Whether Postman takes comments out. With no language, the Content-Type decides, even one that is disabled. */
function isJson(draft: Draft, body: PostmanBody): boolean {
  const language = body.options?.raw?.language;
  if (language) return language === 'json';
  const headers = draft.request.headers.all().filter(isContentType);
  const header = headers.length === 1 ? headers[0] : headers.find(({ disabled }) => !disabled);
  if (typeof header?.value !== 'string') return headers.length > 0;
  return /^application\/(\S+\+)?json/.test(resolve(draft, header.value));
}

function graphqlText(draft: Draft, graphql: NonNullable<PostmanBody['graphql']>): string {
  const { query, operationName, variables } = JSON.parse(resolve(draft, graphql));
  if (typeof variables !== 'string') return textOf({ query, operationName, variables });

  // Variables that were typed as text go in as they are.
  const members = Object.entries({ query, operationName })
    .filter(([, value]) => typeof value === 'string')
    .map(([name, value]) => `"${name}":${JSON.stringify(value)}`);
  return `{${[...members, ...(variables ? [`"variables":${variables}`] : [])].join(',')}}`;
}
