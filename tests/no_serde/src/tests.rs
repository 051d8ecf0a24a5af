use input_validation::{ContainedPath, Root, ValidationError, json};

use super::*;

#[test]
fn a_type_follows_its_rule_and_takes_methods() {
    assert_eq!(PoolName::try_from("a100-east").unwrap().family(), "a100");
    assert_eq!(PoolName::default(), "default");
    assert_eq!(bare::answer(), "42");
    assert_eq!((TopP::default().get(), bare::Option::default().get()), (1.0, 2));
    assert_eq!(format!("{:?}", ApiKey::try_from("sk-12").unwrap()), "ApiKey(<5 characters>)");
    for (text, error) in [
        ("a".repeat(33), ValidationError::TooLong { actual: 33, max: 32 }),
        ("pk-1".to_owned(), ValidationError::Malformed { expected: "a key that starts with sk-" }),
    ] {
        assert_eq!(ApiKey::try_from(text), Err(error));
    }
}

#[test]
fn a_type_is_read_and_reported_as_the_librarys_own_are() {
    let report = json::from_str::<Vec<ApiKey>>(r#"["", "sk-1", "pk-1"]"#).unwrap_err();
    let mut found = Vec::new();
    for violation in report.violations() {
        found.push((violation.pointer(), violation.code()));
    }
    assert_eq!(found, [("/0", "empty"), ("/2", "malformed")]);
}

#[test]
fn each_named_root_has_a_folder_of_its_own() {
    assert!(json::from_str::<ContainedPath<Sources>>(r#""lib.rs""#).is_ok());
    Models::set(Root::try_from(".").unwrap()).unwrap();
    assert!(ContainedPath::<Models>::try_from("Cargo.toml").is_ok());
    assert_eq!(ContainedPath::<bare::Root>::try_from("."), Err(ValidationError::RootNotSet));
}

#[test]
fn the_macros_work_in_a_function_body() {
    const EAST: &str = "east";
    text_type! { struct Region = TextRule::ascii("a-z"); }
    named_root! { struct Here = "."; }
    number_type! { struct Replicas(u8) { at_most: 9 } }
    assert_eq!(literal!(Replicas, 3).get(), 3);
    assert_eq!(literal!(Region, EAST), "east");
    assert!(ContainedPath::<Here>::try_from("src").is_ok());
}

#[test]
fn a_checked_type_has_the_traits_of_its_inner_type_and_needs_none() {
    let four: Even = json::from_str("4").unwrap();
    let copy = four;
    assert!(four == copy && four < "6".parse().unwrap());
    assert_eq!(format!("{four} {four:?}"), "4 Even(4)");
    assert_eq!(Small::try_from(Opaque(8)).ok().map(|small| small.into_inner().0), Some(8));
    let refusal = ValidationError::Malformed { expected: "less than 9" };
    assert_eq!(Small::try_from(Opaque(9)).err(), Some(refusal));
}
