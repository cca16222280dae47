// Finds Paytronix's signing script in a script that may also hold the user's own code, and comments it out.
//
// The script is recognised by what it computes. Each top-level statement is written out as a formula, and a variable
// that holds a known step of the scheme is replaced by that step's name.

import type { AnyNode, CallExpression, VariableDeclaration } from 'acorn';
import { asComment } from './commented-out.js';
import { byStart } from './cut.js';
import { calleeOf, dottedName, nodesIn, parseScript, propertyOf, type Script, stringOf } from './syntax.js';

/** The steps of the scheme, by their formulas. Strings are joined with +, however the script joins them. */
const STEPS = new Map([
  ['Date.now()', '<time>'],
  ['new Date().getTime()', '<time>'],
  ['pm.variables.get("hmac_secret")', '<secret>'],
  ['pm.variables.replaceIn(pm.request.url.toString())', '<url>'],
  [String.raw`<url>.match(/\/api\/v1(.*)$/)[1]`, '<target>'],
  ['(pm.request.body.raw || "")', '<body>'],
  ['<time> + <target> + <body>', '<message>'],
  ['CryptoJS.HmacSHA256(<message>, <secret>)', '<mac>'],
  ['CryptoJS.enc.Base64.stringify(<mac>)', '<base64 mac>'],
  ['btoa(<time> + ";" + <base64 mac>)', '<header>'],
]);
const STEP_NAMES = new Set(STEPS.values());
/** In characters. A longer expression is no step, and writing it out could overflow the stack. */
const LONGEST_STEP = 2000;

/** The variables that hold a step, by name. */
type Known = Map<string, { step: string; declaration: VariableDeclaration }>;

/** Whether the script has code that signs a request, be it Paytronix's or an edited copy. */
export function signs({ nodes }: Script): boolean {
  return nodes.some(namesHeader) && nodes.some((node) => dottedName(node).endsWith('HmacSHA256'));
}

const namesHeader = (node: AnyNode | undefined): boolean => /^X-PX-Request-ID(:.*)?$/i.test(stringOf(node) ?? '');

/** Whether the script calls a method that matches `method`, with the header or its name as the first argument. */
export function callsWithHeader({ nodes }: Script, method: RegExp): boolean {
  return nodes.some((node) => {
    const [header] = node.type === 'CallExpression' && method.test(calleeOf(node)) ? node.arguments : [];
    return namesHeader(propertyOf(header, 'key') ?? header);
  });
}

/** Undefined if `source` has no Paytronix script, or if that script must stay because it was edited or other code uses it. */
export function withPaytronixScriptOff(source: string): string | undefined {
  const script = source.includes('.HmacSHA256') ? parseScript(source) : undefined;
  const statements = script ? signingStatements(script) : [];
  if (!script || statements.length === 0 || isUsedElsewhere(script, statements)) return undefined;
  // An edit below the script may be meant to get the request refused. With the script off, it would be validly signed.
  if (script.nodes.some((node) => node.start >= Number(statements.at(-1)?.end) && editsWhatIsSigned(node)))
    return undefined;
  return statements.reduceRight(
    (text, { start, end }) => text.slice(0, start) + asComment(text.slice(start, end)) + text.slice(end),
    source,
  );
}

/** Each statement that sets the header as the scheme says, and the declarations that it depends on, in order. */
function signingStatements({ program }: Script): AnyNode[] {
  const known: Known = new Map();
  /** For each statement that only signs: the statement and the declarations that it depends on. */
  const needs = new Map<AnyNode, AnyNode[]>();
  const needsOf = (statement: AnyNode): AnyNode[] => {
    const used = variablesIn(nodesIn(statement)).flatMap((name) => known.get(name)?.declaration ?? []);
    return [statement, ...used.flatMap((declaration) => needs.get(declaration) ?? [])];
  };
  const found: AnyNode[] = [];
  for (const statement of program.body) {
    if (statement.type === 'ExpressionStatement' && setsHeader(statement.expression, known))
      found.push(...needsOf(statement));
    if (statement.type === 'VariableDeclaration' && learnSteps(statement, known))
      needs.set(statement, needsOf(statement));
  }
  return [...new Set(found)].sort(byStart);
}

