import { encodeStrictly, splitUrl } from '../../shared/url/encoding.js';
import { standardForm, trimUrl } from '../../shared/url/normalise.js';
import { encodeForm } from '../common/forms.js';
import { USE_PROXY } from '../common/signing.js';
import type { Hopp } from './sandbox.js';
import {
  cannotKeepVariable,
  fillRandom,
  hasVariableMatching,
  mapLiterals,
  noteAsEntered,
  noteRepeats,
  type Pair,
  resolve,
  resolvePair,
  writePair,
} from './variables.js';

/**
 * Moves the Parameters table, and auth that goes in the query, into the URL. The app and the command line encode that
 * table differently, and the command line sends only the last value of a repeated name. Returns the path and query.
 */
export function prepareHoppscotchUrl(hopp: Hopp): string {
  const { request } = hopp;
  const params = [...takeAuth(hopp), ...request.params.filter(({ active }) => active)]
    .filter(({ key }) => key)
    .map(({ key, value }) => ({ key: fillRandom(hopp, key), value: fillRandom(hopp, value) }));
  noteRepeats(params);
  const written = params.map((param) => writeParam(hopp, param));
  const left = params.filter((_, index) => written[index] === undefined);
  const inTable = orderForTable(hopp, left, params);

  const url = addToQuery(hopp, writeUrl(hopp), written.filter(Boolean).join('&'));
  request.setUrl(url);
  request.setParams(inTable.map((param) => ({ ...param, active: true })));

  const fields = inTable.map((param) => resolvePair(hopp, param));
  const sent = resolve(hopp, addToQuery(hopp, url, encodeForm(fields, encodeURIComponent)));
  return standardForm(sent).slice(1).join('');
}

/** The typed URL, normalised so that a browser and Node send it identically. */
function writeUrl(hopp: Hopp): string {
  const typed = trimUrl(fillRandom(hopp, hopp.request.url));
  // Encode a space before the fragment, or it would be trimmed once the fragment is removed.
  const withoutFragment = typed.replace(/ (?=#)/, encodeStrictly).replace(/#[\s\S]*/, '');
  const [path = '', ...query] = withoutFragment.replace(/^([^?]*)\?$/, '$1').split('?');
  const url = [mapLiterals(path, (text) => text.replace(/[|^]/g, encodeStrictly)), ...query].join('?');
  const [, sentPath, sentQuery] = splitUrl(resolve(hopp, url));
  if (/[|^]/.test(sentPath) || sentQuery === '?') throw cannotKeepVariable('the URL');
  return url;
}

function addToQuery(hopp: Hopp, url: string, more: string): string {
  if (!more) return url;
  const sent = resolve(hopp, url);
  // The added parameters would become part of a fragment, or keep a trailing space from being trimmed.
  if (/#| $/.test(sent)) throw cannotKeepVariable('the URL');
  return url + (sent.includes('?') ? '&' : '?') + more;
}

function writeParam(hopp: Hopp, param: Pair): string | undefined {
  if (!isEncoded(resolve(hopp, param.value))) return writePair(hopp, param);
  // The app does not encode a value that already has a percent-escape.
  noteAsEntered('a parameter with an escape is sent');
  const name = writePair(hopp, { key: param.key, value: '' });
  if (name === undefined || hasVariableMatching(hopp, param.value, /#| $/)) return undefined;
  return name + mapLiterals(param.value, (text) => text.replace(/[# ]/g, encodeStrictly));
}

/** A parameter whose variable needs encoding stays in the table, if the app and the command line send it alike. */
function orderForTable(hopp: Hopp, left: Pair[], all: Pair[]): Pair[] {
  const byName: Record<string, Pair> = Object.create(null);
  for (const param of left) {
    const { key, value } = resolvePair(hopp, param);
    const isRepeated = all.some((other) => other !== param && resolve(hopp, other.key) === key);
    if (isRepeated || isEncoded(value) || /[ $',:]/.test(key + value)) throw cannotKeepVariable('the parameters');
    byName[key] = param;
  }
  // The command line keeps the parameters in an object too, which puts names that are numbers first.
  return Object.values(byName);
}

function isEncoded(value: string): boolean {
  try {
    return decodeURIComponent(value) !== value;
  } catch {
    return false;
  }
}

function takeAuth({ request }: Hopp): Pair[] {
  const { authActive, authType, addTo, key = '', value = '', grantTypeInfo } = request.auth;
  if (!authActive || addTo !== 'QUERY_PARAMS') return [];
  if (authType === 'aws-signature' || authType === 'jwt') {
    throw new Error(`${authType} auth changes the URL after this script. ${USE_PROXY}`);
  }
  if (authType !== 'api-key' && authType !== 'oauth-2') return [];
  request.setAuth({ authType: 'none', authActive: false });
  return [authType === 'api-key' ? { key, value } : { key: 'access_token', value: grantTypeInfo?.token ?? '' }];
}
