import { readFileSync } from 'node:fs';
import { type Command, parse, UsageError } from './command.js';
import { writeStdout } from './output.js';

const TOOLS = ['postman', 'postman-check', 'bruno', 'hoppscotch'];

export function toolScript(tool: string): string {
  return readFileSync(new URL(`tools/${tool}.js`, import.meta.url), 'utf8');
}

export const script: Command = {
  help: `px-hmac script ${TOOLS.join('|')}
  Prints the pre-request script to paste into that tool. postman-check is Postman's post-response script.
  Example:
    px-hmac script postman > px-hmac.js`,

  run(args) {
    const [tool = ''] = parse(args, [TOOLS.join('|')], {}).positionals;
    if (!TOOLS.includes(tool)) throw new UsageError(`there is a script for ${TOOLS.join(', ')}, and no other tool.`);
    writeStdout(toolScript(tool));
    return 0;
  },
};
