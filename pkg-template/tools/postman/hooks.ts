// For a collection that `px-hmac postman` has rewritten, where each pre-request script starts with a call of a hook.

import { throughJson, watchVariables } from './as-sent.js';
import type { Postman, PostmanRequest, SentVariables } from './host.js';
import { leaveRecord, shareSigner, stop } from './index.js';
import { isMark, MARK } from './mark.js';
import { isV3, partsOf, type SigningRecord } from './record.js';
import { type Timer, whenScriptEnds } from './script-end.js';
import { signInPlace } from './sign.js';
import { isSteady, textOf } from './variables.js';

/** A script sees a request's own auth, and no other. So the hook of a collection or a folder is told its auth. */
export interface HookAuth {
  type: string;
  [setting: string]: unknown;
}

// What the v3 runner lets no script see, and so none can mend.
const FOLDER_WITHOUT_LINE =
  'px-hmac: a folder of this request has no line of ours. If it has a script, the changes of that script to the request are lost. Run px-hmac postman again.';
const KEY_AS_IT_WAS =
  'px-hmac: the query has the inherited auth as it was when px-hmac postman ran. If you have edited that auth since, run it again.';

/** Call it once for each request, before the first hook. */
export function shareHooks(): void {
  let inherited: HookAuth | undefined;
  /** The request as the script before left it, and the outline with which the next script should find it. */
  let handedOn: { request: PostmanRequest; foundAs: string } | undefined;
  let isSpoilt = false;
  let calls = 0;

  function hook(isLast: boolean, pm: Postman, setTimeout: Timer, auth?: HookAuth): void {
    const { request } = pm;
    // Only the v3 runner hides that a request has chosen to have no auth.
    if (auth && (!isLast || isV3(pm))) inherited = auth;
    const isMarked = request.headers.all().some((header) => isMark(header) && !header.disabled);
    // A request that was added later has no mark, so any script may be its last.
    const variablesAtEnd = isMarked && !isLast ? undefined : watchVariables(pm);
    if (isV3(pm) && ++calls < (pm.execution?.location?.length ?? 0) && isLast) console.warn(FOLDER_WITHOUT_LINE);
    const found = outline(request);
    isSpoilt ||= handedOn !== undefined && handedOn.foundAs !== found;
    Object.assign(request, handedOn && { auth: undefined, body: undefined, ...handedOn.request });
    request.headers.remove(isMark);

    whenScriptEnds(pm, setTimeout, () => {
      // A request that the script ran with pm.execution.runRequest has shared hooks of its own.
      shareSigner(hooks);
      // Scripts may assign plain text or objects to its parts.
      const unsigned = Object.assign(request, throughJson(request)).clone();
      if (!variablesAtEnd) request.headers.add(MARK);
      const isChanged = variablesAtEnd && signOrStop(pm, variablesAtEnd);
      // The v3 runner gives each script the request as it was typed. Elsewhere, only our own change must be undone.
      if (isV3(pm)) handedOn = { request: unsigned, foundAs: found };
      else handedOn = isChanged ? { request: unsigned, foundAs: outline(request) } : undefined;
    });
  }

  /** Returns false if the request is left as it is. */
  function signOrStop(pm: Postman, variablesAtEnd: () => SentVariables): boolean {
    try {
      if (isSpoilt) throw new Error('code that has no line of ours above it changed it. Run px-hmac postman again.');
      const record = signWithAuth(pm, variablesAtEnd(), inherited);
      leaveRecord(pm, record);
      return Boolean(record.signed);
    } catch (error) {
      stop(pm, error);
      return true;
    }
  }

  const hooks = { afterScript: hook.bind(null, false), signAfterScript: hook.bind(null, true) };
  shareSigner(hooks);
}

function outline({ method, url, headers, body, auth }: PostmanRequest): string {
  const pairs = headers.all().map(({ key, value, disabled }) => [key, value, Boolean(disabled)]);
  return textOf([method, `${url}`, pairs, partsOf(body), auth?.type]);
}

function signWithAuth(pm: Postman, variables: SentVariables, inherited: HookAuth | undefined): SigningRecord {
  const { request } = pm;
  const own = request.auth;
  if (!inherited || inherited.type === 'noauth' || (own && own.type !== 'inherit'))
    return signInPlace(request, variables);

  const { type, ...settings } = inherited;
  request.authorizeUsing(type, settings);
  const record = signInPlace(request, variables);
  if (request.auth?.type === 'noauth') {
    // The auth is now the query's last parameter. Where Postman would add just that, it is left to do so. If the auth
    // is edited later, the server then refuses the request, instead of accepting it with the earlier key.
    const added = request.url.query.all().pop();
    if (isV3(pm)) console.warn(KEY_AS_IT_WAS);
    if (isV3(pm) || !isSteady({ variables }, textOf(settings)) || `${added?.key}${added?.value}`.includes('%'))
      return record;
    request.url.query.remove((param) => param === added);
  }
  request.auth = undefined;
  return record;
}
