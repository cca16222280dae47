//! The client signed its language's default string for an object or a missing value, in place of the body.

use super::{
    prelude::*,
    query::parameters,
    url_encoding::{decode_field, encode_field, is_form},
};

const NO_BODY: Advice = Advice(CauseCode::BodyStringified, "Where there is no body, end the message with the URL.");
const OBJECT: Advice = Advice(
    CauseCode::BodyStringified,
    "Serialise the body once, as with JSON.stringify or json.dumps, then sign and send that same text.",
);

/// Text that clients sign when there is no body.
const NOTHINGS: &[(Odds, &str)] = &[
    (Usual, "undefined"),
    (Usual, "null"),
    (Usual, "{}"),
    (Usual, "None"),
    (Rare, "[]"),
    (Rare, "\"\""),
    (Rare, "''"),
    (Rare, "b''"),
    (Rare, "nil"),
    (Rare, "<nil>"),
    (Rare, "%!s(<nil>)"),
    (Rare, "map[]"),
    (Rare, "NULL"),
    (Rare, "false"),
];

/// Text that clients sign in place of an object, whatever it contains.
const NAMES: &[(Odds, &str, &str)] = &[
    (Usual, "[object Object]", "JavaScript's text for an object"),
    (Rare, "undefined", "JavaScript's text for a variable that is not set"),
    (Rare, "null", "the text for a variable that is not set"),
    (Rare, "None", "Python's text for a variable that is not set"),
    (Rare, "[object FormData]", "JavaScript's text for a form"),
    (Rare, "[object ReadableStream]", "JavaScript's text for a Request's body"),
    (Rare, "Array", "PHP's text for an array"),
    (Rare, "System.Collections.Hashtable", "PowerShell's text for a hash table"),
    (Rare, "System.Collections.Specialized.OrderedDictionary", "PowerShell's text for an ordered table"),
    (Rare, "System.Collections.Generic.Dictionary`2[System.String,System.Object]", "the name of a .NET type"),
    (Rare, "System.Collections.Generic.Dictionary`2[System.String,System.String]", "the name of a .NET type"),
    (Rare, "System.Net.Http.StringContent", "the name of a .NET type"),
    (Rare, "System.Net.Http.Json.JsonContent", "the name of a .NET type"),
    (Rare, "System.Net.Http.FormUrlEncodedContent", "the name of a .NET type"),
    (Rare, "System.Threading.Tasks.Task`1[System.String]", "the name of a .NET task that was not awaited"),
    (Rare, "System.Byte[]", "the name of a .NET type"),
];

type Write = fn(&str, &mut Vec<u8>);

