//! The same text in another character encoding.

use core::iter;

use zeroize::Zeroize;

use super::prelude::*;

const USE_UTF8: Advice = Advice(
    CauseCode::TextEncoding,
    "Turn text into bytes once, as UTF-8, then sign and send those bytes: Encoding.UTF8 in .NET and PowerShell, \
     getBytes(StandardCharsets.UTF_8) in Java.",
);
const NO_BOM: Advice = Advice(
    CauseCode::TextEncoding,
    "Save files as UTF-8 with no byte-order mark. In .NET, write with new UTF8Encoding(false).",
);
const COUNT_BYTES: Advice =
    Advice(CauseCode::TextEncoding, "Give the length of the UTF-8 bytes, not that of the string.");

/// Windows-1252's characters for the bytes 0x80 to 0x9F. All other bytes are as in Latin-1.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}', '\u{90}', '‘', '’',
    '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

/// The byte for a character, if the character set has one.
type Charset = fn(char) -> Option<u8>;

const ASCII: Charset = |each| each.is_ascii().then_some(each as u8);
const LATIN_1: Charset = |each| each.try_into().ok();
const WINDOWS: Charset = |each| {
    let special = || WINDOWS_1252.iter().zip(0x80..).find(|(known, _)| **known == each).map(|(_, byte)| byte);
    LATIN_1(each).or_else(special)
};
/// .NET's best-fit mapping replaces typographic quotes and dashes with ASCII ones.
const BEST_FIT: Charset = |each| match each {
    '‘' | '’' => Some(b'\''),
    '“' | '”' => Some(b'"'),
    '–' | '—' => Some(b'-'),
    _ => LATIN_1(each),
};

/// What is written for a character that the set lacks.
type Fallback = fn(char, &mut Vec<u8>);

const QUESTION_MARK: Fallback = |_, out| out.push(b'?');
/// .NET counts an emoji as two characters.
const QUESTION_MARK_PER_UNIT: Fallback = |each, out| out.extend(iter::repeat_n(b'?', each.len_utf16()));
const LOW_BYTES: Fallback = |each, out| out.extend(each.encode_utf16(&mut [0; 2]).iter().map(|unit| *unit as u8));

const CHARSETS: &[(Odds, Charset, Fallback, &str)] = &[
    (Usual, ASCII, QUESTION_MARK_PER_UNIT, "ASCII, with ? for non-ASCII characters, as Encoding.ASCII does"),
    (Usual, LATIN_1, QUESTION_MARK, "Latin-1 (ISO-8859-1)"),
    (
        Usual,
        WINDOWS,
        QUESTION_MARK,
        "Windows-1252, as getBytes() with no character set does in Java before 18 on Windows",
    ),
    (Rare, ASCII, QUESTION_MARK, "ASCII, with ? for non-ASCII characters"),
    (Rare, ASCII, |_, _| (), "ASCII, without the other characters"),
    (
        Rare,
        ASCII,
        |each, out| out.extend(iter::repeat_n(b'?', each.len_utf8())),
        "ASCII, with ? for each non-ASCII byte",
    ),
    (Rare, LATIN_1, QUESTION_MARK_PER_UNIT, "Latin-1 (ISO-8859-1)"),
    (Rare, LATIN_1, |_, _| (), "Latin-1 (ISO-8859-1), without the characters that it lacks"),
    (Rare, WINDOWS, |_, _| (), "Windows-1252, without the characters that it lacks"),
    (Rare, BEST_FIT, QUESTION_MARK_PER_UNIT, "Latin-1 (ISO-8859-1), with look-alikes for what it lacks"),
    (Rare, WINDOWS, QUESTION_MARK_PER_UNIT, "Windows-1252, as Encoding.Default does in the .NET Framework"),
    (Rare, LATIN_1, LOW_BYTES, "one byte for each character, as 'binary' and charCodeAt do in JavaScript"),
];

type Recode = fn(&[u8]) -> Option<Vec<u8>>;

