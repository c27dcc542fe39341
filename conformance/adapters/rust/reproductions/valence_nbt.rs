//! Shows each cause in valence_nbt.known. The last argument names the cause.

// setup
use valence_nbt::snbt::{from_snbt_str, to_snbt_string};
use valence_nbt::{compound, List};
// end of setup

fn main() {
    let cause = std::env::args().next_back().unwrap_or_default();
    match cause.as_str() {
        "unquoted-strings" => {
            // cause: unquoted-strings
            let root = compound! { "a" => "1" };
            // wanted: {a:"1"}
            println!("{}", to_snbt_string(&root.into()));
            // gives: {a:1}
        }
        "arrays-in-lists" => {
            // cause: arrays-in-lists
            let root = compound! { "a" => List::IntArray(vec![vec![1]]) };
            // wanted: {a:[[I;1]]}
            println!("{}", to_snbt_string(&root.into()));
            // gives: {a:[[1]]}
        }
        "non-finite-words" => {
            // cause: non-finite-words
            // wanted: String("nan")
            println!("{:?}", from_snbt_str("{a:nan}"));
            // gives: Double(NaN)
        }
        "boolean-case" => {
            // cause: boolean-case
            // wanted: Byte(1)
            println!("{:?}", from_snbt_str("{a:True}"));
            // gives: String("True")
        }
        "long-string" => {
            // cause: long-string
            let text = format!("{{a:{}}}", "a".repeat(32768));
            println!("{:?}", from_snbt_str(&text));
            // gives: LongString
        }
        _ => panic!("there is no cause {cause}"),
    }
}
