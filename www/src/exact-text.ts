// A textarea turns CR and CRLF into LF, which would change the signature. This class remembers the original line ends.

const LINE_END = /\r\n|\r|\n/g;

const lineEndsIn = (text: string): string[] => text.match(LINE_END) ?? [];

export class ExactText {
  readonly area: HTMLTextAreaElement;
  /** The line end that the Enter key adds. */
  typedEnd = '\n';
  /** The original line end for each LF in `shown`. */
  private ends: string[] = [];
  private shown = '';
  private arriving = '';
  /** Earlier texts with their line ends, because the browser's undo brings back only the text. */
  private history: { shown: string; ends: string[] }[] = [];

  constructor(area: HTMLTextAreaElement) {
    this.area = area;
    area.addEventListener('paste', (event) => this.expect(event.clipboardData));
    area.addEventListener('drop', (event) => this.expect(event.dataTransfer));
    area.addEventListener('input', (event) => this.onInput(event));
    // Firefox keeps a field's text across a reload, but not its line ends.
    this.value = '';
  }

  get value(): string {
    let line = 0;
    return this.shown.replace(/\n/g, () => this.ends[line++] ?? '\n');
  }

  set value(text: string) {
    this.area.value = text;
    this.shown = this.area.value;
    this.ends = lineEndsIn(text);
    this.history = [];
    this.typedEnd = this.ends[0] ?? '\n';
  }

  /** The line end that the text uses throughout, or undefined if the text mixes them. */
  get lineEnd(): string | undefined {
    const [first = this.typedEnd] = this.ends;
    return this.ends.every((end) => end === first) ? first : undefined;
  }

  useLineEnd(end: string): void {
    this.typedEnd = end;
    this.ends.fill(end);
  }

  private expect(data: DataTransfer | null): void {
    this.arriving = data?.getData('text/plain') ?? '';
  }

  private onInput(event: Event): void {
    const previous = { shown: this.shown, ends: this.ends };
    const isUndo = event instanceof InputEvent && event.inputType.startsWith('history');
    const at = isUndo ? this.history.findLastIndex(({ shown }) => shown === this.area.value) : -1;
    const mayLoseEnds = this.arriving !== '' || at >= 0;
    if (at >= 0) Object.assign(this, this.history.splice(at, 1)[0]);
    else this.followEdit();
    this.typedEnd = this.ends[0] ?? this.typedEnd;
    if (mayLoseEnds || this.ends.length !== previous.ends.length) this.history.push(previous);
  }

  private followEdit(): void {
    const [before, after, arrived] = [this.shown, this.area.value, this.arriving.replace(LINE_END, '\n')];
    // An edit ends at the caret. A diff alone could not tell which of several adjacent line ends changed.
    const caret = this.area.selectionEnd;
    const wasPasted = arrived !== '' && after.endsWith(arrived, caret);
    const [start, end] = wasPasted ? [caret - arrived.length, caret] : changedRange(before, after, caret);

    const count = (from: number, to?: number): number => lineEndsIn(after.slice(from, to)).length;
    const added = wasPasted ? lineEndsIn(this.arriving) : Array<string>(count(start, end)).fill(this.typedEnd);
    this.ends = this.ends.slice(0, count(0, start)).concat(added, this.ends.slice(this.ends.length - count(end)));
    this.shown = after;
    this.arriving = '';
  }
}

/** The range of `after` that the edit inserted. */
function changedRange(before: string, after: string, caret: number): [start: number, end: number] {
  const shortest = Math.min(before.length, after.length);
  let [start, tail] = [0, 0];
  while (tail < after.length - caret && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  while (start + tail < shortest && before[start] === after[start]) start++;
  return [start, after.length - tail];
}
