//! How much stack and memory the adapter and the library get.

use std::io;

/// What a main thread has on Linux, so that a library overflows where it would for a user.
pub const LIBRARY_STACK_BYTES: usize = 8 << 20;

/// Far more, so that translating a deep value never overflows before the library does.
pub const ADAPTER_STACK_BYTES: usize = 256 << 20;

/// Makes a huge allocation fail, so that a trusted count cannot hurt the machine.
#[cfg(target_os = "linux")]
pub fn cap_memory() -> io::Result<()> {
    const MEMORY_BYTES: libc::rlim_t = 2 << 30;
    // A failed allocation aborts, which must not leave a core file either.
    for (resource, most) in [(libc::RLIMIT_DATA, MEMORY_BYTES), (libc::RLIMIT_CORE, 0)] {
        let limit = libc::rlimit {
            rlim_cur: most,
            rlim_max: most,
        };
        // SAFETY: setrlimit only reads the struct, which outlives the call.
        if unsafe { libc::setrlimit(resource, &limit) } == 0 {
            continue;
        }
        // Permission is denied when a lower limit is already in force.
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::PermissionDenied {
            return Err(error);
        }
    }
    Ok(())
}

/// Other systems do not count mapped memory against the limit.
#[cfg(not(target_os = "linux"))]
pub fn cap_memory() -> io::Result<()> {
    Ok(())
}
