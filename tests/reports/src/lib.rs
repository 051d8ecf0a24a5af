//! A document type that uses much of serde, and valid documents with faults planted in them.
//! The report tests and the fuzz targets share them.

mod agree;
mod document;
mod plant;

pub use agree::{Edit, Format};
pub use document::Document;
use plant::{Planted, SECRET, plant};
