//! Paths, on a real temporary folder.

#![cfg(unix)]

mod create;
mod layouts;
mod named;
mod open;
mod properties;
mod relative;
mod resolve;

use std::io::read_to_string;

use input_validation::{ContainedPath, ValidationError};
use naive_model::disk::Disk;

fn io(cause: &str) -> ValidationError {
    ValidationError::Io(cause.to_owned())
}

fn outside(path: &str) -> ValidationError {
    ValidationError::PathOutsideRoot { path: path.to_owned() }
}

fn inside(disk: &Disk, name: &str) -> ContainedPath {
    ContainedPath::try_from((&disk.root, name)).unwrap()
}

fn read<R>(file: &ContainedPath<R>) -> String {
    read_to_string(file.open().unwrap()).unwrap()
}
