// The parts of a Postman collection that are read. All else passes through untouched.

export interface Auth {
  type?: string;
  /** Under the type's name: a list of settings in v2.1, an object in v2.0. */
  [type: string]: unknown;
}

export interface ScriptEvent {
  listen?: string;
  disabled?: boolean;
  script?: string | string[] | { exec?: string | string[]; [other: string]: unknown };
}

export interface Request {
  url?: unknown;
  header?: unknown;
  auth?: Auth | null;
  [other: string]: unknown;
}

/** The collection, a folder or a request. */
export interface Item {
  name?: string;
  item?: Item[];
  event?: ScriptEvent | ScriptEvent[] | null;
  auth?: Auth | null;
  request?: string | Request;
  protocolProfileBehavior?: Behavior | null;
  variable?: unknown;
}

/** The Settings tab. */
export interface Behavior {
  followRedirects?: unknown;
  disableBodyPruning?: unknown;
  disableUrlEncoding?: unknown;
}

/** The report on a copy that the user sees, in whole sentences. */
export interface Outcome {
  changes: string[];
  warnings: string[];
}
