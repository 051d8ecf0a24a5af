//! `Timeout` with units.

use std::collections::BTreeMap;
use std::time::Duration;

use input_validation::Timeout;
use input_validation::ValidationError::*;
use serde::Deserialize;
use serde::de::IntoDeserializer;
use serde::de::value::Error;

#[test]
fn units_add_up() {
    for (text, nanos) in [
        ("30s", 30_000_000_000),
        ("250ms", 250_000_000),
        ("1h30m", 5_400_000_000_000),
        ("1h 30min", 5_400_000_000_000),
        ("2 hours", 7_200_000_000_000),
        ("1.5s", 1_500_000_000),
        ("1.14s", 1_140_000_000),
        ("1w1d", 691_200_000_000_000),
        ("3µs2us1ns", 5_001),
        ("1ns", 1),
        ("500ms500ms", 1_000_000_000),
        ("1000000000s", 1_000_000_000_000_000_000),
    ] {
        let timeout: Timeout = text.parse().unwrap();
        assert_eq!(timeout.get(), Duration::from_nanos(nanos), "{text}");
        assert_eq!(serde_json::from_value::<Timeout>(text.into()).unwrap(), timeout);
        assert_eq!(serde_json::json!(timeout), nanos as f64 / 1e9, "{text}");
    }
}

