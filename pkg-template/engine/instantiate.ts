import { PxHmacError } from '../error.js';

/** Compiles a module that is inlined as base64, so that there is no file to serve and nothing to await. */
export function instantiate(base64: string, imports: WebAssembly.Imports): WebAssembly.Exports {
  try {
    const binary = atob(base64);
    const bytes = new Uint8Array(binary.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
    return new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports;
  } catch (cause) {
    throw new PxHmacError(
      'wasm_unavailable',
      `WebAssembly cannot start here (${(cause as Error).name}). Import from 'px-hmac/nowasm', which has the same API and needs none, or add 'wasm-unsafe-eval' to the Content-Security-Policy of the page or the extension.`,
      { cause },
    );
  }
}
