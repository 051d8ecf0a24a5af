//! With plain serde_json too, a value of the wrong kind is not printed.

use input_validation::*;
use serde::de::DeserializeOwned;

use crate::{Package, each_way};

const TEXT: (&str, &str) = (r#""sk-424242, expected \"x\"""#, "text");
const WHOLE: (&str, &str) = ("424242", "a number");
const NEGATIVE: (&str, &str) = ("-424242", "a number");
const BOOLEAN: (&str, &str) = ("true", "a boolean");

#[track_caller]
fn unprinted<T: DeserializeOwned>(inputs: &[(&str, &str)]) {
    for (input, kind) in inputs {
        for read in each_way::<T>(input) {
            let message = read.err().unwrap();
            assert!(message.starts_with(&format!("invalid type: {kind}, expected ")), "{message}");
            assert!(!message.contains("424242") && !message.contains("\"x"), "{message}");
        }
    }
    for read in each_way::<T>("-424242.5") {
        assert!(!read.err().unwrap().contains("424242"));
    }
}

#[test]
fn a_message_names_the_kind_and_not_the_value() {
    number_type! { struct Share(f64) { above: 0.0 } }
    unprinted::<Port>(&[TEXT, BOOLEAN]);
    unprinted::<Share>(&[TEXT, BOOLEAN]);
    unprinted::<Timeout>(&[BOOLEAN]);
    unprinted::<Identifier>(&[WHOLE, NEGATIVE, BOOLEAN]);
    unprinted::<HexDigest<2>>(&[WHOLE, BOOLEAN]);
    unprinted::<HttpUrl>(&[WHOLE, BOOLEAN]);
    unprinted::<RelativePath>(&[WHOLE, BOOLEAN]);
    unprinted::<Root>(&[WHOLE, BOOLEAN]);
    unprinted::<ContainedPath<Package>>(&[WHOLE, BOOLEAN]);
    unprinted::<ScopeSet>(&[WHOLE, BOOLEAN]);
    unprinted::<BoundedVec<Port, 0, 2>>(&[TEXT, WHOLE, BOOLEAN]);
    unprinted::<UniqueMap<EnvName, Port, 2>>(&[TEXT, WHOLE, BOOLEAN]);
    unprinted::<OneOrMany<Port, 2>>(&[TEXT, BOOLEAN]);
    unprinted::<TextOr<Port, Identifier>>(&[TEXT, WHOLE, BOOLEAN]);
    for read in each_way::<Timeout>(TEXT.0) {
        assert!(!read.unwrap_err().contains("424242"));
    }
}

#[test]
fn the_error_keeps_its_place_and_category() {
    let input = "[\n  1,\n  \"a at line 9 column 9\"\n]";
    let ours = serde_json::from_str::<Vec<Port>>(input).unwrap_err();
    let plain = serde_json::from_str::<Vec<u16>>(input).unwrap_err();
    assert_eq!((ours.line(), ours.column()), (3, plain.column()));
    assert!(ours.is_data() && !ours.to_string().contains("line 9"), "{ours}");
    assert!(serde_json::from_str::<Port>("\"a").unwrap_err().is_eof());
}

#[test]
fn an_items_own_error_passes_through_a_collection_unchanged() {
    type Lists = UniqueMap<EnvName, BoundedVec<u8, 0, 2>, 2>;
    let error = ::toml::from_str::<Lists>("a = [1, 'x']").unwrap_err();
    assert_eq!(error.span(), Some(8..11));
    assert_eq!(error.message(), r#"invalid type: string "x", expected u8"#);
}
