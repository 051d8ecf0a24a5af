//! Plants faults in valid documents, and scores each report on its place, code and words.

mod plant;
mod truth;

use std::fmt;

use input_validation::Report;
use serde::de::DeserializeOwned;
use serde_json::Value;

use plant::{Fault, faults_of, is_related, is_within, plant, strange_keys};
use truth::{Case, is_vague};

#[derive(Clone, Copy)]
pub enum Format {
    Json,
    Toml,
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
    /// The message admits that the reason is not known.
    pub vague: usize,
    pub reports: usize,
    pub truncated: usize,
}

#[derive(Default)]
pub struct Score {
    /// The messages of the type's rules across fields.
    pub rules: &'static [&'static str],
    /// Whether entries with a strange key are planted too.
    pub adds_keys: bool,
    pub alone: Tally,
    pub in_threes: Tally,
    /// False blame, untrue words, an echo, a word of Rust, or a fault hidden in a report that
    /// claims to be whole.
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

impl Score {
    /// Tries up to `most` faults in `document` alone, and a third as many threes of them.
    pub fn sweep<T: DeserializeOwned>(&mut self, format: Format, document: &Value, most: usize) {
        assert_eq!(format.report::<T>(&format.write(document)), None);
        let (mut dice, mut all) = (fastrand::Rng::with_seed(1), Vec::new());
        faults_of(document, "", matches!(format, Format::Json), &mut all);
        if self.adds_keys {
            strange_keys(document, "", &mut all);
        }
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

    fn judge<T: DeserializeOwned>(&mut self, format: Format, valid: &Value, faults: &[&Fault]) {
        let faulty = plant(valid, faults);
        let text = format.write(&faulty);
        let report = format.report::<T>(&text).unwrap();
        let tally = if faults.len() == 1 { &mut self.alone } else { &mut self.in_threes };
        let short = if text.len() < 300 { &text } else { "" };
        let describe = |what: &str| format!("{what}: {faults:?} {short}\n{report}");
        let pointers = || report.violations().iter().map(|violation| violation.pointer());
        for fault in faults {
            let is_exact = pointers().any(|pointer| is_within(pointer, &fault.pointer));
            tally.faults += 1;
            tally.exact += usize::from(is_exact);
            self.misses.extend((!is_exact).then(|| describe(&fault.pointer)));
            if !report.is_truncated() && !pointers().any(|p| is_related(p, &fault.pointer)) {
                self.wrongs.push(describe("hidden"));
            }
        }
        let is_truncated = report.is_truncated();
        tally.reports += 1;
        tally.truncated += usize::from(is_truncated);
        let case = Case { valid, faulty: &faulty, faults, is_truncated, rules: self.rules };
        for violation in report.violations() {
            tally.violations += 1;
            tally.bare += usize::from(violation.message() == "is not valid");
            tally.vague += usize::from(is_vague(violation.message()));
            self.wrongs.extend(case.objection(violation).map(describe));
        }
    }

    /// The percentages: exact alone, exact in threes, bare, vague and truncated.
    pub fn percentages(&self) -> [f64; 5] {
        let Self { alone, in_threes, .. } = self;
        let violations = alone.violations + in_threes.violations;
        [
            (alone.exact, alone.faults),
            (in_threes.exact, in_threes.faults),
            (alone.bare + in_threes.bare, violations),
            (alone.vague + in_threes.vague, violations),
            (alone.truncated + in_threes.truncated, alone.reports + in_threes.reports),
        ]
        .map(|(part, whole)| 100.0 * part as f64 / whole as f64)
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [alone, in_threes, bare, vague, truncated] = self.percentages();
        let (ones, threes, wrongs) = (self.alone.faults, self.in_threes.faults, self.wrongs.len());
        write!(f, "exact: {alone:.1}% of {ones} alone, {in_threes:.1}% of {threes} in threes; ")?;
        write!(
            f,
            "bare: {bare:.1}%; vague: {vague:.1}%; truncated: {truncated:.1}%; wrong: {wrongs}"
        )
    }
}
