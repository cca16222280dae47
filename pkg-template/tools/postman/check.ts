import { isOff } from '../off.js';
import type { Postman } from './host.js';
import { isMark } from './mark.js';
import { checksum, isV3, partsOf, RECORD, type SigningRecord } from './record.js';

const REMEDY = 'Run "px-hmac postman" on the collection, and import the result.';

/** Fails a test if the request was not sent as it was signed. */
export function checkPostmanRequest(pm: Postman): void {
  const left: SigningRecord = JSON.parse(String(pm.variables.get(RECORD) ?? '{}'));
  const record = left.requestId === pm.info.requestId ? left : {};
  const cause = pm.response?.code && findCause(pm, record);
  const fault = cause ? `px-hmac: ${cause} ${REMEDY}` : record.refusal;
  if (!fault) return;
  pm.test(fault, () => {
    throw new Error(fault);
  });
}

function findCause(pm: Postman, { signed, variables }: SigningRecord): string | undefined {
  const { url, body, headers, auth } = pm.request;
  const target = url.toString().replace(/^\w+:\/\/[^/]*|#.*/g, '');
  const sent = headers.all().filter(({ disabled }) => !disabled);
  const signatures = sent.filter(({ key }) => /^x-px-request-id$/i.test(String(key))).map(({ value }) => value);
  const changed = variables?.filter(([name, sum]) => checksum(pm.variables.get(name)) !== sum) ?? [];
  const names = changed.map(([name]) => `"${name}"`).join(', ');

  if (sent.some(isMark))
    return 'this request went out unsigned, because our line in its pre-request script did not run.';
  if (signatures.length === 0 && sent.some(({ key, value }) => isOff(key, value))) return undefined;
  if (!signed) {
    if (signatures.length > 0 || !/^[^?]*\/api\/v1/.test(target)) return undefined;
    if (!variables) return 'this request went out unsigned, because the pre-request script did not run to its end.';
    return names && `this request went out unsigned, because the variable ${names} changed after the signer had run.`;
  }
  if (signatures.length === 0) return 'the signature header was lost: a later script, or the runner, dropped it.';

  // The v3 runner shows the URL and the body as they were typed, and not as they were sent.
  const parts = partsOf(body);
  const isSameUrl = isV3(pm) || checksum(target) === signed.target;
  const isSameBody =
    isV3(pm) ||
    (parts.length === signed.body.length &&
      signed.body.every((sum, at) => sum === null || sum === checksum(parts[at])));
  if (names && (isV3(pm) || !isSameUrl || !isSameBody || changed.some(([name]) => signed.writtenIn?.includes(name)))) {
    return `the variable ${names} changed after it was signed, so the request has a wrong signature or an old value.`;
  }
  if (signatures.join() !== signed.header) return 'a later script changed the signature header, or added another.';
  const authSettings = [auth?.type, auth?.parameters()?.get('in'), auth?.parameters()?.get('addTokenTo')];
  if (!isSameUrl && /query|oauth1|awsv4/.test(authSettings.join())) {
    return 'inherited auth added to the URL what was not signed, so the signature is wrong.';
  }
  if (isSameUrl && isSameBody) return undefined;
  return `a later script changed the ${isSameUrl ? 'body' : 'URL'} after it was signed, or the auth was edited.`;
}
