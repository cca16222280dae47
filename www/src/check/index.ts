// The Check view, which explains why a request was refused, as `px-hmac verify` does. inputs.ts and extras.ts read the
// fields. review.ts, verdict.ts and evidence.ts render the result.

import {
  type Call,
  hasCause,
  isRequest,
  PasteError,
  partsOf,
  type Review,
  reviewInSteps,
} from '../../../pkg-template/checker/index.js';
import { banner } from '../banner.js';
import { byId, hint, onClick } from '../dom.js';
import { refusedExample } from '../examples.js';
import { currentSecret, typedSecret } from '../secret.js';
import { MOST_IN_AREA } from '../source.js';
import { withoutUndo, withUndo } from '../undo.js';
import { goTo } from '../views.js';
import { clearExtraErrors, readExtras, tieExtrasTo } from './extras.js';
import {
  ALL_FIELDS,
  currentOrigin,
  type Origin,
  offerParts,
  pasted,
  readCalls,
  useOrigin,
  withFileName,
} from './inputs.js';
import { reviewView } from './review.js';
import { HOW_TO_GIVE } from './verdict.js';

/** A larger paste is slow to check, so the check waits for a pause in typing. */
const QUICK_BYTES = 20_000;
const SLICE_MS = 50;
/** A status line, a Date header, or the output of `curl -v`. */
const START_OF_RESPONSE = /^(HTTP\/\d|date: |[<*] )/i;

let timer: number | undefined;
/** The example is signed again when the secret changes, so that it keeps showing the same mistake. */
let example: { text: string; secret: string } | undefined;

function show(...nodes: HTMLElement[]): void {
  byId('verdict').replaceChildren(...nodes);
  byId('no-verdict').hidden = nodes.length > 0;
}

function putExample(): void {
  example = { text: refusedExample(currentSecret()), secret: currentSecret() };
  pasted.put(example.text);
}

const showsExample = (): boolean => pasted.isText && pasted.text.value === example?.text;

export function showCheck(): void {
  window.clearTimeout(timer);
  clearExtraErrors();
  const origin = currentOrigin();
  if (origin === 'paste' && showsExample() && example?.secret !== currentSecret()) withoutUndo(putExample);
  const check = (): void => showingPasteErrors(origin, () => start(origin, readCalls(origin)));
  if (origin === 'parts' || (pasted.content?.bytes.length ?? 0) <= QUICK_BYTES) {
    check();
    return;
  }
  show(hint('Checking…'));
  timer = window.setTimeout(check, 300);
}

function showingPasteErrors(origin: Origin, work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof PasteError)) throw error;
    if (origin === 'parts') {
      show(banner('unchecked', 'Not checked', error.message));
      return;
    }
    show(banner('unchecked', 'Not checked', withFileName(pasted, error.message)), hint(HOW_TO_GIVE.parts));
    offerParts(error.found);
    tieExtrasTo(error.found.header);
  }
}

/** Checks in short time slices, so that the page stays responsive during a long HAR file. */
function start(origin: Origin, calls: Call[] | undefined): void {
  if (!calls) {
    show();
    return;
  }
  const { options, notices } = readExtras(calls);
  const steps = reviewInSteps(currentSecret(), calls, options);
  const runSlice = (): void => {
    const until = performance.now() + SLICE_MS;
    let step = steps.next();
    while (!step.done && (calls.length === 1 || performance.now() < until)) step = steps.next();
    if (step.done) finish(origin, step.value, notices);
    else {
      show(hint('Checking…'));
      timer = window.setTimeout(showingPasteErrors, 0, origin, runSlice);
    }
  };
  runSlice();
}

function finish(origin: Origin, review: Review, notices: HTMLElement[]): void {
  // If the user has entered no secret, an unexplained mismatch only means that the demo secret did not sign the
  // request.
  if (!typedSecret() && review.reports.some((report) => hasCause(report, 'unknown'))) {
    show(banner('unchecked', 'Enter your secret', "This request cannot be checked without the API key's secret."));
    return;
  }
  show(...reviewView(currentSecret(), review, notices));
  const unchecked = review.reports.find(({ wants }) => wants === 'parts');
  if (unchecked && origin === 'paste') offerParts(partsOf(unchecked.request));
}

function replacePaste(message: string, replace: () => void): void {
  if (showsExample()) withoutUndo(replace);
  else withUndo(message, [pasted], replace);
}

function onPaste(event: ClipboardEvent): void {
  const text = event.clipboardData?.getData('text/plain') ?? '';
  const { area } = pasted.text;
  const isInPasteBox = event.target === area;
  // In the URL field a whole request would lose its line ends, and a textarea is too slow for a long one.
  const isForCheck = isInPasteBox ? text.length > MOST_IN_AREA : event.target === byId('url') && isRequest(text);
  if (isForCheck) {
    event.preventDefault();
    replacePaste('The paste replaced your earlier text.', () => pasted.put(text));
    goTo('check');
    area.focus();
  } else if (
    isInPasteBox &&
    area.selectionStart === area.value.length &&
    /[^\n]$/.test(area.value) &&
    (isRequest(text) || START_OF_RESPONSE.test(text))
  ) {
    // Start a second request, or a response, on a new line. execCommand keeps the browser's undo history.
    document.execCommand('insertText', false, '\n\n');
  }
}

export function watchCheck(): void {
  // Capturing, so that this runs before the field's own listener.
  document.addEventListener('paste', onPaste, true);
  onClick('load-refused', () => replacePaste('The example replaced your paste.', putExample));
  onClick('check-parts', () => useOrigin('parts'));
  // Switch to the paste on any input, even if the same text was pasted again.
  pasted.text.area.addEventListener('input', () => useOrigin('paste'));
  onClick('clear', () => {
    withUndo('Cleared.', ALL_FIELDS, () => {
      for (const each of ALL_FIELDS) each.clear();
    });
    pasted.text.area.focus();
  });
}
