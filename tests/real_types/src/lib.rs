//! Plants faults in valid documents of other crates' types, and scores the reports.

use std::fmt;

use input_validation::Report;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

/// Every planted string holds this.
const SECRET: &str = "hunter2";

#[derive(Clone, Copy)]
pub enum Format {
    Json,
    Toml,
}

/// Another value for the one at `pointer`, or with `None` the removal of that field.
#[derive(Clone, Debug)]
struct Fault {
    pointer: String,
    value: Option<Value>,
}

/// Counts over the faults that were planted alone, or those that were planted in threes.
#[derive(Default)]
pub struct Tally {
    pub faults: usize,
    /// The report points at the fault, or at a field that a planted `{}` misses.
    pub exact: usize,
    pub violations: usize,
    /// The message is `is not valid` and no more.
    pub bare: usize,
}

#[derive(Default)]
pub struct Score {
    pub alone: Tally,
    pub in_threes: Tally,
    /// False blame, an echo, a word of Rust, or a fault hidden in a report that claims to be whole.
    pub wrongs: Vec<String>,
    pub misses: Vec<String>,
}

impl Format {
    fn write(self, document: &Value) -> String {
        match self {
            Self::Json => document.to_string(),
            Self::Toml => toml::to_string(document).unwrap(),
        }
    }

    /// The format's own crate is the judge.
    fn refuses<T: DeserializeOwned>(self, text: &str) -> bool {
        match self {
            Self::Json => serde_json::from_str::<T>(text).is_err(),
            Self::Toml => toml::from_str::<T>(text).is_err(),
        }
    }

    fn report<T: DeserializeOwned>(self, text: &str) -> Option<Report> {
        match self {
            Self::Json => input_validation::json::from_str::<T>(text).err(),
            Self::Toml => input_validation::toml::from_str::<T>(text).err(),
        }
    }
}

fn faults_of(value: &Value, pointer: &str, format: Format, faults: &mut Vec<Fault>) {
    let children: Vec<(String, &Value)> = match value {
        Value::Array(items) => items.iter().enumerate().map(|(i, v)| (i.to_string(), v)).collect(),
        Value::Object(entries) => {
            entries.iter().map(|(k, v)| (k.replace('~', "~0").replace('/', "~1"), v)).collect()
        }
        _ => return,
    };
    for (step, child) in children {
        let pointer = format!("{pointer}/{step}");
        let others = [json!(null), json!(true), json!(-4242.5), json!(4242), json!([]), json!({})];
        let others = others.into_iter().filter(|other| {
            std::mem::discriminant(other) != std::mem::discriminant(child)
                && !(other.is_null() && matches!(format, Format::Toml))
        });
        let values = others.chain([json!(format!("{SECRET} !"))]).map(Some);
        let values = values.chain(value.is_object().then_some(None));
        faults.extend(values.map(|value| Fault { pointer: pointer.clone(), value }));
        faults_of(child, &pointer, format, faults);
    }
}

fn plant(document: &Value, faults: &[&Fault]) -> Value {
    let mut document = document.clone();
    for Fault { pointer, value } in faults {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        match value {
            Some(value) => *document.pointer_mut(pointer).unwrap() = value.clone(),
            None => {
                let object = document.pointer_mut(parent).unwrap().as_object_mut().unwrap();
                object.remove(&key.replace("~1", "/").replace("~0", "~"));
            }
        }
    }
    document
}

fn is_within(inner: &str, outer: &str) -> bool {
    inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

fn is_related(one: &str, other: &str) -> bool {
    is_within(one, other) || is_within(other, one)
}

impl Score {
    /// Tries up to `most` faults in `document` alone, and a third as many threes of them.
    pub fn sweep<T: DeserializeOwned>(&mut self, format: Format, document: &Value, most: usize) {
        assert_eq!(format.report::<T>(&format.write(document)), None);
        let (mut dice, mut all) = (fastrand::Rng::with_seed(1), Vec::new());
        faults_of(document, "", format, &mut all);
        dice.shuffle(&mut all);
        let is_refused =
            |faults: &[&Fault]| format.refuses::<T>(&format.write(&plant(document, faults)));
        let faults: Vec<&Fault> =
            all.iter().filter(|fault| is_refused(&[fault])).take(most).collect();
        for fault in &faults {
            self.judge::<T>(format, document, &[fault]);
        }
        for three in faults.chunks_exact(3) {
            let apart = |a: usize, b: usize| !is_related(&three[a].pointer, &three[b].pointer);
            // One fault can excuse another, as when it turns the object into another variant.
            if apart(0, 1) && apart(0, 2) && apart(1, 2) && is_refused(three) {
                self.judge::<T>(format, document, three);
            }
        }
    }

    fn judge<T: DeserializeOwned>(&mut self, format: Format, document: &Value, faults: &[&Fault]) {
        let report = format.report::<T>(&format.write(&plant(document, faults))).unwrap();
        let tally = if faults.len() == 1 { &mut self.alone } else { &mut self.in_threes };
        let case = |what: &str| format!("{what}: {faults:?}\n{report}");
        let pointers = || report.violations().iter().map(|violation| violation.pointer());
        for fault in faults {
            let is_exact = pointers().any(|pointer| is_within(pointer, &fault.pointer));
            tally.faults += 1;
            tally.exact += usize::from(is_exact);
            self.misses.extend((!is_exact).then(|| case(&fault.pointer)));
            if !report.is_truncated() && !pointers().any(|p| is_related(p, &fault.pointer)) {
                self.wrongs.push(case("hidden"));
            }
        }
        for violation in report.violations() {
            let message = violation.message();
            tally.violations += 1;
            tally.bare += usize::from(message == "is not valid");
            if !faults.iter().any(|fault| is_related(violation.pointer(), &fault.pointer)) {
                self.wrongs.push(case("false blame"));
            }
            if ["struct ", "enum ", "identifier", "u128", "usize"]
                .iter()
                .any(|w| message.contains(w))
            {
                self.wrongs.push(case("Rust"));
            }
            let shown = format!("{message}{}", json!(violation.params()));
            if shown.contains(SECRET) || shown.contains("4242") {
                self.wrongs.push(case("echo"));
            }
        }
    }

    /// The percentages: exact alone, exact in threes, and bare.
    pub fn percentages(&self) -> [f64; 3] {
        let Self { alone, in_threes, .. } = self;
        [
            (alone.exact, alone.faults),
            (in_threes.exact, in_threes.faults),
            (alone.bare + in_threes.bare, alone.violations + in_threes.violations),
        ]
        .map(|(part, whole)| 100.0 * part as f64 / whole as f64)
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [alone, in_threes, bare] = self.percentages();
        let (ones, threes, wrongs) = (self.alone.faults, self.in_threes.faults, self.wrongs.len());
        write!(f, "exact: {alone:.1}% of {ones} alone, {in_threes:.1}% of {threes} in threes; ")?;
        write!(f, "bare: {bare:.1}%; wrong: {wrongs}")
    }
}
