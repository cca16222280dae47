// Small real projects, each with its tool's default configuration. Each must come up with the header.
//
// build:  a command to run first
// run:    a command that prints the header, or
// serve:  a command that starts a server, or `files`: a folder to serve. The header is then on its page, and at `route`.

import { tool } from '../support/installed.js';
import { SECRET, TS } from '../support/oracle.js';

export const REQUEST = [SECRET, '/api/v1/é?key=k', '{"note":"🌮"}', TS];
const ARGS = JSON.stringify(REQUEST).slice(1, -1);
const imports = (entry = 'px-hmac') => `import { signRequest } from '${entry}';\n`;
const requires = (entry = 'px-hmac') => `const { signRequest } = require('${entry}');\n`;
const PRINT = `console.log(signRequest(${ARGS}));`;
const SHOW = `document.body.textContent = signRequest(${ARGS});`;
const page = (...scripts) =>
  `<!doctype html><meta charset="utf-8"><body>${scripts.map((each) => `<script ${each}></script>`).join('')}`;
const node22 = (name, ...args) => [tool('node'), tool(name), ...args];
const PACKAGE = '/node_modules/px-hmac/pkg';

const VITE = { 'index.html': page('type="module" src="/main.js"'), 'main.js': imports() + SHOW };
const TYPED = `import { createSignedFetch, type Diagnosis, diagnose, PxHmacError, signRequest } from 'px-hmac';
import type { Body, Cause, CauseCode, DiagnoseOptions, ErrorCode, Explanation, ParsedHeader } from 'px-hmac';
import type { Secret, SignedFetchOptions, Signer, Timestamp, Verified, VerifyOptions } from 'px-hmac/nowasm';
import type { signBrunoRequest } from 'px-hmac/bruno';
import type { configureHooks, HttpYacApi } from 'px-hmac/httpyac';
import type { signOwnRequest, signPostmanRequest } from 'px-hmac/postman';
// @ts-expect-error It is declared, but not exported.
import type { signedLength } from 'px-hmac';
import * as nowasm from 'px-hmac/nowasm';
const header: string = signRequest(${ARGS});
const diagnosis: Diagnosis = diagnose('s', new URL('https://h.test/api/v1'), null, header, { now: new Date() });
const drop: typeof fetch = createSignedFetch({ secret: 's', fetch });
const code = (error: unknown) => error instanceof PxHmacError && error.code === 'invalid_url';
// As Node types a request's URL and headers.
const serve = (url: string | undefined, value: string | string[] | undefined) => nowasm.verifyRequest('s', url, '', value);
// @ts-expect-error A plain object is no body.
const bad = () => nowasm.signRequest('s', '/api/v1', {});
console.log(header, diagnosis.valid, drop, code, serve, bad);`;
const tsconfig = (module, moduleResolution) => ({
  compilerOptions: { strict: true, target: 'es2022', module, moduleResolution, types: [] },
});

