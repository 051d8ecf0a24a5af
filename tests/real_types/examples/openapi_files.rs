//! Sweeps the OpenAPI files that are named, in JSON or YAML. `MISSES=1` lists each inexact report.

use real_type_tests::{Format, Score};

fn main() {
    let mut score = Score::default();
    for path in std::env::args().skip(1) {
        let document = serde_yaml::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
        score.sweep::<openapiv3::OpenAPI>(Format::Json, &document, 150);
    }
    let misses = score.misses.iter().filter(|_| std::env::var_os("MISSES").is_some());
    misses.chain(&score.wrongs).for_each(|case| println!("{case}\n"));
    println!("{score}");
}
