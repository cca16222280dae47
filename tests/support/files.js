/** One text, in each way that editors and shells save it. */
export function savedForms(text) {
  const utf16 = (content) => Buffer.from(content, 'utf16le');
  const crlf = `${text}\n`.replaceAll('\n', '\r\n');
  return Object.entries({
    clean: text,
    'a last newline': `${text}\n`,
    'blank lines': `\n${text}\n \n`,
    CRLF: crlf,
    'a byte-order mark': `\ufeff${text}`,
    'UTF-16 from PowerShell': utf16(`\ufeff${crlf}`),
    'UTF-16, big-endian': utf16(`\ufeff${text}`).swap16(),
  });
}
