// Cuts whole statements and comments out of a script.

import type { Comment } from 'acorn';
import { parseScript, type Script, statementsOf } from './syntax.js';

export interface Span {
  start: number;
  end: number;
}

export const byStart = (one: Span, other: Span): number => one.start - other.start;

export const contains = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** The text without the spans, which must be in order and may overlap. */
export function without(source: string, spans: Span[]): string {
  let [rest, from] = ['', 0];
  for (const { start, end } of spans) {
    rest += source.slice(from, start);
    from = Math.max(from, end);
  }
  return rest + source.slice(from);
}

/** A span that has its lines to itself grows to cover those lines, with the last line end. */
export function withItsLines(source: string, { start, end }: Span): Span {
  const lineStart = source.slice(0, start).lastIndexOf('\n') + 1;
  const lineEnd = source.indexOf('\n', end) + 1 || source.length;
  const isAlone = !source.slice(lineStart, start).trim() && !source.slice(end, lineEnd).trim();
  return isAlone ? { start: lineStart, end: lineEnd } : { start, end };
}

/** The parts of a statement that lie between the comments inside it. */
export function aroundComments({ source, comments }: Script, statement: Span): Span[] {
  const inside = comments.filter((comment) => contains(statement, comment));
  const endOf = ({ type, end }: Comment): number =>
    type === 'Line' ? end + (source.startsWith('\r\n', end) ? 2 : 1) : end;
  const starts = [statement.start, ...inside.map(endOf)];
  return starts.map((start, at) => ({ start, end: inside[at]?.start ?? statement.end }));
}

/**
 * Whether `rest` has every statement of the script except the removed ones. A cut can join two statements that have no
 * semicolon between them, as `a = b` and `(c)()` become `a = b(c)()`.
 */
export function keepsOtherStatements(script: Script, removed: Span[], rest: string): boolean {
  const kept = statementsOf(script).filter((statement) => !removed.some((each) => contains(each, statement)));
  const after = parseScript(rest);
  return after !== undefined && statementsOf(after).length === kept.length;
}
