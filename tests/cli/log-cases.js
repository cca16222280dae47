// Logs, and pastes with several requests. The tests of the command line and of the page both use them.

import { headerOver, SECRET, TS } from '../support/oracle.js';
import { FORMS, requestOf } from './pastes.js';

const { curl, raw, HAR, "Python's debug log": python, "Apache's wire log": apache } = FORMS;
const [GET, POST] = [requestOf({ path: '/menu?key=k' }), requestOf({ body: '{"id":"ñ"}' })];
const WRONG = requestOf({ body: '{"id":"x"}', cause: 'body_omitted' });
const head = (request) => raw(request).split('\n\n')[0];
const oneLine = (request) => curl(request).replace(/\\\n */g, '');
const editedHar = (request, edit) => {
  const har = JSON.parse(HAR(request));
  edit(har.log.entries[0].request, har.log);
  return JSON.stringify(har);
};
const inQueryString = (name, value) => (request) => {
  Object.assign(request, { url: request.url.split('?')[0], queryString: [{ name, value }] });
};
const interleaved = (one, other) =>
  one
    .split('\n')
    .flatMap((line, index) => [line, other.split('\n')[index] ?? ''])
    .join('\n');

/** The paste, the verdict on each of its calls, and words that must come with them. */
export const LOG_CASES = {
  'a command that reuses the header of a good request': [
    `${raw(POST)}\n\n${curl(POST).replace('/orders', '/refunds')}`,
    'valid unknown',
  ],
  'the same, with another body': [`${raw(POST)}\n\n${curl(POST).replace('ñ', 'é')}`, 'valid unknown'],
  'a command and a capture that agree': [`${curl(POST)}\n\n${raw(POST)}`, 'valid'],
  'a good request, and a command that reads a file': [
    `${raw(GET)}\n${curl(POST).replace(/--data-raw.*/, '-d @a.json')}`,
    'valid none',
    /reads a file/,
  ],
  'a good request, and an unsigned one': [
    `${curl(GET)}\n\nGET https://h.test/api/v1/other\nAccept: */*\n`,
    'valid malformed_header',
  ],
  'a good request, and a signature alone': [
    `${curl(GET)}\n\nThe other one had ${POST.header}`,
    'valid none',
    /could not find a URL/,
  ],
  'a good request, and a mention of its signature': [`${curl(GET)}\n\nI think that ${GET.header} is right.`, 'valid'],
  'a good request, and a line of an access log': [`${curl(GET)}\n\n"POST /api/v1/orders HTTP/1.1" 401 0`, 'valid none'],
  'a sentence about another request': [`GET https://h.test/api/v1/other works, but not this:\n${curl(POST)}`, 'valid'],
  'a good request, and the same one unsigned in a log': [
    `${curl(POST)}\n\n--> POST ${POST.url}\nContent-Type: application/json\n\n${POST.body}`,
    'valid malformed_header',
  ],
  'a good request, and an unsigned command in a sentence': [
    `${curl(POST)}\n\nBut \`curl -X DELETE ${POST.url}\` fails.`,
    'valid malformed_header',
  ],
  'a good request, and an unsigned one in a format that is not read': [
    `${curl(GET)}\n\nMethod: POST, RequestUri: 'https://h.test/api/v1/refunds', Version: 1.1`,
    'valid none',
  ],
  'a good request, and a header that is too short in a format that is not read': [
    `${curl(POST)}\n\nMethod: POST, RequestUri: '${POST.url}', Headers:\n{\n  X-PX-Request-ID: System.Byte[]\n}`,
    'valid none',
  ],
  'a good request, and code that reuses its header': [
    `${curl(GET)}\n\nrequests.post(url, headers={"X-PX-Request-ID": "${GET.header}"})`,
    'valid none',
  ],
  'a good request, and a signature that differs only at its end': [
    `${curl(GET)}\n\nThe other one had ${GET.header.slice(0, 60)}AAAAAAAAAAAAAAAAAA==`,
    'valid none',
  ],
  'two commands in one line of Markdown': [
    `Works: \`${oneLine(GET)}\` Fails: \`${oneLine(WRONG)}\``,
    'valid body_omitted',
  ],
  'a second command inside a loop': [
    `${oneLine(GET)}; for i in 1; do ${oneLine(GET).replace('/menu', '/other')}; done`,
    'none',
    /in a loop/,
  ],
  'a response that echoes the header': [
    `${raw(POST)}\n\nHTTP/1.1 401 Unauthorized\nX-PX-Request-ID: ${POST.header}\n\n{"path":"/api/v1/orders"}`,
    'valid',
  ],
  'a response that links to other requests': [
    `${raw(POST)}\n\nHTTP/1.1 201 Created\nAllow: GET\n\n{\n  "cancel": {"href": "/api/v1/orders/9", "method": "DELETE"}\n}`,
    'valid',
  ],
  'links in the response that curl -v printed': [
    `${head(GET).replace(/^/gm, '> ')}\n> \n< HTTP/1.1 200 OK\n< \n* Closing\n{"method":"POST","href":"/api/v1/orders"}`,
    'valid',
  ],
  'a request that reuses the header, in a JSON log line after a response': [
    `${raw(GET)}\n\nHTTP/1.1 204 No Content\n\n{"url":"/api/v1/refunds","x-px-request-id":"${GET.header}"}`,
    'valid none',
  ],
  'an error message that quotes the header': [
    `${raw(POST)}\n\nHTTP/1.1 401 Unauthorized\n\n{"error":"bad x-px-request-id: ${POST.header}","help":"https://h.test"}`,
    'valid',
  ],
  'an unsigned request after a response': [
    `${raw(POST)}\n\nHTTP/1.1 201 Created\n\n{"id":9}\nMethod: POST, RequestUri: 'https://h.test/api/v1/refunds'`,
    'valid none',
  ],
  'a request, and the code that built its URL': [
    `requests.get(f"{BASE}/api/v1/{page}?key={key}")\nfetch(base + '/api/v1/menu?key=' + key)\n\n${curl(GET)}`,
    'valid none',
  ],
  'a request, and code that builds another URL': [
    `${curl(GET)}\n\nrequests.post(f"{BASE}/api/v1/refunds/{id}")`,
    'valid none',
  ],
  'a mention of the signature, near a link': [
    `${curl(GET)}\n\nWe sent X-PX-Request-ID: ${GET.header}\nas https://docs.test/hmac says.`,
    'valid',
  ],
  'a placeholder for the header': [
    `The docs for ${GET.url} say:\n\nX-PX-Request-ID: <signature>\n\n${curl(GET)}`,
    'valid',
  ],
  'a heading above a line that starts like a header': [
    `### GET /api/v1/menu\nAcceptance: 200\n\n${curl(GET)}`,
    'valid',
  ],
  'a message about curl after the command': [`${oneLine(GET)} || echo "curl failed for ${GET.url}"`, 'valid'],
  'a command whose host was redacted, and its -v output': [
    `${oneLine(POST).replace(new URL(POST.url).host, 'HOST')} -v\n${head(POST).replace(/^/gm, '> ')}\n> \n`,
    'valid',
  ],
  'a command, and a log with its header but no body': [`${curl(POST)}\n\n${head(POST)}\n`, 'valid none'],
  'a JSON log line that has a request with headers': [
    `{"level":"info","request":{"url":"/health","headers":[]}}\n${curl(POST)}`,
    'valid',
  ],
  'a HAR file that lacks a chunked body': [
    editedHar(POST, (request) => {
      Object.assign(request, { postData: undefined, bodySize: -1 });
      request.headers = [request.headers[1], { name: 'Transfer-Encoding', value: 'chunked' }];
    }),
    'none',
    /could not find the request's body/,
  ],
  'curl -v over HTTP/2': [
    FORMS['curl -v'](GET).replace(
      '* Connected',
      `* [HTTP/2] [1] [:path: /api/v1${GET.path}]\n* [HTTP/2] [1] [x-px-request-id: ${GET.header}]`,
    ),
    'valid',
  ],
  'two HAR files': [`${HAR(POST)}\n${HAR(WRONG)}`, 'valid body_omitted'],
  'two HAR files with nothing between them': [HAR(POST) + HAR(WRONG), 'valid body_omitted'],
  'a HAR file and a command': [`${HAR(POST)}\n${curl(WRONG)}`, 'valid body_omitted'],
  'a JSON log line above a command': [`{"log":"401","request":{"id":7}}\n${curl(POST)}`, 'valid'],
  "Insomnia's HAR file": [editedHar(POST, inQueryString('key', 'k')), 'valid'],
  'the same, with a value that was encoded': [
    editedHar(requestOf({ path: '/a?q=b+c' }), inQueryString('q', 'b c')),
    'valid',
  ],
  "mitmproxy's HAR file": [
    editedHar(POST, (request, log) => {
      log.creator = { name: 'mitmproxy' };
      request.headers = [request.headers[1], { name: 'Transfer-Encoding', value: 'chunked' }];
      request.postData.text = Buffer.from(POST.body).toString('latin1');
    }),
    'valid',
  ],

  'two requests in a Python log': [
    `${python(POST)}\nreply: 'HTTP/1.1 200 OK\\r\\n'\n${python(WRONG)}`,
    'valid body_omitted',
  ],
  'a Python log whose first body is missing': [
    `${python(POST).split('\n')[0]}\n${python(GET)}`,
    'none valid',
    /could not find the request's body/,
  ],
  "two connections at once in Apache's log": [
    interleaved(apache(POST), apache(WRONG).replaceAll('going-0', 'going-1')),
    'valid body_omitted',
  ],
  "Apache's header log beside its wire log": [
    `${head(POST).replace(/^/gm, 'headers - http-outgoing-0 >> ')}\n${apache(POST)}`,
    'valid',
  ],
  "HttpClient 5's form of a non-ASCII byte": [apache(POST).replace(/\[0x(?=[89a-f][\da-f])/g, '[0xffffff'), 'valid'],
  'a line number after each piece': [apache(POST).replace(/"$/gm, '" (Wire.java:73)'), 'valid'],
  'two threads at once in a Python log': [interleaved(python(POST), python(requestOf({ body: '{"id":"é"}' }))), 'none'],
  "a body that has Apache's escapes": [apache(requestOf({ body: '{"a":"[0xc3] [\\r] [\\n]"}' })), 'valid'],
  'a body that is itself a wire log': [raw(requestOf({ body: python(WRONG) })), 'valid'],

  'a log that shows no body': [
    `${head(POST)}\n\nMar 01, 2026 jdk.internal.net.http.Http1Response\nINFO: RESPONSE 401`,
    'none',
    /could not find the request's body/,
  ],
  'a JSON log line where the body should be': [
    `${head(POST).replace(/\nContent-Length.*/, '')}\n\n{"level":"warn","msg":"refused"}`,
    'none',
    /could not find the request's body/,
  ],
  "a query that .NET's log hides": [
    `Sending HTTP request GET https://h.test/api/v1/menu?*\nX-PX-Request-ID: ${GET.header}\n`,
    'none',
    /hidden/,
  ],
  ".NET's ToString": [
    `Method: POST, RequestUri: '${POST.url}', Headers:\n{\n  X-PX-Request-ID: ${POST.header}\n}`,
    'none',
    /could not find a whole request/,
  ],
  'words after the URL': [
    `DEBUG: POST ${POST.url} with 11-byte payload\nX-PX-Request-ID: ${POST.header}\n`,
    'none',
    /could not find a request line/,
  ],
  'dots inside a JSON string': [
    curl({ ...POST, body: '{"a":"Ring twice... …"}', header: headerOver(SECRET, POST.path, '{"a":1}', TS) }),
    'unknown',
  ],
  'CR alone as the line end': [raw(POST).replaceAll('\n', '\r'), 'none', /could not find a whole request/],
  'a lower-case escape in the path of a command': [curl(requestOf({ path: '/caf%c3%a9' })), 'none', /lower case/],
  'the same, with its -v output': [FORMS['curl -v'](requestOf({ path: '/caf%c3%a9' })), 'valid'],
  'an empty -d first': [
    curl(requestOf({ body: 'a=1' })).replace('--data-raw', "-d '' -d"),
    'none',
    /Some versions of curl put &/,
  ],
};
