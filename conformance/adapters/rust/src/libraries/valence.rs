//! valence_nbt, through its `Compound` and `Value`.

use serde::Deserialize;
use valence_nbt::{snbt, Compound, List, Value};

use crate::adapter::{Adapter, Failure};
use crate::codec::{self, Codec};
use crate::request::Request;
use crate::structs::{self, NoMembers, StructDecoder};
use crate::tag::Tag;

pub const ADAPTER: Adapter = Adapter {
    name: "valence_nbt 0.8.0",
    streams: false,
    offers: &[codec::offer::<Binary>(), codec::offer::<Snbt>()],
};

pub const STRUCTS: Adapter = Adapter {
    offers: &[structs::offer::<Binary>()],
    ..ADAPTER
};

struct Binary;

impl Codec for Binary {
    const FORMATS: &[&str] = &["nbt"];

    type File = (Compound, String);

    fn read(request: &Request) -> Result<Self::File, Failure> {
        valence_nbt::from_binary(&mut request.bytes.as_slice()).map_err(Failure::rejected)
    }

    fn write((root, name): &Self::File, _request: &Request) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        valence_nbt::to_binary(root, &mut bytes, name).map_err(Failure::rejected)?;
        Ok(bytes)
    }

    fn to_root((root, name): Self::File) -> Result<(String, Tag), Failure> {
        Ok((name, to_tag(Value::Compound(root))))
    }

    fn from_root(name: String, root: Tag) -> Result<Self::File, Failure> {
        match to_value(root)? {
            Value::Compound(root) => Ok((root, name)),
            _ => Err(Failure::unsupported("to_binary takes only a compound")),
        }
    }
}

impl StructDecoder for Binary {
    fn read_struct(request: &Request) -> Result<NoMembers, Failure> {
        let (root, _name) = Self::read(request)?;
        NoMembers::deserialize(root).map_err(Failure::rejected)
    }
}

struct Snbt;

impl Codec for Snbt {
    const FORMATS: &[&str] = &["snbt"];
    const OPERATIONS: &[&str] = &["decode", "encode"];

    type File = Value;

    fn read(request: &Request) -> Result<Value, Failure> {
        snbt::from_snbt_str(request.text()?).map_err(Failure::rejected)
    }

    fn write(root: &Value, _request: &Request) -> Result<Vec<u8>, Failure> {
        Ok(snbt::to_snbt_string(root).into_bytes())
    }

    fn to_root(root: Value) -> Result<(String, Tag), Failure> {
        Ok((String::new(), to_tag(root)))
    }

    fn from_root(_name: String, root: Tag) -> Result<Value, Failure> {
        to_value(root)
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
        Value::ByteArray(numbers) => Tag::ByteArray(numbers),
        Value::IntArray(numbers) => Tag::IntArray(numbers),
        Value::LongArray(numbers) => Tag::LongArray(numbers),
        Value::List(elements) => Tag::List(elements.into_iter().map(to_tag).collect()),
        Value::Compound(members) => {
            let convert = |(name, value)| (name, to_tag(value));
            Tag::Compound(members.into_iter().map(convert).collect())
        }
    }
}

fn to_value(tag: Tag) -> Result<Value, Failure> {
    Ok(match tag {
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
        Tag::List(elements) => Value::List(to_list(elements)?),
        Tag::Compound(members) => Value::Compound(to_compound(members)?),
    })
}

fn to_list(elements: Vec<Tag>) -> Result<List, Failure> {
    let mut list = List::new();
    for element in elements {
        if !list.try_push(to_value(element)?) {
            let reason = "List::try_push refused an element of another type";
            return Err(Failure::rejected(reason));
        }
    }
    Ok(list)
}

fn to_compound(members: Vec<(String, Tag)>) -> Result<Compound, Failure> {
    let mut compound = Compound::new();
    for (name, tag) in members {
        compound.insert(name, to_value(tag)?);
    }
    Ok(compound)
}
