//! The stream protocol (docs/protocol.md).

use std::any::Any;
use std::error::Error;
use std::io::{self, Write};
use std::thread;

use serde_json::{json, Deserializer, Map, Value};

use crate::library::{Failure, Library};
use crate::limits::LIBRARY_STACK_BYTES;
use crate::tag::{self, text_of};

/// Answers requests until stdin ends.
pub fn serve<L: Library>() -> io::Result<()> {
    let offer = |format: &&str| (format.to_string(), json!(L::OPERATIONS));
    let formats: Map<String, Value> = L::FORMATS.iter().map(offer).collect();
    send(&json!({"protocol": 1, "name": L::NAME, "formats": formats}))?;
    for line in io::stdin().lines() {
        let line = line?;
        let outcome = parse(&line).and_then(|request| answer::<L>(&request));
        let (field, content) = match outcome {
            Ok(result) => result,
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

fn send(message: &Value) -> io::Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    let mut out = io::stdout();
    out.write_all(&line)?;
    out.flush()
}

/// A request starts with its id, so even one that `parse` refuses can be answered.
fn id_of(line: &str) -> u64 {
    let mut numbers = line.split(|character: char| !character.is_ascii_digit());
    let id = numbers.find_map(|digits| digits.parse().ok());
    id.expect("a request has an id")
}

/// Fails for a lone surrogate, which a Rust string cannot hold.
fn parse(line: &str) -> Result<Value, Failure> {
    let mut deserializer = Deserializer::from_str(line);
    deserializer.disable_recursion_limit();
    let request = deserializer.into_iter().next().expect("a line has JSON");
    request.map_err(|error| Failure::Unsupported(format!("not a Rust string: {error}")))
}

/// Returns the name and the content of the reply's field.
fn answer<L: Library>(request: &Value) -> Result<(&'static str, Value), Failure> {
    let format = text_of(&request["format"]);
    let input = || hex::decode(text_of(&request["bytes"])).expect("bytes are hex");
    match text_of(&request["op"]) {
        "rewrite" => {
            let input = input();
            let output = call_library(|| L::write(&L::read(&input, format)?, format))?;
            Ok(("bytes", hex::encode(output).into()))
        }
        "decode" => {
            let input = input();
            let file = call_library(|| L::read(&input, format))?;
            let (name, root) = L::to_root(file)?;
            Ok(("value", tag::named_to_json((name, root))))
        }
        "encode" => {
            let (name, root) = tag::named_from_json(&request["value"])?;
            let file = L::from_root(name, root)?;
            let output = call_library(move || L::write(&file, format))?;
            Ok(("bytes", hex::encode(output).into()))
        }
        other => Err(Failure::Unsupported(format!("{other} is not offered"))),
    }
}

/// Gives the call a thread of its own, which has an ordinary stack and contains a panic.
fn call_library<T: Send, E: Error>(
    call: impl FnOnce() -> Result<T, E> + Send,
) -> Result<T, Failure> {
    let work = || call().map_err(|error| Failure::Rejected(error.to_string()));
    let builder = thread::Builder::new().stack_size(LIBRARY_STACK_BYTES);
    let outcome = thread::scope(|scope| {
        let worker = builder.spawn_scoped(scope, work);
        worker.expect("cannot start a thread").join()
    });
    outcome.unwrap_or_else(|payload| Err(Failure::Crashed(panic_message(&*payload))))
}

fn panic_message(payload: &dyn Any) -> String {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let literal = payload.downcast_ref::<&str>().copied();
    format!("panic: {}", formatted.or(literal).unwrap_or("no message"))
}
