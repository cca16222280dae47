// The part of Postman's `pm` object that the script uses.

export interface Param {
  key?: unknown;
  value?: unknown;
  disabled?: boolean;
  type?: string;
  contentType?: string;
  system?: boolean;
}

export interface List {
  all(): Param[];
  add(param: Param): void;
  remove(matches: (param: Param) => boolean): void;
}

export interface PostmanBody {
  mode?: string;
  disabled?: boolean;
  raw?: unknown;
  options?: { raw?: { language?: string } };
  urlencoded?: List;
  formdata?: List;
  graphql?: { query?: unknown; operationName?: unknown; variables?: unknown };
  isEmpty(): boolean;
}

export interface PostmanUrl {
  query: List;
  update(url: string): void;
  toString(): string;
}

/** Postman's `pm` object. */
export interface Postman {
  request: {
    method: string;
    url: PostmanUrl;
    headers: List;
    body?: PostmanBody;
    auth?: { type: string; parameters(): { get(key: string): unknown } | undefined };
    authorizeUsing(type: string): void;
  };
  variables: { has(name: string): boolean; get(name: string): unknown; replaceIn(text: string): string };
  execution: { skipRequest(): void };
  test(name: string, test: () => void): unknown;
}
