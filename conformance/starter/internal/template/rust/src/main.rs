//! An assay adapter. Fill in rewrite, then: cargo build && assay run -- cargo run --quiet
//!
//! The next step is to offer `decode` and `encode`, which find more. They carry values as JSON,
//! so add a crate such as serde_json, and see docs/protocol.md in assay's repository.

use std::io::{self, Read, Write};
use std::panic;

const NAME: &str = "my-codec 0.1";
const FORMATS: &str = r#"{"ntar":["rewrite"]}"#;

/// Why there are no bytes to answer with. A panic counts as a crash.
#[allow(dead_code)] // Your code may need only one of these.
enum Failure {
    /// Your codec returned its error for bad input.
    Rejected(String),
    /// The case is skipped.
    Unsupported(String),
}

/// Reads the input with your codec, and returns what your codec writes for it.
/// Give your codec the reader itself if it takes one, and else `&_input.data`.
fn rewrite(_input: Input) -> Result<Vec<u8>, Failure> {
    // let value = my_codec::read(_input).map_err(|error| Failure::Rejected(error.to_string()))?;
    // my_codec::write(&value).map_err(|error| Failure::Rejected(error.to_string()))
    let reason = "call your reader and writer here";
    Err(Failure::Unsupported(reason.to_string()))
}

/// Reads the input in the source format, and returns it in the target format.
/// To offer it, list an operation in `FORMATS`, such as "to-norbert" for "nbt".
fn convert(_input: Input, source: &str, target: &str) -> Result<Vec<u8>, Failure> {
    let reason = format!("call your {source} reader and {target} writer here");
    Err(Failure::Unsupported(reason))
}

/// A case's bytes. As a reader it may return less than is asked, as a socket or a buffer does.
struct Input {
    data: Vec<u8>,
    position: usize,
    read_size: usize,
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = buffer.len().min(self.read_size);
        let count = (&self.data[self.position..]).read(&mut buffer[..most])?;
        self.position += count;
        Ok(count)
    }
}

fn input_of(request: &str) -> Input {
    let mut read_size = usize::MAX;
    if request.contains("\"read_size\":") {
        read_size = field(request, "read_size").parse().expect("bad read_size");
    }
    let data = from_hex(field(request, "bytes"));
    Input {
        data,
        position: 0,
        read_size,
    }
}

fn perform(op: &str, format: &str, input: Input) -> Result<Vec<u8>, Failure> {
    match op.strip_prefix("to-") {
        Some(target) => convert(input, format, target),
        None => rewrite(input),
    }
}

/// Returns the name and the text of the reply's field.
fn answer(op: &str, format: &str, input: Input) -> (&'static str, String) {
    match panic::catch_unwind(|| perform(op, format, input)) {
        Ok(Ok(output)) => ("bytes", to_hex(&output)),
        Ok(Err(Failure::Rejected(reason))) => ("error", reason),
        Ok(Err(Failure::Unsupported(reason))) => ("unsupported", reason),
        Err(payload) => {
            let formatted = payload.downcast_ref::<String>().map(String::as_str);
            let literal = payload.downcast_ref::<&str>().copied();
            let message = formatted.or(literal).unwrap_or("panic");
            ("crash", message.to_string())
        }
    }
}

/// Finds a field's text. A request with bytes is flat and has no escapes, so it needs no parser.
fn field<'a>(request: &'a str, name: &str) -> &'a str {
    let key = format!("\"{name}\":");
    let (_, rest) = request.split_once(&key).expect("a field is missing");
    let end = rest.find([',', '}']).expect("the request is cut");
    rest[..end].trim().trim_matches('"')
}

fn from_hex(text: &str) -> Vec<u8> {
    let byte_at = |start| u8::from_str_radix(&text[start..start + 2], 16).expect("bad hex");
    (0..text.len()).step_by(2).map(byte_at).collect()
}

fn to_hex(bytes: &[u8]) -> String {
    let nibbles = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    let digit = |nibble: u8| char::from(b"0123456789abcdef"[usize::from(nibble)]);
    nibbles.map(digit).collect()
}

/// Spells text as a JSON string.
fn quote(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '"' | '\\' | '\0'..='\x1f' => escaped += &format!("\\u{:04x}", u32::from(character)),
            _ => escaped.push(character),
        }
    }
    format!("\"{escaped}\"")
}

fn main() -> io::Result<()> {
    // Rust flushes stdout at the end of each line, as the protocol needs.
    let mut out = io::stdout();
    let name = quote(NAME);
    let offer = format!(r#""streams":true,"formats":{FORMATS}"#);
    writeln!(out, r#"{{"protocol":1,"name":{name},{offer}}}"#)?;
    for line in io::stdin().lines() {
        let request = line?;
        let id = field(&request, "id");
        let op = field(&request, "op");
        let format = field(&request, "format");
        let (kind, text) = answer(op, format, input_of(&request));
        writeln!(out, r#"{{"id":{id},"{kind}":{}}}"#, quote(&text))?;
    }
    Ok(())
}
