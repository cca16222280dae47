// Types for the exports of src/wasm. The build resolves these names to each core's WebAssembly or JavaScript build.

/** The build sets this, and drops the branch that is not taken. */
declare const IS_NOWASM: boolean;

declare module 'core:utf8' {
  export const { encoder, decoder }: typeof import('./utf8.js');
}

declare module 'core:signing' {
  type Source = import('./source.js').Source;
  type Decoder = typeof import('core:utf8').decoder;

  export interface OpenSigner {
    update(piece: Source): void;
    finish(decoder: Decoder): string;
    free(): void;
  }

  export function start(): import('./lazy-core.js').Core & {
    signRequest(secret: Source, url: Source, body: Source, timestamp: number, decoder: Decoder): string;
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
