//! `Bounded`, `Timeout` and `validate_range`.

use input_validation::{Bounded, Timeout, validate_range};
use serde::Deserialize as _;
use serde::de::value::{Error, F64Deserializer};
use serde_json::{from_str, from_value, json};

use super::round_trip;
use crate::number as model;

pub fn wholes(value: i128) {
    macro_rules! compare {
        ($($type:ty, $min:expr, $max:expr;)+) => {$({
            type Subject = Bounded<$type, { $min as i128 }, { $max as i128 }>;
            let expected = model::whole(value, $min as i128, $max as i128);
            let parsed = value.to_string().parse::<Subject>();
            assert_eq!(parsed.clone().map(|number| number.get() as i128), expected);
            if let Ok(narrow) = <$type>::try_from(value) {
                assert_eq!(Subject::try_from(narrow), parsed);
            }
            match (from_str::<Subject>(&value.to_string()), parsed) {
                (Ok(read), Ok(parsed)) => {
                    assert_eq!(read, parsed);
                    round_trip(&read);
                }
                (Err(read), Err(parsed)) => {
                    let message = format!("invalid Bounded: {parsed} at line");
                    assert!(read.to_string().starts_with(&message), "{read}");
                }
                differing => panic!("{value}: {differing:?}"),
            }
        })+};
    }
    compare! {
        u8, 0, u8::MAX;
        u16, 1, u16::MAX;
        u32, 1, 4096;
        u64, 0, u64::MAX;
        usize, 7, 7;
        i8, i8::MIN, -1;
        i16, -300, 300;
        i32, i32::MIN, i32::MAX;
        i64, i64::MIN, i64::MAX;
        isize, -1, 1;
    }
}

pub fn floats(value: f64, min: f64, max: f64) {
    assert_eq!(validate_range(value, min, max), model::range(value, min, max));

    let wide = Bounded::<f64, -1, 2>::try_from(value);
    assert_eq!(wide.clone().map(f64::from), model::float(value, -1, 2));
    assert_eq!(value.to_string().parse(), wide);
    assert_eq!(from_value(json!(value)).ok(), wide.ok());

    // Not through serde_json, which with some features rounds to `f32` before the type sees it.
    let narrow = Bounded::<f32, 0, 2>::deserialize(F64Deserializer::<Error>::new(value)).ok();
    assert_eq!(narrow.map(f32::from), model::float(value, 0, 2).ok().map(|value| value as f32));
    narrow.iter().for_each(round_trip);

    let timeout = Timeout::try_from(value);
    assert_eq!(timeout.clone().map(drop), model::timeout(value));
    assert_eq!(value.to_string().parse(), timeout);
    assert_eq!(from_value(json!(value)).ok(), timeout.clone().ok());
    if let Ok(timeout) = timeout {
        assert!((timeout.get().as_secs_f64() - value).abs() <= 1e-9);
        assert_eq!(timeout.to_string().parse(), Ok(timeout));
        round_trip(&timeout);
    }
}
