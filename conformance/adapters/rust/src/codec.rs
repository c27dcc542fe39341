//! The operations on binary NBT and SNBT, through a library's own tree.

use crate::adapter::{Answer, Failure, Offer};
use crate::call::call_library;
use crate::request::Request;
use crate::tag::{self, Tag};

/// `read` and `write` are enough for `rewrite`. The translations are apart from them,
/// so that a slip of the adapter's never passes for a fault of the library's.
pub trait Codec {
    const FORMATS: &[&str];
    const OPERATIONS: &[&str] = &["rewrite", "decode", "encode"];

    /// The library's form of a whole file.
    type File: Send;

    fn read(request: &Request) -> Result<Self::File, Failure>;

    fn write(file: &Self::File, request: &Request) -> Result<Vec<u8>, Failure>;

    /// Gives the root's name and the root, for `decode`.
    fn to_root(_file: Self::File) -> Result<(String, Tag), Failure> {
        Err(Failure::unsupported("decode is not offered"))
    }

    /// Builds a file, for `encode`.
    fn from_root(name: String, root: Tag) -> Result<Self::File, Failure>;
}

pub const fn offer<C: Codec>() -> Offer {
    Offer {
        formats: C::FORMATS,
        operations: C::OPERATIONS,
        answer: answer::<C>,
    }
}

fn answer<C: Codec>(request: &Request) -> Result<Answer, Failure> {
    match request.operation.as_str() {
        "rewrite" => call_library(|| C::write(&C::read(request)?, request)).map(Answer::Bytes),
        "decode" => {
            let file = call_library(|| C::read(request))?;
            Ok(Answer::Value(tag::named_to_json(C::to_root(file)?)))
        }
        "encode" => {
            let (name, root) = tag::named_from_json(&request.value)?;
            let file = C::from_root(name, root)?;
            call_library(move || C::write(&file, request)).map(Answer::Bytes)
        }
        other => Err(Failure::Unsupported(format!("{other} is not offered"))),
    }
}