/// Each row derives the signed bytes from the body that was sent. These may leave copies, so never use them on secrets.
const BODIES: &[(Odds, Advice, Recode, &str)] = &[
    (Usual, NO_BOM, |body| Some(between(body, BOM, "")?.into()), "sent a byte-order mark that it did not sign"),
    (Rare, NO_BOM, |body| Some(surround(body, BOM, "")), "signed a byte-order mark before the body"),
    (
        Usual,
        USE_UTF8,
        |body| not_utf8(body).map(read_as_windows),
        "signed UTF-8 but sent Latin-1 or Windows-1252, as Windows PowerShell does with a string for -Body",
    ),
    (
        Rare,
        USE_UTF8,
        |body| not_utf8(body).map(|body| String::from_utf8_lossy(body).as_bytes().into()),
        "signed the body after reading it as UTF-8, which it is not",
    ),
    (
        Rare,
        USE_UTF8,
        |body| Some(read_as_windows(body)),
        "read the UTF-8 body as Windows-1252 before signing, as Get-Content does",
    ),
    (
        Rare,
        USE_UTF8,
        |body| Some(body.iter().copied().map(char::from).collect::<String>().into()),
        "encoded the body as UTF-8 twice before signing",
    ),
    (
        Usual,
        USE_UTF8,
        |body| sent_in_utf16(body, u16::from_le_bytes),
        "signed UTF-8 but sent UTF-16, as > writes a file in Windows PowerShell",
    ),
    (Rare, USE_UTF8, |body| sent_in_utf16(body, u16::from_be_bytes), "signed UTF-8 but sent big-endian UTF-16"),
    (Rare, USE_UTF8, |body| Some(utf16(body, "", u16::to_le_bytes)), "signed the body as UTF-16"),
    (
        Rare,
        USE_UTF8,
        |body| Some(utf16(body, BOM, u16::to_le_bytes)),
        "signed the body as UTF-16 with a byte-order mark",
    ),
    (Rare, COUNT_BYTES, |body| cut(body, char::len_utf16), "hashed only as many bytes as the text has characters"),
    (Rare, COUNT_BYTES, |body| cut(body, |_| 1), "hashed only as many bytes as the text has characters"),
    (Rare, COUNT_BYTES, with_lost_end, "gave Content-Length in characters, so the end of the body was not sent"),
];

/// These allocate once, so that they leave no copy of the secret.
const SECRETS: &[(Odds, Advice, Recode, &str)] = &[
    (
        Usual,
        NO_BOM,
        |secret| Some(between(secret, BOM, "")?.into()),
        "has the secret without the byte-order mark that it has here",
    ),
    (Usual, NO_BOM, |secret| Some(surround(secret, BOM, "")), "read the secret from a file, with its byte-order mark"),
    (Rare, USE_UTF8, |secret| Some(utf16(secret, "", u16::to_le_bytes)), "encoded the secret as UTF-16"),
    (Rare, USE_UTF8, |secret| Some(utf16(secret, BOM, u16::to_le_bytes)), "read the secret from a file in UTF-16"),
];

/// The secret and the message, both in UTF-16.
const ALL_IN_UTF16: &[(Odds, Hash, &str)] = &[
    (Usual, |key, text| both(key, text, "", u16::to_le_bytes), "UTF-16, as Encoding.Unicode does"),
    (Rare, |key, text| both(key, text, "", u16::to_be_bytes), "big-endian UTF-16"),
    (Rare, |key, text| both(key, text, BOM, u16::to_le_bytes), "UTF-16, as Python's 'utf-16' does"),
    (Rare, |key, text| both(key, text, BOM, u16::to_be_bytes), "UTF-16, as Java's UTF_16 does"),
];

const MESSAGE_IN_UTF16: &[(Odds, Hash, &str)] = &[
    (Rare, |key, text| hmac(key, &[&utf16(text, "", u16::to_le_bytes)]), "UTF-16, as Encoding.Unicode does"),
    (Rare, |key, text| hmac(key, &[&utf16(text, BOM, u16::to_le_bytes)]), "UTF-16 with a byte-order mark"),
    (Rare, |key, text| hmac(key, &[&utf16(text, BOM, u16::to_be_bytes)]), "UTF-16, as Java's UTF_16 does"),
    (Rare, |key, text| hmac(key, &[&utf16(text, "", u16::to_be_bytes)]), "big-endian UTF-16"),
];

