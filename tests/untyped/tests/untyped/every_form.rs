//! Compares the forms that we choose with what serde_json makes of every choice of forms.

use std::cell::Cell;

use input_validation::yaml;
use proptest::prelude::Rng as _;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::{Flat, cases, query, vars};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Number,
    Boolean,
    Text,
    Numbers,
    Anything,
}

thread_local! {
    /// What each [`Field`] is on this thread.
    static KINDS: Cell<[Kind; 7]> = const { Cell::new([Kind::Text; 7]) };
}

/// A value of the kind that the test chooses.
#[derive(Debug, PartialEq)]
struct Field<const AT: usize>(Value);

impl<'de, const AT: usize> Deserialize<'de> for Field<AT> {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Ok(Self(match KINDS.get()[AT] {
            Kind::Number => u8::deserialize(from)?.into(),
            Kind::Boolean => bool::deserialize(from)?.into(),
            Kind::Text => String::deserialize(from)?.into(),
            Kind::Numbers => Vec::<u8>::deserialize(from)?.into(),
            Kind::Anything => Value::deserialize(from)?,
        }))
    }
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(untagged)]
enum Whole {
    First { a: Field<0>, b: Field<1>, c: Field<2> },
    Second { a: Field<3>, b: Field<4>, c: Field<5> },
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(untagged)]
enum WholeOrPart {
    Whole(Whole),
    Part { a: Field<6> },
}

#[derive(Clone, Copy, Debug)]
enum Dialect {
    Query,
    Variables,
    Yaml,
}

/// A parameter that comes twice.
const REPEATED: &str = "7,8";

/// The texts of `a`, `b` and `c`.
#[derive(Debug)]
struct Case {
    dialect: Dialect,
    texts: [&'static str; 3],
    kinds: [Kind; 7],
}

impl Case {
    fn read<T: DeserializeOwned>(&self) -> Option<T> {
        let [a, b, c] = self.texts;
        match self.dialect {
            Dialect::Query => {
                let repeat = |name, text: &str| text.replace(',', &format!("&{name}="));
                let [a, b, c] = [repeat("a", a), repeat("b", b), repeat("c", c)];
                query(&format!("a={a}&b={b}&c={c}")).ok()
            }
            Dialect::Variables => vars(&[("A", a), ("B", b), ("C", c)]).loader.load().ok(),
            Dialect::Yaml => yaml::from_str(&format!("{{a: {a}, b: {b}, c: {c}}}")).ok(),
        }
    }

    /// The forms of each text, with its first form first.
    fn forms(&self) -> [Vec<Value>; 3] {
        self.texts.map(|text| {
            if text == REPEATED {
                return vec![json!(["7", "8"]), json!([7, 8])];
            }
            let scalar = serde_json::from_str::<Value>(text).ok();
            let boolean = matches!(text, "0" | "1").then(|| json!(text == "1"));
            if let Dialect::Yaml = self.dialect {
                return [scalar, Some(json!(text)), boolean].into_iter().flatten().collect();
            }
            let list = scalar.as_ref().filter(|it| it.is_number()).map(|it| json!([it]));
            [Some(json!(text)), scalar, boolean, list].into_iter().flatten().collect()
        })
    }

    /// What serde_json reads from each choice of forms that it accepts.
    fn readings<T: DeserializeOwned>(&self) -> Vec<T> {
        let [a, b, c] = self.forms();
        let pairs = a.iter().flat_map(|a| b.iter().map(move |b| (a, b)));
        let documents =
            pairs.flat_map(|(a, b)| c.iter().map(move |c| json!({"a": a, "b": b, "c": c})));
        documents.filter_map(|document| T::deserialize(document).ok()).collect()
    }
}

/// Each field of `whole`, with the place of its kind in [`KINDS`].
fn fields(whole: &Whole) -> [(usize, &Value); 3] {
    match whole {
        Whole::First { a, b, c } => [(0, &a.0), (1, &b.0), (2, &c.0)],
        Whole::Second { a, b, c } => [(3, &a.0), (4, &b.0), (5, &c.0)],
    }
}

fn for_each_case(check: impl Fn(&Case)) {
    let mut rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let mut below = |end: usize| rng.next_u32() as usize % end;
    let all = [Kind::Number, Kind::Boolean, Kind::Text, Kind::Numbers, Kind::Anything];
    for _ in 0..cases() * 10 {
        let kinds = [(); 7].map(|()| all[below(all.len())]);
        // Equal texts are the hard case, since an error names a number only by its value.
        let texts = ["1", "1", "0", "0", "7", "true", "x", REPEATED, REPEATED];
        let dialects = [(Dialect::Query, 9), (Dialect::Variables, 7), (Dialect::Yaml, 7)];
        let (dialect, count) = dialects[below(3)];
        let texts = [(); 3].map(|()| texts[below(count)]);
        KINDS.set(kinds);
        check(&Case { dialect, texts, kinds });
    }
}

#[test]
fn some_variant_is_found_whenever_any_forms_would_reach_one() {
    for_each_case(|case| {
        let right = case.readings::<Whole>();
        for read in [case.read(), case.read::<Flat<Option<Whole>>>().unwrap().inner] {
            let is_right = read.as_ref().map_or(right.is_empty(), |read| right.contains(read));
            assert!(is_right, "{case:?} gave {read:?}, not one of {right:?}");
            // A field that takes anything gets the first form.
            for ((at, value), forms) in read.iter().flat_map(fields).zip(case.forms()) {
                let is_right = case.kinds[at] != Kind::Anything || *value == forms[0];
                assert!(is_right, "{case:?} gave {read:?}");
            }
        }
    });
}

#[test]
fn no_text_is_ignored_that_another_form_would_bring_into_use() {
    for_each_case(|case| {
        let (right, read) = (case.readings::<WholeOrPart>(), case.read());
        let is_right = read.as_ref().map_or(right.is_empty(), |read| right.contains(read));
        assert!(is_right, "{case:?} gave {read:?}, not one of {right:?}");
        if let Some(WholeOrPart::Part { a }) = &read {
            // `a` is in use, so it need not change for another variant.
            let better =
                case.readings::<Whole>().into_iter().find(|whole| *fields(whole)[0].1 == a.0);
            assert_eq!(better, None, "{case:?} gave {read:?}");
        }
    });
}
