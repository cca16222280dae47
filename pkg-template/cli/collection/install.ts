// Puts the signer into a collection, using what the file shows and a script cannot see.

import { signs, withoutSigners } from './old-signers.js';
import type { Auth, Item, ScriptEvent } from './types.js';

const CALL = /^pxHmac\(\);$/m;

/** No header may have this name, so a request that still has it fails with these words instead of going out unsigned. */
const TRIPWIRE = 'px-hmac did not send this request: its last script is gone. Run px-hmac postman again.';

/** Goes after a request's own scripts. The collection's script leaves the signer in a variable for it. */
const LAST_SCRIPT = `// px-hmac signer for Postman: runs after this request's other scripts, so that what they change is signed.
pxHmacLast();

function pxHmacLast() {
  pm.request.headers.remove((header) => String(header.key).startsWith('px-hmac did not send'));
  if (pm.variables.has('px_hmac_signer')) return eval(pm.variables.get('px_hmac_signer'));
  pm.test('px-hmac did not send this request: its collection has no signer. Run px-hmac postman again.', () => pm.expect.fail());
  pm.execution.skipRequest();
}
// End of px-hmac.`;

interface Visit {
  item: Item;
  /** The names of its folders, and its own. */
  path: string[];
  inheritedAuth: Auth | undefined;
  /** Whether it or a folder around it has a script, which would run after the collection's. */
  hasLaterScript: boolean;
}

/** Changes the collection in place, and returns warnings. */
export function installSigner(collection: Item, script: string): string[] {
  const warnings: string[] = [];
  const requests: Visit[] = [];
  const visit = ({ item, path, inheritedAuth, hasLaterScript }: Visit): void => {
    removeSigners(item);
    const sources = preRequestEvents(item).map(sourceOf);
    if (sources.some(signs)) {
      const where = path.length > 0 ? JSON.stringify(path.join(' / ')) : 'The collection';
      warnings.push(
        `${where} has a signing script that was edited, or that other code leans on, so it was kept. Ours runs after it, and signs with the variable hmac_secret.`,
      );
    }
    const isLater = hasLaterScript || (path.length > 0 && sources.some((source) => source.trim()));
    if (!item.item) requests.push({ item, path, inheritedAuth, hasLaterScript: isLater });
    for (const child of item.item ?? []) {
      visit({
        item: child,
        path: [...path, child.name ?? ''],
        inheritedAuth: ownAuth(item.auth) ?? inheritedAuth,
        hasLaterScript: isLater,
      });
    }
  };
  visit({ item: collection, path: [], inheritedAuth: undefined, hasLaterScript: false });

  // A script knows a request only by its path, so all that share one are treated alike.
  const late = new Set(requests.filter((each) => each.hasLaterScript).map(({ path }) => path.join(' / ')));
  for (const { item, path, inheritedAuth } of requests) {
    if (late.has(path.join(' / '))) addScript(item, LAST_SCRIPT);
    if (inheritedAuth && changesUrl(inheritedAuth)) inherit(item, inheritedAuth);
  }
  addScript(collection, late.size > 0 ? script.replace(CALL, () => callUnlessLate([...late])) : script);
  return warnings;
}

function callUnlessLate(paths: string[]): string {
  return `// px-hmac signs these requests later, after their own scripts.
const pxHmacSignsLater = ${JSON.stringify(paths, null, 2)};
pm.variables.set('px_hmac_signer', '(' + pxHmac + ')()');
if (!pxHmacSignsLater.includes(Array.from(pm.execution.location).slice(1).join(' / '))) pxHmac();
else pm.request.headers.add({ key: '${TRIPWIRE}', value: '' });`;
}

function preRequestEvents(item: Item): ScriptEvent[] {
  return (item.event ?? []).filter((event) => event.listen === 'prerequest');
}

function sourceOf({ script }: ScriptEvent): string {
  const exec = typeof script === 'string' || Array.isArray(script) ? script : script?.exec;
  return [exec ?? ''].flat().join('\n');
}

function removeSigners(item: Item): void {
  for (const event of preRequestEvents(item)) {
    const source = sourceOf(event);
    const rest = withoutSigners(source);
    if (rest === source) continue;
    const settings = typeof event.script === 'object' && !Array.isArray(event.script) ? event.script : {};
    event.script = { ...settings, exec: rest.split('\n') };
    if (!rest.trim()) item.event = (item.event ?? []).filter((each) => each !== event);
  }
}

/** As an event of its own, it also waits for what an earlier script has started, such as a call for a token. */
function addScript(item: Item, source: string): void {
  // Postman exports an empty script for each tab that was opened, and its editor shows only the first.
  const others = (item.event ?? []).filter(
    (event) => event.listen !== 'prerequest' || sourceOf(event).trim() || hasSourceElsewhere(event),
  );
  item.event = [
    ...others,
    { listen: 'prerequest', script: { type: 'text/javascript', exec: source.trimEnd().split('\n') } },
  ];
}

function hasSourceElsewhere({ script }: ScriptEvent): boolean {
  return typeof script === 'object' && script !== null && 'src' in script;
}

function ownAuth(auth: Auth | null | undefined): Auth | undefined {
  return auth?.type && auth.type !== 'inherit' ? auth : undefined;
}

function changesUrl(auth: Auth): boolean {
  const given = auth[auth.type ?? ''] ?? {};
  const settings = Array.isArray(given) ? Object.fromEntries(given.map((each) => [each?.key, each?.value])) : given;
  if (auth.type === 'apikey') return (settings.in ?? 'header') !== 'header';
  if (auth.type === 'jwt') return (settings.addTokenTo ?? 'header') !== 'header';
  return ['oauth1', 'oauth2', 'awsv4'].includes(auth.type ?? '');
}

/** A script sees a request's own auth, and no other. */
function inherit(item: Item, auth: Auth): void {
  const request = typeof item.request === 'string' ? { method: 'GET', url: item.request } : item.request;
  if (request && !ownAuth(request.auth)) item.request = { ...request, auth };
}
