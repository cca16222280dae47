import { secretWarning } from '../checker/secret.js';
import { UsageError } from './command.js';
import { warn } from './output.js';
import { readTextFile } from './text-file.js';

export const SECRET_OPTION = { 'secret-file': { type: 'string' } } as const;

const ENV_LINE = /^[ \t]*(?:export[ \t]+)?PX_HMAC_SECRET[ \t]*=(.*)/gm;
const FORMS = 'It must hold the secret alone, or have a line PX_HMAC_SECRET=….';

export function readSecret(file: string | undefined): string {
  const secret = file === undefined ? fromVariable() : fromFile(file);
  const warning = secretWarning(secret);
  if (warning) warn(warning);
  return secret;
}

function fromVariable(): string {
  const secret = process.env.PX_HMAC_SECRET;
  if (!secret?.trim()) throw new UsageError('there is no secret. Set PX_HMAC_SECRET, or pass --secret-file FILE.');
  if (secret.includes('\ufffd')) throw new UsageError('PX_HMAC_SECRET is not UTF-8.');
  return secret;
}

function fromFile(file: string): string {
  const text = readTextFile(file, 'the secret file');
  const value = Array.from(text.matchAll(ENV_LINE)).at(-1)?.[1];
  if (value !== undefined) return fromEnvValue(value);

  const secret = text.replace(/^\s*[\r\n]|[\r\n]\s*$/g, '');
  if (!secret.trim()) throw new UsageError('the secret file is empty.');
  if (/[\r\n]/.test(secret)) throw new UsageError(`the secret file has several lines. ${FORMS}`);
  if (/PX_HMAC_SECRET/i.test(secret))
    throw new UsageError(`the secret file's line does not set the variable. ${FORMS}`);
  return secret;
}

/**
 * Accepts only syntax that shells, Docker Compose and dotenv parse alike.
 * They differ on a bare #, \, $ and stray quotes.
 */
function fromEnvValue(value: string): string {
  const forms = /^(?:\s*'([^']*)'|\s*"((?:[^"\\$]|\$(?![\w{(]))*)"|((?:[^"'`#\\$]|\$(?![\w{(]))*?))(?:\s+#.*|\s*)$/;
  const [isClear, single, double, bare = ''] = forms.exec(value) ?? [];
  if (isClear === undefined) {
    throw new UsageError(
      "programs differ in how they read the secret file's PX_HMAC_SECRET line. Put its value in single quotes.",
    );
  }
  const secret = single ?? double ?? bare.trim();
  if (!secret.trim()) throw new UsageError('PX_HMAC_SECRET is empty in the secret file.');
  return secret;
}
