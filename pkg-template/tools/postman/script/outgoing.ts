// The JSON that leaves the sandbox, with px-hmac's additions. They are taken off again before the next script runs.
//
// Postman writes that JSON into a request that all data rows and virtual users share, and does not always restore the
// request. So an addition is only a {{reference}} to a local variable, and can be taken off with no other record.

import { checksum } from '../../../shared/checksum.js';
import { encodeStrictly } from '../../../shared/url/encoding.js';
import { NOWHERE } from '../../common/signing.js';
import { throughJson } from './as-sent.js';
import { LOCAL_PREFIX } from './record.js';
import type { Param, PostmanRequest, RequestJson, Variables } from './sandbox.js';
import { isDynamic, resolve, TOKEN, textOf } from './variables.js';

/** The name of a reference ends with the text that it replaces, percent-encoded. */
const REFERENCE = /\{\{px_hmac_\w+\|([^{}]*)\}\}/g;
/** Goes before the name of a header that we have disabled. */
const OMITTED = `${LOCAL_PREFIX}omitted_`;

export class Outgoing {
  readonly json: RequestJson;
  /** The local variables that the references need. */
  readonly locals = new Map<string, string>();
  /** Holds the request's checksum, so that one virtual user's signature never fits another user's edit. */
  private readonly prefix: string;

  constructor(text: string) {
    this.json = JSON.parse(text);
    this.prefix = `${LOCAL_PREFIX}${checksum(text) >>> 0}_`;
  }

  private refer(role: string, value: string, replaced = ''): string {
    const name = `${this.prefix}${role}|${encodeStrictly(replaced)}`;
    this.locals.set(name, value);
    return `{{${name}}}`;
  }

  /** Gives each use of a dynamic variable, such as {{$guid}}, one value. Postman then sends the value that is signed. */
  pinDynamicVariables(part: 'url' | 'body', variables: Variables): void {
    const pin = (typed: string, meaning = typed): string =>
      isDynamic(variables, meaning)
        ? this.refer(`value${this.locals.size}`, resolve(variables, meaning), typed)
        : typed;
    // A path variable, such as :id, is filled in anew for each use too.
    const { path = [], variable = [] } = this.json.url ?? {};
    const meaningOf = (name: string): string => textOf(variable.find(({ key }) => `:${key}` === name)?.value ?? name);
    for (const [at, segment] of path.entries())
      path[at] = segment.replace(/^:[^.]+/, (name) => pin(name, meaningOf(name)));
    this.json[part] &&= JSON.parse(
      JSON.stringify(
        this.json[part],
        inStrings(TOKEN, (token) => pin(token)),
      ),
    );
    for (const [name, value] of this.locals) variables.set(name, value);
  }

  /** Sends `header` in place of any that has the same name. */
  setHeader(header: Param, variables: Variables): void {
    const name = String(header.key).toLowerCase();
    const others = (this.json.header ?? []).map((each) =>
      !each.disabled && variables.replaceIn(String(each.key)).toLowerCase() === name
        ? { ...each, key: OMITTED + each.key, disabled: true }
        : each,
    );
    this.json.header = [...others, { ...header, value: this.refer(name.replace(/-/g, '_'), String(header.value)) }];
  }

  /** Throwing would not stop the request, and skipping it would also skip later scripts, which may remove the cause. */
  stop(reason: string): void {
    // An illegal header name stops the request, and the error shows that name.
    this.json.header = [...(this.json.header ?? []), { key: reason, value: this.refer('reason', '') }];
    // The browser build ignores that header, so the URL also gets a prefix that leads nowhere.
    const [url, nowhere] = [this.json.url ?? {}, this.refer('nowhere', `${NOWHERE}#`)];
    if (url.protocol) url.protocol = nowhere + url.protocol;
    else if (url.host) url.host[0] = nowhere + (url.host[0] ?? '');
  }
}

export function removeAdditions(request: PostmanRequest): void {
  const isOurs = ({ value }: Param): boolean => String(value).startsWith(`{{${LOCAL_PREFIX}`);
  if (!request.headers.all().some(isOurs)) return;
  request.headers.remove(isOurs);
  const asTyped = inStrings(REFERENCE, (_, replaced) => decodeURIComponent(replaced));
  const json: RequestJson = JSON.parse(JSON.stringify(request, asTyped));
  for (const header of json.header ?? []) {
    if (!String(header.key).startsWith(OMITTED)) continue;
    header.key = String(header.key).slice(OMITTED.length);
    delete header.disabled;
  }
  Object.assign(request, throughJson(request, json));
}

/** A post-response script sees the headers that were sent, and not those that they replaced. */
export function removeOmittedHeaders({ headers }: PostmanRequest): void {
  headers.remove(({ key }) => String(key).startsWith(OMITTED));
}

/** A replacer for JSON.stringify, which edits each string. */
function inStrings(pattern: RegExp, replace: (match: string, group: string) => string) {
  return (_: string, value: unknown): unknown => (typeof value === 'string' ? value.replace(pattern, replace) : value);
}