#[test]
fn a_format_that_has_numbers_takes_no_quoted_one_but_as_a_key() {
    assert_eq!("30".parse::<Timeout>().unwrap().get().as_secs(), 30);
    assert!(serde_json::from_str::<Timeout>(r#""30""#).is_err());
    assert!(toml::from_str::<std::collections::HashMap<String, Timeout>>("a = '30'").is_err());
    assert!(serde_json::from_str::<std::collections::HashMap<Timeout, u8>>(r#"{"30": 1}"#).is_ok());
}

#[test]
fn the_name_of_a_readers_type_decides_nothing() {
    macro_rules! each_reader {
        ($($module:ident::$name:ident)+) => {$(
            mod $module {
                pub struct $name(pub &'static [u8]);

                impl std::io::Read for $name {
                    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
                        self.0.read(buffer)
                    }
                }
            }
            let read = |json| serde_json::from_reader::<_, Timeout>($module::$name(json)).is_ok();
            assert_eq!([read(b"30"), read(br#""30s""#), read(br#""30""#)], [true, true, false]);
            let keys = $module::$name(br#"{"30": 1, "1m": 2}"#);
            assert!(serde_json::from_reader::<_, BTreeMap<Timeout, u8>>(keys).is_ok());
        )+};
    }
    each_reader!(plain::File secrets::KeyFile load_xml::File maps::MapKey);
}

#[test]
fn every_reader_takes_a_number_as_a_key_and_no_quoted_number_as_a_value() {
    type Map = BTreeMap<Timeout, Timeout>;
    for (value, is_valid) in [("30", true), (r#""30s""#, true), (r#""30""#, false)] {
        let (json, toml) = (format!(r#"{{"30": {value}}}"#), format!("30 = {value}"));
        let reads: [Option<Map>; 6] = [
            serde_json::from_str(&json).ok(),
            serde_json::from_value(serde_json::from_str(&json).unwrap()).ok(),
            input_validation::json::from_str(&json).ok(),
            input_validation::json::from_value(serde_json::from_str(&json).unwrap()).ok(),
            toml::from_str(&toml).ok(),
            input_validation::toml::from_str(&toml).ok(),
        ];
        let thirty = Timeout::try_from(30.0).unwrap();
        let expected = is_valid.then(|| Map::from([(thirty, thirty)]));
        assert_eq!(reads.each_ref(), [&expected; 6], "{value}");
    }
}

#[test]
fn units_are_read_from_serdes_buffers_and_a_quoted_number_is_not() {
    #[derive(Deserialize)]
    struct Flat {
        #[serde(flatten)]
        rest: BTreeMap<String, Timeout>,
    }
    for (value, seconds) in [("30", Some(30)), (r#""1m""#, Some(60)), (r#""30""#, None)] {
        for read in crate::each_way::<Timeout>(value) {
            assert_eq!(read.ok().map(|timeout| timeout.get().as_secs()), seconds, "{value}");
        }
        let flat = input_validation::toml::from_str::<Flat>(&format!("a = {value}"));
        assert_eq!(flat.ok().map(|flat| flat.rest["a"].get().as_secs()), seconds, "{value}");
    }
}

#[test]
fn text_that_is_no_fixed_duration_is_refused() {
    let form = "a number of seconds, or a duration such as 30s, 250ms or 1h30m";
    let unit = "a unit of fixed length: ns, us, ms, s, m, h, d or w";
    for (texts, error) in [
        (&["1M", "1month", "1y", "1d 0years", "5S", "5parsecs"][..], Malformed { expected: unit }),
        (&["s", "1h30", "1 5s", "-5s", "1,5s", "1..5s", "0.5ns"], Malformed { expected: form }),
        (&[" 5s", "5s ", "5  s", "5s\n", " ", "５s"], Malformed { expected: form }),
        (&["0s", "1000000001s", "99999999999999999999999h"], InvalidTimeout),
        (&["18446744073709551615s 1000ms", "30500568904943w 25215s 1000ms"], InvalidTimeout),
    ] {
        for text in texts {
            assert_eq!(text.parse::<Timeout>(), Err(error.clone()), "{text}");
        }
    }
}

#[test]
fn each_text_format_reads_bare_seconds_and_units() {
    #[derive(Deserialize)]
    struct Job {
        wait: Timeout,
    }
    for (text, millis) in [("30", 30_000), ("1.5", 1500), ("1e1", 10_000), ("250ms", 250)] {
        let quoted = if text.ends_with('s') { format!("{text:?}") } else { text.to_owned() };
        let table = format!("wait\n{text}");
        let jobs: [Job; 7] = [
            serde_json::from_str(&format!(r#"{{"wait": {quoted}}}"#)).unwrap(),
            toml::from_str(&format!("wait = {quoted}")).unwrap(),
            serde_norway::from_str(&format!("wait: {text}")).unwrap(),
            serde_urlencoded::from_str(&format!("wait={text}")).unwrap(),
            quick_xml::de::from_str(&format!("<job><wait>{text}</wait></job>")).unwrap(),
            envy::from_iter([("WAIT".to_owned(), text.to_owned())]).unwrap(),
            csv::Reader::from_reader(table.as_bytes()).deserialize().next().unwrap().unwrap(),
        ];
        assert_eq!(jobs.map(|job| job.wait.get().as_millis()), [millis; 7], "{text}");
    }
}

#[test]
fn seconds_are_read_from_a_number_of_any_width() {
    fn read(number: impl IntoDeserializer<'static, Error>) -> Option<Duration> {
        Timeout::deserialize(number.into_deserializer()).ok().map(Timeout::get)
    }
    let reads = [read(30u8), read(30i64), read(30u64), read(30i128), read(30u128), read(30f32)];
    assert_eq!(reads, [Some(Duration::from_secs(30)); 6]);
    let wraps_to_30 = (1u128 << 64) + 30;
    assert_eq!([read(-30i64), read(0u64), read(wraps_to_30), read(wraps_to_30 as i128)], [None; 4]);
    assert_eq!([read(true), read(())], [None; 2]);
}

#[test]
fn a_timeout_too_long_to_count_in_nanoseconds_is_written_as_it_was_read() {
    // Past 2^53 nanoseconds, which is 104 days, a float no longer holds each of them.
    for millis in (9_007_199_000u64..1_000_000_000_000).step_by(999_999_937) {
        let seconds = millis as f64 / 1000.0;
        assert_eq!(serde_json::json!(Timeout::try_from(seconds).unwrap()), seconds);
    }
}
