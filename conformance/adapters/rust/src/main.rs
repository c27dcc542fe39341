//! assay adapters for published NBT libraries. The first argument names the library.
//! A second, `structs`, picks its decoder into structs.
//!
//! To add a library, describe it in a file under `libraries/`, and list it here
//! and in libraries.json.

mod adapter;
mod call;
mod codec;
mod libraries;
mod limits;
mod protocol;
mod request;
mod structs;
mod tag;

use std::process::ExitCode;
use std::{env, io, thread};

use adapter::Adapter;
use libraries::{crab, fastnbt, hematite, quartz, valence};

const ADAPTERS: &[(&str, Adapter)] = &[
    ("crab_nbt", crab::ADAPTER),
    ("crab_nbt structs", crab::STRUCTS),
    ("fastnbt", fastnbt::ADAPTER),
    ("fastnbt structs", fastnbt::STRUCTS),
    ("hematite-nbt", hematite::ADAPTER),
    ("hematite-nbt structs", hematite::STRUCTS),
    ("quartz_nbt", quartz::ADAPTER),
    ("quartz_nbt structs", quartz::STRUCTS),
    ("valence_nbt", valence::ADAPTER),
    ("valence_nbt structs", valence::STRUCTS),
];

fn main() -> io::Result<ExitCode> {
    let wanted = env::args().skip(1).collect::<Vec<_>>().join(" ");
    let Some((_, adapter)) = ADAPTERS.iter().find(|(name, _)| *name == wanted) else {
        let names: Vec<&str> = ADAPTERS.iter().map(|(name, _)| *name).collect();
        eprintln!("usage: adapter {}", names.join(" | "));
        return Ok(ExitCode::from(2));
    };
    // A backtrace for each of a library's panics would take most of a run's time.
    env::set_var("RUST_BACKTRACE", "0");
    limits::cap_memory()?;
    let builder = thread::Builder::new().stack_size(limits::ADAPTER_STACK_BYTES);
    let server = builder.spawn(|| protocol::serve(adapter))?;
    server.join().expect("the adapter itself panicked")?;
    Ok(ExitCode::SUCCESS)
}
