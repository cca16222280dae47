import { PxHmacError } from '../error.js';

/**
 * Compiles a module that is inlined, so that there is no file to serve and nothing to await.
 * It is in hex, which gzips a sixth smaller than base64.
 */
export function instantiate(hex: string, imports: WebAssembly.Imports): WebAssembly.Exports {
  try {
    const bytes = new Uint8Array(hex.length / 2);
    for (let at = 0; at < bytes.length; at++) {
      // parseInt would dominate the first call's time.
      // A hex letter has bit 6 set, and its value is its low 4 bits plus 9.
      const high = hex.charCodeAt(2 * at);
      const low = hex.charCodeAt(2 * at + 1);
      bytes[at] = ((high + 9 * (high >> 6)) << 4) | ((low + 9 * (low >> 6)) & 15);
    }
    return new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports;
  } catch (cause) {
    const inPage =
      typeof navigator === 'undefined' || !navigator.userAgent?.startsWith('Mozilla')
        ? ''
        : ", or add 'wasm-unsafe-eval' to the Content-Security-Policy";
    const advice = `Import from 'px-hmac/nowasm', which has the same API and needs no WebAssembly${inPage}.`;
    throw new PxHmacError('wasm_unavailable', `WebAssembly cannot start here (${(cause as Error).name}). ${advice}`, {
      cause,
    });
  }
}
