// What people really paste never gets a wrong verdict.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { headerOver, SECRET, TS } from '../support/oracle.js';
import { seededTest } from '../support/random.js';
import { check } from '../support/reader.js';
import { ANSWER, DAMAGE, FORMS, MISTAKES, prefixed, requestOf, SURROUNDINGS } from './pastes.js';

const JSON_BODY = '{"id":"taco","n":1}';
const BODIES = [
  '',
  JSON_BODY,
  '{\n  "note": "it\'s > ñ",\n\n  "n": 1\n}',
  '{"say":"“hi” to curl -v http://a/api/v1"}',
  '[\n  1\n]',
  'id=taco&note=no+onions',
  '<order>\n  <id>7</id>\n</order>',
];

seededTest(`plain surroundings get the right verdict, and no paste gets a wrong one`, (pick, t) => {
  const counts = { plain: 0, damaged: 0, 'damaged, with a verdict': 0 };
  const faults = [];
  for (let round = 0; round < 1500; round++) {
    const [cause, form] = [pick(Object.keys(MISTAKES)), pick(Object.keys(FORMS))];
    const request = requestOf({ body: pick(BODIES), cause });
    const clean = request && FORMS[form](request);
    if (!clean) continue;
    // A HAR file is passed on as a file, or at most between other text.
    const layers = Object.entries(SURROUNDINGS).filter(([name]) => form !== 'HAR' || /fence|prose|system/.test(name));
    const damaged = form === 'HAR' ? clean : pick([String, pick(Object.values(DAMAGE))])(clean);
    const paste = layers.reduce((text, [, ways]) => pick([String, pick(ways)])(text), damaged);

    const { verdict, words } = check(paste, { now: TS });
    // Where a body has the only line ends, nothing shows that Windows has changed them.
    const isPlain = damaged === clean && !/^[^\n]*--data-raw '[^\n]*\r\n[^#]*[\]}>]'$/.test(paste);
    // A space in a copy for cmd may have been a tab, which would explain any mismatch.
    const mayHaveTabs = cause === 'unknown' && form.endsWith('cmd') && request.body.includes(' ');
    counts[isPlain ? 'plain' : 'damaged']++;
    if (!isPlain && verdict !== 'none') counts['damaged, with a verdict']++;
    // Damage can also make a command that is quoted in the body look like a second request, which is listed as not checked.
    const allowed = [cause, ...(!isPlain || mayHaveTabs ? ['none'] : []), ...(isPlain ? [] : [`${cause} none`])];
    if (!allowed.includes(verdict)) faults.push({ form, cause, verdict, words, paste });
  }
  t.diagnostic(JSON.stringify(counts));
  assert.deepEqual(faults.slice(0, 3), []);
  assert.ok(counts.plain > 800 && counts['damaged, with a verdict'] > 10);
});

const order = (more) => requestOf({ body: JSON_BODY, ...more });
const [RIGHT, GET] = [order(), requestOf()];
const over = (body, sent = JSON_BODY) => ({ ...RIGHT, body: sent, header: headerOver(SECRET, RIGHT.path, body, TS) });
const { curl, raw, 'curl on one line': oneLine, 'raw with no length': bare } = FORMS;
const atCmd = ({ url, header }, data) => `C:\\work> curl "${url}" -H "X-PX-Request-ID: ${header}" -d ${data}`;
const atPowerShell = (request) => `PS C:\\work> ${oneLine(request).replace('curl', 'curl.exe')}`;
const verbose = (request) => FORMS['curl -v'](request).replace(/^[^*]*/, '');
const form = order({ body: 'a=b%20c' });

