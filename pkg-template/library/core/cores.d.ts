// Types for the exports of src/wasm. The build resolves these names to each core's WebAssembly or JavaScript build.

declare module 'core:signing' {
  type Source = import('./source.js').Source;
  type Utf8Codec = import('./utf8.js').Utf8Codec;

  export interface OpenSigner {
    update(piece: Source): void;
    finish(decoder: Utf8Codec): string;
    free(): void;
  }

  export function start(): import('./lazy-core.js').Core & {
    signRequest(secret: Source, url: Source, body: Source, timestamp: number, decoder: Utf8Codec): string;
    signedLength(url: Source): number;
    startSigner(secret: Source, url: Source, timestamp: number): OpenSigner;
  };
}

declare module 'core:checking' {
  type Source = import('./source.js').Source;
  type Request = [url: Source, body: Source, header: Source, now: number, toleranceMs: number | undefined];

  export function start(): import('./lazy-core.js').Core & {
    explainRequest(
      secret: Source,
      url: Source,
      body: Source,
      timestamp: number,
    ): [partialUrl: string, message: string, mac: string, envelope: string, header: string];
    parseHeader(header: Source): [timestamp: number, mac: string];
    verifyRequest(secrets: Source[], ...request: Request): [timestamp: number, secretIndex: number];
    diagnose(secret: Source, ...request: [...Request, signed: Source | undefined]): [code: string, message: string][];
  };
}
