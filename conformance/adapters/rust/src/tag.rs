//! A tree that belongs to no library, and its JSON form (docs/values.md).

use std::collections::HashSet;
use std::str::FromStr;

use serde_json::{json, Value};

use crate::adapter::Failure;
use crate::request::text_of;

/// A list has no element type of its own here: `nbt` does not compare that of an empty one.
pub enum Tag {
    Byte(i8),
    Short(i16),
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    String(String),
    ByteArray(Vec<i8>),
    IntArray(Vec<i32>),
    LongArray(Vec<i64>),
    List(Vec<Tag>),
    Compound(Vec<(String, Tag)>),
}

pub fn named_to_json((name, tag): (String, Tag)) -> Value {
    let mut object = to_json(tag);
    object["name"] = name.into();
    object
}

fn to_json(tag: Tag) -> Value {
    let (kind, value): (&str, Value) = match tag {
        Tag::Byte(number) => ("byte", number.to_string().into()),
        Tag::Short(number) => ("short", number.to_string().into()),
        Tag::Int(number) => ("int", number.to_string().into()),
        Tag::Long(number) => ("long", number.to_string().into()),
        Tag::Float(number) => ("float", float_text(number.into()).into()),
        Tag::Double(number) => ("double", float_text(number).into()),
        Tag::String(text) => ("string", text.into()),
        Tag::ByteArray(numbers) => {
            let bytes: Vec<u8> = numbers.into_iter().map(|number| number as u8).collect();
            ("byte_array", hex::encode(bytes).into())
        }
        Tag::IntArray(numbers) => ("int_array", numbers.iter().map(i32::to_string).collect()),
        Tag::LongArray(numbers) => ("long_array", numbers.iter().map(i64::to_string).collect()),
        Tag::List(elements) => ("list", elements.into_iter().map(to_json).collect()),
        Tag::Compound(members) => ("compound", members.into_iter().map(named_to_json).collect()),
    };
    let mut object = json!({"type": kind});
    if kind == "list" {
        object["of"] = value[0]["type"].as_str().unwrap_or("end").into();
    }
    // Moved in, since json! would copy the subtree at every level.
    object["value"] = value;
    object
}

fn float_text(number: f64) -> String {
    format!("{number:e}").replace("inf", "Infinity")
}

pub fn named_from_json(object: &Value) -> Result<(String, Tag), Failure> {
    let name = text_of(&object["name"]).to_string();
    Ok((name, from_json(object)?))
}

fn from_json(object: &Value) -> Result<Tag, Failure> {
    let value = &object["value"];
    Ok(match text_of(&object["type"]) {
        "byte" => Tag::Byte(number(value)?),
        "short" => Tag::Short(number(value)?),
        "int" => Tag::Int(number(value)?),
        "long" => Tag::Long(number(value)?),
        "float" => Tag::Float(float(value)?),
        "double" => Tag::Double(float(value)?),
        "string" => Tag::String(text_of(value).to_string()),
        "byte_array" => {
            let bytes = hex::decode(text_of(value)).expect("a byte array is hex");
            Tag::ByteArray(bytes.into_iter().map(|byte| byte as i8).collect())
        }
        "int_array" => Tag::IntArray(each(value, number)?),
        "long_array" => Tag::LongArray(each(value, number)?),
        "list" => Tag::List(each(value, from_json)?),
        "compound" => Tag::Compound(distinct_members(value)?),
        other => return Err(Failure::Unsupported(format!("there is no type {other}"))),
    })
}

fn each<T>(array: &Value, convert: fn(&Value) -> Result<T, Failure>) -> Result<Vec<T>, Failure> {
    let items = array.as_array().expect("the field is an array");
    items.iter().map(convert).collect()
}

fn number<T: FromStr>(value: &Value) -> Result<T, Failure> {
    text_of(value).parse().map_err(|_| out_of_range())
}

/// Parsing turns too large a number into infinity, before the library could refuse it.
fn float<T: FromStr + Copy + Into<f64>>(value: &Value) -> Result<T, Failure> {
    let parsed: T = number(value)?;
    if parsed.into().is_infinite() && !text_of(value).ends_with("Infinity") {
        return Err(out_of_range());
    }
    Ok(parsed)
}

fn out_of_range() -> Failure {
    Failure::unsupported("Rust's number types cannot hold a number out of range")
}

fn distinct_members(array: &Value) -> Result<Vec<(String, Tag)>, Failure> {
    let members = each(array, named_from_json)?;
    let names: HashSet<&String> = members.iter().map(|(name, _)| name).collect();
    if names.len() < members.len() {
        return Err(Failure::unsupported("a map cannot repeat a name"));
    }
    Ok(members)
}
