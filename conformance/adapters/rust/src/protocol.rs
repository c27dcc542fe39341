//! The stream protocol (docs/protocol.md).

use std::io::{self, Write};

use serde_json::{json, Value};

use crate::adapter::{Adapter, Answer, Failure};
use crate::request::Request;

/// Answers requests until stdin ends.
pub fn serve(adapter: &Adapter) -> io::Result<()> {
    send(&greeting(adapter))?;
    for line in io::stdin().lines() {
        let line = line?;
        let outcome = Request::parse(&line).and_then(|request| answer(adapter, &request));
        let (field, content) = match outcome {
            Ok(Answer::Accepted) => ("ok", true.into()),
            Ok(Answer::Bytes(bytes)) => ("bytes", hex::encode(bytes).into()),
            Ok(Answer::Value(value)) => ("value", value),
            Err(Failure::Rejected(reason)) => ("error", reason.into()),
            Err(Failure::Unsupported(reason)) => ("unsupported", reason.into()),
            Err(Failure::Crashed(reason)) => ("crash", reason.into()),
        };
        let mut reply = json!({"id": id_of(&line)});
        reply[field] = content;
        send(&reply)?;
    }
    Ok(())
}

fn greeting(adapter: &Adapter) -> Value {
    let mut formats = json!({});
    for offer in adapter.offers {
        for &format in offer.formats {
            formats[format] = json!(offer.operations);
        }
    }
    json!({"protocol": 1, "name": adapter.name, "streams": adapter.streams, "formats": formats})
}

fn answer(adapter: &Adapter, request: &Request) -> Result<Answer, Failure> {
    let format = request.format.as_str();
    let mut offers = adapter.offers.iter();
    match offers.find(|offer| offer.formats.contains(&format)) {
        Some(offer) => (offer.answer)(request),
        None => Err(Failure::Unsupported(format!("{format} is not offered"))),
    }
}

fn send(message: &Value) -> io::Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    let mut out = io::stdout();
    out.write_all(&line)?;
    out.flush()
}

/// A request starts with its id, so even one that cannot be parsed can be answered.
fn id_of(line: &str) -> u64 {
    let mut numbers = line.split(|character: char| !character.is_ascii_digit());
    let id = numbers.find_map(|digits| digits.parse().ok());
    id.expect("a request has an id")
}
