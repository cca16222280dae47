// Each tool's own file format, and its own command line. `script` is false for a run with no signer.

import { toolExample } from '../support/docs.js';
import { project, tool } from '../support/installed.js';
import { bruno } from './bruno.js';
import { FILES, kindOf, TYPES } from './cases.js';
import { hoppscotch } from './hoppscotch.js';
import { newman } from './newman.js';
import { runInSections } from './output.js';

function httpyac(cases, variables, script) {
  const requests = cases.map(({ method, path, headers, body }) => {
    const kind = kindOf(body);
    const text =
      { form: () => body.form.map((pair) => pair.join('=')).join('&'), file: () => `< ./${body.file}` }[kind]?.() ??
      body?.[kind] ??
      '';
    const lines = Object.entries({ ...(TYPES[kind] && { 'Content-Type': TYPES[kind] }), ...headers }).map((pair) =>
      pair.join(': '),
    );
    return `###\n${method} {{origin}}${path}\n${lines.join('\n')}\n\n${text}\n`;
  });
  const cwd = project({
    ...FILES,
    'package.json': { type: 'module' },
    'http-client.env.json': { e: variables },
    '.httpyac.cjs': script ? toolExample('// .httpyac.cjs') : '',
    ...Object.fromEntries(requests.map((text, index) => [`${index}.http`, text])),
  });
  const sections = {
    border: /^-{21}$/m,
    isAbout: (text, index) => text.includes(`X-Case: ${cases[index].headers['X-Case']}\n`),
  };
  return runInSections(
    [tool('httpyac'), 'send', '*.http', '--all', '--env', 'e', '--output', 'short'],
    { cwd },
    sections,
  );
}

/** `traits` are the names, besides the tool's, by which a case may single a host out. The first that it names counts. */
export const HOSTS = [
  { name: 'Newman', tool: 'postman', send: newman },
  { name: 'Bruno in safe mode', tool: 'bruno', traits: ['safeEncoding', 'safe', 'encoding'], send: bruno('safe') },
  { name: 'Bruno in developer mode', tool: 'bruno', traits: ['encoding'], send: bruno('developer') },
  {
    name: 'Bruno in safe mode, URL Encoding off',
    tool: 'bruno',
    traits: ['safe'],
    send: bruno('safe', { encodeUrl: false }),
  },
  { name: 'Bruno in developer mode, URL Encoding off', tool: 'bruno', send: bruno('developer', { encodeUrl: false }) },
  { name: 'Hoppscotch', tool: 'hoppscotch', send: hoppscotch },
  { name: 'httpYac', tool: 'httpyac', send: httpyac },
];