/** Adds the declaration's variables to `known`, if each of them holds a step. */
function learnSteps(declaration: VariableDeclaration, known: Known): boolean {
  const learnt: Known = new Map(known);
  for (const { id, init } of declaration.declarations) {
    const step = init ? formulaOf(init, learnt) : '';
    if (id.type !== 'Identifier' || !STEP_NAMES.has(step)) return false;
    learnt.set(id.name, { step, declaration });
  }
  for (const [name, variable] of learnt) known.set(name, variable);
  return true;
}

function setsHeader(call: AnyNode, known: Known): boolean {
  if (call.type !== 'CallExpression' || !/^pm\.request\.headers\.(add|upsert)$/.test(calleeOf(call))) return false;
  const [header, ...others] = call.arguments;
  if (header?.type !== 'ObjectExpression' || header.properties.length + others.length !== 2) return false;
  const [key, value] = [propertyOf(header, 'key'), propertyOf(header, 'value')];
  return namesHeader(key) && value !== undefined && formulaOf(value, known) === '<header>';
}

function formulaOf(node: AnyNode, known: Known): string {
  if (node.end - node.start > LONGEST_STEP) return '?';
  const formula = writeOut(node, (inner) => formulaOf(inner, known));
  return node.type === 'Identifier' ? (known.get(formula)?.step ?? formula) : (STEPS.get(formula) ?? formula);
}

/** Writes an expression as a formula. Syntax that is in none of the STEPS is written as `?`, so it matches no step. */
function writeOut(node: AnyNode, write: (inner: AnyNode) => string): string {
  switch (node.type) {
    case 'Identifier':
      return node.name;
    case 'Literal':
      return typeof node.value === 'string' ? JSON.stringify(node.value) : String(node.raw);
    case 'MemberExpression':
      return write(node.object) + (node.computed ? `[${write(node.property)}]` : `.${dottedName(node.property)}`);
    case 'NewExpression':
      return `new ${write(node.callee)}(${node.arguments.map(write).join(', ')})`;
    case 'CallExpression':
      return writeCall(node, write);
    case 'LogicalExpression':
      return `(${write(node.left)} ${node.operator} ${write(node.right)})`;
    case 'BinaryExpression':
      return `${write(node.left)} ${node.operator} ${write(node.right)}`;
    default:
      return '?';
  }
}

function writeCall(call: CallExpression, write: (inner: AnyNode) => string): string {
  const [callee, args] = [write(call.callee), call.arguments.map(write)];
  return callee === '"".concat' ? args.join(' + ') : `${callee}(${args.join(', ')})`;
}

function editsWhatIsSigned(node: AnyNode): boolean {
  if (node.type === 'AssignmentExpression') return /^pm\.request\.(body|url)\b/.test(dottedName(node.left));
  return (
    /^pm\.request\.((body|url)\b.*\.)?(update|add|upsert|remove|clear|push)(QueryParams)?$/.test(calleeOf(node)) ||
    (/set$/.test(calleeOf(node)) && stringOf(Object(node).arguments[0]) === 'hmac_secret')
  );
}

/** Whether the other statements name the header, or one of the variables that `statements` declare. */
function isUsedElsewhere({ program }: Script, statements: AnyNode[]): boolean {
  const declared = statements
    .flatMap((statement) => (statement.type === 'VariableDeclaration' ? statement.declarations : []))
    .map(({ id }) => dottedName(id));
  const others = program.body.filter((statement) => !statements.includes(statement)).flatMap(nodesIn);
  return others.some(namesHeader) || variablesIn(others).some((name) => name === 'eval' || declared.includes(name));
}

/** The identifiers among these nodes, except those that follow a dot. */
function variablesIn(nodes: AnyNode[]): string[] {
  const properties = new Set<AnyNode>(
    nodes.flatMap((node) => (node.type === 'MemberExpression' && !node.computed ? [node.property] : [])),
  );
  return nodes.flatMap((node) => (node.type === 'Identifier' && !properties.has(node) ? [node.name] : []));
}
