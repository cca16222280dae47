// The parts of a Postman collection that are read. All else passes through untouched.

import type { Auth } from '../script/sandbox.js';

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
  event?: ScriptEvent | ScriptEvent[] | null | undefined;
  auth?: Auth | null;
  request?: string | Request;
  protocolProfileBehavior?: Behavior | null | undefined;
  variable?: unknown;
}

/** The Settings tab. */
export interface Behavior {
  followRedirects?: unknown;
  disableBodyPruning?: unknown;
  disableUrlEncoding?: unknown;
}

/** The report on a copy that the user sees, in whole sentences. */
export interface Report {
  /** How many requests will have each result. */
  counts: { result: string; requests: number; text: string }[];
  /** Whether the file held px-hmac's code. */
  wasSigned: boolean;
  changes: string[];
  warnings: string[];
}
