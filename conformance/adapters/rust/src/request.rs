//! One request, and its input in the forms that libraries take.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use serde_json::{Deserializer, Value};

use crate::adapter::Failure;

pub struct Request {
    pub operation: String,
    pub format: String,
    pub bytes: Vec<u8>,
    pub value: Value,
    pub read_size: Option<usize>,
}

impl Request {
    /// Fails for a lone surrogate, which a Rust string cannot hold.
    pub fn parse(line: &str) -> Result<Self, Failure> {
        let mut deserializer = Deserializer::from_str(line);
        deserializer.disable_recursion_limit();
        let parsed = deserializer.into_iter().next().expect("a line has JSON");
        let mut fields: Value =
            parsed.map_err(|error| Failure::Unsupported(format!("not a Rust string: {error}")))?;
        let digits = fields["bytes"].as_str().unwrap_or_default();
        Ok(Self {
            operation: text_of(&fields["op"]).to_string(),
            format: text_of(&fields["format"]).to_string(),
            bytes: hex::decode(digits).expect("bytes are hex"),
            read_size: fields["read_size"].as_u64().map(|size| size as usize),
            value: fields["value"].take(),
        })
    }

    pub fn is_network(&self) -> bool {
        self.format == "nbt@network"
    }

    /// The input, for a call that takes a string.
    pub fn text(&self) -> Result<&str, Failure> {
        if self.read_size.is_some() {
            return Err(Failure::unsupported("text is not read from a stream"));
        }
        std::str::from_utf8(&self.bytes).map_err(Failure::rejected)
    }

    /// The input, for a call that takes a stream.
    pub fn stream(&self) -> Stream<'_> {
        Stream {
            input: Cursor::new(&self.bytes),
            read_size: self.read_size.unwrap_or(usize::MAX),
        }
    }
}

pub fn text_of(value: &Value) -> &str {
    value.as_str().expect("the field is a string")
}

/// Returns at most `read_size` bytes a call.
pub struct Stream<'a> {
    input: Cursor<&'a [u8]>,
    read_size: usize,
}

impl Read for Stream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = buffer.len().min(self.read_size);
        self.input.read(&mut buffer[..size])
    }
}

impl Seek for Stream<'_> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.input.seek(position)
    }
}
