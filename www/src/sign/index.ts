// The Sign view, which signs a request and shows each stage. form.ts and body.ts read the fields, stages.ts renders the
// result, snippets.ts writes the curl and fetch code, and send.ts calls the mock.

import { explainRequest } from 'px-hmac';
import { byId, field, onClick, replaceOnPaste, setText } from '../dom.js';
import { EXAMPLES } from '../examples.js';
import { typedSecret } from '../secret.js';
import { watchBody } from './body.js';
import { showSnippets, watchCopyButtons } from './copy-buttons.js';
import { hasExampleUrl, loadExample, readRequest, readTimestamp, type SignedRequest } from './form.js';
import { resetReply, watchSendButton } from './send.js';
import { showStages } from './stages.js';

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
  resetReply(request);
  setText('copied', '');
}

export function watchSign(): void {
  const refresh = (): SignedRequest | undefined => {
    const request = readRequest();
    showSignature(request);
    return request;
  };
  // A typed timestamp stays, and comes back when Current time is turned off again.
  let typedTimestamp: string | undefined;
  field('timestamp').addEventListener('input', () => {
    field('live').checked = false;
    typedTimestamp = field('timestamp').value;
  });
  field('live').addEventListener('input', () => {
    if (!field('live').checked) field('timestamp').value = typedTimestamp ?? field('timestamp').value;
  });
  onClick('load-post', () => loadExample(EXAMPLES.post));
  onClick('load-get', () => loadExample(EXAMPLES.get));
  onClick('use-sent-url', () => {
    field('url').value = byId('url-as-sent').textContent;
    field('url').focus();
  });
  replaceOnPaste('url', hasExampleUrl);
  replaceOnPaste('body', () => field('body').value === EXAMPLES.post.body);
  watchBody();
  watchCopyButtons(refresh);
  watchSendButton(refresh);

  loadExample(EXAMPLES.post);
  field('live').checked = true;
}
