// The Check view's optional fields: the signed text and the time of sending.
// Each applies only to the request it was entered for.

import {
  type Call,
  type CheckOptions,
  parseTime,
  SIGNED_WITH_NONE,
  signedWith,
} from '../../../pkg-template/checker/index.js';
import { announceChange, button, element, field, showError } from '../dom.js';
import { plainField, type Restorable } from '../undo.js';
import { signed, withFileName } from './inputs.js';

/** Tells requests apart. For a paste that cannot be read, only the signature may be known. */
interface Identity {
  signature: string | undefined;
  content?: string;
}

function isSame(owner: Identity, request: Identity): boolean {
  return owner.signature === request.signature && (owner.content === undefined || owner.content === request.content);
}

class Extra {
  private readonly input: Restorable;
  private readonly name: string;
  private content: unknown;
  private owner: Identity | undefined;

  constructor(id: string, input: Restorable, name: string) {
    this.input = input;
    this.name = name;
    field(id).addEventListener('input', () => {
      this.owner = undefined;
    });
  }

  /** False if the field is empty, or was last edited while another request was being checked. */
  appliesTo(request: Identity): boolean {
    const { key } = this.input.snapshot();
    // A cleared field remembers its request, in case Undo restores the text.
    if (key === '') return false;
    if (key !== this.content || !this.owner) this.owner = request;
    this.content = key;
    return isSame(this.owner, request);
  }

  /** Tells the user that the field is being ignored, if it is. */
  noticeFor(request: Identity): HTMLElement[] {
    if (this.appliesTo(request) || this.input.snapshot().key === '') return [];
    const use = button('Use it for this request', 'small', () => {
      this.owner = request;
      announceChange();
    });
    return [
      element(
        'div',
        'notice',
        element('p', '', `${this.name} was entered for another request, so it is ignored.`),
        use,
      ),
    ];
  }
}

const signedText = new Extra('signed', signed, 'The text under “Compare with what your code signed”');
const sentAt = new Extra('sent-at', plainField('sent-at'), 'The time under “Say when it was sent”');

function identityOf(calls: Call[]): Identity {
  const parts = calls.map(({ url, signatures, interpretations }) => [
    url,
    signatures,
    new TextDecoder().decode(interpretations[0].body),
  ]);
  return { signature: calls[0]?.signatures[0], content: JSON.stringify(parts) };
}

/** Marks the fields as belonging to an unreadable paste, so that they are not applied to the next request. */
export function tieExtrasTo(signature: string | undefined): void {
  for (const each of [signedText, sentAt]) each.appliesTo({ signature });
}

export function clearExtraErrors(): void {
  showError('signed', signed.problem);
  showError('sent-at', '');
}

export function readExtras(calls: Call[]): { options: CheckOptions; notices: HTMLElement[] } {
  const request = identityOf(calls);
  const text = signedText.appliesTo(request) ? signed.content?.bytes : undefined;
  if (text && signedWith(text, calls).length === 0) showError('signed', withFileName(signed, SIGNED_WITH_NONE));

  const hasTime = sentAt.appliesTo(request);
  const time = hasTime ? parseTime(field('sent-at').value.trim()) : undefined;
  if (hasTime && !time) showError('sent-at', 'Enter a time such as 2026-03-01T12:30:00Z, or milliseconds since 1970.');
  return {
    options: { signed: text, now: time },
    notices: [signedText, sentAt].flatMap((each) => each.noticeFor(request)),
  };
}
