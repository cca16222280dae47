// Shows the stages of a signature.

import type { Explanation } from 'px-hmac';
import { byId, setText } from '../dom.js';
import { madeVisible } from '../visible.js';

export function showStages(stages: Explanation | undefined): void {
  const { timestamp = '', partialUrl = '', message = '', mac = '', envelope = '', header = '' } = stages ?? {};
  byId('stages').hidden = !stages;
  byId('no-stages').hidden = Boolean(stages);
  setText('no-signature', stages ? '' : 'There is no header yet. Correct the marked field below.');
  setText('part-timestamp', String(timestamp));
  byId('part-url').replaceChildren(...madeVisible(partialUrl));
  byId('part-body').replaceChildren(...madeVisible(message.slice(`${timestamp}${partialUrl}`.length)));
  // A long body scrolls, so the keyboard must be able to reach it.
  byId('part-body').tabIndex = 0;
  for (const [id, value] of Object.entries({ mac, envelope, header })) setText(id, value);
}
