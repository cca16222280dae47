import { examples } from '../support/docs.js';

/** The README's example of the signed fetch, as a module whose function gives the response. Metro has no top-level await. */
export const README_EXAMPLE = examples('README.md', 'js')
  .find((code) => code.includes('createSignedFetch'))
  .replace(/^(import [^\n]*\n)(.*)/s, '$1export default async () => {$2\nreturn response; };');