pub(super) fn in_message() -> impl Iterator<Item = Guess> {
    let tables = [("the secret and the message", ALL_IN_UTF16), ("the message", MESSAGE_IN_UTF16)];
    let in_utf16 = tables.into_iter().flat_map(|(what, rows)| {
        rows.iter().map(move |&(odds, hash, how)| (odds, USE_UTF8.on(format!("encoded {what} as {how}")), hash))
    });
    let with_bom: Hash = |key, text| hmac(key, &[BOM.as_bytes(), text]);
    let all = in_utf16.chain([(Rare, NO_BOM.on("put a byte-order mark before the message"), with_bom)]);
    all.map(|(odds, mistake, hash)| Guess::new(odds, mistake, Change::Hash(hash)))
}

/// Safe for secrets: no character takes more bytes than in UTF-8, so the first allocation is the only one.
pub(super) fn charsets(guesses: &mut PartGuesses, bytes: &[u8]) {
    let Some(text) = str::from_utf8(bytes).ok().filter(|text| !text.is_ascii()) else { return };
    for &(odds, charset, fallback, name) in CHARSETS {
        guesses.add(odds, USE_UTF8.on(format!("signed text as {name}")), || {
            let mut out = Vec::with_capacity(text.len());
            for each in text.chars() {
                match charset(each) {
                    Some(byte) => out.push(byte),
                    None => fallback(each, &mut out),
                }
            }
            out
        });
    }
}

pub(super) fn in_body(guesses: &mut PartGuesses, body: &[u8]) {
    add_all(guesses, body, BODIES);
}

pub(super) fn in_secret(guesses: &mut PartGuesses, secret: &[u8]) {
    add_all(guesses, secret, SECRETS);
}

fn add_all(guesses: &mut PartGuesses, bytes: &[u8], rows: &[(Odds, Advice, Recode, &'static str)]) {
    for &(odds, advice, recode, action) in rows {
        guesses.add(odds, advice.on(action), || recode(bytes));
    }
}

fn not_utf8(bytes: &[u8]) -> Option<&[u8]> {
    str::from_utf8(bytes).is_err().then_some(bytes)
}

fn read_as_windows(bytes: &[u8]) -> Vec<u8> {
    let read = |&byte: &u8| *WINDOWS_1252.get(usize::from(byte).wrapping_sub(0x80)).unwrap_or(&byte.into());
    bytes.iter().map(read).collect::<String>().into()
}

fn sent_in_utf16(body: &[u8], unit: fn([u8; 2]) -> u16) -> Option<Vec<u8>> {
    // In UTF-16, every ASCII character has a zero byte.
    from_utf16(body.contains(&0).then_some(body)?, unit)
}

fn utf16(bytes: &[u8], start: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    let mut out = Vec::with_capacity(2 * (start.len() + bytes.len()));
    for text in iter::once(start).chain(bytes.utf8_chunks().map(|chunk| chunk.valid())) {
        text.encode_utf16().for_each(|unit| out.extend_from_slice(&order(unit)));
    }
    out
}

fn both(key: &[u8], message: &[u8], start: &str, order: fn(u16) -> [u8; 2]) -> MacBytes {
    let mut key = utf16(key, start, order);
    let mac = hmac(&key, &[&utf16(message, start, order)]);
    key.as_mut_slice().zeroize();
    mac
}

fn cut(body: &[u8], counted_as: fn(char) -> usize) -> Option<Vec<u8>> {
    Some(body[..str::from_utf8(body).ok()?.chars().map(counted_as).sum()].into())
}

/// Restores truncated JSON, which is possible if it lost only closing quotes, brackets and braces.
fn with_lost_end(body: &[u8]) -> Option<Vec<u8>> {
    let mut closers = Vec::new();
    for token in json::tokens(body).filter(|_| !body.is_ascii())? {
        match token {
            b"{" => closers.push(b'}'),
            b"[" => closers.push(b']'),
            b"}" | b"]" => _ = closers.pop()?,
            [b'"', ..] if token.len() == 1 || !token.ends_with(b"\"") => closers.push(b'"'),
            _ => {}
        }
    }
    let whole: Vec<u8> = body.iter().chain(closers.iter().rev()).copied().collect();
    let fits = |counted_as| cut(&whole, counted_as).is_some_and(|sent| sent == body);
    (fits(char::len_utf16) || fits(|_| 1)).then_some(whole)
}
