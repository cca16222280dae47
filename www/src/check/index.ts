// The view that checks one paste or one file, as `px-hmac verify --request` does.

import { DEMO_SECRET } from '../../../pkg-template/check/demo.js';
import { SIGNED_WITH_NONE, signedWith } from '../../../pkg-template/check/judge.js';
import {
  type Call,
  isRequest,
  LARGEST_PASTE,
  PasteError,
  readPaste,
  TOO_LARGE,
} from '../../../pkg-template/check/paste/index.js';
import { failuresFirst, type Report, reportOn, requireSomeVerdict, total } from '../../../pkg-template/check/report.js';
import type { SentCall } from '../../../pkg-template/check/sent.js';
import type { Bytes } from '../../../pkg-template/check/text.js';
import { masked, withoutOrigin } from '../../../pkg-template/check/url.js';
import { button, byId, element, field, hint, onClick, showError } from '../dom.js';
import { ExactText } from '../exact-text.js';
import { refusedExample } from '../examples.js';
import { typedSecret } from '../secret.js';
import { fitsFields, loadCall } from '../sign/form.js';
import { Source } from '../source.js';
import { goTo } from '../views.js';
import { callWith, loneHeaderIn } from './lone-header.js';
import { detailsOf, headlineOf } from './verdict.js';

/** More than this takes long enough to diagnose that it waits for a pause in the typing. */
const QUICK_BYTES = 20_000;

export const pasted = new Source({
  id: 'pasted',
  pickerId: 'pasted-file',
  largest: LARGEST_PASTE,
  tooLarge: TOO_LARGE,
});
const signed = new ExactText(byId<HTMLTextAreaElement>('signed'));
let waiting: number | undefined;

const show = (...nodes: HTMLElement[]): void => byId('verdict').replaceChildren(...nodes);
const titleOf = ({ method, url }: SentCall): string => `${method} ${masked(withoutOrigin(url))}`;

export function showCheck(): void {
  window.clearTimeout(waiting);
  showError('pasted', pasted.problem);
  showError('signed', '');
  show();
  const bytes = pasted.content?.bytes;
  if (!bytes || (pasted.isText && !pasted.text.value.trim())) return;
  show(hint('Checking…'));
  if (bytes.length <= QUICK_BYTES) check(bytes);
  else waiting = window.setTimeout(check, 300, bytes);
}

function check(bytes: Bytes): void {
  const header = loneHeaderIn(bytes);
  orSayWhyNot(() => judgeInTurns(header === undefined ? readPaste(bytes) : [callWith(header)]));
}

function orSayWhyNot(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof PasteError)) throw error;
    show();
    showError('pasted', error.message);
  }
}

/** So that the page still answers while a long HAR file is checked. */
function judgeInTurns(calls: Call[]): void {
  const secret = typedSecret() || DEMO_SECRET;
  const signers = new Set(signed.value ? signedWith(signed.value, calls) : []);
  showError('signed', signed.value && signers.size === 0 ? SIGNED_WITH_NONE : '');
  const judged: Judged[] = [];
  const takeTurn = (): void => {
    const until = performance.now() + 50;
    for (let call = calls[judged.length]; call && performance.now() < until; call = calls[judged.length]) {
      const text = signers.has(call) ? signed.value : undefined;
      const report = reportOn(secret, call, { signed: text });
      // The made-up secret says nothing about a request that it did not sign.
      const isUnexplained = report.causes.some(({ code }) => code === 'unknown');
      if (
        !typedSecret() &&
        (isUnexplained || (call.unseen && !call.readings[0].isBodyLost && report.request.problem === call.unseen))
      ) {
        show(element('p', 'notice', "Enter the API key's secret above to check this."));
        return;
      }
      judged.push({ ...report, details: () => [...detailsOf(secret, report, text), ...signButton(report.request)] });
    }
    if (judged.length < calls.length) waiting = window.setTimeout(takeTurn);
    else orSayWhyNot(() => showVerdicts(judged));
  };
  takeTurn();
}

interface Judged extends Report {
  details(): HTMLElement[];
}

function showVerdicts(judged: Judged[]): void {
  requireSomeVerdict(judged);
  const [only, second] = judged;
  if (only && !second) {
    show(headlineOf('p', only), hint(titleOf(only.request)), ...only.details());
    return;
  }
  show(element('p', judged.every(({ valid }) => valid) ? 'good' : 'bad', total(judged)));
  for (const [at, [place, each]] of failuresFirst(judged).entries()) {
    const summary = element('summary', '', `${place}. ${titleOf(each.request)} `, headlineOf('span', each));
    const item = element('details', '', summary);
    // A file may have thousands of valid calls, and few are opened.
    if (each.valid) item.addEventListener('toggle', () => item.append(...each.details()), { once: true });
    else item.append(...each.details());
    item.toggleAttribute('open', at === 0 && !each.valid);
    byId('verdict').append(item);
  }
}

function signButton(call: SentCall): HTMLElement[] {
  const sign = (): void => {
    loadCall(call);
    goTo('sign');
    field('url').focus();
  };
  return fitsFields(call) ? [button('Sign this URL and body', '', sign)] : [];
}

export function watchCheck(): void {
  // A whole request takes the place of the last one. In the URL field, it would lose its line ends.
  for (const id of ['pasted', 'url']) {
    byId(id).addEventListener('paste', (event) => {
      const text = event.clipboardData?.getData('text/plain') ?? '';
      if (text.length <= LARGEST_PASTE && !isRequest(text)) return;
      event.preventDefault();
      pasted.put(text);
      goTo('check');
      byId('pasted').focus();
    });
  }
  onClick('load-refused', () => pasted.put(refusedExample(typedSecret() || DEMO_SECRET)));
  onClick('clear', () => {
    signed.value = '';
    pasted.put('');
    byId('pasted').focus();
  });
}
