// Parses a Postman script. This uses acorn, because the page's Content-Security-Policy forbids `Function`.

import { type AnyNode, type Comment, type Options, type Program, parse } from 'acorn';

export const IN_NEWMAN: Options = { ecmaVersion: 'latest', allowReturnOutsideFunction: true, allowHashBang: false };
/** The Postman app also accepts `await` outside a function. */
export const IN_THE_APP: Options = { ...IN_NEWMAN, allowAwaitOutsideFunction: true };

export interface Script {
  source: string;
  program: Program;
  /** Every node of the syntax tree, in no particular order. */
  nodes: AnyNode[];
  comments: Comment[];
}

/** Undefined if the script has a syntax error, or an expression that is too long to parse. */
export function parseScript(source: string): Script | undefined {
  const comments: Comment[] = [];
  try {
    const program = parse(source, { ...IN_THE_APP, onComment: comments });
    return { source, program, nodes: nodesIn(program), comments };
  } catch {
    return undefined;
  }
}

/** The node and all its descendants. */
export function nodesIn(root: AnyNode): AnyNode[] {
  const nodes = [root];
  // The loop also visits what is added on the way.
  for (const node of nodes) {
    for (const child of Object.values(node).flat()) if (typeof child?.type === 'string') nodes.push(child);
  }
  return nodes;
}

/** The statements directly inside the program, a block or a `case`. An `if` or a loop cannot lose its lone body. */
export function statementsOf({ nodes }: Script): AnyNode[] {
  return nodes.flatMap((node): AnyNode[] => {
    if (node.type === 'Program' || node.type === 'BlockStatement') return node.body;
    return node.type === 'SwitchCase' ? node.consequent : [];
  });
}

/** The name in an expression such as `pm.request.url`. A part that is no name is left empty: `a().b` gives `.b`. */
export function dottedName(node: AnyNode): string {
  if (node.type === 'Identifier') return node.name;
  if (node.type !== 'MemberExpression' || node.computed) return '';
  return `${dottedName(node.object)}.${dottedName(node.property)}`;
}

export const calleeOf = (node: AnyNode): string => (node.type === 'CallExpression' ? dottedName(node.callee) : '');

/** The value of a string literal. Undefined for any other node. */
export function stringOf(node: AnyNode | undefined): string | undefined {
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0) return node.quasis[0]?.value.cooked ?? '';
  return node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;
}

/** The value of the named property in an object literal. */
export function propertyOf(node: AnyNode | undefined, name: string): AnyNode | undefined {
  const properties = node?.type === 'ObjectExpression' ? node.properties : [];
  return properties
    .filter((each) => each.type === 'Property')
    .findLast(({ key, computed }) => !computed && (stringOf(key) ?? dottedName(key)) === name)?.value;
}
