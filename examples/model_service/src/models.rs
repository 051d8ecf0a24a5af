//! Files below the models root.

use std::fs::File;

use input_validation::{ContainedPath, FieldError, Root};

/// Opens the file `name` inside `root`, or blames the request's `field`.
pub fn open(root: &Root, name: &str, field: &'static str) -> Result<File, FieldError> {
    let path = ContainedPath::try_from((root, name)).map_err(|error| error.at(field))?;
    path.open().map_err(|_| unreadable(field))
}

pub fn unreadable(field: &'static str) -> FieldError {
    FieldError::new(field, "io", "names no readable file")
}
