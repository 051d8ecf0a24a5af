use input_validation::{Report, json};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use report_tests::{Document, Planted, SECRET, plant};

fn agree(planted: &Planted, outcome: Result<Document, Report>) {
    let Err(report) = outcome else { return assert_eq!(planted.faults, []) };
    let mut found: Vec<_> =
        report.violations().iter().map(|v| (v.pointer().to_owned(), v.code())).collect();
    found.sort();
    assert_eq!(found, planted.faults, "{}", planted.document);
    assert!(!report.is_truncated(), "{}", planted.document);
    assert!(report.violations().iter().map(|v| v.location().unwrap()).is_sorted());
    assert!(!format!("{report} {report:?} {}", serde_json::json!(report)).contains(SECRET));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 300,
        ..ProptestConfig::default()
    })]

    #[test]
    fn exactly_the_planted_faults_come_back(dice in prop::collection::vec(any::<u8>(), 0..300)) {
        let planted = plant(&dice);
        agree(&planted, json::from_str(&format!("{:#}", planted.document)));
        agree(&planted, input_validation::toml::from_str(&toml::to_string(&planted.document).unwrap()));
    }
}
