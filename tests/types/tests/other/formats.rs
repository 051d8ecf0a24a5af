//! The types work in real serde formats wherever plain ones do.

use std::collections::BTreeMap;
use std::fmt::Debug;

use input_validation::*;
use serde::de::value::{BytesDeserializer, Error};
use serde::de::{DeserializeOwned, IntoDeserializer};
use serde::{Deserialize, Serialize};

use crate::Package;

#[derive(Clone, Copy, Debug)]
enum Format {
    Json,
    Toml,
    Yaml,
    Postcard,
    Cbor,
    MessagePack,
}
use Format::*;

const FORMATS: [Format; 6] = [Json, Toml, Yaml, Postcard, Cbor, MessagePack];

#[derive(Debug, Serialize, Deserialize)]
struct Holder<T> {
    field: T,
}

impl Format {
    fn write(self, field: impl Serialize) -> Vec<u8> {
        let value = &Holder { field };
        match self {
            Json => serde_json::to_vec(value).unwrap(),
            Toml => ::toml::to_string(value).unwrap().into_bytes(),
            Yaml => serde_norway::to_string(value).unwrap().into_bytes(),
            Postcard => postcard::to_allocvec(value).unwrap(),
            MessagePack => rmp_serde::to_vec_named(value).unwrap(),
            Cbor => {
                let mut bytes = Vec::new();
                ciborium::into_writer(value, &mut bytes).unwrap();
                bytes
            }
        }
    }

    fn read<T: DeserializeOwned>(self, bytes: &[u8]) -> Result<T, String> {
        let read: Result<Holder<T>, String> = match self {
            Json => serde_json::from_reader(bytes).map_err(|e| e.to_string()),
            Toml => ::toml::from_slice(bytes).map_err(|e| e.message().to_owned()),
            Yaml => serde_norway::from_slice(bytes).map_err(|e| e.to_string()),
            Postcard => postcard::from_bytes(bytes).map_err(|e| e.to_string()),
            Cbor => ciborium::from_reader(bytes).map_err(|e| e.to_string()),
            MessagePack => rmp_serde::from_slice(bytes).map_err(|e| e.to_string()),
        };
        read.map(|holder| holder.field)
    }
}

/// `T` reads `good` and writes the same bytes back, and refuses `bad` by its own `name`.
fn stands_for<T: Serialize + DeserializeOwned + Debug, P: Serialize>(name: &str, good: P, bad: P) {
    for format in FORMATS {
        let bytes = format.write(&good);
        let value: T = format.read(&bytes).unwrap_or_else(|e| panic!("{name} in {format:?}: {e}"));
        assert_eq!(format.write(value), bytes, "{name} in {format:?}");
        let message = format.read::<T>(&format.write(&bad)).unwrap_err();
        // postcard keeps no messages.
        let named = matches!(format, Postcard) || message.contains(&format!("invalid {name}:"));
        assert!(named, "{name} in {format:?}: {message}");
    }
}

fn as_field_and_key<T: Serialize + DeserializeOwned + Debug + Ord>(
    name: &str,
    good: &str,
    bad: &str,
) {
    stands_for::<T, _>(name, good, bad);
    let [good, bad] = [good, bad].map(|key| BTreeMap::from([(key, true)]));
    stands_for::<BTreeMap<T, bool>, _>(name, good, bad);
}

#[test]
fn text_types_stand_for_a_string_as_field_and_as_key() {
    as_field_and_key::<Identifier>("Identifier", "012", "a b");
    as_field_and_key::<ModelRef>("ModelRef", "hf:org/name", "../a");
    as_field_and_key::<ProviderModelRef>("ProviderModelRef", "a@1", "a;");
    as_field_and_key::<HexDigest<4>>("HexDigest", "1e30", "1e3");
    // Longer than the scratch buffer of a reader that borrows.
    as_field_and_key::<Prompt>("Prompt", &"日本\n".repeat(2000), "\0");
    as_field_and_key::<SanitizedText>("SanitizedText", "a\r\n\"b\"", "\x1b");
    as_field_and_key::<NonBlank>("NonBlank", " true ", " ");
    as_field_and_key::<EnvName>("EnvName", "null", "1");
    as_field_and_key::<Scope>("Scope", "a:b", "a b");
    as_field_and_key::<Jwt>("Jwt", "aa.bb.cc", "aa.bb");
    as_field_and_key::<RelativePath>("RelativePath", "a/b", "/a");
    as_field_and_key::<HttpUrl>("HttpUrl", "https://example.com/", "example.com");
    stands_for::<ScopeSet, _>("ScopeSet", "a b", "a  b");
    stands_for::<ContainedPath<Package>, _>("ContainedPath", "src/lib.rs", "..");
    stands_for::<Root, _>("Root", env!("CARGO_MANIFEST_DIR"), "Cargo.toml");
}

