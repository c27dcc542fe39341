//! Shows each cause in fastnbt.known and fastnbt.structs.known. The last argument names the cause.

// setup
use fastnbt::{from_bytes, nbt, to_bytes, DeOpts, Value};

#[derive(Debug, serde::Deserialize)]
struct NoMembers {}
// end of setup

fn main() {
    let cause = std::env::args().next_back().unwrap_or_default();
    match cause.as_str() {
        "mixed-list" => {
            // cause: mixed-list
            let bytes = to_bytes(&nbt!({"": [1_i32, 2.0_f32]})).unwrap(); // wanted: an error
            println!("{:?}", from_bytes::<Value>(&bytes));
            // gives: [Int(1), Int(1073741824)]
        }
        "wrapping-length" => {
            // cause: wrapping-length
            let bytes = to_bytes(&nbt!({"": "a".repeat(65536)})).unwrap(); // wanted: an error
            println!("length {:?}", &bytes[6..8]);
            // gives: length [0, 0]
        }
        "root-name" => {
            // cause: root-name
            let root: Value = from_bytes(b"\x0a\0\x01a\0").unwrap(); // named "a"
            println!("{:?}", to_bytes(&root));
            // gives: Ok([10, 0, 0, 0])
        }
        "network-root" => {
            // cause: network-root
            let root = fastnbt::from_bytes_with_opts::<Value>(b"\x01\0", DeOpts::network_nbt());
            // wanted: Byte(0)
            println!("{root:?}");
            // gives: no root compound
        }
        "reserved-names" => {
            // cause: reserved-names
            let input = b"\x0a\0\0\x01\0\x13__fastnbt_int_array\0\0";
            println!("{:?}", from_bytes::<Value>(input));
            // gives: compound using special fastnbt array tokens
        }
        "white-space" => {
            // cause: white-space
            // wanted: Int(1)
            println!("{:?}", fastsnbt::from_str::<Value>("{a: 1}"));
            // gives: invalid input at 3
        }
        "booleans" => {
            // cause: booleans
            // wanted: Byte(1)
            println!("{:?}", fastsnbt::from_str::<Value>("{a:true}"));
            // gives: invalid type: boolean `true`
        }
        "boolean-case" => {
            // cause: boolean-case
            // wanted: Byte(1)
            println!("{:?}", fastsnbt::from_str::<Value>("{a:True}"));
            // gives: String("True")
        }
        "word-prefix" => {
            // cause: word-prefix
            // wanted: String("trueish")
            println!("{:?}", fastsnbt::from_str::<Value>("{a:trueish}"));
            // gives: invalid type: boolean `true`
        }
        "non-finite-words" => {
            // cause: non-finite-words
            // wanted: String("nan")
            println!("{:?}", fastsnbt::from_str::<Value>("{a:nan}"));
            // gives: Double(NaN)
        }
        "typed-keys" => {
            // cause: typed-keys
            // wanted: the key "0"
            println!("{:?}", fastsnbt::from_str::<Value>("{0:1}"));
            // gives: invalid type: integer `0`
        }
        "dropped-backslash" => {
            // cause: dropped-backslash
            // wanted: a line end, or an error
            println!("{:?}", fastsnbt::from_str::<Value>(r#"{a:"x\ny"}"#));
            // gives: String("xny")
        }
        "no-point" => {
            // cause: no-point
            // wanted: Float(1.0)
            println!("{:?}", fastsnbt::from_str::<Value>("{a:1f}"));
            // gives: expected comma
        }
        "empty-region" => {
            // cause: empty-region
            let region = fastanvil::Region::from_stream(std::io::Cursor::new([]));
            // wanted: a region with no chunks
            println!("{:?}", region.err());
            // gives: UnexpectedEof
        }
        "skipped-list-of-end" => {
            // cause: skipped-list-of-end
            let input = b"\x0a\0\0\x09\0\0\0\0\0\0\x01\0";
            // wanted: an error
            println!("{:?}", from_bytes::<NoMembers>(input));
            // gives: entered unreachable code
        }
        "skipped-text" => {
            // cause: skipped-text
            let input = b"\x0a\0\0\x08\0\0\0\x01\x80\0"; // the string is a lone 0x80
            println!("{:?}", from_bytes::<NoMembers>(input));
            // gives: Ok(NoMembers)
        }
        _ => panic!("there is no cause {cause}"),
    }
}
