// The parts of Bruno's `req` and `bru` objects that the script uses. Safe mode has them all.

/** Bruno's `req` object. */
export interface BrunoRequest {
  getUrl(): string;
  setUrl(url: string): void;
  getAuthMode(): string;
  getPathParams(): { name: string; value: unknown }[];
  getHeaders(): Record<string, unknown>;
  setHeader(name: string, value: string): void;
  getBody(options: { raw: true }): unknown;
  setBody(body: unknown, options: { raw: true }): void;
  setMaxRedirects(count: number): void;
}

/** Bruno's `bru` object. */
export interface Bru {
  isSafeMode(): boolean;
  interpolate(text: string): string;
  getSecretVar?(name: string): unknown;
  runner?: { iterationData?: { has(name: string): boolean; get(name: string): unknown } };
}
