//! fastnbt, through its `Value`.

use fastnbt::error::{Error, Result as NbtResult};
use fastnbt::{ByteArray, DeOpts, IntArray, LongArray, SerOpts, Value};

use crate::library::{Failure, Library};
use crate::tag::Tag;

pub struct Fastnbt;

impl Library for Fastnbt {
    const NAME: &str = "fastnbt 2.6.3";
    const FORMATS: &[&str] = &["nbt", "nbt@network"];
    const OPERATIONS: &[&str] = &["rewrite", "decode", "encode"];

    type File = (String, Value);
    type Error = Error;

    fn read(bytes: &[u8], format: &str) -> NbtResult<Self::File> {
        let options = match format {
            "nbt@network" => DeOpts::network_nbt(),
            _ => DeOpts::new(),
        };
        let root = fastnbt::from_bytes_with_opts(bytes, options)?;
        // The deserializer does not give the root's name.
        Ok((String::new(), root))
    }

    fn write((name, root): &Self::File, format: &str) -> NbtResult<Vec<u8>> {
        let options = match format {
            "nbt@network" => SerOpts::network_nbt(),
            _ => SerOpts::new().root_name(name),
        };
        fastnbt::to_bytes_with_opts(root, options)
    }

    fn to_root((name, root): Self::File) -> Result<(String, Tag), Failure> {
        Ok((name, to_tag(root)))
    }

    fn from_root(name: String, root: Tag) -> Result<Self::File, Failure> {
        Ok((name, to_value(root)))
    }
}

fn to_tag(value: Value) -> Tag {
    match value {
        Value::Byte(number) => Tag::Byte(number),
        Value::Short(number) => Tag::Short(number),
        Value::Int(number) => Tag::Int(number),
        Value::Long(number) => Tag::Long(number),
        Value::Float(number) => Tag::Float(number),
        Value::Double(number) => Tag::Double(number),
        Value::String(text) => Tag::String(text),
        Value::ByteArray(array) => Tag::ByteArray(array.into_inner()),
        Value::IntArray(array) => Tag::IntArray(array.into_inner()),
        Value::LongArray(array) => Tag::LongArray(array.into_inner()),
        Value::List(elements) => Tag::List(elements.into_iter().map(to_tag).collect()),
        Value::Compound(members) => {
            let convert = |(name, value)| (name, to_tag(value));
            Tag::Compound(members.into_iter().map(convert).collect())
        }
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
        Tag::ByteArray(numbers) => Value::ByteArray(ByteArray::new(numbers)),
        Tag::IntArray(numbers) => Value::IntArray(IntArray::new(numbers)),
        Tag::LongArray(numbers) => Value::LongArray(LongArray::new(numbers)),
        Tag::List(elements) => Value::List(elements.into_iter().map(to_value).collect()),
        Tag::Compound(members) => {
            let convert = |(name, tag)| (name, to_value(tag));
            Value::Compound(members.into_iter().map(convert).collect())
        }
    }
}
