/** What is odd about a secret, which is used whole all the same. */
export function secretWarning(secret: string): string | undefined {
  return secret === secret.trim() ? undefined : 'the secret has whitespace around it, which is used as part of it.';
}