/** The paste, its verdict, and words that must come with it. */
const CASES = {
  'single quotes in cmd': [atCmd(RIGHT, `'${JSON_BODY}'`), 'none', /cmd keeps single quotes/],
  "the same in Postman's snippet": [curl(RIGHT).replaceAll('\\\n', '^\n'), 'none', /cmd keeps single quotes/],
  'the same with a mistake': [atCmd(over(''), `'${JSON_BODY}'`), 'body_omitted', /cmd keeps single quotes/],
  'double quotes in cmd': [atCmd(RIGHT, JSON.stringify(JSON_BODY)), 'valid'],
  'quotes inside quotes in PowerShell': [atPowerShell(RIGHT), 'none', /PowerShell strips/],
  'the same with no prompt': [oneLine(RIGHT).replace('curl', 'curl.exe'), 'none', /PowerShell strips/],
  'the same, signed as it was stripped': [atPowerShell(over('{id:taco,n:1}')), 'none', /PowerShell strips/],
  'the same with another mistake': [atPowerShell(order({ cause: 'query_omitted' })), 'query_omitted'],
  'no inner quotes in PowerShell': [atPowerShell(form), 'valid'],
  "bash's second prompt": [`$ ${curl(order({ body: '{\n  "n": 1\n}' })).replaceAll('\n', '\n> ')}`, 'valid'],
  'a command in a sentence': [`I ran \`${oneLine(RIGHT)}\` and it failed.`, 'valid'],
  'a variable in another header, or as the host': [
    `${curl(RIGHT).replace("'https://h.test", '"$HOST"\'')} -H "A: $B" -u $C`,
    'valid',
  ],
  'a variable as the signature': [curl(RIGHT).replace(RIGHT.header, () => `'"$SIG"'`), 'none', /shell fills in/],
  'a lost backslash': [curl(RIGHT).replace(/\\\n(?=.*--data)/, '\n\n'), 'none', /outside the command/],
  "a browser's copy of an upload": [
    curl(over('the file', '--b\nContent-Disposition: form-data; name="f"; filename="a.png"\n\n\n--b--')),
    'none',
    /The form has an empty file/,
  ],
  'curled quotes': [curl(over(JSON_BODY, '{“id”:“taco”,“n”:1}')), 'none', /curly quotes/],
  'a header that a mail program broke': [
    raw(RIGHT)
      .replace('-ID: ', '-ID:\n')
      .replace(/(MTU4.{50})/, '$1\n'),
    'valid',
  ],
  'a header that base64 broke': [raw(RIGHT).replace(/(MTU4.{72})/, '$1\n'), 'base64_form'],

  'a GET, and a greeting': [`${raw(GET)}\nThanks`, 'valid', /end before the last line/],
  'a POST with no body, and a greeting': [
    `${raw(requestOf({ method: 'POST' }))}\nThanks`,
    'none',
    /whether a body was sent/,
  ],
  'a POST with no body': [raw(requestOf({ method: 'POST' })), 'valid'],
  'a POST whose body the log left out': [bare(over('')).replace(JSON_BODY, ''), 'none', /whether a body was sent/],
  'a last line end that may have been sent': [`${bare(over(`${JSON_BODY}\n`))}\n`, 'none', /line ends/],
  'one that was not': [bare(over(`${JSON_BODY}\n`)), 'body_whitespace'],
  'a length in characters': [raw(order({ body: '"ñ"' })).replace('Length: 4', 'Length: 3'), 'none', /characters/],
  'a URL that is shown decoded': [raw(order({ path: '/a?q=b%20c' })).replace('%20', ' '), 'none', /as it was sent/],
  'a line between the headers': [
    raw(RIGHT).replace('\nX-PX', '\n* a note\nX-PX'),
    'none',
    /among the request's headers/,
  ],
  'curl -v alone': [verbose(RIGHT), 'none', /could not find the request's body/],
  'the same, with the body not signed': [verbose(over('')), 'body_omitted'],
  'the same, after a command with a variable': [`$ curl -v "$URL"\n${verbose(GET)}`, 'valid'],
  'the same, after a command whose body has another length': [
    FORMS['curl -v'](RIGHT).replace('Length: 19', 'Length: 15'),
    'none',
    /could not find the request's body/,
  ],
  'a log with a mark on its first line': [
    prefixed('I/http: ', `--> ${raw(RIGHT).replace(' HTTP/1.1', '')}\n--> END POST`),
    'valid',
  ],
  'a log whose body has no prefix': [prefixed('1 > ', raw(RIGHT)).replace('1 > \n1 > ', ''), 'valid'],
  'a label before the body': [bare(over('')).replace('\n\n', '\nBody: '), 'body_omitted'],
  "brackets around a header's value": [raw(RIGHT).replace(RIGHT.header, '[$&]'), 'none', /brackets/],
  'an & that became HTML': [curl(order({ path: '/a?b&c' })).replace('&', '&amp;'), 'none', /HTML markup/],
  "the shell's own quotes, curled": [curl(form).replace("'a=b%20c'", '‘a=b%20c’'), 'none', /curly quotes/],
  'a fence that names PowerShell': [`~~~powershell\n${oneLine(RIGHT)}\n~~~`, 'none', /PowerShell strips/],
  'text that was not signed': [bare(over('', 'hello')).replace('application/json', 'text/plain'), 'body_omitted'],
  'two requests': [`${raw(GET)}\n###\n${bare(over(''))}`, 'valid body_omitted'],
  "a form in Postman's Console": [FORMS["Postman's Console"](form).replace('"a=b%20c"', '{"a":"b c"}'), 'valid'],
  "an .http file's variables": [bare(RIGHT).replace('/api/v1', '{{base}}'), 'none', /variable/],

  "Paytronix's > in the name": [curl(RIGHT).replace('-ID:', '-ID>:'), 'malformed_header', /named X-PX-Request-ID>/],
  'the same in a raw request': [raw(RIGHT).replace('-ID:', '-ID>'), 'malformed_header', /named X-PX-Request-ID>/],
  "a gateway's path": [curl(RIGHT).replace('/api/v1', '/px'), 'none', /which part was signed/],
  'an answer alone': [ANSWER, 'none', /could not find a URL/],
  code: ['await axios.post(url, body)', 'none', /could not find a URL/],
  'another PowerShell command': ['Invoke-RestMethod -Uri $url', 'none', /could not find a URL/],
  'a collection': ['{"info":{"_postman_id":"1"},"item":[{"request":{}}]}', 'none', /could not find a URL/],
};

for (const [name, [paste, expected, pattern = /^/]] of Object.entries(CASES)) {
  test(name, () => {
    const { verdict, words } = check(paste, { now: TS });
    assert.equal(verdict, expected, words);
    assert.match(words, pattern);
  });
}
