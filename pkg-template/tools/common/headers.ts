// The two headers that leave a request unsigned, in every tool and in the proxy.

export type Header = [name: unknown, value: unknown];

export function isOff([name, value]: Header): boolean {
  return /^\s*px-hmac\s*,\s*off\s*$/i.test(`${name},${value}`);
}

export function isSignature([name]: Header): boolean {
  return /^\s*x-px-request-id\s*$/i.test(String(name));
}
