//! What every path must satisfy before the disk is asked.

use crate::error::ValidationError;
use crate::rule::shape::{NO_DEVICE, is_device};

pub(crate) const MAX_BYTES: usize = 4096;

pub(super) fn check(path: &[u8]) -> Result<(), ValidationError> {
    match path.len() {
        0 => Err(ValidationError::Empty),
        actual if actual > MAX_BYTES => Err(ValidationError::TooLong { actual, max: MAX_BYTES }),
        _ if path.contains(&0) => Err(ValidationError::NullByte),
        _ => Ok(()),
    }
}

/// On Windows, refuses a file name that would reach a device or an alternate stream.
pub(super) fn check_name(name: &std::ffi::OsStr) -> Result<(), ValidationError> {
    if cfg!(windows) { check_windows_name(&name.to_string_lossy()) } else { Ok(()) }
}

fn check_windows_name(name: &str) -> Result<(), ValidationError> {
    if name.contains(':') {
        return Err(ValidationError::InvalidCharacters { found: ":".to_owned() });
    }
    if is_device(name.as_bytes()) {
        return Err(ValidationError::Malformed { expected: NO_DEVICE });
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::check_windows_name;

    #[test]
    fn windows_devices_and_streams_are_refused() {
        for name in ["nul", "CON.txt", "aux .tar.gz", "com1", "LPT9.log", "COM²", "conin$", "a:b"]
        {
            assert!(check_windows_name(name).is_err(), "{name}");
        }
        for name in ["null", "console.txt", "com", "com10", "a.nul", "lptx"] {
            assert!(check_windows_name(name).is_ok(), "{name}");
        }
    }
}
