//! quartz_nbt, through its `NbtCompound`.

use quartz_nbt::io::{self, Flavor};
use quartz_nbt::{snbt, NbtCompound, NbtTag};

use crate::adapter::{Adapter, Failure};
use crate::codec::{self, Codec};
use crate::request::Request;
use crate::structs::{self, NoMembers, StructDecoder};
use crate::tag::Tag;

pub const ADAPTER: Adapter = Adapter {
    name: "quartz_nbt 0.2.9",
    streams: true,
    offers: &[codec::offer::<Binary>(), codec::offer::<Snbt>()],
};

pub const STRUCTS: Adapter = Adapter {
    offers: &[structs::offer::<Binary>()],
    ..ADAPTER
};

struct Binary;

impl Codec for Binary {
    const FORMATS: &[&str] = &["nbt"];

    type File = (NbtCompound, String);

    fn read(request: &Request) -> Result<Self::File, Failure> {
        io::read_nbt(&mut request.stream(), Flavor::Uncompressed).map_err(Failure::rejected)
    }

    fn write((root, name): &Self::File, _request: &Request) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        io::write_nbt(&mut bytes, Some(name), root, Flavor::Uncompressed)
            .map_err(Failure::rejected)?;
        Ok(bytes)
    }

    fn to_root((root, name): Self::File) -> Result<(String, Tag), Failure> {
        Ok((name, to_tag(NbtTag::Compound(root))))
    }

    fn from_root(name: String, root: Tag) -> Result<Self::File, Failure> {
        match to_value(root) {
            NbtTag::Compound(root) => Ok((root, name)),
            _ => Err(Failure::unsupported("write_nbt takes only a compound")),
        }
    }
}

impl StructDecoder for Binary {
    fn read_struct(request: &Request) -> Result<NoMembers, Failure> {
        let result =
            quartz_nbt::serde::deserialize_from(&mut request.stream(), Flavor::Uncompressed);
        result.map(|(root, _name)| root).map_err(Failure::rejected)
    }
}

struct Snbt;

impl Codec for Snbt {
    const FORMATS: &[&str] = &["snbt"];
    const OPERATIONS: &[&str] = &["decode", "encode"];

    type File = NbtTag;

    fn read(request: &Request) -> Result<NbtTag, Failure> {
        let root = snbt::parse(request.text()?).map_err(Failure::rejected)?;
        Ok(NbtTag::Compound(root))
    }

    fn write(root: &NbtTag, _request: &Request) -> Result<Vec<u8>, Failure> {
        Ok(root.to_snbt().into_bytes())
    }

    fn to_root(root: NbtTag) -> Result<(String, Tag), Failure> {
        Ok((String::new(), to_tag(root)))
    }

    fn from_root(_name: String, root: Tag) -> Result<NbtTag, Failure> {
        Ok(to_value(root))
    }
}

fn to_tag(value: NbtTag) -> Tag {
    match value {
        NbtTag::Byte(number) => Tag::Byte(number),
        NbtTag::Short(number) => Tag::Short(number),
        NbtTag::Int(number) => Tag::Int(number),
        NbtTag::Long(number) => Tag::Long(number),
        NbtTag::Float(number) => Tag::Float(number),
        NbtTag::Double(number) => Tag::Double(number),
        NbtTag::String(text) => Tag::String(text),
        NbtTag::ByteArray(numbers) => Tag::ByteArray(numbers),
        NbtTag::IntArray(numbers) => Tag::IntArray(numbers),
        NbtTag::LongArray(numbers) => Tag::LongArray(numbers),
        NbtTag::List(elements) => Tag::List(elements.into_iter().map(to_tag).collect()),
        NbtTag::Compound(members) => {
            let convert = |(name, value)| (name, to_tag(value));
            Tag::Compound(members.into_inner().into_iter().map(convert).collect())
        }
    }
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
        Tag::ByteArray(numbers) => NbtTag::ByteArray(numbers),
        Tag::IntArray(numbers) => NbtTag::IntArray(numbers),
        Tag::LongArray(numbers) => NbtTag::LongArray(numbers),
        Tag::List(elements) => NbtTag::List(elements.into_iter().map(to_value).collect()),
        Tag::Compound(members) => {
            let convert = |(name, tag)| (name, to_value(tag));
            NbtTag::Compound(members.into_iter().map(convert).collect())
        }
    }
}
