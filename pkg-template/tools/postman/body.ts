import { encodeForm, encodeMultipart, encodeStrictly, type Field } from '../encoding.js';
import { stripJsonComments } from '../json-comments.js';
import { USE_PROXY } from '../signing.js';
import type { Param, Postman, PostmanBody } from './host.js';
import { resolve, textOf } from './variables.js';

const FORM = 'application/x-www-form-urlencoded';
const isContentType = (header: Param): boolean => /^content-type$/i.test(String(header.key));

/** Rewrites the body as the text that Postman will send, and returns that. */
export function settlePostmanBody(pm: Postman): string {
  const { body, headers, method } = pm.request;
  if (!body || body.disabled || body.isEmpty()) return '';
  // Postman drops these bodies, unless a setting that a script cannot read keeps them.
  if (/^(GET|HEAD|COPY|PURGE|UNLOCK)$/i.test(resolve(pm, method))) {
    console.log(`px-hmac: the body of this ${method} request is not sent.`);
    body.disabled = true;
    return '';
  }

  const typeHeader = headers.all().find((header) => isContentType(header) && !header.disabled);
  const givenType = typeHeader && resolve(pm, typeHeader.value);
  if (body.mode === 'raw' && !isJson(pm, body, givenType)) {
    const text = resolve(pm, body.raw);
    body.raw = text;
    return text;
  }

  const [type, raw] = serialise(pm, body, givenType);
  if (raw === undefined) return '';
  if (type === givenType) {
    Object.assign(typeHeader ?? {}, { value: type });
  } else {
    headers.remove(isContentType);
    headers.add({ key: 'Content-Type', value: type, system: true });
  }
  // As plain text, Postman leaves it alone.
  body.update({ mode: 'raw', raw, options: { raw: { language: 'text' } } });
  return raw;
}

/** Whether Postman takes comments out. With no language, the Content-Type decides, even one that is disabled. */
function isJson(pm: Postman, body: PostmanBody, givenType: string | undefined): boolean {
  const language = body.options?.raw?.language;
  if (language) return language === 'json';
  const [first, second] = pm.request.headers.all().filter(isContentType);
  const type = givenType ?? (second ? 'application/json' : resolve(pm, first?.value));
  return /^application\/(\S+\+)?json/.test(type);
}

function serialise(pm: Postman, body: PostmanBody, givenType: string | undefined): [type: string, raw?: string] {
  if (body.mode === 'raw') {
    // Taking a comment out can join two braces into a variable, so it is resolved once more.
    const json = resolve(pm, stripJsonComments(resolve(pm, body.raw)));
    return [givenType ?? (body.options?.raw?.language ? 'application/json' : 'text/plain'), json];
  }
  if (body.mode === 'graphql') return [givenType ?? 'application/json', graphqlText(pm, body.graphql ?? {})];

  const params =
    (body.mode === 'formdata' ? body.formdata : body.urlencoded)?.all().filter((param) => !param.disabled) ?? [];
  if (body.mode === 'file' || params.some((param) => param.type === 'file')) {
    throw new Error(`the body has a file, which a script cannot read. ${USE_PROXY}`);
  }
  if (params.length === 0) return [''];
  const fields = params.map(({ key, value, contentType }) => ({
    key: resolve(pm, key),
    value: resolve(pm, value),
    contentType: resolve(pm, contentType),
  }));
  if (body.mode === 'formdata') return encodeMultipart(fields, givenType);

  // Postman gathers the fields in an object, which puts whole numbers first and keeps equal names together.
  const byKey: Record<string, Field[]> = Object.create(null);
  for (const field of fields) byKey[field.key] = [...(byKey[field.key] ?? []), field];
  return [givenType?.startsWith(FORM) ? givenType : FORM, encodeForm(Object.values(byKey).flat(), encodeStrictly)];
}

function graphqlText(pm: Postman, graphql: NonNullable<PostmanBody['graphql']>): string {
  const resolveStrings = (_: string, value: unknown): unknown =>
    typeof value === 'string' ? resolve(pm, value) : value;
  const { query, operationName, variables } = JSON.parse(textOf(graphql), resolveStrings);
  if (typeof variables !== 'string') return textOf({ query, operationName, variables });

  // Variables that were typed as text go in as they are.
  const members = Object.entries({ query, operationName })
    .filter(([, value]) => typeof value === 'string')
    .map(([name, value]) => `"${name}":${JSON.stringify(value)}`);
  return `{${[...members, ...(variables ? [`"variables":${variables}`] : [])].join(',')}}`;
}
