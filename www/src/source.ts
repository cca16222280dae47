// Bytes that are typed, pasted, dropped or chosen as a file.

import { type Bytes, exactText, utf8 } from '../../pkg-template/check/text.js';
import { announceChange, byId, field, setText } from './dom.js';
import { ExactText } from './exact-text.js';

export interface Content {
  bytes: Bytes;
  fileName?: string;
}

interface Settings {
  /** Of the textarea. Its note is `${id}-note`. */
  id: string;
  pickerId: string;
  largest: number;
  tooLarge: string;
}

/** A browser takes seconds to lay out a textarea with much more. */
const MOST_IN_AREA = 200_000;

export class Source {
  readonly text: ExactText;
  private readonly settings: Settings;
  /** What stands in for the text. It has neither part while a file is being read. */
  private held: { content?: Content; problem?: string } | undefined;

  constructor(settings: Settings) {
    this.settings = settings;
    this.text = new ExactText(byId<HTMLTextAreaElement>(settings.id));
    const [area, picker] = [this.text.area, field(settings.pickerId)];
    // Choosing the same file again, after it was edited, would otherwise count as no change.
    picker.addEventListener('click', () => {
      this.release();
      announceChange();
    });
    picker.addEventListener('change', () => this.load(picker.files?.[0]));
    area.addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
    area.addEventListener('drop', (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      this.load(event.dataTransfer.files[0]);
    });
    // Firefox keeps a chosen file across a reload.
    this.release();
  }

  /** Undefined while a file is being read, or if there is a problem. */
  get content(): Content | undefined {
    return this.held ? this.held.content : { bytes: utf8(this.text.value) };
  }

  get problem(): string {
    return this.held?.problem ?? '';
  }

  get isText(): boolean {
    return !this.held;
  }

  /** Replaces all that it has. */
  put(given: string | Bytes): void {
    const bytes = typeof given === 'string' ? utf8(given) : given;
    const text = bytes.length > MOST_IN_AREA ? undefined : exactText(bytes);
    this.release();
    this.text.value = text ?? '';
    if (text !== undefined) return;
    this.hold(bytes.length > this.settings.largest ? { problem: this.settings.tooLarge } : { content: { bytes } });
  }

  /** Goes back to the text. */
  release(): void {
    field(this.settings.pickerId).value = '';
    this.hold(undefined);
  }

  private hold(held: Source['held']): void {
    this.held = held;
    this.text.area.disabled = held !== undefined;
    const { bytes, fileName } = held?.content ?? {};
    const note =
      fileName === undefined
        ? `The ${bytes?.length} bytes that were pasted are used. They are not shown, being too many or not text.`
        : `The ${bytes?.length} bytes of ${fileName} are used, and not the text above.`;
    setText(`${this.settings.id}-note`, bytes ? note : '');
  }

  private async load(file: File | undefined): Promise<void> {
    if (!file) return;
    const { largest, tooLarge } = this.settings;
    const reading = {};
    this.hold(reading);
    announceChange();
    const buffer = file.size > largest ? undefined : await file.arrayBuffer().catch(() => undefined);
    if (this.held !== reading) return;
    if (buffer) this.hold({ content: { bytes: new Uint8Array(buffer), fileName: file.name } });
    else this.hold({ problem: file.size > largest ? tooLarge : 'This file cannot be read.' });
    announceChange();
  }
}