/// How a language prints an object.
#[derive(Clone, Copy)]
struct Notation {
    /// The opening delimiter, the key-value separator, the member separator and the closing delimiter.
    object: [&'static str; 4],
    /// The separator between an array's items.
    comma: &'static str,
    /// For true, false and null.
    words: [&'static str; 3],
    key: Write,
    text: Write,
}

const BARE: Write = |text, out| out.extend_from_slice(text.as_bytes());
const QUOTED: Write = |text, out| Escapes::FEWEST.write(text, out);

const JSON: Notation =
    Notation { object: ["{", ":", ",", "}"], comma: ",", words: ["true", "false", "null"], key: QUOTED, text: QUOTED };
const JSON_DUMPS: Notation = {
    let text: Write = |text, out| Escapes::PYTHON.write(text, out);
    Notation { object: ["{", ": ", ", ", "}"], comma: ", ", key: text, text, ..JSON }
};
const PYTHON: Notation =
    Notation { words: ["True", "False", "None"], key: python_text, text: python_text, ..JSON_DUMPS };
const RUBY: Notation =
    Notation { object: ["{", "=>", ", ", "}"], comma: ", ", words: ["true", "false", "nil"], ..JSON };
const JAVA: Notation = Notation { object: ["{", "=", ", ", "}"], comma: ", ", key: BARE, text: BARE, ..JSON };
const DOTNET: Notation = Notation { object: ["{ ", " = ", ", ", " }"], words: ["True", "False", ""], ..JAVA };
const FORM: Notation = Notation { object: ["", "=", "&", ""], key: encode_field, text: encode_field, ..JSON };

const NOTATIONS: &[(Odds, Notation, &str)] = &[
    (Usual, PYTHON, "Python's str() of the object"),
    (Rare, RUBY, "Ruby's to_s of a hash"),
    (Rare, Notation { key: |key, out| out.extend(surround(key.as_bytes(), ":", "")), ..RUBY }, "Ruby's to_s of a hash"),
    (Rare, Notation { object: ["{", " => ", ", ", "}"], ..RUBY }, "Ruby's to_s of a hash"),
    (Rare, Notation { object: ["{", ": ", ", ", "}"], key: BARE, ..RUBY }, "Ruby's to_s of a hash"),
    (Rare, JAVA, "Java's toString() of a map"),
    (Rare, Notation { object: ["{", ": ", ", ", "}"], ..JAVA }, "Dart's toString() of a map"),
    (Rare, DOTNET, "C#'s ToString() of an anonymous object"),
    (Rare, Notation { object: ["@{", "=", "; ", "}"], ..DOTNET }, "PowerShell's text for a custom object"),
    (
        Rare,
        Notation { object: ["map[", ":", " ", "]"], comma: " ", words: ["true", "false", "<nil>"], ..JAVA },
        "Go's %v of a map",
    ),
    (Rare, FORM, "the object as a form, but sent it as JSON"),
];

/// For a client that sent the object as a form, or as Python prints it.
const SIGNED_INSTEAD: &[(Notation, &str)] =
    &[(JSON, "the object as JSON"), (JSON_DUMPS, "the object as JSON"), (PYTHON, "Python's str() of the object")];

/// The body is right, and is then serialised or printed once more.
const WRAPPINGS: &[(Write, &str)] = &[
    (QUOTED, "the body serialised twice, as a string in quotes"),
    (JSON_DUMPS.text, "the body serialised twice, as a string in quotes"),
    (python_bytes, "Python's str() of the body's bytes, in b'…'"),
];

pub(super) fn texts(guesses: &mut PartGuesses, body: &[u8]) {
    if body.is_empty() {
        for &(odds, text) in NOTHINGS {
            guesses.add(odds, NO_BODY.on(format!("signed the text {text} for no body")), || Vec::from(text));
        }
    }
    for &(odds, text, what) in NAMES {
        guesses.add(odds, OBJECT.on(format!("signed {text}, which is {what}")), || Vec::from(text));
    }

    let mut add = |odds, what: &str, make: &dyn Fn() -> Option<Vec<u8>>| {
        guesses.add(odds, OBJECT.on(format!("signed {what}")), make);
    };
    for &(odds, notation, what) in NOTATIONS {
        add(odds, what, &|| print(body, notation));
    }
    for &(write, what) in WRAPPINGS {
        add(Rare, what, &|| {
            let mut wrapped = Vec::new();
            write(str::from_utf8(body).ok()?, &mut wrapped);
            Some(wrapped)
        });
    }
    add(Rare, "the JSON, but serialised it once more to send it", &|| Some(json::text_of(body)?.into()));
    for &(notation, what) in SIGNED_INSTEAD {
        if body.starts_with(b"{'") || body.starts_with(b"[{'") {
            add(Rare, &format!("{what}, but sent Python's str() of it"), &|| print(body, notation));
        } else if is_form(body) {
            let what = format!("{what}, but sent it as a form, as data= does in Python's requests");
            add(Rare, &what, &|| print(&form_as_json(body, true)?, notation));
            add(Rare, &what, &|| print(&form_as_json(body, false)?, notation));
        }
    }
}

fn print(json: &[u8], notation: Notation) -> Option<Vec<u8>> {
    let [open, after_key, between_members, close] = notation.object;
    let mut out = Vec::with_capacity(json.len());
    let mut commas = Vec::new();
    let mut tokens = json::tokens(json)?.peekable();
    while let Some(token) = tokens.next() {
        match token {
            b"{" => commas.push(between_members),
            b"[" => commas.push(notation.comma),
            b"}" | b"]" => _ = commas.pop()?,
            _ => {}
        }
        out.extend_from_slice(match token {
            b"{" => open.as_bytes(),
            b":" => after_key.as_bytes(),
            b"," => commas.last()?.as_bytes(),
            b"}" => close.as_bytes(),
            b"true" | b"True" => notation.words[0].as_bytes(),
            b"false" | b"False" => notation.words[1].as_bytes(),
            b"null" | b"None" => notation.words[2].as_bytes(),
            [b'"' | b'\'', ..] => {
                let write = if matches!(tokens.peek(), Some([b':'])) { notation.key } else { notation.text };
                write(&json::text_of(token)?, &mut out);
                continue;
            }
            _ => token,
        });
    }
    Some(out)
}

/// A form does not say which of its values were numbers and which were text.
fn form_as_json(form: &[u8], has_numbers: bool) -> Option<Vec<u8>> {
    let mut out = Vec::new();
    for field in parameters(form) {
        let (name, value) = cut_at(field, b'=');
        out.push(if out.is_empty() { b'{' } else { b',' });
        QUOTED(str::from_utf8(&decode_field(name)).ok()?, &mut out);
        out.push(b':');
        let value = decode_field(value?);
        let is_number = !value.is_empty() && value.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.'));
        let is_bare = is_number || matches!(&value[..], b"true" | b"false" | b"True" | b"False");
        (if has_numbers && is_bare { BARE } else { QUOTED })(str::from_utf8(&value).ok()?, &mut out);
    }
    out.push(b'}');
    Some(out)
}

fn python_text(text: &str, out: &mut Vec<u8>) {
    python_literal(text, text.chars(), |each| each.is_control() || matches!(each, '\u{a0}' | '\u{ad}'), out);
}

fn python_bytes(text: &str, out: &mut Vec<u8>) {
    out.push(b'b');
    python_literal(text, text.bytes().map(char::from), |each| !matches!(each, ' '..='~'), out);
}

fn python_literal(text: &str, characters: impl Iterator<Item = char>, in_hex: fn(char) -> bool, out: &mut Vec<u8>) {
    let has = |byte| text.as_bytes().contains(&byte);
    let quote = if has(b'\'') && !has(b'"') { b'"' } else { b'\'' };
    out.push(quote);
    for each in characters {
        match each {
            '\n' => out.extend(b"\\n"),
            '\r' => out.extend(b"\\r"),
            '\t' => out.extend(b"\\t"),
            _ if each == '\\' || each == quote.into() => out.extend([b'\\', each as u8]),
            _ if in_hex(each) => out.extend(format!("\\x{:02x}", each as u8).bytes()),
            _ => out.extend(each.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    out.push(quote);
}