#[test]
fn numbers_stand_for_their_primitives() {
    macro_rules! each {
        ($($type:ty)+) => {$(
            stands_for::<Bounded<$type, 1, 100>, $type>("Bounded", 100 as $type, 101 as $type);
        )+};
    }
    each!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize f32 f64);
    stands_for::<Bounded<f32, -1, 1>, f32>("Bounded", -0.7, -1.1);
    stands_for::<Timeout, f64>("Timeout", 1.14, 0.0);
    let [good, bad] = [443u16, 0].map(|key| BTreeMap::from([(key, true)]));
    stands_for::<BTreeMap<Port, bool>, _>("Bounded", good, bad);
}

#[test]
fn collections_stand_for_lists_and_maps() {
    stands_for::<BoundedVec<Port, 1, 2>, Vec<u16>>("BoundedVec", vec![1, 2], vec![1, 2, 3]);
    stands_for::<BoundedVec<Port, 1, 2>, Vec<u16>>("BoundedVec", vec![1], vec![]);
    stands_for::<OneOrMany<Port, 2>, Vec<u16>>("OneOrMany", vec![1, 2], vec![1, 2, 3]);
    let [good, bad] = [&["A", "B"][..], &["A", "B", "C"]]
        .map(|keys| keys.iter().map(|key| (key, true)).collect::<BTreeMap<_, _>>());
    stands_for::<UniqueMap<EnvName, bool, 2>, _>("UniqueMap", good, bad);
}

#[test]
fn buffered_input_is_checked_and_a_number_is_never_text() {
    #[derive(Debug, Deserialize)]
    struct Flat {
        #[serde(flatten)]
        inner: Holder<Identifier>,
    }
    let read = |yaml: &str| serde_norway::from_str::<Flat>(yaml).map(|flat| flat.inner.field);
    assert_eq!(read("field: '1e3'").unwrap(), "1e3");
    for (value, reason) in
        [("1e3", "expected text"), ("735", "expected text"), ("a b", "holds ' '")]
    {
        let message = read(&format!("field: {value}")).unwrap_err().to_string();
        assert!(message.contains(reason) && message.contains("Identifier"), "{message}");
    }
    // Unbuffered, YAML hands over the spelling itself, so nothing is lost.
    assert_eq!(Yaml.read::<Identifier>(b"field: 012").unwrap(), "012");
}

#[test]
fn bytes_are_text_only_if_they_are_utf8() {
    let read = |byte: u8| rmp_serde::from_slice::<Prompt>(&[0xc4, 1, byte]);
    assert_eq!(read(b'a').unwrap(), "a");
    assert!(read(0xff).unwrap_err().to_string().contains("not UTF-8"));
}

#[test]
fn a_number_of_128_bits_is_neither_wrapped_nor_lost() {
    fn read<T: DeserializeOwned>(number: impl IntoDeserializer<'static, Error>) -> Option<T> {
        T::deserialize(number.into_deserializer()).ok()
    }
    let port = Port::try_from(80).ok();
    assert_eq!([read(80u128), read(80i128)], [port; 2]);
    for far in [1u128 << 16, 1 << 64, 1 << 127] {
        assert_eq!([read::<Port>(far + 80), read((far + 80) as i128)], [None; 2]);
    }
    type Wide = Bounded<u64, 0, { u64::MAX as i128 }>;
    assert_eq!(read(u128::from(u64::MAX)).map(Wide::get), Some(u64::MAX));
    number_type! { struct Any(f64) {} }
    assert_eq!(read(u128::MAX).map(Any::get), Some(u128::MAX as f64));
}

#[test]
fn text_is_judged_alike_whether_it_is_owned_or_borrowed() {
    fn read(text: impl IntoDeserializer<'static, Error>) -> Result<HexDigest<4>, Error> {
        HexDigest::deserialize(text.into_deserializer())
    }
    for text in ["c0fe", "c0f", "0xc0fe"] {
        assert_eq!(read(text.to_owned()), read(text));
    }
    assert!(read("0xc0fe".to_owned()).unwrap_err().to_string().contains("remove the prefix"));
}

#[test]
fn bytes_from_another_format_count_toward_the_size() {
    let read = |most| {
        let bytes = BytesDeserializer::<Error>::new(b"\xc3\xa9!");
        from_deserializer_with::<Prompt>(bytes, Limits::new().max_bytes(most))
    };
    assert_eq!(read(3).unwrap(), "é!");
    assert_eq!(read(2).unwrap_err().violations()[0].code(), "too_large");
}
