// Postman writes a script's edits into the collection's own request, and undoes them after the response. It skips that
// undo after some errors, and in a load test the next user starts before it. So we record our own edits in the
// description of a disabled header, and undo them ourselves. A disabled header is never sent. We leave its value empty,
// because Newman's reporters list the values of headers.

import { checksum } from '../../../shared/checksum.js';
import { throughJson } from './as-sent.js';
import { hasReference } from './locals.js';
import { partsOf } from './record.js';
import type { Param, PostmanRequest } from './sandbox.js';

const UNDO_HEADER = 'px-hmac-undo';

type Fields = Record<string, unknown>;

export interface RequestJson {
  url?: Fields;
  body?: Fields;
  auth?: Fields;
  header?: Param[];
}

/** Maps each {{reference}} that we inserted to the text that it replaced. */
export type Replaced = Record<string, string>;

interface Edits {
  /**
   * The fields that `replaced` alone cannot restore. `left` is the field's checksum after our edit. `isOpaque` means that
   * we replaced the field whole, so later edits cannot be kept.
   */
  fields: { part: 'url' | 'body'; name: string; original: unknown; left: number; isOpaque: boolean }[];
  auth?: { original: Fields; leftType: unknown } | undefined;
  addedHeaders: number[];
  removedHeaders: Param[];
  replaced: Replaced;
}

export const toJson = (request: PostmanRequest): RequestJson => JSON.parse(JSON.stringify(request));

const headerSum = ({ key, value }: Param): number => checksum([key, value]);
const differs = (one: unknown, other: unknown): boolean => JSON.stringify(one) !== JSON.stringify(other);

function withoutReferences(value: unknown, replaced: Replaced): unknown {
  const putBack = (text: string): string => text.replace(/\{\{\w+\}\}/g, (token) => replaced[token] ?? token);
  return value && JSON.parse(JSON.stringify(value), (_, each) => (typeof each === 'string' ? putBack(each) : each));
}

/** Changes whenever the request does. It is much quicker than comparing JSON. */
export function fingerprintOf({ method, url, headers, body, auth }: PostmanRequest): number {
  const pairs = headers.all().map(({ key, value, disabled }) => [key, value, Boolean(disabled)]);
  return checksum([method, `${url}`, pairs, partsOf(body), auth?.type]);
}

/** Records how `request` differs from `typed`. */
export function recordEdits(request: PostmanRequest, typed: RequestJson, replaced: Replaced): void {
  const [original, left] = [toJson(throughJson(request, typed)), toJson(throughJson(request))];
  const changedFields = (part: 'url' | 'body', isOpaque: (name: string) => boolean): Edits['fields'] => {
    const [before, after] = [original[part] ?? {}, left[part] ?? {}];
    return Object.keys({ ...before, ...after })
      .filter((name) => differs(before[name], withoutReferences(after[name], replaced)))
      .map((name) => ({ part, name, original: before[name], left: checksum(after[name]), isOpaque: isOpaque(name) }));
  };
  const onlyIn = (one: Param[] = [], other: Param[] = []): Param[] =>
    one.filter((header) => other.every((each) => differs(each, header)));

  const edits: Edits = {
    fields: [
      ...changedFields('url', () => differs(withoutReferences(left.url?.host, replaced), original.url?.host)),
      ...changedFields('body', (name) => name === 'raw' && left.body?.mode !== original.body?.mode),
    ],
    // Postman ignores an auth that a script has deleted. An auth with no type is inherited.
    auth: differs(left.auth, original.auth) ? { original: original.auth ?? {}, leftType: left.auth?.type } : undefined,
    addedHeaders: onlyIn(left.header, original.header).map(headerSum),
    removedHeaders: onlyIn(original.header, left.header),
    replaced,
  };
  saveRecord(request, edits);
}

/** For a request that has no other edit, which is the usual case. This is much quicker than `recordEdits`. */
export function recordRemovedHeaders(request: PostmanRequest, removedHeaders: Param[]): void {
  saveRecord(request, { fields: [], addedHeaders: [], removedHeaders, replaced: {} });
}

function saveRecord(request: PostmanRequest, edits: Edits): void {
  // The escape keeps Postman from filling in the variables.
  const description = JSON.stringify(edits).replace(/\{(?=\{)/g, '\\u007b');
  request.headers.add({ key: UNDO_HEADER, value: '', description, disabled: true });
}

/** Undoes our recorded edits, and keeps other code's later edits. Returns false if such an edit is lost. */
export function undoEdits(request: PostmanRequest): boolean {
  request.headers.remove(({ key, value }) => key === 'X-PX-Request-ID' && hasReference(value));
  const record = request.headers.all().find(({ key }) => key === UNDO_HEADER);
  if (!record) return true;

  const { fields, auth, addedHeaders, removedHeaders, replaced }: Edits = JSON.parse(String(record.description));
  const json = toJson(throughJson(request));
  let isNothingLost = true;
  for (const { part, name, original, left, isOpaque } of fields) {
    const current = json[part] ?? {};
    const isEdited = checksum(current[name]) !== left;
    if (isEdited && isOpaque) isNothingLost = false;
    if (!isEdited || isOpaque) current[name] = original;
  }
  Object.assign(json, withoutReferences({ url: json.url, body: json.body }, replaced));
  if (auth && json.auth?.type === auth.leftType) json.auth = auth.original;

  const kept = (json.header ?? []).filter(
    (each) => each.key !== UNDO_HEADER && !addedHeaders.includes(headerSum(each)),
  );
  const isSetAgain = ({ key }: Param): boolean => kept.some((each) => each.key === key && !each.disabled);
  json.header = [...kept, ...removedHeaders.filter((header) => !isSetAgain(header))];
  Object.assign(request, throughJson(request, json));
  return isNothingLost;
}
