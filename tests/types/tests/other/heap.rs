//! What is allocated, counted for each thread so that tests can run side by side.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

use input_validation::*;

thread_local! {
    static BYTES: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call goes unchanged to `System`. The default `realloc` goes through `alloc`.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        BYTES.set(BYTES.get().wrapping_add(layout.size()));
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The result of `work`, and how many bytes it asked for in all.
pub fn measure<T>(work: impl FnOnce() -> T) -> (T, usize) {
    let before = BYTES.get();
    let result = black_box(work());
    (result, BYTES.get().wrapping_sub(before))
}

const UUID: &str = "550e8400-e29b-41d4-a716-446655440000";

#[test]
fn the_checks_allocate_nothing_on_success() {
    let (name, hex, prose) = ("a".repeat(256), "aF".repeat(32), "日本—\n".repeat(25_000));
    let checks: [&dyn Fn() -> Result<(), ValidationError>; 8] = [
        &|| validate_identifier(&name, 256),
        &|| validate_model_ref(&name),
        &|| validate_model_ref("hf:org/a..b"),
        &|| validate_hex_string(&hex, 64),
        &|| validate_prompt(&prose, 100_000),
        &|| SanitizedText::RULE.validate(&prose),
        &|| validate_range(7, 0, 8),
        &|| validate_range(0.5, 0.0, 1.0),
    ];
    assert_eq!(checks.map(measure), [const { (Ok(()), 0) }; 8]);
}

#[test]
fn short_ids_digests_and_numbers_need_no_heap() {
    let hex = "aF".repeat(32);
    let json = format!(r#"["{UUID}", "{hex}", 443]"#);
    let builds: [&dyn Fn() -> bool; 4] = [
        &|| Identifier::try_from(UUID).is_ok(),
        &|| HexDigest::<64>::try_from(hex.as_str()).is_ok(),
        &|| "443".parse::<Port>().is_ok(),
        &|| serde_json::from_str::<(Identifier, HexDigest<64>, Port)>(&json).is_ok(),
    ];
    assert_eq!(builds.map(measure), [(true, 0); 4]);
}

#[test]
fn borrowed_text_is_copied_once_and_owned_text_never() {
    let text = "a".repeat(1000);
    assert_eq!(measure(|| Prompt::try_from(text.as_str()).is_ok()), (true, 1000));
    let buffer = text.as_ptr();
    let (back, bytes) = measure(|| String::from(Prompt::try_from(text).unwrap()));
    assert_eq!((back.as_ptr(), bytes), (buffer, 0));
}

#[test]
fn refusing_a_ten_megabyte_prompt_copies_nothing() {
    let text = "a".repeat(10_000_000);
    let refusal = ValidationError::TooLong { actual: 10_000_000, max: 100_000 };
    assert_eq!(measure(|| Prompt::try_from(text.as_str())), (Err(refusal), 0));
}

#[test]
fn a_lying_length_prefix_reserves_nothing() {
    // postcard hides a length that its input cannot hold, so these are CBOR and MessagePack.
    const LIST: &[u8] = b"\x9a\xff\xff\xff\xff\x01";
    const MAP: &[u8] = b"\xba\xff\xff\xff\xff\x01\x01";
    const MOST: usize = 1 << 30;
    let reads: [fn() -> bool; 4] = [
        || ciborium::from_reader::<BoundedVec<u64, 0, MOST>, _>(LIST).is_err(),
        || ciborium::from_reader::<OneOrMany<u64, MOST>, _>(LIST).is_err(),
        || ciborium::from_reader::<UniqueMap<u64, u64, MOST>, _>(MAP).is_err(),
        || rmp_serde::from_slice::<BoundedVec<u64, 0, MOST>>(b"\xdd\xff\xff\xff\xff\x01").is_err(),
    ];
    for (refused, bytes) in reads.map(measure) {
        assert!(refused && bytes < 512, "{bytes}");
    }
}
