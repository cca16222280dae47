// The demo page, which runs entirely in the browser. It has three views: sign/ signs a request, check/ explains a 401,
// and postman.ts signs a collection. Each `watch…` function adds listeners once. Any input re-renders the current view.

import { PxHmacError, signRequest } from 'px-hmac';
import { showCheck, watchCheck } from './check/index.js';
import { byId, isArrival, reveal } from './dom.js';
import { watchDrops } from './drop.js';
import { watchPostman } from './postman.js';
import { showSecretNotes, watchSecret } from './secret.js';
import { showSign, watchSign } from './sign/index.js';
import { currentView, showCurrentView } from './views.js';

function update(event?: Event): void {
  const arrival = (isArrival(event) && event?.target) || undefined;
  showCurrentView();
  showSecretNotes();
  if (currentView() === 'sign') showSign();
  if (currentView() === 'sign' && arrival) reveal('#result');
  if (currentView() === 'check') showCheck(arrival);
}

function canSign(): boolean {
  try {
    return Boolean(signRequest('', '/api/v1'));
  } catch (error) {
    if (error instanceof PxHmacError && error.code === 'wasm_unavailable') return false;
    throw error;
  }
}

if (canSign()) {
  for (const watch of [watchSecret, watchSign, watchCheck, watchPostman, watchDrops]) watch();
  document.addEventListener('input', update);
  window.addEventListener('hashchange', update);
  update();
  byId('tools').hidden = false;
} else byId('no-wasm').hidden = false;
