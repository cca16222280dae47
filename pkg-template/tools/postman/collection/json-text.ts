// Writes changed JSON back over its own text, so that unchanged values keep their layout, escapes and long numbers.
//
// jsonc-parser was tried instead. It parses the whole text again for each edit, which takes seconds for a collection of a
// few hundred requests, and it overflows the stack on deep nesting.

import { CollectionError } from './error.js';

interface Span {
  start: number;
  end: number;
  /** The children of a list or an object. In an object, names and values alternate. */
  parts?: Span[];
}

/** A member of an object, or an element of a list, which has no name. */
interface Slot {
  name?: Span | undefined;
  value: Span;
}

/** An object's slots, each with its name, or a list's slots, each with the element that it held. */
type Slots = [key: unknown, slot: Slot][];

const startOf = (slot: Slot): number => (slot.name ?? slot.value).start;

/** Much deeper nesting would overflow the stack. Each folder takes two levels. */
const MAX_DEPTH = 1000;

const isContainer = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

export interface Layout {
  /** Writes `root` as it is now. */
  toText(): string;
  /** The position of each name that occurs again later in the same object. Only the last value is written. */
  repeatedNames: number[];
}

/** Call it before you change `root`, which was parsed from `text`. */
export function rememberLayout(text: string, root: unknown): Layout {
  const repeatedNames: number[] = [];
  const whole = scan(text);
  const [, lineEnd = '', unit = ''] = /(\r?\n)([ \t]*)\S/.exec(text.slice(whole.start, whole.start + 1000)) ?? [];
  const textOf = ({ start, end }: Span): string => text.slice(start, end);

  const slotsOf = new WeakMap<Span, Slots>();
  const remember = (value: unknown, span: Span): void => {
    const { parts } = span;
    if (!parts || !isContainer(value)) return;
    const slots = slotsIn(value, parts, textOf);
    slotsOf.set(span, slots);
    const lastSlots = new Map(slots);
    for (const [key, slot] of slots) {
      if (slot.name && lastSlots.get(key) !== slot) repeatedNames.push(slot.name.start);
      else remember(Array.isArray(value) ? key : value[key as string], slot.value);
    }
  };
  remember(root, whole);

  /** `margin` is the line end and the indentation before the value's line, or empty within a line. */
  const write = (value: unknown, span: Span | undefined, margin: string): string => {
    if (span && !span.parts && JSON.parse(textOf(span)) === value) return textOf(span);
    const slots = span && slotsOf.get(span);
    const isSameKind = slots && isContainer(value) && Array.isArray(value) === (text[span.start] === '[');
    const size = isContainer(value) ? Object.keys(value).length : 0;
    if (isSameKind && slots.length === 0 && size === 0) return textOf(span);
    if (isSameKind && slots.length > 0 && size > 0) return writeInto(value, span, slots);
    return JSON.stringify(value, null, margin && unit).replaceAll('\n', margin);
  };

  /** Writes a list or an object with the punctuation and spacing that it had. */
  const writeInto = (value: Record<string, unknown>, span: Span, slots: Slots): string => {
    const [first, second] = slots.map(([, slot]) => slot) as [Slot, Slot?];
    const opening = text.slice(span.start, startOf(first));
    const usualComma = second ? text.slice(first.value.end, startOf(second)) : `,${opening.slice(1)}`;
    const colon = text.slice(first.name?.end, first.name && first.value.start);
    const inner = /\r?\n[ \t]*$/.exec(opening)?.[0] ?? '';
    const pieces = matched(value, slots).map(([key, each, place], at) => {
      const [slot, before] = [slots[place]?.[1], slots[place - 1]?.[1]];
      const comma = slot && before ? text.slice(before.value.end, startOf(slot)) : usualComma;
      const newName = Array.isArray(value) ? '' : JSON.stringify(key) + colon;
      const name = slot ? text.slice(startOf(slot), slot.value.start) : newName;
      return (at === 0 ? '' : comma) + name + write(each, slot?.value, inner);
    });
    return opening + pieces.join('') + text.slice(slots.at(-1)?.[1].value.end, span.end);
  };
  return {
    toText: () => text.slice(0, whole.start) + write(root, whole, lineEnd) + text.slice(whole.end),
    repeatedNames,
  };
}

function slotsIn(value: object, parts: Span[], textOf: (span: Span) => string): Slots {
  if (Array.isArray(value)) return parts.map((part, at) => [value[at], { value: part }]);
  return parts.flatMap(
    (name, at): Slots => (at % 2 ? [] : [[JSON.parse(textOf(name)), { name, value: parts[at + 1] as Span }]]),
  );
}

/** Pairs each member or element with the index of its old slot, or -1 if it is new. Old members keep their order. */
function matched(
  value: Record<string, unknown>,
  slots: [unknown, Slot][],
): [key: string, value: unknown, place: number][] {
  const places = new Map(slots.map(([key], place) => [key, place]));
  const entries = Object.entries(value).map(([key, each], at): [string, unknown, number] => {
    const isInPlace = Array.isArray(value) && slots[at]?.[0] === each;
    return [key, each, isInPlace ? at : (places.get(Array.isArray(value) ? each : key) ?? -1)];
  });
  // JavaScript puts names that are numbers first.
  const rank = (place: number): number => (place < 0 ? slots.length : place);
  return Array.isArray(value) ? entries : entries.sort((one, other) => rank(one[2]) - rank(other[2]));
}

/** Finds where each value starts and ends. `text` must be valid JSON. */
function scan(text: string): Span {
  let at = 0;
  const skip = (characters: RegExp): void => {
    while (characters.test(text.charAt(at))) at++;
  };
  const read = (depth: number): Span => {
    const start = at;
    if (text[at] === '"') {
      at = endOfString(text, at);
      return { start, end: at };
    }
    skip(/[\w.+-]/);
    if (at > start) return { start, end: at };
    if (depth >= MAX_DEPTH) {
      throw new CollectionError(
        `the collection is nested more than ${MAX_DEPTH} levels deep, or about ${MAX_DEPTH / 2} folders.`,
      );
    }
    const parts: Span[] = [];
    for (at++, skip(/\s/); !/[\]}]/.test(text.charAt(at)); skip(/[\s,:]/)) parts.push(read(depth + 1));
    return { start, end: ++at, parts };
  };
  skip(/\s/);
  return read(0);
}

function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
  return at + 1;
}
