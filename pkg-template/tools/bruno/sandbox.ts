// The parts of Bruno's `req` and `bru` objects that the script uses. Safe mode has all but `req.req`.

/** The request itself, as Bruno will hand it to its HTTP client. */
export interface InnerRequest {
  settings?: { encodeUrl?: boolean; followRedirects?: boolean };
  pathParams?: unknown[];
  /** Only the app sets this field. The command line puts the key into the URL before any script runs. */
  apiKeyAuthValueForQueryParams?: { key: string; value: string } | undefined;
}

/** Bruno's `req` object. */
export interface BrunoRequest {
  req?: InnerRequest;
  getExecutionMode?(): string;
  getMethod(): string;
  getUrl(): string;
  setUrl(url: string): void;
  getAuthMode(): string;
  getPathParams(): { name: string; value: unknown }[];
  getHeaders(): Record<string, unknown>;
  setHeader(name: string, value: unknown): void;
  getBody(options: { raw: true }): unknown;
  setBody(body: unknown, options: { raw: true }): void;
  setMaxRedirects(count: number): void;
}

/** The kinds of variable that a script can change, as they are spelled in the names of `bru`'s functions. */
export const SCOPES = ['Var', 'EnvVar', 'CollectionVar', 'GlobalEnvVar'] as const;
export type Values = Record<string, unknown>;

type ForEachScope<Verb extends string, End extends string, Call> = Partial<
  Record<`${Verb}${(typeof SCOPES)[number]}${End}`, Call>
>;

/** Bruno's `bru` object. */
export interface Bru
  extends ForEachScope<'getAll', 's', () => Values>,
    ForEachScope<'set', '', (name: string, value: unknown) => void>,
    ForEachScope<'delete', '', (name: string) => void> {
  isSafeMode(): boolean;
  interpolate(text: string): string;
  getSecretVar?(name: string): unknown;
  runner?: { iterationData?: { has(name: string): boolean; get(name?: string): unknown } };
}

export function isCommandLine(req: BrunoRequest): boolean {
  return req.getExecutionMode?.() === 'cli';
}
