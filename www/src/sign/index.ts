// The view that signs a request, and shows each stage.

import { explainRequest } from 'px-hmac';
import { byId, field, onClick, setText } from '../dom.js';
import { EXAMPLES } from '../examples.js';
import { typedSecret } from '../secret.js';
import { currentView } from '../views.js';
import { watchBody } from './body.js';
import { hasExampleUrl, loadExample, readRequest, readTimestamp, type SignedRequest } from './form.js';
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

export function showSign(): void {
  const request = readRequest();
  showSignature(request);
  byId('made-up').hidden = !request || typedSecret() !== '' || hasExampleUrl();
  resetTry(request);
  setText('copied', '');
}

/** A new signature would take away the text that the reader is selecting or about to edit. */
function isInUse(): boolean {
  const selection = getSelection();
  const isSelected = selection?.isCollapsed === false && selection.containsNode(byId('signature'), true);
  return isSelected || document.activeElement === field('timestamp');
}

export function watchSign(): void {
  const refresh = (): void => showSignature(readRequest());
  // A timestamp that is typed stays.
  field('timestamp').addEventListener('input', () => {
    field('live').checked = false;
  });
  onClick('load-post', () => loadExample(EXAMPLES.post));
  onClick('load-get', () => loadExample(EXAMPLES.get));
  onClick('use-sent-url', () => {
    field('url').value = byId('url-as-sent').textContent;
    field('url').focus();
  });
  watchBody();
  watchCopyButtons(refresh);
  watchSendButton(readRequest);
  window.setInterval(() => currentView() === 'sign' && field('live').checked && !isInUse() && refresh(), 1000);

  loadExample(EXAMPLES.post);
  field('live').checked = true;
}
