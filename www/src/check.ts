// Checks what was pasted: whole requests by themselves, and a header alone against the request in the fields.

import { DEMO_SECRET } from '../../pkg-template/check/demo.js';
import { headerValue } from '../../pkg-template/check/header.js';
import { SIGNED_WITH_NONE, signedWith } from '../../pkg-template/check/judge.js';
import {
  type Call,
  isRequest,
  LARGEST_PASTE,
  PasteError,
  readPaste,
  TOO_LARGE,
} from '../../pkg-template/check/paste/index.js';
import type { SentRequest } from '../../pkg-template/check/request.js';
import { type Bytes, savedText } from '../../pkg-template/check/text.js';
import { masked, withoutOrigin } from '../../pkg-template/check/url.js';
import { isApiCall } from '../../pkg-template/sign.js';
import { checkHeader } from './check-header.js';
import { announceChange, byId, element, field, hint, showError } from './dom.js';
import { ExactText } from './exact-text.js';
import { refusedExample } from './examples.js';
import { fitsFields, loadCall, readSecret, type SignedRequest } from './form.js';
import { Source } from './source.js';
import { type Shown, verdictOn } from './verdict.js';

/** More than this takes long enough to diagnose that it waits for a pause in the typing. */
const QUICK_BYTES = 20_000;
const LONGEST_HEADER = 1000;

const pasted = new Source({ id: 'pasted', pickerId: 'pasted-file', largest: LARGEST_PASTE, tooLarge: TOO_LARGE });
const signed = new ExactText(byId<HTMLTextAreaElement>('signed'));
let waiting: number | undefined;

const show = (...nodes: HTMLElement[]): void => byId('verdict').replaceChildren(...nodes);

export function showCheck(request: SignedRequest | undefined): void {
  window.clearTimeout(waiting);
  showError('pasted', pasted.problem);
  showError('signed', '');
  show();
  const bytes = pasted.content?.bytes;
  if (!bytes || (pasted.isText && !pasted.text.value.trim())) return;

  const header = loneHeaderIn(bytes);
  const check = (): void =>
    header === undefined ? checkCalls(bytes) : show(...checkHeader(header, request, signed.value));
  const checked = header !== undefined && request ? request.body.bytes : bytes;
  if (checked.length <= QUICK_BYTES) check();
  else {
    show(hint('Checking…'));
    waiting = window.setTimeout(check, 300);
  }
}

function loneHeaderIn(bytes: Bytes): string | undefined {
  const text = bytes.length > LONGEST_HEADER ? undefined : savedText(bytes);
  return !text || isRequest(text) || isApiCall(text) ? undefined : headerValue(text);
}

function checkCalls(bytes: Bytes): void {
  let calls: Call[];
  try {
    calls = readPaste(bytes);
  } catch (error) {
    if (!(error instanceof PasteError)) throw error;
    show();
    showError('pasted', error.message);
    return;
  }
  const secret = readSecret();
  if (!secret) {
    show(hint('Enter the secret to check this.'));
    return;
  }
  const text = signed.value;
  const signers: SentRequest[] = text ? signedWith(text, calls) : [];
  showError('signed', text && signers.length === 0 ? SIGNED_WITH_NONE : '');
  const judge = (call: Call): Shown => {
    const shown = verdictOn(secret, call, signers.includes(call) ? text : undefined);
    return {
      ...shown,
      nodes: [...shown.nodes, ...(fitsFields(call) ? [signButton({ ...call, body: shown.body })] : [])],
    };
  };
  const [only] = calls;
  if (only && calls.length === 1) show(hint(titleOf(only)), ...judge(only).nodes);
  else listCalls(calls, judge, signers[0]);
}

const titleOf = ({ method, url }: Call): string => `${method} ${masked(withoutOrigin(url))}`;

/** In turns, so that the page still answers while a long HAR file is checked. */
function listCalls(calls: Call[], judge: (call: Call) => Shown, toOpen: SentRequest | undefined): void {
  const total = hint('');
  let [done, valid] = [0, 0];
  show(total);
  const takeTurn = (): void => {
    const until = performance.now() + 50;
    for (let call = calls[done]; call && performance.now() < until; call = calls[++done]) {
      const { nodes, isValid, headline } = judge(call);
      const summary = element(
        'summary',
        '',
        `${done + 1}. ${titleOf(call)} `,
        element('span', isValid ? 'good' : 'bad', headline),
      );
      const item = element('details', '', summary, ...nodes);
      item.toggleAttribute('open', toOpen ? call === toOpen : !isValid && valid === done);
      byId('verdict').append(item);
      if (isValid) valid++;
    }
    total.textContent = done < calls.length ? 'Checking…' : `Valid API calls: ${valid} of ${calls.length}.`;
    if (done < calls.length) waiting = window.setTimeout(takeTurn);
  };
  takeTurn();
}

function signButton(call: Call): HTMLElement {
  const button = element('button', '', 'Sign this URL and body');
  button.addEventListener('click', () => {
    loadCall(call);
    announceChange();
    field('url').focus();
  });
  return button;
}

export function watchPaste(): void {
  const replace = (text: string): void => {
    pasted.put(text);
    announceChange();
  };
  // A whole request takes the place of the last one. In the URL field, it would lose its line ends.
  for (const id of ['pasted', 'url']) {
    byId(id).addEventListener('paste', (event) => {
      const text = event.clipboardData?.getData('text/plain') ?? '';
      if (!isRequest(text) && text.length <= LARGEST_PASTE) return;
      event.preventDefault();
      replace(text);
      byId(pasted.isText ? 'pasted' : 'clear').focus();
    });
  }
  byId('load-refused').addEventListener('click', () => {
    field('secret').value ||= DEMO_SECRET;
    replace(refusedExample(field('secret').value));
  });
  byId('clear').addEventListener('click', () => {
    signed.value = '';
    replace('');
    byId('pasted').focus();
  });
}