export const PROJECTS = {
  'Node by import': { source: { 'main.mjs': imports() + PRINT }, run: [process.execPath, 'main.mjs'] },
  'Node by require': { source: { 'main.cjs': requires() + PRINT }, run: [process.execPath, 'main.cjs'] },
  'Node with no JIT, by nowasm': {
    source: { 'main.cjs': requires('px-hmac/nowasm') + PRINT },
    run: [process.execPath, '--jitless', 'main.cjs'],
  },
  Bun: { source: { 'main.js': imports() + PRINT }, run: [tool('bun'), '--no-install', 'main.js'] },
  Deno: { source: { 'main.js': imports() + PRINT }, run: [tool('deno'), 'run', '--cached-only', 'main.js'] },
  'TypeScript, node16': {
    source: { 'esm.mts': TYPED, 'cjs.cts': TYPED, 'tsconfig.json': tsconfig('node16', 'node16') },
    build: [tool('tsc')],
    run: [process.execPath, '--require=./cjs.cjs', 'esm.mjs'],
  },
  'TypeScript, bundler': {
    source: { 'main.mts': TYPED, 'tsconfig.json': tsconfig('esnext', 'bundler') },
    build: [tool('tsc')],
    run: [process.execPath, 'main.mjs'],
  },
  'Jest with jsdom': {
    source: { 'a.test.js': `${requires()}test('signs', () => { expect(typeof document).toBe('object'); ${PRINT} });` },
    run: [tool('jest'), '--env=jsdom'],
  },
  Vitest: {
    source: { 'a.test.js': `import { test } from 'vitest';\n${imports()}test('signs', () => { ${PRINT} });` },
    run: [tool('vitest'), 'run', '--reporter=verbose'],
  },
  workerd: {
    source: {
      'main.js': `${imports()}export default { test() { ${PRINT} } };`,
      'config.capnp': `using Workerd = import "/workerd/workerd.capnp";
        const config :Workerd.Config = (services = [(name = "main", worker = (
          modules = [(name = "out.js", esModule = embed "out.js")], compatibilityDate = "2025-01-01"))]);`,
    },
    // The conditions that Wrangler bundles with.
    build: [
      tool('esbuild'),
      'main.js',
      '--bundle',
      '--format=esm',
      '--conditions=workerd,worker,browser',
      '--outfile=out.js',
    ],
    run: [tool('workerd'), 'test', 'config.capnp'],
  },
  'Vite, dev server': { source: VITE, serve: [tool('vite'), '--host=127.0.0.1'] },
  'Vite, build': { source: VITE, build: [tool('vite'), 'build'], files: 'dist' },
  'webpack 5': {
    source: { 'src/index.js': imports() + SHOW, 'index.html': page('src="dist/main.js"') },
    build: node22('webpack'),
    files: '.',
  },
  esbuild: {
    source: { 'main.js': imports() + SHOW, 'index.html': page('src="out.js"') },
    build: [tool('esbuild'), 'main.js', '--bundle', '--outfile=out.js'],
    files: '.',
  },
  'Next.js: a client component and a route handler': {
    source: {
      'app/layout.js': 'export default ({ children }) => <html lang="en"><body>{children}</body></html>;',
      'app/page.js': `'use client';\nimport { useEffect, useState } from 'react';\n${imports()}
        export default function Page() {
          const [header, setHeader] = useState('');
          useEffect(() => setHeader(signRequest(${ARGS})), []);
          return <p>{header}</p>;
        }`,
      'app/sign/route.js': `${imports()}export const GET = () => new Response(signRequest(${ARGS}));`,
    },
    build: [tool('next'), 'build'],
    serve: [tool('next'), 'start', '--hostname=127.0.0.1', '--port=0'],
    route: '/sign',
  },
  'a script tag, on an insecure origin': {
    source: {
      'index.html': page(`src="${PACKAGE}/px-hmac.min.js"`, 'src="main.js"'),
      'main.js': `const { signRequest } = PxHmac;\nif (!crypto.subtle) ${SHOW}`,
    },
    files: '.',
    insecure: true,
  },
  'a Web Worker': {
    source: {
      'index.html': page('src="main.js"'),
      'main.js': "new Worker('worker.js', { type: 'module' }).onmessage = ({ data }) => document.body.append(data);",
      'worker.js': `${imports(`${PACKAGE}/index.js`)}postMessage(signRequest(${ARGS}));`,
    },
    files: '.',
  },
  'a CSP without wasm-unsafe-eval': {
    source: {
      'index.html': page('type="module" src="main.js"'),
      'main.js': `import * as wasm from '${PACKAGE}/index.js';\n${imports(`${PACKAGE}/nowasm.js`)}
        try { wasm.signRequest(${ARGS}); } catch (error) { if (error.code === 'wasm_unavailable') ${SHOW} }`,
    },
    files: '.',
    headers: { 'content-security-policy': "default-src 'self'" },
  },
};
