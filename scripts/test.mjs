// npm test [-- STEP | FOLDER | FILE ...]: installs what is missing, then runs the everyday steps or the named ones.

import { OTHER_BROWSERS } from '../tests/support/browser-settings.js';
import { BUILD_NEEDS } from './build/all.mjs';
import { setUp } from './setup/needs.mjs';
import { BUILD_PACKAGES, PACKAGE_GROUPS, testPackages } from './setup/npm.mjs';
import { PROGRAM_NAMES, programs } from './setup/programs.mjs';
import { GECKODRIVER, RUST_LINTERS, requireRust, WASM_PACK, WASM_TARGET } from './setup/rust.mjs';
import { Failure, main, run, say } from './shell.mjs';
import { testBindingsIn } from './test/bindings.mjs';
import { EVERYDAY_FILES, needsOf, runTestFiles, SLOW_FILES, testFilesAt } from './test/files.mjs';
import { lint } from './test/lint.mjs';

/**
 * @typedef {object} Step
 * @property {() => unknown} run
 * @property {import('./setup/needs.mjs').Need[]} tools
 * @property {string[]} [needs] The names of programs and of package groups.
 */

/** @type {Record<string, Step>} */
const STEPS = {
  lint: { run: lint, tools: [WASM_TARGET, RUST_LINTERS, BUILD_PACKAGES] },
  rust: { run: testRust, tools: [] },
  bindings: { run: () => testBindingsIn(['node', 'chromium']), tools: WASM_PACK, needs: ['chromium', 'chromedriver'] },
  packed: stepForFiles(EVERYDAY_FILES),
  browsers: { run: () => testBindingsIn(OTHER_BROWSERS), tools: [...WASM_PACK, GECKODRIVER], needs: OTHER_BROWSERS },
  hosts: stepForFiles(SLOW_FILES),
};

const EVERYDAY_STEPS = ['lint', 'rust', 'bindings', 'packed'];

function testRust() {
  requireRust();
  run(['cargo', 'test', '--locked'], { shows: true });
}

/**
 * @param {string[]} files
 * @returns {Step}
 */
function stepForFiles(files) {
  return { run: () => runTestFiles(files), tools: BUILD_NEEDS, needs: files.flatMap(needsOf) };
}

/** @param {string[]} names */
function chooseSteps(names) {
  const steps = Object.entries(STEPS).filter(([name]) => names.includes(name));
  const paths = names.filter((name) => !Object.hasOwn(STEPS, name));
  const unknown = paths.find((path) => testFilesAt(path).length === 0);
  if (unknown) {
    throw new Failure(`${unknown} is not a test file, a folder of them, or a step: ${Object.keys(STEPS).join(', ')}.`);
  }
  if (paths.length > 0) steps.push([paths.join(' '), stepForFiles(paths.flatMap(testFilesAt))]);
  return steps;
}

await main(async () => {
  const steps = chooseSteps(process.argv.length > 2 ? process.argv.slice(2) : EVERYDAY_STEPS);
  const needs = steps.flatMap(([, step]) => step.needs ?? []);
  setUp([
    // System packages come first, so that a user who is not root is told at once what to install.
    programs(needs.filter((name) => PROGRAM_NAMES.includes(name))),
    ...steps.flatMap(([, step]) => step.tools),
    testPackages(needs.filter((name) => PACKAGE_GROUPS.includes(name))),
  ]);
  for (const [name, step] of steps) {
    say(`step: ${name}`);
    await step.run();
  }
});
