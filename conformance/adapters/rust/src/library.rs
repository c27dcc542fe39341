//! What the adapter needs to know of one library.

use std::error::Error;

use crate::tag::Tag;

/// Why a request has no result.
pub enum Failure {
    /// The library returned its error.
    Rejected(String),
    /// The library's types cannot express the case.
    Unsupported(String),
    /// The library panicked.
    Crashed(String),
}

impl Failure {
    pub fn unsupported(reason: &str) -> Self {
        Self::Unsupported(reason.to_string())
    }
}

/// `read` and `write` are enough for `rewrite`. The translations are apart from them,
/// so that a slip of the adapter's never passes for a fault of the library's.
pub trait Library {
    /// The library's name and version.
    const NAME: &str;
    const FORMATS: &[&str] = &["nbt"];
    const OPERATIONS: &[&str] = &["rewrite"];

    /// The library's form of a whole file.
    type File: Send;
    type Error: Error;

    fn read(bytes: &[u8], format: &str) -> Result<Self::File, Self::Error>;

    fn write(file: &Self::File, format: &str) -> Result<Vec<u8>, Self::Error>;

    /// Gives the root's name and the root, for `decode`.
    fn to_root(_file: Self::File) -> Result<(String, Tag), Failure> {
        Err(Failure::unsupported("decode is not offered"))
    }

    /// Builds a file, for `encode`.
    fn from_root(_name: String, _root: Tag) -> Result<Self::File, Failure> {
        Err(Failure::unsupported("encode is not offered"))
    }
}
