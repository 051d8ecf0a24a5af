//! arbitrary and proptest give valid and varied values that reach the boundaries.

use std::any::type_name;
use std::collections::{BTreeSet, HashSet};
use std::fmt::Debug;

use arbitrary::Unstructured;
use input_validation::*;
use proptest::prelude::{Rng as _, Strategy as _, any};
use proptest::strategy::ValueTree as _;
use proptest::test_runner::TestRunner;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Loss, Marks, Note, Pair, Pool, Rate, TopP, Workers};
use crate::{each_collection_type, each_number_type, each_text_type};

pub trait Generated:
    for<'a> arbitrary::Arbitrary<'a> + proptest::arbitrary::Arbitrary + Serialize + DeserializeOwned
{
}

impl<T> Generated for T where
    T: for<'a> arbitrary::Arbitrary<'a>
        + proptest::arbitrary::Arbitrary
        + Serialize
        + DeserializeOwned
{
}

/// The same `count` values every time, from each of the two libraries.
pub fn samples<T: Generated>(count: usize) -> [Vec<T>; 2] {
    let mut runner = TestRunner::deterministic();
    let drawn = (0..count).map(|_| any::<T>().new_tree(&mut runner).unwrap().current()).collect();
    let fuzzed = (0..count).map(|_| {
        let mut bytes = [0; 1024];
        runner.rng().fill_bytes(&mut bytes);
        Unstructured::new(&bytes).arbitrary().unwrap()
    });
    [drawn, fuzzed.collect()]
}

#[track_caller]
fn written<T: Generated + PartialEq>(value: &T) -> String {
    let json = serde_json::to_string(value).unwrap();
    assert!(serde_json::from_str::<T>(&json).is_ok(), "{}: {json:.200}", type_name::<T>());
    json
}

#[test]
fn every_type_generates_valid_and_varied_values() {
    fn test<T: Generated + PartialEq>() {
        for values in samples::<T>(32) {
            let different: HashSet<String> = values.iter().map(written).collect();
            assert!(different.len() >= 7, "{}: {different:?}", type_name::<T>());
        }
        written::<T>(&Unstructured::new(&[]).arbitrary().unwrap());
    }
    each_text_type!(test);
    each_number_type!(test);
    each_collection_type!(test);
}

#[test]
fn values_reach_both_boundaries() {
    #[track_caller]
    fn spans<T: Generated, M: Ord + Debug>(least: M, most: M, measure: fn(&T) -> M) {
        for values in samples::<T>(64) {
            let seen: BTreeSet<M> = values.iter().map(measure).collect();
            assert_eq!((seen.first(), seen.last()), (Some(&least), Some(&most)));
        }
    }
    fn chars<T: AsRef<str>>(text: &T) -> usize {
        text.as_ref().chars().count()
    }
    spans::<Identifier, _>(1, 256, chars);
    spans::<ModelRef, _>(1, 512, chars);
    spans::<ProviderModelRef, _>(1, 512, chars);
    spans::<Prompt, _>(0, 100_000, chars);
    spans::<SanitizedText, _>(0, 100_000, chars);
    spans::<NonBlank, _>(1, 100_000, chars);
    spans::<EnvName, _>(1, 256, chars);
    spans::<Scope, _>(1, 256, chars);
    spans::<Jwt, _>(8, 4096, chars);
    spans::<HttpUrl, _>(9, 8192, chars);
    spans::<RelativePath, _>(1, 4096, |path| path.as_str().len());
    spans::<Text<1, 9>, _>(1, 9, chars);
    spans::<Line<0, 9>, _>(0, 9, chars);
    spans::<Email, _>(3, 254, chars);
    spans::<Hostname, _>(1, 253, chars);
    spans::<FileName, _>(1, 255, |name| name.len());
    spans::<Base64<6>, _>(0, 6, |data| data.len());
    spans::<crate::Slug, _>(2, 9, chars);
    spans::<Pool, _>(2, 6, chars);
    spans::<Marks, _>(0, 5, chars);
    spans::<Note, _>(0, 4, chars);
    spans::<Pair, _>(1, 40, chars);
    spans::<ScopeSet, _>(0, 1024, ScopeSet::len);
    spans::<Port, _>(1, 65535, |port| port.get());
    spans::<Bounded<u64, 0, { u64::MAX as i128 }>, _>(0, u64::MAX, |number| number.get());
    spans::<Bounded<f32, 0, 2>, _>(0, 2f32.to_bits(), |number| number.get().to_bits());
    spans::<Workers, _>(1, 65535, |number| number.get());
    spans::<TopP, _>(literal!(TopP, 5e-324), literal!(TopP, 1.0), |number| *number);
    spans::<Rate, _>(literal!(Rate, 0.25), literal!(Rate, 1f32.next_down()), |number| *number);
    spans::<Loss, _>(literal!(Loss, f64::MIN), literal!(Loss, (-2f64).next_down()), |n| *n);
    spans::<Timeout, _>(1, 1_000_000_000_000_000_000, |timeout| timeout.get().as_nanos());
    spans::<BoundedVec<Port, 2, 50>, _>(2, 50, |list| list.len());
    spans::<OneOrMany<Port, 50>, _>(0, 50, |list| list.len());
    spans::<UniqueMap<Pool, Port, 5>, _>(0, 5, UniqueMap::len);
    spans::<TextOr<Pool, Port>, _>(false, true, |either| matches!(either, TextOr::Text(_)));
}

