// The Check view, which explains why a request was refused, as `px-hmac verify` does. inputs.ts reads the fields.
// review.ts, verdict.ts and evidence.ts render the result.

import { PxHmacError } from 'px-hmac';
import {
  isRequest,
  PasteError,
  partsOf,
  type Review,
  review,
  reviewInSteps,
} from '../../../pkg-template/checker/index.js';
import { banner } from '../banner.js';
import {
  announceArrival,
  announceChange,
  byId,
  field,
  hint,
  onClick,
  replaceOnPaste,
  reveal,
  setText,
} from '../dom.js';
import { refusedExample } from '../examples.js';
import { currentSecret, typedSecret } from '../secret.js';
import { goTo } from '../views.js';
import {
  clearAll,
  offerParts,
  PANELS,
  panel,
  pasted,
  preferParts,
  readCalls,
  readOptions,
  usesParts,
  withFileName,
} from './inputs.js';
import { openRows, reviewView } from './review.js';
import { HOW_TO_GIVE } from './verdict.js';

/** A larger paste is slow to check, so the check waits for a pause in typing. */
const QUICK_BYTES = 20_000;
const SLICE_MS = 50;
/** A status line, a Date header, or the output of `curl -v`. */
const START_OF_RESPONSE = /^(HTTP\/\d|date: |[<*] )/i;

let timer: number | undefined;
/** The field that got a paste or a file, until its result is shown. */
let arrivedIn: EventTarget | undefined;
/** The example is signed again when the secret changes, so that it keeps showing the same mistake. */
let example: { text: string; secret: string } | undefined;

function show(...nodes: HTMLElement[]): void {
  byId('verdict').replaceChildren(...nodes);
  byId('no-verdict').hidden = nodes.length > 0;
  if (arrivedIn) reveal('#verdict > *');
}

function putExample(): void {
  example = { text: refusedExample(currentSecret()), secret: currentSecret() };
  pasted.put(example.text);
}

const showsExample = (): boolean => pasted.isText && pasted.text.value === example?.text;

export function showCheck(arrival: EventTarget | undefined): void {
  window.clearTimeout(timer);
  arrivedIn = arrival ?? arrivedIn;
  if (showsExample() && example?.secret !== currentSecret()) putExample();
  const isTyped = field('pasted').value !== '' && field('pasted').value !== example?.text;
  setText('load-refused', isTyped ? 'Replace with example' : 'Example');
  const steps = check();
  // Checks in short time slices, so that the page stays responsive during a long HAR file.
  const runSlice = (): void => {
    const until = performance.now() + SLICE_MS;
    let isDone = steps.next().done;
    while (!isDone && performance.now() < until) isDone = steps.next().done;
    if (isDone) arrivedIn = undefined;
    else waitFor(runSlice, 0);
  };
  if (usesParts() || (pasted.content?.bytes.length ?? 0) <= QUICK_BYTES) runSlice();
  else waitFor(runSlice, 300);
}

function waitFor(work: () => void, delayMs: number): void {
  show(hint('Checking…'));
  timer = window.setTimeout(work, delayMs);
}

function* check(): Generator<void> {
  try {
    const calls = readCalls();
    const options = readOptions(calls ?? []);
    if (!calls) show();
    else if (calls.length === 1) showReview(review(currentSecret(), calls, options));
    else showReview(yield* reviewInSteps(currentSecret(), calls, options));
  } catch (error) {
    if (!(error instanceof PasteError || error instanceof PxHmacError)) throw error;
    const found = error instanceof PasteError ? error.found : {};
    // Only to update the panels and their error messages.
    readOptions([], found.header);
    const reason = usesParts() ? error.message : withFileName(pasted, error.message);
    showResult(
      [banner('unchecked', 'Not checked', reason), ...(usesParts() ? [] : [hint(HOW_TO_GIVE.parts)])],
      false,
      found,
    );
  }
}

function showReview(result: Review): void {
  const unchecked = result.reports.find(({ wants }) => wants === 'parts');
  const aboutParts =
    usesParts() && pasted.content?.bytes.length
      ? [hint('This verdict is on the three separate parts, not on the paste.')]
      : [];
  showResult(
    reviewView(currentSecret(), result, aboutParts),
    result.isSecretRight && !result.reports.some(({ causes }) => causes.some(({ code }) => code === 'unknown')),
    unchecked && partsOf(unchecked.request),
  );
}

/** `found` are the parts of a request that could not be checked. */
function showResult(nodes: HTMLElement[], fitsSecret: boolean, found: PasteError['found'] | undefined): void {
  if (arrivedIn === pasted.text.area && found) offerParts(found);
  else if (arrivedIn === pasted.text.area) panel('given').open = false;
  // The made-up secret gives a verdict only on a request that it signed, such as the example.
  if (typedSecret() || fitsSecret) show(...nodes);
  else show(banner('unchecked', 'Enter your secret', "A request cannot be checked without the API key's secret."));
}

function onPaste(event: ClipboardEvent): void {
  const text = event.clipboardData?.getData('text/plain') ?? '';
  const { area } = pasted.text;
  const isAtEndOfLastLine =
    event.target === area && area.selectionStart === area.value.length && /[^\n]$/.test(area.value);
  // In the URL field, a whole request would lose its line ends.
  if (event.target === byId('url') && isRequest(text)) {
    event.preventDefault();
    goTo('check');
    area.focus();
    pasted.put(showsExample() || !area.value ? text : `${pasted.text.value}\n\n${text}`);
    announceArrival(area);
  } else if (isAtEndOfLastLine && !showsExample() && (isRequest(text) || START_OF_RESPONSE.test(text))) {
    // Start a second request, or a response, on a new line. execCommand keeps the browser's undo history.
    document.execCommand('insertText', false, '\n\n');
  }
}

export function watchCheck(): void {
  // Capturing, so that this runs before the field's own listener.
  document.addEventListener('paste', onPaste, true);
  byId('load-refused').addEventListener('click', () => {
    putExample();
    announceArrival(pasted.text.area);
  });
  replaceOnPaste('pasted', showsExample);
  byId('check-parts').addEventListener('click', () => announceArrival(panel('given')));
  panel('given').addEventListener('input', () => preferParts(true));
  pasted.text.area.addEventListener('input', () => {
    // Parts that were checked before would look as if they belonged to the new verdict.
    if (usesParts()) panel('given').open = false;
    preferParts(false);
    openRows.clear();
  });
  for (const each of PANELS) each.addEventListener('toggle', announceChange);
  onClick('clear', () => {
    clearAll();
    pasted.text.area.focus();
  });
}
