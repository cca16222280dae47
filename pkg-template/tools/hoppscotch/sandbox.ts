// The part of Hoppscotch's `hopp` object that the script uses.

export interface Entry {
  key: string;
  value: string;
  active: boolean;
  isFile?: boolean;
  contentType?: string;
}

export interface Auth {
  authType: string;
  authActive: boolean;
  addTo?: string;
  key?: string;
  value?: string;
  grantTypeInfo?: { token: string };
}

export interface Hopp {
  env: {
    get(name: string): unknown;
    getRaw(name: string): unknown;
    global: { getRaw(name: string): unknown };
    set(name: string, value: string): void;
    delete(name: string): void;
  };
  request: {
    url: string;
    method: string;
    params: Entry[];
    headers: Entry[];
    body: { contentType: string | null; body: unknown };
    auth: Auth;
    variables: { get(name: string): unknown };
    setUrl(url: string): void;
    setMethod(method: string): void;
    setParams(params: Entry[]): void;
    setHeader(name: string, value: string): void;
    removeHeader(name: string): void;
    setBody(body: Hopp['request']['body']): void;
    setAuth(auth: Auth): void;
  };
}
