// What src/wasm exports. The build points these names at the WebAssembly or the JavaScript form of each core.

declare module 'core:signing' {
  type Source = import('./source.js').Source;

  export function start(): import('./engine.js').Core & {
    signRequest(secret: Source, url: Source, body: Source, timestamp: number): string;
    explainRequest(
      secret: Source,
      url: Source,
      body: Source,
      timestamp: number,
    ): [partialUrl: string, message: string, mac: string, envelope: string, header: string];
    startSigner(secret: Source, url: Source, timestamp: number): Uint8Array;
    updateSigner(state: Uint8Array, piece: Source): void;
    finishSigner(state: Uint8Array): string;
  };
}

declare module 'core:checking' {
  type Source = import('./source.js').Source;
  type Request = [url: Source, body: Source, header: Source, now: number, toleranceMs: number | undefined];

  export function start(): import('./engine.js').Core & {
    parseHeader(header: Source): [timestamp: number, mac: string];
    verifyRequest(secrets: Source[], ...request: Request): [timestamp: number, secretIndex: number];
    diagnose(secret: Source, ...request: [...Request, signed: Source | undefined]): [code: string, message: string][];
  };
}
