//! Measures every lexer on every input in one run, and prints Markdown tables.
//! `lexers [SECTION [FILTER]]` runs one section, on the inputs whose names hold the filter.

mod control;
mod engines;
mod inputs;

use std::hint::black_box;
use std::time::Instant;

use peers::{Engine, Run, Text};

use crate::inputs::Input;

const ROUNDS: usize = 21;
const PEERS: [&str; 4] = ["logos", "re2c", "flex", "rustc_lexer"];

/// The best time in seconds of each job. Jobs take turns, so that drift touches all alike.
fn best_times(count: usize, mut job: impl FnMut(usize)) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; count];
    for index in (0..ROUNDS).flat_map(|_| 0..count) {
        let start = Instant::now();
        job(index);
        best[index] = best[index].min(start.elapsed().as_secs_f64());
    }
    best
}

/// Speeds in MB/s by engine name.
struct Speeds(Vec<(&'static str, f64)>);

impl Speeds {
    /// Panics unless all engines find the same tokens.
    fn measure(engines: &[Engine], consumer: fn(&Engine) -> Run, texts: &mut [Text]) -> Self {
        let bytes: usize = texts.iter().map(Text::len).sum();
        let mut results = vec![0u64; engines.len()];
        let times = best_times(engines.len(), |index| {
            let run = consumer(&engines[index]);
            results[index] = texts.iter_mut().fold(0, |sum, text| sum.wrapping_add(run(black_box(text))));
        });
        for (engine, &result) in engines.iter().zip(&results).filter(|(engine, _)| engine.name != "rustc_lexer") {
            assert!(result == results[0] && result != 0, "{} gives other tokens", engine.name);
        }
        Self(engines.iter().zip(times).map(|(engine, time)| (engine.name, bytes as f64 / time / 1e6)).collect())
    }

    fn best(&self, names: &[&str]) -> Option<f64> {
        self.0.iter().filter(|(name, _)| names.contains(name)).map(|&(_, speed)| speed).reduce(f64::max)
    }
}

struct Section {
    key: &'static str,
    title: &'static str,
    consumer: fn(&Engine) -> Run,
    short: bool,
    columns: &'static [&'static str],
    /// Each ratio's heading, the engine above the line, and those whose best is below it.
    ratios: &'static [(&'static str, &'static str, &'static [&'static str])],
}

const MAIN_COLUMNS: &[&str] = &["auto", "code", "tables", "loaded", "logos", "re2c", "flex", "rustc_lexer"];
const MAIN_RATIOS: &[(&str, &str, &[&str])] = &[("auto / best peer", "auto", &PEERS), ("loaded / logos", "loaded", &["logos"])];

const SECTIONS: [Section; 4] = [
    Section { key: "hashing", title: "Hashing consumer", consumer: |it| it.hashing, short: false, columns: MAIN_COLUMNS, ratios: MAIN_RATIOS },
    Section { key: "branching", title: "Branching consumer", consumer: |it| it.branching, short: false, columns: MAIN_COLUMNS, ratios: MAIN_RATIOS },
    Section {
        key: "short",
        title: "100-byte inputs, a new lexer for each",
        consumer: |it| it.hashing,
        short: true,
        columns: &["auto", "loaded", "logos", "re2c"],
        ratios: &[("auto / logos", "auto", &["logos"]), ("loaded / logos", "loaded", &["logos"])],
    },
    Section {
        key: "paths",
        title: "Loaded tables on each vector path",
        consumer: |it| it.hashing,
        short: false,
        columns: &["loaded", "AVX2", "SSE2", "portable", "plain", "logos"],
        ratios: &[("portable / logos", "portable", &["logos"])],
    },
];

fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

impl Section {
    fn print(&self, inputs: &[Input]) {
        println!("\n### {}\n", self.title);
        let headings = self.columns.iter().copied().chain(self.ratios.iter().map(|ratio| ratio.0));
        row(["MB/s"].into_iter().chain(headings.clone()).map(String::from));
        row(["---"].into_iter().chain(headings.map(|_| "--:")).map(String::from));
        for (group, is_source) in [("source", true), ("JSON", false)] {
            let mut all_ratios: Vec<Vec<f64>> = Vec::new();
            for input in inputs.iter().filter(|input| input.is_source == is_source) {
                let engines: Vec<Engine> = input.engines.iter().copied().filter(|it| self.columns.contains(&it.name)).collect();
                let mut texts = if self.short { input.short_pieces() } else { vec![Text::new(input.text.as_str())] };
                let speeds = Speeds::measure(&engines, self.consumer, &mut texts);
                let ratio = |&(_, above, below): &(_, &str, &[&str])| speeds.best(&[above]).zip(speeds.best(below)).map_or(f64::NAN, |(a, b)| a / b);
                let ratios: Vec<f64> = self.ratios.iter().map(ratio).collect();
                let cells = self.columns.iter().map(|&name| speeds.best(&[name]).map_or(String::new(), |speed| format!("{speed:.0}")));
                row([input.name.into()].into_iter().chain(cells).chain(ratios.iter().map(|ratio| format!("{ratio:.2}"))));
                all_ratios.push(ratios);
            }
            let mean = |index: usize| (all_ratios.iter().map(|ratios| ratios[index].ln()).sum::<f64>() / all_ratios.len() as f64).exp();
            let means = (0..self.ratios.len()).map(|index| format!("**{:.2}**", mean(index)));
            if !all_ratios.is_empty() {
                row([format!("**Geometric mean, {group}**")].into_iter().chain(self.columns.iter().map(|_| String::new())).chain(means));
            }
        }
    }
}

fn main() {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let wanted = |key: &str| args.first().is_none_or(|section| section == key);
    let mut inputs = inputs::all();
    inputs.retain(|input| args.get(1).is_none_or(|filter| input.name.contains(filter)));
    SECTIONS.iter().filter(|section| wanted(section.key)).for_each(|section| section.print(&inputs));
    if let Some(input) = inputs.iter().find(|input| input.name.contains("sqlite") && wanted("control")) {
        control::print(input.tables, input.text.as_str());
    }
}
