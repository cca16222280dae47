// What is read from a command must be what bash and curl send for it.
// Needs: curl

import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { startChecker } from '../support/checker.js';
import { programPath, project, succeed } from '../support/installed.js';
import { seededTest } from '../support/random.js';
import { essence, PasteError, readPaste } from '../support/reader.js';

const r = String.raw;

/** API stands for the server's base URL. */
async function assertReadAsSent(t, templates) {
  const { origin, seen, close } = await startChecker();
  t.after(close);
  const commands = templates.map((template) => template.replaceAll('API', `${origin}/api/v1`));
  const env = { LC_ALL: 'C.UTF-8', PATH: `${dirname(programPath('curl'))}:${process.env.PATH}` };
  await succeed(['bash', 'all.sh'], { cwd: project({ 'all.sh': `${commands.join('\n')}\ntrue` }), env });
  assert.equal(seen.length, commands.length);
  for (const [at, command] of commands.entries()) {
    assert.deepEqual(readPaste(command).map(essence), [essence(seen[at])], command);
  }
}

test('commands as people type them', (t) =>
  assertReadAsSent(t, [
    'curl API/menu?key=k',
    `curl -sSLXPOST "API/a?b=1&c=2" -H'x-px-request-id:abc==' -d '{"a": 1}' | cat`,
    `curl --location --request PUT 'API/a' \\\n--header 'X-PX-Request-ID:  abc ' \\\n--data '{\n    "it": "Joe'\\''s"\n}'`,
    r`curl API/a -d "{\"a\":\"\$5 \\ \n ñ\"}" # a comment`,
    r`curl API/a --data-raw $'\r\n\t\\ \' \x41\101\e \q \xf1\377 ñ'`,
    r`curl API/a --data-raw @not-a-file -d a\ b -d '' --data-binary $'x\n'`,
    `curl API/a -d 'a\r\nb\n'`,
    `curl API/a --data-urlencode 'n=a b&c/ñ~*@' --data-urlencode '=x=y' --data-urlencode 'p q'`,
    `curl API/a --json '{"a":' --json '1}'`,
    `curl -G API/a?key=k -d b=1 --data-urlencode 'c=x y'`,
    'curl -G API/a? -d b=1',
    `curl -G 'API/a?k=1&' -d b=1`,
    'curl -I API/a',
    r`curl 'API/a?id\[0\]=\{1\}&b[]=2#fragment'`,
    `curl -g 'API/a?id[0]={1}|"'`,
    'curl API/a/./b/../c/..?d=../e',
    'curl --path-as-is API/a/../b',
    'curl API//a/%2e%2Eb/%3a?',
    'curl --path-as-is API/a/%2e%2E/b',
    'curl --url API/a --request-target /api/v1/b?c',
    `curl API/a -H 'X-PX-Request-ID: a' -H 'X-PX-Request-ID: b'`,
    `curl API/a -H 'X-PX-Request-ID:' -u a:b --compressed -o /dev/null -w '%{http_code}' 2>&1`,
    `curl API/a -H "X-PX-Request-ID: b'abc'" -d 5$ -d a#b -d a~ -d '$HOME'`,
    '# from the log\ncd . && curl -- API/a;',
  ]));

