//! hematite-nbt, through its `Blob`.

use nbt::{Blob, Value};

use crate::adapter::{Adapter, Failure};
use crate::codec::{self, Codec};
use crate::request::Request;
use crate::structs::{self, NoMembers, StructDecoder};
use crate::tag::Tag;

pub const ADAPTER: Adapter = Adapter {
    name: "hematite-nbt 0.5.2",
    streams: true,
    offers: &[codec::offer::<Binary>()],
};

pub const STRUCTS: Adapter = Adapter {
    offers: &[structs::offer::<Binary>()],
    ..ADAPTER
};

struct Binary;

impl Codec for Binary {
    const FORMATS: &[&str] = &["nbt"];
    // No decode: a Blob shows neither its name nor which members it has.
    const OPERATIONS: &[&str] = &["rewrite", "encode"];

    type File = Blob;

    fn read(request: &Request) -> Result<Blob, Failure> {
        Blob::from_reader(&mut request.stream()).map_err(Failure::rejected)
    }

    fn write(blob: &Blob, _request: &Request) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        blob.to_writer(&mut bytes).map_err(Failure::rejected)?;
        Ok(bytes)
    }

    fn from_root(name: String, root: Tag) -> Result<Blob, Failure> {
        let Tag::Compound(members) = root else {
            return Err(Failure::unsupported("a Blob is always a compound"));
        };
        let mut blob = Blob::named(name);
        for (name, tag) in members {
            let inserted = blob.insert(name, to_value(tag));
            inserted.map_err(Failure::rejected)?;
        }
        Ok(blob)
    }
}

impl StructDecoder for Binary {
    fn read_struct(request: &Request) -> Result<NoMembers, Failure> {
        nbt::from_reader(request.stream()).map_err(Failure::rejected)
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
