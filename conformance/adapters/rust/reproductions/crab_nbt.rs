//! Shows each cause in crab_nbt.known and crab_nbt.structs.known. The last argument names the cause.

// setup
use crab_nbt::serde::de::from_bytes;
use crab_nbt::{Nbt, NbtCompound, NbtTag};

#[derive(Debug, serde::Deserialize)]
struct NoMembers {}
// end of setup

fn main() {
    let cause = std::env::args().next_back().unwrap_or_default();
    match cause.as_str() {
        "reserved-count" => {
            // cause: reserved-count
            // Each list claims 2,147,483,647 lists. Together they pass any address space.
            let lists = b"\x09\x7f\xff\xff\xff".repeat(5000);
            let input = [b"\x0a\0\0\x09\0\0", &lists[..]].concat();
            // wanted: an error
            println!("{:?}", Nbt::read(&mut &input[..]));
            // gives: memory allocation of
        }
        "missing-end" => {
            // cause: missing-end
            let input = b"\x0a\0\0";
            // wanted: an error
            println!("{:?}", Nbt::read(&mut &input[..]));
            // gives: Ok(Nbt
        }
        "cut-input" => {
            // cause: cut-input
            let input = b"\x0a\0";
            // wanted: an error
            println!("{:?}", Nbt::read(&mut &input[..]));
            // gives: advance out of bounds
        }
        "negative-count" => {
            // cause: negative-count
            let input = b"\x0a\0\0\x09\0\0\x01\xff\xff\xff\xff";
            // wanted: an error
            println!("{:?}", Nbt::read(&mut &input[..]));
            // gives: capacity overflow
        }
        "swallowed-error" => {
            // cause: swallowed-error
            let input = b"\x0a\0\0\x0d\0\0\x01\0\x01a\x07\0"; // type 13, and then a Byte
                                                              // wanted: an error
            println!("{:?}", Nbt::read(&mut &input[..]));
            // gives: child_tags: []
        }
        "malformed-inner-name" => {
            // cause: malformed-inner-name
            let input = b"\x0a\0\0\x0a\0\0\x01\0\x01\x80\x07\0\0"; // the name is a lone 0x80
            println!("{:?}", Nbt::read(&mut &input[..]));
            // gives: child_tags: []
        }
        "wrapping-length" => {
            // cause: wrapping-length
            let bytes = Nbt::new("a".repeat(65536), NbtCompound::new()).write();
            // wanted: a refusal
            println!("length {:?}", &bytes[1..3]);
            // gives: length [0, 0]
        }
        "malformed-string" => {
            // cause: malformed-string
            let input = b"\x0a\0\0\x08\0\0\0\x01\x80\0";
            // wanted: an error
            println!("{:?}", Nbt::read(&mut &input[..]));
            // gives: on an `Err` value: InvalidJavaString
        }
        "list-of-end" => {
            // cause: list-of-end
            let input = b"\x0a\0\0\x09\0\0\0\0\0\0\x01\0";
            // wanted: an error
            println!("{:?}", Nbt::read(&mut &input[..]));
            // gives: List([End])
        }
        "mixed-list" => {
            // cause: mixed-list
            let list = NbtTag::List(vec![NbtTag::Int(1), NbtTag::Float(2.0)]);
            println!("{:?}", NbtTag::deserialize(&mut list.serialize()));
            // gives: [Int(1), Int(1073741824)]
        }
        "network-root" => {
            // cause: network-root
            println!("{:?}", Nbt::read_unnamed(&mut &b"\x01\0"[..]));
            // gives: NoRootCompound(1)
        }
        "structs-list-of-end" => {
            // cause: structs-list-of-end
            let input = b"\x0a\0\0\x09\0\0\0\0\0\0\x01\0"; // wanted: an error
            println!("{:?}", from_bytes::<NoMembers>(&mut &input[..]));
            // gives: End should be handled differently
        }
        "structs-root-name" => {
            // cause: structs-root-name
            let input = b"\x0a\0\x01\x80\0"; // the name is a lone 0x80
            println!("{:?}", from_bytes::<NoMembers>(&mut &input[..]));
            // gives: Ok(NoMembers)
        }
        _ => panic!("there is no cause {cause}"),
    }
}