#[test]
fn a_value_stays_valid_at_each_step_of_shrinking() {
    fn test<T: Generated + PartialEq>() {
        let mut runner = TestRunner::deterministic();
        for _ in 0..3 {
            let mut tree = any::<T>().new_tree(&mut runner).unwrap();
            for _ in 0..12 {
                tree.simplify();
                written(&tree.current());
            }
        }
    }
    each_text_type!(test);
    each_number_type!(test);
    each_collection_type!(test);
}

#[test]
fn a_failure_shrinks_to_a_plain_value() {
    fn smallest<T: Generated>(fails: fn(&T) -> bool) -> String {
        use proptest::test_runner::{TestCaseError, TestError};
        let check = |value| if fails(&value) { Err(TestCaseError::fail("")) } else { Ok(()) };
        match TestRunner::deterministic().run(&any::<T>(), check) {
            Err(TestError::Fail(_, value)) => serde_json::to_string(&value).unwrap(),
            other => panic!("{other:?}"),
        }
    }
    assert_eq!(smallest::<Identifier>(|id| id.len() > 2), r#""aaa""#);
    assert_eq!(smallest::<EnvName>(|_| true), r#""a""#);
    assert_eq!(smallest::<Port>(|port| port.get() >= 1024), "1024");
    assert_eq!(smallest::<BoundedVec<Port, 1, 9>>(|_| true), "[1]");
}

#[test]
fn a_secret_is_generated_as_its_inner_type_is() {
    let bytes = [0x5a; 512];
    let secret: Secret<Email> = Unstructured::new(&bytes).arbitrary().unwrap();
    assert_eq!(*secret.expose(), Unstructured::new(&bytes).arbitrary::<Email>().unwrap());
    let drawn = any::<Secret<Email>>().new_tree(&mut TestRunner::deterministic()).unwrap();
    assert!(drawn.current().expose().contains('@'));
}

#[test]
fn a_request_struct_can_derive_arbitrary() {
    #[derive(Debug, PartialEq, arbitrary::Arbitrary, Serialize, serde::Deserialize)]
    struct Request {
        pool: Pool,
        digest: Option<HexDigest<64>>,
        ports: BoundedVec<Port, 1, 4>,
    }
    let request: Request = Unstructured::new(&[0x5a; 2048]).arbitrary().unwrap();
    assert_eq!(json::from_str(&serde_json::to_string(&request).unwrap()), Ok(request));
}
