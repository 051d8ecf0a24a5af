//! The layers, the registry, and the program that joins them.

mod layers;
mod program;
mod registry;
