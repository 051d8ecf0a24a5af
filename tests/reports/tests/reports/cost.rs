//! What a refusal costs beside serde_json's, for the types that make serde itself slow.
//!
//! The work is in serde's buffers and in errors, and both allocate. So allocations are counted,
//! which needs no clock.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use input_validation::Port;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::refuse;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counter;

#[global_allocator]
static ALLOCATOR: Counter = Counter;

// SAFETY: every call goes to `System` with its arguments unchanged.
unsafe impl GlobalAlloc for Counter {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.realloc(pointer, layout, size) }
    }
}

fn allocations<T>(work: impl FnOnce() -> T) -> usize {
    let before = ALLOCATIONS.get();
    drop(work());
    ALLOCATIONS.get() - before
}

/// What any document may take, however quickly serde_json refuses it. This stands for the 50 ms
/// that the benchmark holds such a document to.
const ALLOWANCE: usize = 700_000;

/// The bound on time is 20 times serde_json's. We do more between allocations, so this is tighter.
#[track_caller]
fn is_cheap<T: DeserializeOwned>(text: &str) {
    let theirs = allocations(|| serde_json::from_str::<T>(text).err().unwrap());
    let ours = allocations(|| refuse::<T>(text));
    assert!(ours <= ALLOWANCE.max(12 * theirs), "{ours} against {theirs} for {text:.200}");
}

fn nest(open: &str, depth: usize, leaf: &str, close: &str) -> String {
    open.repeat(depth) + leaf + &close.repeat(depth)
}

#[test]
fn variants_that_double_the_work_at_each_level_are_refused_within_the_bound() {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Tree {
        Leaf(Port),
        One { l: Box<Tree> },
        Two { l: Box<Tree>, r: Box<Tree> },
    }
    for depth in [8, 13] {
        is_cheap::<Tree>(&nest(r#"{"l":"#, depth, "0", "}"));
    }
    is_cheap::<Tree>(&nest(r#"{"r":0,"l":"#, 12, "{}", "}"));
}

#[test]
fn buffers_within_buffers_are_refused_within_the_bound() {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum List {
        Leaf(Port),
        More(Vec<List>),
    }
    #[derive(Deserialize)]
    #[serde(tag = "op")]
    enum Filter {
        Not { of: Box<Filter> },
        All { of: Vec<Filter> },
        Is { port: Port },
    }
    let many = |item: &str| format!("[{}]", vec![item; 200].join(","));
    for depth in [20, 120] {
        is_cheap::<List>(&nest("[", depth, "0", "]"));
        is_cheap::<List>(&nest("[0,", depth, "0", "]"));
        is_cheap::<List>(&nest("[", depth, &many("[0]"), "]"));
        is_cheap::<Filter>(&nest(r#"{"op":"Not","of":"#, depth, "{}", "}"));
        let all = format!(r#"{{"op":"All","of":{}}}"#, many("{}"));
        is_cheap::<Filter>(&nest(r#"{"op":"Not","of":"#, depth, &all, "}"));
    }
}
