//! Shows each cause in quartz_nbt.known. The last argument names the cause.

// setup
use quartz_nbt::io::{read_nbt, write_nbt, Flavor};
use quartz_nbt::{compound, snbt};
// end of setup

fn main() {
    let cause = std::env::args().next_back().unwrap_or_default();
    match cause.as_str() {
        "negative-count" => {
            // cause: negative-count
            let input = b"\x0a\0\0\x07\0\0\xff\xff\xff\xff"; // wanted: an error
            println!("{:?}", read_nbt(&mut &input[..], Flavor::Uncompressed));
            // gives: capacity overflow
        }
        "reserved-count" => {
            // cause: reserved-count
            // Each list claims 2,147,483,647 lists. Together they pass any address space.
            let lists = b"\x09\x7f\xff\xff\xff".repeat(5000);
            let input = [b"\x0a\0\0\x09\0\0", &lists[..]].concat();
            println!("{:?}", read_nbt(&mut &input[..], Flavor::Uncompressed));
            // gives: memory allocation of
        }
        "wrapping-length" => {
            // cause: wrapping-length
            let (root, mut bytes) = (compound! { "": "a".repeat(65536) }, Vec::new());
            write_nbt(&mut bytes, None, &root, Flavor::Uncompressed).unwrap(); // wanted: an error
            println!("length {:?}", &bytes[6..8]);
            // gives: length [0, 0]
        }
        "unquoted-strings" => {
            // cause: unquoted-strings
            let root = compound! { "a": "b c" };
            // wanted: {a:"b c"}
            println!("{}", root.to_snbt());
            // gives: {a:b c}
        }
        "booleans" => {
            // cause: booleans
            let root = snbt::parse("{a:true}").unwrap();
            // wanted: the Byte 1
            println!("{:?}", root.get::<_, &str>("a"));
            // gives: Ok("true")
        }
        "number-start" => {
            // cause: number-start
            let root = snbt::parse("{a:.5}").unwrap();
            // wanted: the Double 0.5
            println!("{:?}", root.get::<_, &str>("a"));
            // gives: Ok(".5")
        }
        "point-last" => {
            // cause: point-last
            // wanted: the Double 1
            println!("{:?}", snbt::parse("{a:1.}"));
            // gives: InvalidNumber
        }
        "no-point" => {
            // cause: no-point
            // wanted: the Float 1000
            println!("{:?}", snbt::parse("{a:1e3f}"));
            // gives: InvalidNumber
        }
        "rounded-twice" => {
            // cause: rounded-twice
            // wanted: 1.0000001F
            println!("{:?}", snbt::parse("{a:1.00000005960464477539062501f}"));
            // gives: {a:1F}
        }
        "typed-keys" => {
            // cause: typed-keys
            // wanted: the key "0"
            println!("{:?}", snbt::parse("{0:1}"));
            // gives: UnexpectedToken
        }
        "wide-escape" => {
            // cause: wide-escape
            // wanted: an error
            println!("{:?}", snbt::parse(r#"{a:"\€"}"#));
            // gives: is not a char boundary
        }
        "wrapping-integers" => {
            // cause: wrapping-integers
            // wanted: an error
            println!("{:?}", snbt::parse("{a:[B;256b]}"));
            // gives: {a:[B;0]}
        }
        "extra-commas" => {
            // cause: extra-commas
            println!("{:?}", snbt::parse("{a:[I;1,,2]}"));
            // gives: {a:[I;1,2]}
        }
        "loose-words" => {
            // cause: loose-words
            println!("{:?}", snbt::parse("{a,b:1}"));
            // gives: {"a,b":1}
        }
        _ => panic!("there is no cause {cause}"),
    }
}
