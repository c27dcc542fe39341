//! crab_nbt, through its `Nbt`.

use crab_nbt::{Nbt, NbtTag};

use crate::adapter::{Adapter, Failure};
use crate::codec::{self, Codec};
use crate::request::Request;
use crate::structs::{self, NoMembers, StructDecoder};
use crate::tag::Tag;

pub const ADAPTER: Adapter = Adapter {
    name: "crab_nbt 0.2.11",
    streams: false,
    offers: &[codec::offer::<Binary>()],
};

pub const STRUCTS: Adapter = Adapter {
    offers: &[structs::offer::<Binary>()],
    ..ADAPTER
};

struct Binary;

impl Codec for Binary {
    const FORMATS: &[&str] = &["nbt", "nbt@network"];

    type File = Nbt;

    fn read(request: &Request) -> Result<Nbt, Failure> {
        let mut bytes = request.bytes.as_slice();
        let result = if request.is_network() {
            Nbt::read_unnamed(&mut bytes)
        } else {
            Nbt::read(&mut bytes)
        };
        result.map_err(Failure::rejected)
    }

    fn write(file: &Nbt, request: &Request) -> Result<Vec<u8>, Failure> {
        let bytes = if request.is_network() {
            file.write_unnamed()
        } else {
            file.write()
        };
        Ok(bytes.into())
    }

    fn to_root(file: Nbt) -> Result<(String, Tag), Failure> {
        Ok((file.name, to_tag(NbtTag::Compound(file.root_tag))?))
    }

    fn from_root(name: String, root: Tag) -> Result<Nbt, Failure> {
        match to_value(root) {
            NbtTag::Compound(root) => Ok(Nbt::new(name, root)),
            _ => Err(Failure::unsupported("an Nbt is always a compound")),
        }
    }
}

impl StructDecoder for Binary {
    fn read_struct(request: &Request) -> Result<NoMembers, Failure> {
        crab_nbt::serde::de::from_bytes(&mut request.bytes.as_slice()).map_err(Failure::rejected)
    }
}

fn to_tag(value: NbtTag) -> Result<Tag, Failure> {
    Ok(match value {
        NbtTag::End => return Err(Failure::unsupported("an End has no form in JSON")),
        NbtTag::Byte(number) => Tag::Byte(number),
        NbtTag::Short(number) => Tag::Short(number),
        NbtTag::Int(number) => Tag::Int(number),
        NbtTag::Long(number) => Tag::Long(number),
        NbtTag::Float(number) => Tag::Float(number),
        NbtTag::Double(number) => Tag::Double(number),
        NbtTag::String(text) => Tag::String(text),
        NbtTag::IntArray(numbers) => Tag::IntArray(numbers),
        NbtTag::LongArray(numbers) => Tag::LongArray(numbers),
        NbtTag::ByteArray(bytes) => Tag::ByteArray(bytes.iter().map(|&byte| byte as i8).collect()),
        NbtTag::List(elements) => {
            Tag::List(elements.into_iter().map(to_tag).collect::<Result<_, _>>()?)
        }
        NbtTag::Compound(members) => {
            let convert = |(name, value)| Ok((name, to_tag(value)?));
            Tag::Compound(members.into_iter().map(convert).collect::<Result<_, _>>()?)
        }
    })
}

fn to_value(tag: Tag) -> NbtTag {
    match tag {
        Tag::Byte(number) => NbtTag::Byte(number),
        Tag::Short(number) => NbtTag::Short(number),
        Tag::Int(number) => NbtTag::Int(number),
        Tag::Long(number) => NbtTag::Long(number),
        Tag::Float(number) => NbtTag::Float(number),
        Tag::Double(number) => NbtTag::Double(number),
        Tag::String(text) => NbtTag::String(text),
        Tag::IntArray(numbers) => NbtTag::IntArray(numbers),
        Tag::LongArray(numbers) => NbtTag::LongArray(numbers),
        Tag::ByteArray(numbers) => {
            NbtTag::ByteArray(numbers.iter().map(|&number| number as u8).collect())
        }
        Tag::List(elements) => NbtTag::List(elements.into_iter().map(to_value).collect()),
        Tag::Compound(members) => {
            let convert = |(name, tag)| (name, to_value(tag));
            NbtTag::Compound(members.into_iter().map(convert).collect())
        }
    }
}
