//! The check of binary NBT through a library's decoder into structs.

use serde::Deserialize;

use crate::adapter::{Answer, Failure, Offer};
use crate::call::call_library;
use crate::request::Request;

/// Has none of the input's members, so that a decoder must skip them all.
#[derive(Deserialize)]
pub struct NoMembers {}

pub trait StructDecoder {
    fn read_struct(request: &Request) -> Result<NoMembers, Failure>;
}

pub const fn offer<D: StructDecoder>() -> Offer {
    Offer {
        formats: &["nbt"],
        operations: &["check"],
        answer: |request| call_library(|| D::read_struct(request)).map(|_| Answer::Accepted),
    }
}
