//! Calls into a library. As `crashes` in ../policy.json has it, any error is a rejection,
//! and a panic is a crash.

use std::any::Any;
use std::thread;

use crate::adapter::Failure;
use crate::limits::LIBRARY_STACK_BYTES;

/// Gives the call a thread of its own, which has an ordinary stack and contains a panic.
pub fn call_library<T: Send>(
    call: impl FnOnce() -> Result<T, Failure> + Send,
) -> Result<T, Failure> {
    let builder = thread::Builder::new().stack_size(LIBRARY_STACK_BYTES);
    let outcome = thread::scope(|scope| {
        let worker = builder.spawn_scoped(scope, call);
        worker.expect("cannot start a thread").join()
    });
    outcome.unwrap_or_else(|payload| Err(Failure::Crashed(panic_message(&*payload))))
}

fn panic_message(payload: &dyn Any) -> String {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let literal = payload.downcast_ref::<&str>().copied();
    format!("panic: {}", formatted.or(literal).unwrap_or("no message"))
}
