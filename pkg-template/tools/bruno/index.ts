// The pre-request script for Bruno, and what `px-hmac/bruno` exports. Bruno fills in variables and encodes the request after
// scripts have run, so this folder does those steps first and signs the result. safe-mode.ts and developer-mode.ts prepare
// the URL in Bruno's two sandboxes.

import { HEADER_NAME } from '../../library/sign.js';
import { signsBody } from '../../shared/api-call.js';
import { standardForm } from '../../shared/url/normalise.js';
import { unsignedMessage, whyUnsigned } from '../common/scope.js';
import { sign, whyNotSent } from '../common/signing.js';
import { FILE, isBinary, prepareBrunoBody } from './body.js';
import { prepareUrlInDeveloperMode } from './developer-mode.js';
import { forbidLateChanges } from './late-changes.js';
import { prepareUrlInSafeMode } from './safe-mode.js';
import { type Bru, type BrunoRequest, isCommandLine } from './sandbox.js';
import { asSent, refuseAmbiguousValues } from './stored.js';
import { filledUrl } from './url.js';
import { resolve } from './variables.js';

/**
 * Signs the request that Bruno is about to send. If it cannot, it throws, which stops the request.
 *
 * @example
 * require('px-hmac/bruno').signBrunoRequest(req, bru);
 */
export function signBrunoRequest(req: BrunoRequest, bru: Bru): void {
  try {
    // Bruno 4.0 added this function. Earlier versions encode URLs differently, so the request's meaning could change.
    if (!bru.getAllCollectionVars)
      throw new Error(
        'this Bruno is too old. Update it to version 4.0.0 or later, or use "px-hmac proxy" instead of this script.',
      );
    if (!asSent(bru, () => isToBeSigned(req, bru))) return;
    const data = signsBody(req.getMethod()) ? req.getBody({ raw: true }) : undefined;
    if (isBinary(data)) throw new Error(FILE);
    const typed = JSON.stringify([req.getUrl(), req.getPathParams(), data, req.req?.apiKeyAuthValueForQueryParams]);
    refuseAmbiguousValues(bru, typed, isCommandLine(req));
    asSent(bru, () => signInPlace(req, bru, data));
    forbidLateChanges(req, bru, typed);
  } catch (error) {
    throw new Error(whyNotSent(error));
  }
}

const setting = (bru: Bru, name: string): string => resolve(bru, `{{${name}}}`).replace(`{{${name}}}`, '');

function isToBeSigned(req: BrunoRequest, bru: Bru): boolean {
  const [origin, path, query] = standardForm(filledUrl(req, bru));
  const unsigned = whyUnsigned({
    headers: Object.entries(req.getHeaders()).map(([name, value]) => [resolve(bru, name), resolve(bru, value)]),
    hosts: setting(bru, 'hmac_hosts'),
    origin,
    target: path + query,
  });
  if (unsigned) console.log(unsignedMessage(unsigned));
  return !unsigned;
}

function signInPlace(req: BrunoRequest, bru: Bru, data: unknown): void {
  if (req.getAuthMode().startsWith('oauth')) {
    throw new Error("Bruno's OAuth may change the URL after this script. Put the token in the query, as a variable.");
  }
  const url = filledUrl(req, bru);
  const body = prepareBrunoBody(req, bru, data);
  const target = req.req ? prepareUrlInDeveloperMode(req, req.req, bru, url) : prepareUrlInSafeMode(req, bru, url);
  const value = sign({ secret: setting(bru, 'hmac_secret'), debug: setting(bru, 'hmac_debug'), target, body });
  req.setHeader(HEADER_NAME, value);
}
