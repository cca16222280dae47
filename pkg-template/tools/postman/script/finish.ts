// What the signer does when a pre-request script has ended: it signs the request, leaves it unsigned, or stops it.

import { unsignedMessage } from '../../common/scope.js';
import { USE_PROXY, whyNotSent } from '../../common/signing.js';
import { throughJson } from './as-sent.js';
import { type AuthSettings, settingsOf } from './auth.js';
import { isV3, reachesLaterScripts } from './internals.js';
import { Outgoing } from './outgoing.js';
import { type Outcome, RECORD, type SigningRecord } from './record.js';
import type { Postman, PostmanBody, RequestJson, Variables } from './sandbox.js';
import { coversBody, type Runner, signatureOf, whyNotToSign } from './sign.js';

/** One pre-request script of one request. */
export interface ScriptRun {
  record: SigningRecord;
  /** The request's JSON when the script started. */
  before: string;
  readVariables(): Variables;
}

const BODY_IS_DELETED =
  "a script deleted or disabled the body, and this runner would still send it. Call pm.request.body.update('') instead.";
const SECRET_IS_UNSET =
  'a script unset hmac_secret, and px-hmac signs after the last pre-request script. Unset it in a post-response script instead.';
const CANNOT_WATCH = `this version of Postman hides what scripts do from px-hmac, so it cannot sign a dynamic variable or a multipart form. ${USE_PROXY}`;

/** Returns the request that Postman is to send. Never throws. */
export function finishScript(pm: Postman, run: ScriptRun): RequestJson | undefined {
  const { record } = run;
  // The record is another request's if this request's collection has no signer.
  if (record.requestId !== pm.info.requestId) return undefined;
  try {
    const [outgoing, outcome] = signOrStop(pm, run);
    logChange(record.outcome, outcome);
    for (const [name, value] of outgoing.locals) pm.variables.set(name, value);
    pm.variables.set(RECORD, JSON.stringify({ ...record, outcome }));
    return outgoing.json;
  } catch (error) {
    console.error(`px-hmac cannot read this request (${(error as Error).name}), so it goes out unsigned.`);
    return undefined;
  }
}

function signOrStop(pm: Postman, run: ScriptRun): [Outgoing, Outcome] {
  const text = noteEdits(pm, run);
  try {
    const outgoing = new Outgoing(text);
    return [outgoing, signOutgoing(pm, run, outgoing)];
  } catch (error) {
    // With braces, Postman would fill a hidden secret into the message.
    const stopReason = whyNotSent(error).replace(/[{}]/g, '');
    const outgoing = new Outgoing(text);
    outgoing.stop(stopReason);
    return [outgoing, { stopReason }];
  }
}

/** Records what the script did that later scripts cannot see, and returns the request's JSON. */
function noteEdits(pm: Postman, { record, before }: ScriptRun): string {
  const scopes = [pm.variables, pm.environment, pm.collectionVariables, pm.globals];
  record.isSecretUnset ||=
    !pm.variables.has('hmac_secret') &&
    JSON.stringify(scopes.map(({ mutations }) => mutations)).includes('"hmac_secret"');
  if (JSON.stringify(pm.request) === before) return before;

  // A script may have assigned plain text or objects to the request's parts.
  const text = JSON.stringify(throughJson(pm.request));
  const [old, current]: [RequestJson, RequestJson] = [JSON.parse(before), JSON.parse(text)];
  record.isEdited = true;
  record.hadBody ||= Boolean(old.body && throughJson(pm.request, old).body?.isEmpty() === false);
  if (!current.auth) record.deletedAuth ??= settingsOf(old.auth);
  return text;
}

function signOutgoing(pm: Postman, { record, readVariables }: ScriptRun, outgoing: Outgoing): Outcome {
  const variables = readVariables();
  const runner = isV3(pm) ? 'v3' : 'v2';
  const typed = throughJson(pm.request, outgoing.json);
  const unsigned = whyNotToSign(typed, variables, record.startedAt ?? 0);
  if (unsigned) return { unsigned };

  if (record.problem) throw new Error(record.problem);
  if (record.isSecretUnset && !variables.has('hmac_secret')) throw new Error(SECRET_IS_UNSET);
  outgoing.pinDynamicVariables('url', variables);
  if (coversBody(typed, variables, runner)) {
    if (record.hadBody && isSentDespiteRemoval(typed.body, runner)) throw new Error(BODY_IS_DELETED);
    outgoing.pinDynamicVariables('body', variables);
  }
  const isPinned = outgoing.locals.size > 0;
  const request = isPinned ? throughJson(pm.request, outgoing.json) : typed;
  const { headers, signed } = signatureOf(request, authOf(outgoing.json, record), variables, runner);

  // If we miss a later edit, a plain signature is merely wrong. But a pinned value would overwrite that edit.
  const addsMoreThanSignature = isPinned || headers.length > 1;
  if (addsMoreThanSignature && !seesAllChanges(pm, record)) throw new Error(CANNOT_WATCH);
  for (const header of headers) outgoing.setHeader(header, variables);
  return { signed, addsMoreThanSignature };
}

/** Postman restores a body that a script has deleted, and the v3 runner also ignores `disabled`. */
function isSentDespiteRemoval(body: PostmanBody | undefined, runner: Runner): boolean {
  return !body || (runner === 'v3' && body.disabled === true);
}

function authOf({ auth }: RequestJson, { deletedAuth, inheritedAuth }: SigningRecord): AuthSettings | undefined {
  return (auth ? settingsOf(auth) : deletedAuth) ?? inheritedAuth;
}

function seesAllChanges(pm: Postman, { hasMissedScript }: SigningRecord): boolean {
  return reachesLaterScripts(pm) && !hasMissedScript && pm.environment.mutations !== undefined;
}

function logChange(earlier: Outcome | undefined, { signed, unsigned }: Outcome): void {
  if (unsigned && unsigned.reason !== earlier?.unsigned?.reason) console.log(unsignedMessage(unsigned));
  if (signed && earlier?.unsigned)
    console.log('px-hmac signs this request after all, since a later script changed it.');
}
