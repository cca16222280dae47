/** Warns about a secret that looks wrongly copied. The secret is still used unchanged. */
export function secretWarning(secret: string): string | undefined {
  if (secret !== secret.trim()) return 'the secret has whitespace around it, which is used as part of it.';
  if (/^["'“‘].*["'”’]$/s.test(secret)) return 'the secret has quotes around it, which are used as part of it.';
  if (/[\p{C}\u00a0]/u.test(secret)) return 'the secret has an invisible character, which is used as part of it.';
  // Base64 has = only at its end.
  if (!/^(export |set |\$env:)?[a-z_][\w.-]* ?=[^=]/i.test(secret)) return undefined;
  return 'the secret looks like NAME=VALUE, and the whole line is used as the secret.';
}
