//! What the protocol needs to know of one library.

use serde_json::Value;

use crate::request::Request;

pub struct Adapter {
    /// The library's name and version.
    pub name: &'static str,
    /// Whether the library reads from a stream, which may return short reads.
    pub streams: bool,
    pub offers: &'static [Offer],
}

/// Some operations in some formats, and the function that does them.
pub struct Offer {
    pub formats: &'static [&'static str],
    pub operations: &'static [&'static str],
    pub answer: fn(&Request) -> Result<Answer, Failure>,
}

pub enum Answer {
    Accepted,
    Bytes(Vec<u8>),
    Value(Value),
}

/// Why a request has no answer.
pub enum Failure {
    /// The library returned an error.
    Rejected(String),
    /// The library's types cannot express the case.
    Unsupported(String),
    /// The library panicked.
    Crashed(String),
}

impl Failure {
    pub fn rejected(error: impl ToString) -> Self {
        Self::Rejected(error.to_string())
    }

    pub fn unsupported(reason: &str) -> Self {
        Self::Unsupported(reason.to_string())
    }
}
