//! assay adapters for published NBT libraries. The one argument names the library.
//!
//! To add a library, implement `Library` in a file under `libraries/`, and list it here
//! and in libraries.json.

mod libraries;
mod library;
mod limits;
mod protocol;
mod tag;

use std::process::ExitCode;
use std::{env, io, thread};

use libraries::{fastnbt::Fastnbt, hematite::Hematite, valence::Valence};

type Serve = fn() -> io::Result<()>;

const ADAPTERS: &[(&str, Serve)] = &[
    ("fastnbt", protocol::serve::<Fastnbt>),
    ("hematite-nbt", protocol::serve::<Hematite>),
    ("valence_nbt", protocol::serve::<Valence>),
];

fn main() -> io::Result<ExitCode> {
    let wanted = env::args().nth(1).unwrap_or_default();
    let Some(&(_, serve)) = ADAPTERS.iter().find(|(name, _)| *name == wanted) else {
        let names: Vec<&str> = ADAPTERS.iter().map(|(name, _)| *name).collect();
        eprintln!("usage: adapter {}", names.join("|"));
        return Ok(ExitCode::from(2));
    };
    limits::cap_memory()?;
    let builder = thread::Builder::new().stack_size(limits::ADAPTER_STACK_BYTES);
    let server = builder.spawn(serve)?;
    server.join().expect("the adapter itself panicked")?;
    Ok(ExitCode::SUCCESS)
}
