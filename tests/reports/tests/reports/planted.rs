use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use report_tests::Format;

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 300,
        ..ProptestConfig::default()
    })]

    #[test]
    fn exactly_the_planted_faults_come_back(dice in vec(any::<u8>(), 0..300)) {
        Format::Json.finds_what_was_planted(&dice);
        Format::Toml.finds_what_was_planted(&dice);
    }

    #[test]
    fn a_damaged_document_gets_a_sound_report(
        dice in vec(any::<u8>(), 0..40),
        (at, removed) in (any::<u16>(), 0..30u8),
        added in prop::option::of(r#"[\[\]{}",:=\n\\1a.é]{0,3}"#),
    ) {
        let edits = [(at, removed, added.as_deref().map(str::as_bytes))];
        Format::Json.survives_damage(&dice, &edits);
        Format::Toml.survives_damage(&dice, &edits);
    }
}
