/** Removes what stands in comments, and nothing that stands in a string. */
export function stripJsonComments(json: string): string {
  const stringOrComment = /(\\["\\]|"[^"\\]*(?:\\[\s\S][^"\\]*)*"?)|\/\/[^\n]*|\/\*[\s\S]*?(?:\*\/|$)/g;
  return json.replace(stringOrComment, (_, string: string | undefined) => string ?? '');
}
