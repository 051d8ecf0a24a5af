//! Times several sides in turn, so that noise falls on all alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

const BATCH: Duration = Duration::from_micros(300);
const PER_ROW: Duration = Duration::from_millis(500);
const LEAST_ROUNDS: usize = 11;

/// Runs a piece of work this many times.
pub struct Side<'a>(Box<dyn Fn(u32) + 'a>);

/// `work` gets `input` through `black_box`, and says whether it had the expected outcome.
pub fn side<'a, I: ?Sized>(input: &'a I, work: impl Fn(&I) -> bool + 'a) -> Side<'a> {
    assert!(work(input), "the work does not have the outcome that its row describes");
    Side(Box::new(move |times| {
        for _ in 0..times {
            black_box(work(black_box(input)));
        }
    }))
}

impl Side<'_> {
    fn nanos(&self, times: u32) -> f64 {
        let start = Instant::now();
        (self.0)(times);
        start.elapsed().as_nanos() as f64 / f64::from(times)
    }

    fn batch(&self) -> u32 {
        let fills = |&times: &u32| self.nanos(times) * f64::from(times) >= BATCH.as_nanos() as f64;
        (0..31).map(|power| 1 << power).find(fills).unwrap_or(1)
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn time(nanos: f64) -> String {
    match nanos {
        ..1e3 => format!("{nanos:.1} ns"),
        ..1e6 => format!("{:.2} µs", nanos / 1e3),
        _ => format!("{:.2} ms", nanos / 1e6),
    }
}

pub fn heading(title: &str) {
    println!("\n### {title}\n\n| Work | Ours | Against | Theirs | Ratio | Target |");
    println!("| --- | ---: | --- | ---: | ---: | --- |");
}

/// Prints a row for each peer: the median times, and the median of the rounds' ratios.
pub fn compare(work: &str, ours: Side<'_>, peers: Vec<(&str, Side<'_>, Option<f64>)>) {
    let sides: Vec<&Side<'_>> =
        [&ours].into_iter().chain(peers.iter().map(|peer| &peer.1)).collect();
    let batches: Vec<u32> = sides.iter().map(|side| side.batch()).collect();
    let mut samples = vec![Vec::new(); sides.len()];
    let start = Instant::now();
    for round in 0.. {
        if round >= LEAST_ROUNDS && start.elapsed() > PER_ROW {
            break;
        }
        // Each side takes its turn to go first.
        for index in (0..sides.len()).map(|turn| (turn + round) % sides.len()) {
            samples[index].push(sides[index].nanos(batches[index]));
        }
    }
    for ((name, _, target), theirs) in peers.iter().zip(&samples[1..]) {
        let ratio =
            median(samples[0].iter().zip(theirs).map(|(ours, theirs)| ours / theirs).collect());
        let verdict = target
            .map(|most| format!("≤ {most}× {}", if ratio <= most { "met" } else { "**missed**" }));
        let (ours, theirs) = (time(median(samples[0].clone())), time(median(theirs.clone())));
        println!(
            "| {work} | {ours} | {name} | {theirs} | {ratio:.2}× | {} |",
            verdict.unwrap_or_default()
        );
    }
}
