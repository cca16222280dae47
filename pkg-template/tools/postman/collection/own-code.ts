// Finds and removes the statements and comments that any release of px-hmac has written into a script.

import { type AnyNode, tokenizer } from 'acorn';
import { aroundComments, byStart, contains, keepsOtherStatements, type Span, withItsLines, without } from './cut.js';
import { SIGNING_HOOK_COMMENT, WATCHING_HOOK_COMMENT } from './insert.js';
import { calleeOf, dottedName, IN_THE_APP, parseScript, type Script, statementsOf } from './syntax.js';
import { parseUndo, type Undo } from './undo.js';

const LAST_COMMENT = 'End of px-hmac.';

/** A comment must match in full, so one that the user has edited is kept. */
const OWN_COMMENTS = new Set([
  SIGNING_HOOK_COMMENT,
  WATCHING_HOOK_COMMENT,
  LAST_COMMENT,
  'px-hmac VERSION for Postman: adds X-PX-Request-ID to each request whose URL has /api/v1.',
  'px-hmac VERSION for Postman: fails a test when a request was not sent as it was signed, and says why.',
  "1. Paste this whole file as the collection's Scripts > Pre-request, in place of Paytronix's script.",
  "2. Put the API key's secret in a variable named hmac_secret.",
  "Put the API key's secret in a variable named hmac_secret.",
  "Paste this whole file at the top of the collection's Scripts > Post-response.",
  'A request that cannot be signed is not sent, and you are told why. To see what is signed, set hmac_debug to true.',
  'It must run last: a later script\'s changes are not signed. If requests have scripts, use "px-hmac postman".',
  'Your own code goes after the two calls below, and before "function pxHmac".',
  'In Newman, it needs version 5.3.0 or later.',
  'Not affiliated with Paytronix. MIT OR Apache-2.0; see the npm package px-hmac for the manual and third-party notices.',
  // Only earlier releases wrote these.
  "1. Paste this whole file as the collection's Scripts > Pre-request, in place of the vendor's script.",
  'It must run last: what a later script changes is not signed. If requests have scripts, use "px-hmac postman".',
  "px-hmac VERSION for Postman: runs after this request's other scripts, so that what they change is signed.",
  'px-hmac signs these requests later, after their own scripts.',
]);

const OWN_FUNCTION = /^pxHmac(Check|Last)?$/;
const HOOK = /^pxSigner\.(afterScript|signAfterScript)$/;
const FORMAT_1_STATEMENT =
  /^(const pxHmacSignsLater = |pm\.variables\.set\('px_hmac_signer', |if \(!pxHmacSignsLater\.)/;

/** A statement or a comment of ours. */
interface Piece extends Span {
  kind: 'function' | 'statement' | 'comment' | 'last comment';
  undo?: Undo | undefined;
}

/** Returns the user's code, and the script's undo note. */
export function withoutOwnCode(source: string): { rest: string; undo?: Undo | undefined } {
  if (!/px-?hmac|pxSigner/i.test(source)) return { rest: source };
  // With a line end after the last line, each line can be cut in the same way.
  const text = `${source}\n`;
  const script = parseScript(text);
  const pieces = outermost(script ? piecesIn(script) : piecesInBrokenScript(text));
  const undo = pieces.find((piece) => piece.undo)?.undo;

  const spans = pieces.flatMap((piece) => {
    const span = withItsLayout(text, piece);
    return script && piece.kind === 'statement' ? aroundComments(script, span) : span;
  });
  const statements = pieces.filter(({ kind }) => kind === 'function' || kind === 'statement');
  const rest = without(text, spans).replace(/\n$/, '');
  if (!script || keepsOtherStatements(script, statements, rest)) return { rest, undo };
  const leaveSemicolon = (code: string, piece: Piece): string =>
    code.slice(0, piece.start) + (statements.includes(piece) ? ';' : '') + code.slice(piece.end);
  return { rest: pieces.reduceRight(leaveSemicolon, source), undo };
}

/** Whether the user's own code calls px-hmac. */
export function callsPxHmac({ nodes }: Script): boolean {
  return nodes.some((node) => {
    if (node.type === 'Literal') return String(node.value).startsWith('npm:px-hmac');
    return dottedName(node) === 'pxSigner' || OWN_FUNCTION.test(dottedName(node));
  });
}

function piecesIn(script: Script): Piece[] {
  const statements = statementsOf(script)
    .filter((statement) => isOwnStatement(statement, script.source))
    .map(
      ({ type, start, end }): Piece => ({
        kind: type === 'FunctionDeclaration' ? 'function' : 'statement',
        start,
        end,
      }),
    );
  const comments = script.comments.flatMap(({ type, value, start, end }): Piece[] => {
    const text = type === 'Line' ? value.trim().replace(/^px-hmac \S+ for/, 'px-hmac VERSION for') : '';
    const undo = parseUndo(text);
    if (!undo && !OWN_COMMENTS.has(text)) return [];
    return [{ kind: text === LAST_COMMENT ? 'last comment' : 'comment', start, end, undo }];
  });
  return [...statements, ...comments];
}

function isOwnStatement(statement: AnyNode, source: string): boolean {
  if (statement.type === 'FunctionDeclaration') return OWN_FUNCTION.test(statement.id?.name ?? '');
  const callee = statement.type === 'ExpressionStatement' ? calleeOf(statement.expression) : '';
  return OWN_FUNCTION.test(callee) || HOOK.test(callee) || FORMAT_1_STATEMENT.test(source.slice(statement.start));
}

/** The user's syntax error hides the script's structure, so each line is parsed alone, and so is our function. */
function piecesInBrokenScript(source: string): Piece[] {
  return Array.from(source.matchAll(/[^\n]+/g)).flatMap(({ 0: line, index }) => {
    const part = parseScript(line.startsWith('function pxHmac') ? firstFunctionIn(source.slice(index)) : line);
    const pieces = part ? piecesIn(part) : [];
    return pieces.map((piece) => ({ ...piece, start: index + piece.start, end: index + piece.end }));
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
