//! fastnbt and fastsnbt, through fastnbt's `Value`.

use fastnbt::{ByteArray, DeOpts, IntArray, LongArray, SerOpts, Value};
use serde::de::DeserializeOwned;

use super::fastanvil::REGION;
use crate::adapter::{Adapter, Failure};
use crate::codec::{self, Codec};
use crate::request::Request;
use crate::structs::{self, NoMembers, StructDecoder};
use crate::tag::Tag;

pub const ADAPTER: Adapter = Adapter {
    name: "fastnbt 2.6.3",
    streams: true,
    offers: &[codec::offer::<Binary>(), codec::offer::<Snbt>(), REGION],
};

pub const STRUCTS: Adapter = Adapter {
    offers: &[structs::offer::<Binary>()],
    ..ADAPTER
};

struct Binary;

impl Codec for Binary {
    const FORMATS: &[&str] = &["nbt", "nbt@network"];

    type File = (String, Value);

    fn read(request: &Request) -> Result<Self::File, Failure> {
        // The deserializer does not give the root's name.
        Ok((String::new(), deserialize(request)?))
    }

    fn write((name, root): &Self::File, request: &Request) -> Result<Vec<u8>, Failure> {
        let options = if request.is_network() {
            SerOpts::network_nbt()
        } else {
            SerOpts::new().root_name(name)
        };
        fastnbt::to_bytes_with_opts(root, options).map_err(Failure::rejected)
    }

    fn to_root((name, root): Self::File) -> Result<(String, Tag), Failure> {
        Ok((name, to_tag(root)))
    }

    fn from_root(name: String, root: Tag) -> Result<Self::File, Failure> {
        Ok((name, to_value(root)))
    }
}

impl StructDecoder for Binary {
    fn read_struct(request: &Request) -> Result<NoMembers, Failure> {
        deserialize(request)
    }
}

fn deserialize<T: DeserializeOwned>(request: &Request) -> Result<T, Failure> {
    let options = if request.is_network() {
        DeOpts::network_nbt()
    } else {
        DeOpts::new()
    };
    let result = match request.read_size {
        Some(_) => fastnbt::from_reader_with_opts(request.stream(), options),
        None => fastnbt::from_bytes_with_opts(&request.bytes, options),
    };
    result.map_err(Failure::rejected)
}

struct Snbt;

impl Codec for Snbt {
    const FORMATS: &[&str] = &["snbt"];
    const OPERATIONS: &[&str] = &["decode", "encode"];

    type File = Value;

    fn read(request: &Request) -> Result<Value, Failure> {
        fastsnbt::from_str(request.text()?).map_err(Failure::rejected)
    }

    fn write(root: &Value, _request: &Request) -> Result<Vec<u8>, Failure> {
        fastsnbt::to_vec(root).map_err(Failure::rejected)
    }

    fn to_root(root: Value) -> Result<(String, Tag), Failure> {
        Ok((String::new(), to_tag(root)))
    }

    fn from_root(_name: String, root: Tag) -> Result<Value, Failure> {
        Ok(to_value(root))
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
