// An input whose bytes come from a textarea, or from a file that is dropped or chosen. A file never erases the typed text.

import { type Bytes, exactText, toUtf8 } from '../../pkg-template/checker/index.js';
import { announceArrival, button, byId, field } from './dom.js';
import { ExactText } from './exact-text.js';
import { type Limit, onFileChosen, readFile } from './files.js';

export interface Content {
  bytes: Bytes;
  fileName?: string;
}

interface Settings extends Limit {
  /** The textarea's id. The element for its note has the id `${id}-note`. */
  id: string;
  pickerId?: string;
}

/** A browser takes seconds to lay out a textarea with much more text than this. */
const MOST_IN_AREA = 200_000;

export class Source {
  readonly text: ExactText;
  private readonly settings: Settings;
  /** A file, a large paste or an error. While there is one, the textarea is unused and read-only. */
  private held: { content?: Content; problem?: string } | undefined;
  private loading: File | undefined;

  constructor(settings: Settings) {
    this.settings = settings;
    this.text = new ExactText(byId<HTMLTextAreaElement>(settings.id));
    if (settings.pickerId) onFileChosen(field(settings.pickerId), (file) => this.load(file));
    this.text.area.addEventListener('paste', (event) => {
      const text = event.clipboardData?.getData('text/plain') ?? '';
      if (text) this.hold(text.length > MOST_IN_AREA ? this.asHeld(toUtf8(text)) : undefined);
      if (this.isText) return;
      event.preventDefault();
      announceArrival(this.text.area);
    });
  }

  /** Undefined if there is a problem. */
  get content(): Content | undefined {
    return this.held ? this.held.content : { bytes: toUtf8(this.text.value) };
  }

  get problem(): string {
    return this.held?.problem ?? '';
  }

  get isText(): boolean {
    return !this.held;
  }

  /** Replaces the text, or stands beside it if it cannot be shown. Only a button that says so may discard typed text. */
  put(given: string | Bytes): void {
    const bytes = typeof given === 'string' ? toUtf8(given) : given;
    const text = bytes.length > MOST_IN_AREA ? undefined : exactText(bytes);
    if (text !== undefined) this.text.value = text;
    this.hold(text === undefined ? this.asHeld(bytes) : undefined);
  }

  async load(file: File): Promise<void> {
    this.loading = file;
    const bytes = await readFile(file, this.settings);
    if (this.loading !== file) return;
    this.hold(
      typeof bytes === 'string' ? { problem: `${file.name}: ${bytes}` } : { content: { bytes, fileName: file.name } },
    );
    announceArrival(this.text.area);
  }

  private asHeld(bytes: Bytes): Source['held'] {
    return bytes.length > this.settings.largest ? { problem: this.settings.tooLarge } : { content: { bytes } };
  }

  private hold(held: Source['held']): void {
    [this.held, this.loading] = [held, undefined];
    this.text.area.readOnly = held !== undefined;
    const { bytes, fileName } = held?.content ?? {};
    const origin =
      fileName === undefined ? 'that were pasted are too long to show or are not text, but' : `of ${fileName}`;
    const note = bytes ? `The ${bytes.length} bytes ${origin} are used in place of the text above. ` : '';
    const back = button('Use the text again', '', () => {
      this.hold(undefined);
      this.text.area.focus();
      announceArrival(this.text.area);
    });
    byId(`${this.settings.id}-note`).replaceChildren(...(held ? [note, back] : []));
  }
}
