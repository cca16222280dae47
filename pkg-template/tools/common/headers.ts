// The two headers that leave a request unsigned, in every tool and in the proxy.

export type Header = [name: unknown, value: unknown];

/** Follows the word "because". A request's own signature may be a test of a bad one, which must not become an order. */
export function whyLeftAlone(headers: Header[]): string | undefined {
  if (headers.some(isOff)) return 'it has the header "px-hmac: off"';
  return headers.some(isSignature) ? 'it has its own X-PX-Request-ID' : undefined;
}

export function isOff([name, value]: Header): boolean {
  return /^\s*px-hmac\s*,\s*off\s*$/i.test(`${name},${value}`);
}

export function isSignature([name]: Header): boolean {
  return /^\s*x-px-request-id\s*$/i.test(String(name));
}
