import { existsSync, statSync } from 'node:fs';
import {
  CollectionError,
  type Copy,
  EXPORT_AS_V2,
  LARGEST_COLLECTION,
  signedCopy,
  TOO_LARGE,
  unsignedCopy,
} from '../tools/postman/collection/index.js';
import { type Command, parse, UsageError } from './command.js';
import { print, printToStderr, saveFile, warn, writeStdout } from './output.js';
import { toolScript } from './script.js';
import { readFile } from './text-file.js';

export const postman: Command = {
  help: `px-hmac postman COLLECTION.json
  Writes a copy of an exported collection (v2.0 or v2.1) that signs its requests, and checks afterwards that they
  were sent as signed. The input is never changed.
    --out FILE   default: COLLECTION.signed.json; - is stdout
    --remove     remove what px-hmac added; --out then defaults to COLLECTION.unsigned.json
    --json       report the file, the counts and any warnings as JSON
  Example:
    px-hmac postman orders.json --out orders.signed.json`,

  run(args) {
    const { values, positionals } = parse(args, ['COLLECTION.json'], {
      out: { type: 'string', short: 'o' },
      remove: { type: 'boolean' },
      json: { type: 'boolean' },
    });
    const [input = ''] = positionals;
    const stats = existsSync(input) ? statSync(input) : undefined;
    if (stats?.isDirectory())
      throw new UsageError(`the collection is a folder, as in Postman's v3 YAML format. ${EXPORT_AS_V2}`);
    if (stats && stats.size > LARGEST_COLLECTION) throw new UsageError(TOO_LARGE);
    const { name, text, counts, changes, warnings, nextStep } = copyOf(input, values.remove);
    // A signed copy that is signed again needs another name, because the input is never changed.
    const out = values.out ?? (name === input ? name.replace(/\.signed\.json$/, '.updated$&') : name);
    const summary = [...counts.map((count) => count.text), ...changes];
    for (const warning of warnings) warn(warning);

    if (out === '-') {
      writeStdout(text);
      printToStderr([...summary, nextStep].join('\n'));
    } else {
      const replaced = existsSync(out) && statSync(out).isFile() ? ['It replaces the file of that name.'] : [];
      writeCopy(input, out, text);
      const lines = [`Wrote ${out}`, ...replaced, ...summary, `Next: ${nextStep}`];
      const byResult = Object.fromEntries(counts.map(({ result, requests }) => [result, requests]));
      print(values.json ? JSON.stringify({ out, counts: byResult, warnings }) : lines.join('\n'));
    }
    return 0;
  },
};

function copyOf(input: string, removes = false): Copy {
  const file = readFile(input, 'the collection');
  try {
    if (removes) return unsignedCopy(input, file);
    return signedCopy(input, file, { signer: toolScript('postman'), check: toolScript('postman-check') });
  } catch (error) {
    throw error instanceof CollectionError ? new UsageError(error.message) : error;
  }
}

function writeCopy(input: string, out: string, text: string): void {
  const [source, existing] = [statSync(input), existsSync(out) ? statSync(out) : undefined];
  if (existing?.ino === source.ino && existing.dev === source.dev) {
    throw new UsageError('--out is the collection itself, which is never changed. Name another file.');
  }
  // A collection may contain credentials, so the copy must be no easier to read than the original.
  saveFile(out, text, 'the copy', (source.mode & 0o666) | 0o200);
}
