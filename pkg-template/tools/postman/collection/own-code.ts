// Finds and removes the statements and comments that px-hmac has written into a script. A name alone proves nothing:
// the user may have a function of the same name.

import { type AnyNode, type Comment, tokenizer } from 'acorn';
import { aroundComments, byStart, contains, keepsOtherStatements, type Span, withItsLines, without } from './cut.js';
import { INHERIT_COMMENT } from './inherited-auth.js';
import { type Note, parseNote } from './note.js';
import { isOldStatement, OLD_COMMENTS } from './old-formats.js';
import { calleeOf, dottedName, IN_THE_APP, parseScript, type Script, statementsOf } from './syntax.js';

const LAST_COMMENT = 'End of px-hmac.';

/** A comment must match in full, so one that the user has edited is kept. */
const OWN_COMMENTS = new Set([
  INHERIT_COMMENT,
  LAST_COMMENT,
  'px-hmac VERSION for Postman: adds X-PX-Request-ID to each request to the API.',
  'px-hmac VERSION for Postman: fails a test when a request was not sent as it was signed, and says why.',
  "1. Paste this whole file as the collection's Scripts > Pre-request, in place of Paytronix's script.",
  "2. Put the API key's secret in a variable named hmac_secret.",
  "Paste this whole file at the top of the collection's Scripts > Post-response.",
  'A request that cannot be signed is not sent, and you are told why. To see what is signed, set hmac_debug to true.',
  'Your own code goes after the call below. The request is signed when its last pre-request script has ended.',
  'In Newman, it needs version 5.3.0 or later.',
  'Not affiliated with Paytronix. MIT OR Apache-2.0; see the npm package px-hmac for the manual and third-party notices.',
  ...OLD_COMMENTS,
]);

/** The signer, the post-response check, and format 1's last script. Each has a name of ours, and code that only ours has. */
const OWN_FUNCTION =
  /^function pxHmac\w*\(\) \{.*?(function loadCore\(\) \{|checkPostmanRequest\(pm\);|'px_hmac_signer')/s;

/** A statement or a comment of ours. */
interface Piece extends Span {
  kind: 'function' | 'statement' | 'comment' | 'last comment';
  note?: Note | undefined;
}

/** A script, or a part of one, that starts at `offset`. */
type Part = [script: Script, offset: number];

/** Returns the user's code, and the script's undo note. */
export function withoutOwnCode(source: string): { rest: string; note?: Note | undefined } {
  if (!/px-?hmac|pxSigner/i.test(source)) return { rest: source };
  // With a line end after the last line, each line can be cut in the same way.
  const text = `${source}\n`;
  const script = parseScript(text);
  const pieces = outermost(piecesIn(script ? [[script, 0]] : partsOfBrokenScript(text)));
  const note = pieces.find((piece) => piece.note)?.note;

  const spans = pieces.flatMap((piece) => {
    const span = withItsLayout(text, piece);
    return script && piece.kind === 'statement' ? aroundComments(script, span) : span;
  });
  const statements = pieces.filter(({ kind }) => kind === 'function' || kind === 'statement');
  const rest = without(text, spans).replace(/\n$/, '');
  if (!script || keepsOtherStatements(script, statements, rest)) return { rest, note };
  const leaveSemicolon = (code: string, piece: Piece): string =>
    code.slice(0, piece.start) + (statements.includes(piece) ? ';' : '') + code.slice(piece.end);
  return { rest: pieces.reduceRight(leaveSemicolon, source), note };
}

/** Whether the user's own code calls px-hmac. */
export function callsPxHmac({ nodes }: Script): boolean {
  return nodes.some((node) => /^pxSigner\.sign$|\.sign(Postman|Own)Request$/.test(dottedName(node)));
}

function piecesIn(parts: Part[]): Piece[] {
  const statements = parts.flatMap(([script, offset]) =>
    statementsOf(script).map((node) => ({
      node,
      text: script.source.slice(node.start, node.end),
      span: { start: offset + node.start, end: offset + node.end },
    })),
  );
  statements.sort((one, other) => byStart(one.span, other.span));
  const functions = statements.filter(
    ({ node, text }) => node.type === 'FunctionDeclaration' && OWN_FUNCTION.test(text),
  );
  // Each of our functions came with one call.
  const uncalled = functions.map(({ node }) => dottedName(Object(node).id));
  const others = statements.filter(({ node, text }) => {
    const at = uncalled.indexOf(calledBy(node));
    if (at >= 0) uncalled.splice(at, 1);
    return at >= 0 || text.startsWith('pm.pxHmac?.inherit(') || isOldStatement(node, text);
  });
  return [
    ...functions.map(({ span }): Piece => ({ kind: 'function', ...span })),
    ...others.map(({ span }): Piece => ({ kind: 'statement', ...span })),
    ...parts.flatMap(([{ comments }, offset]) => comments.flatMap((comment) => asPiece(comment, offset) ?? [])),
  ];
}

const calledBy = (node: AnyNode): string => (node.type === 'ExpressionStatement' ? calleeOf(node.expression) : '');

function asPiece({ type, value, start, end }: Comment, offset: number): Piece | undefined {
  const text = type === 'Line' ? value.trim().replace(/^px-hmac \S+ for/, 'px-hmac VERSION for') : '';
  const note = parseNote(text);
  if (!note && !OWN_COMMENTS.has(text)) return undefined;
  return { kind: text === LAST_COMMENT ? 'last comment' : 'comment', start: offset + start, end: offset + end, note };
}

/** The user's syntax error hides the script's structure, so each line is parsed alone, and so is our function. */
function partsOfBrokenScript(source: string): Part[] {
  return Array.from(source.matchAll(/[^\n]+/g)).flatMap(({ 0: line, index }): Part[] => {
    const part = parseScript(line.startsWith('function pxHmac') ? firstFunctionIn(source.slice(index)) : line);
    return part ? [[part, index]] : [];
  });
}

/** The text up to the brace that closes the first block, or '' if there is no such brace. */
function firstFunctionIn(source: string): string {
  let depth = 0;
  try {
    for (const { type, end } of tokenizer(source, IN_THE_APP)) {
      if (type.label.endsWith('{')) depth++;
      if (type.label === '}' && --depth === 0) return source.slice(0, end);
    }
  } catch {
    // The syntax error is inside the function, which therefore stays.
  }
  return '';
}

function outermost(pieces: Piece[]): Piece[] {
  return pieces.filter((piece) => !pieces.some((other) => other !== piece && contains(other, piece))).sort(byStart);
}

/** Extends a piece to cover the blank line that px-hmac added below its opening lines, or above its function. */
function withItsLayout(source: string, piece: Piece): Span {
  const { start, end } = withItsLines(source, piece);
  const [before, after] = [source.slice(0, start), source.slice(end)];
  if (piece.kind === 'last comment') return { start, end };
  if (piece.kind === 'function')
    return { start: start - (/(?<=\n)\r?\n$/.exec(before.slice(-3))?.[0].length ?? 0), end };
  // A statement that shares its line with the user's code leaves that line's end in place.
  if (piece.kind === 'statement' && end === piece.end) return { start, end };
  return { start, end: end + (/^\r?\n/.exec(after)?.[0].length ?? 0) };
}
