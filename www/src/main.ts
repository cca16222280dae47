import { explainRequest, PxHmacError } from 'px-hmac';
import { watchFile } from './body.js';
import { showCheck } from './check.js';
import { byId, setText } from './dom.js';
import { DEMO_SECRET, EXAMPLES } from './examples.js';
import { field, loadExample, readRequest, readTimestamp, type SignedRequest } from './form.js';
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
    update();
  });
}

// Typing a timestamp pins it.
field('timestamp').addEventListener('input', () => {
  field('live').checked = false;
});
byId('request').addEventListener('input', (event) => event.target !== field('file') && update());
byId('pasted').addEventListener('input', () => showCheck(readRequest()));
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
watchFile(update);
watchCopyButtons(() => showSignature(readRequest()));
watchSendButton(readRequest);
window.setInterval(() => field('live').checked && showSignature(readRequest()), 1000);

field('secret').value = DEMO_SECRET;
loadExample(EXAMPLES.post);
try {
  update();
} catch (error) {
  if (!(error instanceof PxHmacError)) throw error;
  showStages(undefined);
  setText('no-signature', 'This page needs WebAssembly with SIMD, which this browser lacks or has turned off.');
}
