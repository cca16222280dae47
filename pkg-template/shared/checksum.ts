/** Detects accidental changes. It is not cryptographic. */
export function checksum(value: unknown): number {
  const text = JSON.stringify(value) ?? '';
  let sum = 0;
  for (let at = 0; at < text.length; at++) sum = (Math.imul(sum, 65599) + text.charCodeAt(at)) | 0;
  return sum;
}
