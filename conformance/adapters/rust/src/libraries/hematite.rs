//! hematite-nbt, through its `Blob`.

use nbt::{Blob, Error, Value};

use crate::library::{Failure, Library};
use crate::tag::Tag;

pub struct Hematite;

impl Library for Hematite {
    const NAME: &str = "hematite-nbt 0.5.2";
    // No decode: a Blob shows neither its name nor which members it has.
    const OPERATIONS: &[&str] = &["rewrite", "encode"];

    type File = Blob;
    type Error = Error;

    fn read(mut bytes: &[u8], _format: &str) -> Result<Blob, Error> {
        Blob::from_reader(&mut bytes)
    }

    fn write(blob: &Blob, _format: &str) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        blob.to_writer(&mut bytes)?;
        Ok(bytes)
    }

    fn from_root(name: String, root: Tag) -> Result<Blob, Failure> {
        let Tag::Compound(members) = root else {
            return Err(Failure::unsupported("a Blob is always a compound"));
        };
        let mut blob = Blob::named(name);
        for (name, tag) in members {
            let inserted = blob.insert(name, to_value(tag));
            inserted.map_err(|error| Failure::Rejected(error.to_string()))?;
        }
        Ok(blob)
    }
}

fn to_value(tag: Tag) -> Value {
    match tag {
        Tag::Byte(number) => Value::Byte(number),
        Tag::Short(number) => Value::Short(number),
        Tag::Int(number) => Value::Int(number),
        Tag::Long(number) => Value::Long(number),
        Tag::Float(number) => Value::Float(number),
        Tag::Double(number) => Value::Double(number),
        Tag::String(text) => Value::String(text),
        Tag::ByteArray(numbers) => Value::ByteArray(numbers),
        Tag::IntArray(numbers) => Value::IntArray(numbers),
        Tag::LongArray(numbers) => Value::LongArray(numbers),
        Tag::List(elements) => Value::List(elements.into_iter().map(to_value).collect()),
        Tag::Compound(members) => {
            let convert = |(name, tag)| (name, to_value(tag));
            Value::Compound(members.into_iter().map(convert).collect())
        }
    }
}
