//! valence_nbt, through its `Compound`.

use valence_nbt::binary::Error;
use valence_nbt::{Compound, List, Value};

use crate::library::{Failure, Library};
use crate::tag::Tag;

pub struct Valence;

impl Library for Valence {
    const NAME: &str = "valence_nbt 0.8.0";
    const OPERATIONS: &[&str] = &["rewrite", "decode", "encode"];

    type File = (Compound, String);
    type Error = Error;

    fn read(mut bytes: &[u8], _format: &str) -> Result<Self::File, Error> {
        valence_nbt::from_binary(&mut bytes)
    }

    fn write((root, name): &Self::File, _format: &str) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        valence_nbt::to_binary(root, &mut bytes, name)?;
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
            return Err(Failure::Rejected(reason.to_string()));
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
