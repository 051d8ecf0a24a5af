//! Gives the manual's `query!` snippet a database to compile against.

fn main() {
    println!("cargo::rustc-env=DATABASE_URL=sqlite::memory:");
    println!("cargo::rerun-if-changed=build.rs");
}
