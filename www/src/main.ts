import { explainRequest, PxHmacError, signRequest } from 'px-hmac';
import { DEMO_SECRET } from '../../pkg-template/check/demo.js';
import { watchBody } from './body.js';
import { showCheck, watchPaste } from './check.js';
import { announceChange, byId, field, setText } from './dom.js';
import { EXAMPLES } from './examples.js';
import { loadExample, readRequest, readTimestamp, type SignedRequest } from './form.js';
import { showStages } from './stages.js';
import { showSnippets, watchCopyButtons } from './take-away.js';
import { resetTry, watchSendButton } from './try-it.js';

function showSignature(request: SignedRequest | undefined): void {
  const timestamp = readTimestamp();
  showStages(
    request && timestamp !== undefined
      ? explainRequest(request.secret, request.url, request.body.bytes, timestamp)
      : undefined,
  );
  showSnippets(request, timestamp);
}

function update(): void {
  const request = readRequest();
  showSignature(request);
  showCheck(request);
  resetTry(request);
  setText('copied', '');
}

function onClick(id: string, action: () => void): void {
  byId(id).addEventListener('click', () => {
    action();
    announceChange();
  });
}

function start(): void {
  // A timestamp that is typed stays.
  field('timestamp').addEventListener('input', () => {
    field('live').checked = false;
  });
  document.addEventListener('input', update);
  onClick('load-post', () => loadExample(EXAMPLES.post));
  onClick('load-get', () => loadExample(EXAMPLES.get));
  onClick('use-sent-url', () => {
    field('url').value = byId('url-as-sent').textContent;
    field('url').focus();
  });
  byId('show-secret').addEventListener('click', () => {
    const wasMasked = field('secret').type === 'password';
    field('secret').type = wasMasked ? 'text' : 'password';
    setText('show-secret', wasMasked ? 'Hide' : 'Show');
  });
  watchBody();
  watchPaste();
  watchCopyButtons(() => showSignature(readRequest()));
  watchSendButton(readRequest);
  window.setInterval(() => field('live').checked && showSignature(readRequest()), 1000);

  field('secret').value = DEMO_SECRET;
  loadExample(EXAMPLES.post);
  update();
}

function canSign(): boolean {
  try {
    return Boolean(signRequest(DEMO_SECRET, EXAMPLES.get.url));
  } catch (error) {
    if (error instanceof PxHmacError && error.code === 'wasm_unavailable') return false;
    throw error;
  }
}

if (canSign()) start();
else {
  byId('no-wasm').hidden = false;
  byId('tools').hidden = true;
}
