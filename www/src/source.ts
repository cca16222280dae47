// An input whose bytes come from a textarea, or from a file that is dropped or chosen.

import { type Bytes, exactText, toUtf8 } from '../../pkg-template/checker/index.js';
import { announceChange, byId, field, setText } from './dom.js';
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
}

/** A browser takes seconds to lay out a textarea with much more text than this. */
export const MOST_IN_AREA = 200_000;

export class Source implements Restorable {
  readonly text: ExactText;
  private readonly settings: Settings;
  /**
   * A file, a large paste or an error that overrides the textarea until its next edit. Empty while a file is loading.
   */
  private held: { content?: Content; problem?: string } | undefined;

  constructor(settings: Settings) {
    this.settings = settings;
    this.text = new ExactText(byId<HTMLTextAreaElement>(settings.id));
    this.text.area.addEventListener('input', () => this.onEdit());
    if (settings.pickerId) onFileChosen(field(settings.pickerId), (file) => this.load(file));
    // Firefox keeps a chosen file across a reload.
    this.release();
  }

  /** Undefined while a file is being read, or if there is a problem. */
  get content(): Content | undefined {
    return this.held ? this.held.content : { bytes: toUtf8(this.text.value) };
  }

  get problem(): string {
    return this.held?.problem ?? '';
  }

  get isText(): boolean {
    return !this.held;
  }

  clear(): void {
    this.put('');
  }

  snapshot(): ReturnType<Restorable['snapshot']> {
    const [held, text] = [this.held, this.text.value];
    const restore = (): void => {
      this.text.value = text;
      this.hold(held);
    };
    return { key: held?.content ?? text, restore };
  }

  /** Replaces all of its content, unless the new content is too large. */
  put(given: string | Bytes): void {
    const bytes = typeof given === 'string' ? toUtf8(given) : given;
    this.release();
    if (bytes.length > this.settings.largest) {
      this.hold({ problem: this.settings.tooLarge });
      return;
    }
    const text = bytes.length > MOST_IN_AREA ? undefined : exactText(bytes);
    this.text.value = text ?? '';
    if (text === undefined) this.hold({ content: { bytes } });
  }

  async load(file: File): Promise<void> {
    const reading = {};
    this.hold(reading);
    announceChange();
    const bytes = await readFile(file, this.settings);
    if (this.held !== reading) return;
    this.hold(
      typeof bytes === 'string' ? { problem: `${file.name}: ${bytes}` } : { content: { bytes, fileName: file.name } },
    );
    announceChange();
  }

  /** Discards the file or large paste, and uses the textarea again. */
  release(): void {
    if (this.settings.pickerId) field(this.settings.pickerId).value = '';
    this.hold(undefined);
  }

  private onEdit(): void {
    // A file is still on disk, but a large paste exists only here.
    const holdsPaste = this.held?.content && this.held.content.fileName === undefined;
    if (holdsPaste) withUndo('Your edit replaced the long paste.', [this], () => this.release());
    else this.release();
  }

  private hold(held: Source['held']): void {
    this.held = held;
    const { bytes, fileName } = held?.content ?? {};
    const instead = this.text.value ? ', until you edit the text above' : '';
    const note =
      fileName === undefined
        ? `The ${bytes?.length} bytes that were pasted are used. They are not shown, because they are too long or are not text.`
        : `The ${bytes?.length} bytes of ${fileName} are used${instead}.`;
    setText(`${this.settings.id}-note`, bytes ? note : '');
  }
}
