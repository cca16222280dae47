// The hooks of a signed copy. `px-hmac postman` puts a call to one at the top of every pre-request script.

import { throughJson, watchVariables } from './as-sent.js';
import { type Context, EDIT_IS_LOST, shareSigner, signOrStop } from './index.js';
import { type Timer, whenScriptEnds } from './internals.js';
import { localName, setLocal } from './locals.js';
import { isPlaceholder, PLACEHOLDER } from './placeholder.js';
import { isV3 } from './record.js';
import type { AuthSettings, Postman, PostmanRequest } from './sandbox.js';
import { fingerprintOf, type RequestJson, toJson, undoEdits } from './undo-edits.js';

const FOLDER_WITHOUT_HOOK =
  "px-hmac: a folder of this request has no px-hmac hook, or its script has a syntax error. The v3 runner loses that script's changes to the request.";
const PROGRESS_IS_LOST =
  'a script without the px-hmac hook cleared the local variables. Run "px-hmac postman" on the collection.';

/** What one request's hooks pass on to each other, in a local variable. */
interface Progress extends Context {
  hooksRun: number;
  /** For the v3 runner: the request as the last script left it, and the fingerprint that the next script should find. */
  carried?: { request: RequestJson; fingerprint: number };
}

/** Called once for each request, before its first hook. */
export function shareHooks(pm: Postman): void {
  saveProgress(pm, { hooksRun: 0 });
  shareSigner({ afterScript: hook.bind(null, false), signAfterScript: hook.bind(null, true) });
}

function saveProgress(pm: Postman, progress: Progress): void {
  setLocal(pm, 'progress', JSON.stringify(progress));
}

function loadProgress(pm: Postman): Progress {
  const saved = pm.variables.get(localName(pm, 'progress'));
  return saved ? JSON.parse(String(saved)) : { hooksRun: 0, problem: PROGRESS_IS_LOST };
}

/** A script can see only its request's own auth, so the hook of a collection or a folder is given that level's `auth`. */
function hook(isLast: boolean, pm: Postman, timer: Timer, auth?: AuthSettings): void {
  const { request } = pm;
  const progress = loadProgress(pm);
  progress.hooksRun++;
  progress.isLastScript = isLast;
  // A request's hook gets `auth` only if the request is set to "No Auth", a setting that the v3 runner hides.
  if (auth && (!isLast || isV3(pm))) progress.inheritedAuth = auth;
  progress.hasSkippedHook = isLast && progress.hooksRun < (pm.execution?.location?.length ?? 0);
  if (!undoEdits(request)) progress.problem = EDIT_IS_LOST;

  const hasPlaceholder = request.headers.all().some((header) => isPlaceholder(header) && !header.disabled);
  const fingerprint = isV3(pm) ? restoreEditsInV3(request, progress) : undefined;
  request.headers.remove(isPlaceholder);
  // A request that was added to the copy later has no placeholder header, so any script may be its last.
  const readVariables = hasPlaceholder && !isLast ? undefined : watchVariables(pm);
  const partsBefore = { body: request.body, auth: request.auth };

  whenScriptEnds(pm, timer, () => {
    if (!isV3(pm)) restoreDeleted(request, partsBefore);
    if (fingerprint !== undefined) progress.carried = { request: toJson(throughJson(request)), fingerprint };
    // A script may have assigned a plain list to the headers.
    if (!request.headers?.add) Object.assign(request, throughJson(request));
    if (hasPlaceholder) request.headers.add(PLACEHOLDER);
    if (readVariables) signOrStop(pm, readVariables, progress);
    if (!isLast) saveProgress(pm, progress);
  });
}

/** Postman still sends a body or an auth that a script removed with `delete`, so it must be signed. */
function restoreDeleted(request: PostmanRequest, before: Pick<PostmanRequest, 'body' | 'auth'>): void {
  if (request.body === undefined) request.body = before.body;
  if (request.auth === undefined) request.auth = before.auth;
}

/** The v3 runner gives each script the request as it was typed. This brings back the earlier scripts' changes. */
function restoreEditsInV3(request: PostmanRequest, progress: Progress): number {
  const fingerprint = fingerprintOf(request);
  const { carried, hasSkippedHook } = progress;
  if (hasSkippedHook) console.warn(FOLDER_WITHOUT_HOOK);
  if (carried && carried.fingerprint !== fingerprint) progress.problem = EDIT_IS_LOST;
  if (carried) Object.assign(request, { auth: undefined, body: undefined }, throughJson(request, carried.request));
  return fingerprint;
}
