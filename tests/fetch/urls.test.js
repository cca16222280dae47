// Generated URLs, judged by Node's URL class, on hosts that have that class and on hosts that do not.
// Needs: libraries

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import nodeFetch from 'node-fetch';
import { startChecker } from '../support/checker.js';
import { readPackageFile } from '../support/installed.js';
import { SECRET } from '../support/oracle.js';
import { seededTest } from '../support/random.js';

const hostWith = (globals, file = 'px-hmac.nowasm.min.js') =>
  runInNewContext(`${readPackageFile(file)}; PxHmac`, { Headers, ...globals });
class CarelessUrl {
  constructor(href) {
    Object.assign(this, { href, protocol: 'http:', origin: 'http://a', pathname: href, search: '' });
  }
}
const HOSTS = {
  'a URL class': hostWith({ URL }, 'px-hmac.min.js'),
  'no URL class': hostWith({}),
  "a native app's broken URL class": hostWith({ URL: CarelessUrl, navigator: { product: 'ReactNative' } }),
};

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code));
const TRICKY = [
  ...'//??##%%\\&= é🌮\u00a0\u2028\ufeff',
  '\ud800',
  '\udc00',
  '/.',
  '/..',
  '/%2e',
  '%2E',
  '%2f',
  '%4',
  '%31',
  '%7e',
  '%26',
  '%c3%a9',
];
const PLAIN_ORIGINS = [
  'http://a.test',
  'HTTPS://A.Test:443',
  'https://a.test:080',
  ' http:\\\\u:p@a_b.test.:',
  'http:127.0.0.1:8787',
  'http://[::1]:80',
  'http://xn--bcher-kva.test',
];

function textOf(pick, ...lists) {
  return Array.from({ length: pick([0, 1, 2, 3, 5, 8, 12]) }, () => pick(pick(lists))).join('');
}

function attempt(call) {
  try {
    return call();
  } catch (error) {
    return error.code;
  }
}

const meaningOf = ({ pathname, searchParams }) => [pathname.split('/').map(unescape), [...searchParams]];

for (const [name, { createSignedFetch, urlAsSent }] of Object.entries(HOSTS)) {
  test(`with ${name}, a tab between two lone surrogates does not make them a pair`, () => {
    assert.equal(urlAsSent('/api/v1/\ud800\t\udc00'), '/api/v1/%EF%BF%BD%EF%BF%BD');
  });

  seededTest(`with ${name}, urlAsSent agrees with Node's URL`, (pick) => {
    for (let round = 0; round < 20_000; round++) {
      const [origin, path] = [pick(PLAIN_ORIGINS), `/${textOf(pick, ASCII, TRICKY, TRICKY)}`];
      // Node's fast path overlooks dot segments after one such as ".a". A percent sign turns that path off.
      const url = new URL(origin + (name === 'a URL class' ? '' : '/%/..') + path);
      // Node 23 began to encode a caret in the path.
      const caret = (text) => (new URL('http://a/^').pathname === '/^' ? text : text.replaceAll('%5E', '^'));
      assert.equal(caret(urlAsSent(path)), caret(url.pathname + url.search), JSON.stringify(path));
      assert.equal(caret(urlAsSent(origin + path)), caret(url.origin + url.pathname + url.search));
    }
    for (const url of [
      '',
      'a.test/api/v1',
      'ftp://a.test/',
      'http://',
      'http://a b/',
      'http://a:65536/',
      'http://1.2.3.256/',
    ]) {
      assert.equal(
        attempt(() => urlAsSent(url)),
        'invalid_url',
        url,
      );
    }
    for (const url of ['http://bücher.test/', 'http://0x7f.1/', 'http://%61.test/']) {
      assert.equal(
        attempt(() => urlAsSent(url)),
        name === 'a URL class' ? new URL(url).href : 'invalid_url',
      );
    }
  });

  seededTest(`with ${name}, any sender delivers a valid signature and the same meaning`, async (pick, t) => {
    const { seen, origin, close } = await startChecker();
    t.after(close);
    const baseUrl = `${origin}/api/v1`;
    const senders = [fetch, nodeFetch].map((sender) => createSignedFetch({ secret: SECRET, baseUrl, fetch: sender }));
    const deep = '/a'.repeat(12);
    const eachMark = ASCII.map((mark) => `/a${mark}b?q=a${mark}b`);
    for (const path of [...eachMark, ...Array.from({ length: 200 }, () => `${deep}/${textOf(pick, ASCII, TRICKY)}`)]) {
      for (const send of senders) await send(path);
      const [first, second] = seen.splice(0);
      assert.deepEqual([first.valid, second.valid, second.target], [true, true, first.target], JSON.stringify(path));
      assert.deepEqual(meaningOf(new URL(origin + first.target)), meaningOf(new URL(baseUrl + path)), first.target);
    }
  });

  seededTest(
    `with ${name}, a URL or a redirect is followed only where Node's URL finds the base's origin`,
    async (pick) => {
      const baseUrl = 'https://a.test/api/v1';
      const starts = [
        '',
        '',
        '/',
        '//',
        '\\/',
        'https://',
        'https://',
        ' HTTPS:\\\\',
        'ht\ttps://',
        'http://',
        'blob:https://',
      ];
      const pieces = [
        'a.test',
        'a.test',
        'A.TEST',
        'b.test',
        '@',
        ':',
        ':443',
        ':444',
        '.',
        '..',
        '\\',
        '/',
        '?',
        '#',
        '%2e',
        '\t',
        '。',
      ];
      const counts = { sent: 0, refused: 0 };
      for (let round = 0; round < 3000; round++) {
        const text = `${pick(starts)}${pick(['a.test', ''])}${textOf(pick, pieces)}/api/v1/x`;
        const isRedirect = /^[!-~]+$/.test(text) && pick([true, false]);
        if (!isRedirect && !/^(\s*\w+:|[/\\]{2})/.test(text)) continue;
        const calls = [];
        const answer = () => (isRedirect && calls.length === 1 ? { status: 307, headers: { location: text } } : {});
        const fetch = async (url) => calls.push(url) && new Response(null, answer());
        const sending = createSignedFetch({ secret: SECRET, baseUrl, fetch })(isRedirect ? '/a/b?c' : text);
        const error = await sending.then(
          () => undefined,
          (thrown) => thrown,
        );
        counts[error ? 'refused' : 'sent']++;
        if (error) {
          assert.match(error.code, /^(foreign_origin|invalid_url)$/, text);
          assert.equal(calls.length, Number(isRedirect), text);
        } else {
          const [meant, sent] = [new URL(text, `${baseUrl}/a/b?c`), new URL(calls.at(-1))];
          assert.deepEqual([meant.origin, meant.username, meant.password], ['https://a.test', '', ''], text);
          assert.deepEqual([sent.origin, meaningOf(sent)], [meant.origin, meaningOf(meant)], text);
        }
      }
      assert.ok(counts.sent > 300 && counts.refused > 300, JSON.stringify(counts));
    },
  );
}
