/** Removes line and block comments, and leaves strings intact. */
export function stripJsonComments(json: string): string {
  const stringOrComment = /(\\["\\]|"[^"\\]*(?:\\[\s\S][^"\\]*)*"?)|\/\/[^\n]*|\/\*[\s\S]*?(?:\*\/|$)/g;
  return json.replace(stringOrComment, (_, string: string | undefined) => string ?? '');
}
