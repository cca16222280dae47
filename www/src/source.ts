// An input whose bytes come from a textarea, or from a file that is dropped or chosen.

import { type Bytes, exactText, toUtf8 } from '../../pkg-template/checker/index.js';
import { announceArrival, byId, field, setText } from './dom.js';
import { ExactText } from './exact-text.js';
import { type Limit, onFileChosen, readFile } from './files.js';
import { type Restorable, withUndo } from './undo.js';

export interface Content {
  bytes: Bytes;
  fileName?: string;
}

interface Settings extends Limit {
  /** The textarea's id. The element for its note has the id `${id}-note`. */
  id: string;
  pickerId?: string;
  /** The label of the button that empties this input. */
  clearedBy: string;
}

/** A browser takes seconds to lay out a textarea with much more text than this. */
export const MOST_IN_AREA = 200_000;

export class Source implements Restorable {
  readonly id: string;
  readonly text: ExactText;
  private readonly settings: Settings;
  /** A file, a large paste or an error. While there is one, the textarea is empty and read-only. */
  private held: { content?: Content; problem?: string } | undefined;
  private loading: File | undefined;

  constructor(settings: Settings) {
    this.id = settings.id;
    this.settings = settings;
    this.text = new ExactText(byId<HTMLTextAreaElement>(settings.id));
    if (settings.pickerId) onFileChosen(field(settings.pickerId), (file) => this.load(file));
    this.text.area.addEventListener('paste', (event) => {
      const text = event.clipboardData?.getData('text/plain') ?? '';
      if (!text || (this.isText && text.length <= MOST_IN_AREA)) return;
      event.preventDefault();
      this.receive('The paste replaced what was there.', () => this.put(text));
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

  snapshot(): ReturnType<Restorable['snapshot']> {
    const [held, text] = [this.held, this.text.value];
    return { key: held ?? text, restore: () => this.set(text, held) };
  }

  /** Replaces all of its content. */
  put(given: string | Bytes): void {
    const bytes = typeof given === 'string' ? toUtf8(given) : given;
    const text = bytes.length > MOST_IN_AREA ? undefined : exactText(bytes);
    if (text !== undefined) this.set(text, undefined);
    else
      this.set('', bytes.length > this.settings.largest ? { problem: this.settings.tooLarge } : { content: { bytes } });
  }

  async load(file: File): Promise<void> {
    this.loading = file;
    const bytes = await readFile(file, this.settings);
    if (this.loading !== file) return;
    const held =
      typeof bytes === 'string' ? { problem: `${file.name}: ${bytes}` } : { content: { bytes, fileName: file.name } };
    this.receive(`${file.name} replaced what was there.`, () => this.set('', held));
  }

  /** Takes a paste or a file in place of the content, with an Undo. */
  receive(message: string, replace: () => void): void {
    withUndo(message, [this], replace);
    announceArrival(this.text.area);
  }

  private set(text: string, held: Source['held']): void {
    [this.text.value, this.held, this.loading] = [text, held, undefined];
    this.text.area.readOnly = held !== undefined;
    const { bytes, fileName } = held?.content ?? {};
    const source =
      fileName === undefined
        ? 'that were pasted are used, but are too long to show or are not text'
        : `of ${fileName} are used`;
    const note = `${bytes ? `The ${bytes.length} bytes ${source}. ` : ''}To type here, first press “${this.settings.clearedBy}”.`;
    setText(`${this.id}-note`, held ? note : '');
  }
}
