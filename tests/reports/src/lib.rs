//! A document type that uses much of serde, and valid documents with faults planted in them.
//! The report tests and the fuzz targets share them.

mod document;
mod plant;

pub use document::Document;
pub use plant::{Planted, SECRET, plant};
