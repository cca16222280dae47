import { PxHmacError } from '../error.js';

/**
 * Compiles a module that is inlined, so that there is no file to serve and nothing to await.
 * It is in hex, which gzips a sixth smaller than base64.
 */
export function instantiate(hex: string, imports: WebAssembly.Imports): WebAssembly.Exports {
  try {
    const bytes = new Uint8Array(hex.length / 2);
    for (let at = 0; at < bytes.length; at++) bytes[at] = Number.parseInt(hex.slice(2 * at, 2 * at + 2), 16);
    return new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports;
  } catch (cause) {
    throw new PxHmacError(
      'wasm_unavailable',
      `WebAssembly cannot start here (${(cause as Error).name}). Import from 'px-hmac/nowasm', which has the same API and needs none, or add 'wasm-unsafe-eval' to the Content-Security-Policy of the page or the extension.`,
      { cause },
    );
  }
}