seededTest('random commands, in every kind of quotes', (pick, t) => {
  const marks = [...'ab1 \t\n\r\'"\\$`!#&;|<>(){}[]*?~%^=@+,-ñ€🌮\u00a0\u2028\ufeff', '\\n', '$x', '%41', '\r\n'];
  const hex = (text) => Buffer.from(text).toString('hex').replace(/../g, '\\x$&');
  const quotings = [
    (text) => `'${text.replaceAll("'", "'\\''")}'`,
    (text) => `"${text.replace(/["\\$`]/g, '\\$&')}"`,
    (text) => `$'${text.replace(/['\\]/g, '\\$&').replaceAll('\n', '\\n')}'`,
    (text) => `$'${hex(text)}'`,
    (text) => text.replace(/[^a-z\d]/gu, (mark) => (/[\r\n]/.test(mark) ? `$'${hex(mark)}'` : `\\${mark}`)),
  ];
  const some = (make) => Array.from({ length: pick([1, 2, 3, 4]) }, make);
  const word = () => `x=${some(() => pick(quotings)(some(() => pick(marks)).join(''))).join(pick(['', '\\\n']))}`;
  const data = () => `${pick(['-d', '-d ', '--data-raw ', '--data-binary ', '--data-urlencode '])}${word()}`;
  const command = () => ['curl -s API/a', ...some(data), '-m 60'].join(pick([' ', '\t', ' \\\n  ']));
  // Copying on Windows could have made a CRLF after one of these marks, which has a test of its own.
  const commands = Array.from({ length: 200 }, command).filter((text) => !/[\\^`]\r\n/.test(text));
  return assertReadAsSent(t, commands);
});

test('commands for cmd and from other tools', () => {
  const API = 'https://h.test/api/v1';
  for (const [command, target, body] of [
    [r`curl "${API}/a?b=1&c=%2F%3A" ^${'\n'}  -d "{\"a\":\"b c\\\\\"}"`, '/a?b=1&c=%2F%3A', r`{"a":"b c\\"}`],
    [r`C:\Users\me>curl.exe ${API}/a?b=1^&c=2 -d "{""a"":""C:\x""}" > out.txt`, '/a?b=1&c=2', r`{"a":"C:\x"}`],
    [r`curl.exe ^"${API}/a?b=^%^20^&c^" ^${'\r\n'}  --data-raw ^"^{^\^"a^\^":1^}^"`, '/a?b=%20&c', '{"a":1}'],
    [r`curl --location "${API}/a" ^${'\n'}--data "{\"a\":\"x & \$5\"}"`, '/a', '{"a":"x & $5"}'],
    [`curl.exe --location '${API}/a' \`\n--data 'it''s' -d "a\\b"`, '/a', "it's&a\\b"],
    [
      r`curl '${API}/a' -H 'User-Agent: Mozilla/5.0 Firefox/140.0' --data-raw $'\xf1\u20ac\041\ud83d\udca9'`,
      '/a',
      'ñ€!💩',
    ],
    // The bash 3.2 of macOS does not know these escapes, so the body is stated.
    [r`curl ${API}/a --data-raw $'\u00f1\U0001F32E\cA'`, '/a', 'ñ🌮\x01'],
    [`$ /usr/bin/curl ${API}/a -d x`, '/a', 'x'],
    [`me@box:~/shop$ curl ${API}/a -d x`, '/a', 'x'],
    [`\`\`\`sh\ncurl ${API}/a -d x\n\`\`\`\n`, '/a', 'x'],
  ]) {
    const [call] = readPaste(command);
    assert.deepEqual([call.url, `${Buffer.from(call.interpretations[0].body)}`], [API + target, body], command);
  }
});

test('what cannot be known is an error that quotes nothing, and nothing is run or opened', () => {
  const cwd = project({ PRIVATE: 'x' });
  const [file, ran] = [join(cwd, 'PRIVATE'), join(cwd, 'ran')];
  const curl = "curl 'https://h.test/api/v1/a?key=PRIVATE'";
  for (const [command, reason] of [
    ...[
      '$PRIVATE',
      '"$PRIVATE"',
      `"\${PRIVATE}"`,
      `$(touch ${ran})`,
      `"\`touch ${ran}\`"`,
      '$((1))',
      '{a,b}',
      '~',
      'a=~/b',
      '<(ls)',
    ].map((word) => [`${curl} -d ${word}`, /shell fills in/]),
    ...['-d @', '--data-binary @', '--json @', '--data-urlencode a@', '-H @', '-T ', '-K '].map((option) => [
      `${curl} ${option}${file}`,
      /not opened here/,
    ]),
    [`${curl} -d @- <<END\nPRIVATE\nEND`, /not opened here/],
    [`${curl} -F a=PRIVATE`, /boundary/],
    [`${curl} -d 'PRIVATE`, /not whole/],
    [`${curl} -d`, /ends before the value/],
    [`${curl} --PRIVATE`, /not known to px-hmac/],
    [`${curl} -H ‘A: PRIVATE’`, /curly quotes/],
    [`${curl}\n-d PRIVATE`, /outside the command/],
    [`${curl} -H 'Content-Length: 2' -d PRIVATE`, /could not find the request's body at its stated length of 2 bytes/],
    [`${curl} -G --data-urlencode a=/`, /Some versions/],
    ...['%2e', '.%2E/b', '%2e./', '%2e%2e?b'].map((end) => [`curl 'https://h.test/api/v1/a/${end}'`, /Some versions/]),
    ['curl https://h.test/api/v1/a?b=1&key=PRIVATE', /& outside quotes/],
    ['curl.exe https://h.test/api/v1/a?b=1&key=PRIVATE', /& outside quotes/],
    ["curl 'https://h.test/api/v1/a b'", /space or an accent/],
    ["curl 'https://h.test/api/v1/[1-2]'", /--globoff/],
    ['curl "https://h.test/api/v1/a" -d "%PRIVATE%"', /shell fills in/],
    ['curl "https://h.test/api/v1/a" `\n -d "$PRIVATE"', /shell fills in/],
    ['curl -v', /no URL/],
    ...['$(', '"$(', '<('].map((open) => [`${curl} -d ${open.repeat(100_000)}`, /inside one another/]),
    ['curl https://h.test/?from=/api/v1', /has \/api\/v1 in its path/],
    [`${curl} -d ${'x'.repeat(2 ** 20)}`, /at most 1 MiB/],
  ]) {
    const isClear = (error) =>
      error instanceof PasteError && reason.test(error.message) && !/PRIVATE/.test(error.message);
    assert.throws(() => readPaste(command), isClear, command.slice(0, 200));
  }
  assert.ok(!existsSync(ran));
});
