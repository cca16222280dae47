/** Whether this is the header `px-hmac: off`, which leaves a request unsigned. */
export function isOff(name: unknown, value: unknown): boolean {
  return /^\s*px-hmac\s*,\s*off\s*$/i.test(`${name},${value}`);
}
