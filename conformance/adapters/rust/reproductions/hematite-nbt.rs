//! Shows each cause in hematite-nbt.known. The last argument names the cause.

// setup
use nbt::Blob;
// end of setup

fn main() {
    let cause = std::env::args().next_back().unwrap_or_default();
    match cause.as_str() {
        "negative-count" => {
            // cause: negative-count
            let input = b"\x0a\0\0\x07\0\0\xff\xff\xff\xff";
            // wanted: an error
            println!("{:?}", Blob::from_reader(&mut &input[..]));
            // gives: capacity overflow
        }
        "reserved-count" => {
            // cause: reserved-count
            // Each list claims 2,147,483,647 lists. Together they pass any address space.
            let lists = b"\x09\x7f\xff\xff\xff".repeat(5000);
            let input = [b"\x0a\0\0\x09\0\0", &lists[..]].concat();
            // wanted: an error
            println!("{:?}", Blob::from_reader(&mut &input[..]));
            // gives: memory allocation of
        }
        "wrapping-length" => {
            // cause: wrapping-length
            let (mut blob, mut bytes) = (Blob::new(), Vec::new());
            blob.insert("", "a".repeat(65536)).unwrap();
            blob.to_writer(&mut bytes).unwrap(); // wanted: an error
            println!("length {:?}", &bytes[6..8]);
            // gives: length [0, 0]
        }
        _ => panic!("there is no cause {cause}"),
    }
}
