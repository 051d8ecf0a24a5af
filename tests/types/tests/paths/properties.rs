//! Random names and links get the model's answer.

use naive_model::agree;
use proptest::collection::vec;
use proptest::prelude::any;
use type_tests::{for_all, text};

#[test]
fn relative_paths_agree_with_the_model() {
    for_all(1000, text(&["a", "Z", ".", "..", "/", "/", ":"], 8), |text| {
        agree::relative_path(&text)
    });
}

#[test]
fn resolution_agrees_with_the_system_and_stays_inside() {
    for_all(
        500,
        (any::<[[u8; 4]; 3]>(), vec(any::<u8>(), 1..5), any::<u8>()),
        |(links, name, form)| {
            agree::resolution(links, &name, form);
        },
    );
}
