//! Measures every lexer on every input in one run, and prints Markdown tables.
//! `lexers [SECTION [FILTER]]` runs one section, on the inputs whose names hold the filter.
//! `lexers count PATH` and `lexers logos-source` serve commands.py.

mod control;
mod engines;
mod inputs;

use std::collections::HashMap;
use std::hint::black_box;
use std::time::Instant;

use peers::{Engine, Run, Text};

use crate::inputs::Input;

const ROUNDS: usize = 15;
const PEERS: [&str; 4] = ["logos", "re2c", "flex", "rustc_lexer"];

/// The best time in seconds of each job. Jobs take turns, so each is tried all through the run,
/// and other load on the machine touches all alike. Each turn is two runs, the second with warm caches.
fn best_times(count: usize, mut job: impl FnMut(usize)) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; count];
    for index in (0..ROUNDS).flat_map(|_| 0..count).flat_map(|index| [index; 2]) {
        let start = Instant::now();
        job(index);
        best[index] = best[index].min(start.elapsed().as_secs_f64());
    }
    best
}

/// One engine on one input.
struct Trial<'i> {
    input: &'i Input,
    engine: Engine,
    result: u64,
    /// In MB/s.
    speed: f64,
}

/// The best speed on `input` among the engines with these names.
fn best(trials: &[Trial<'_>], input: &Input, names: &[&str]) -> Option<f64> {
    let chosen =
        trials.iter().filter(|it| it.input.name == input.name && names.contains(&it.engine.name));
    chosen.map(|it| it.speed).reduce(f64::max)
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

const MAIN_COLUMNS: &[&str] =
    &["auto", "code", "tables", "loaded", "logos", "re2c", "flex", "rustc_lexer"];
const MAIN_RATIOS: &[(&str, &str, &[&str])] =
    &[("auto / best peer", "auto", &PEERS), ("loaded / logos", "loaded", &["logos"])];

const SECTIONS: [Section; 4] = [
    Section {
        key: "hashing",
        title: "Hashing consumer",
        consumer: |it| it.hashing,
        short: false,
        columns: MAIN_COLUMNS,
        ratios: MAIN_RATIOS,
    },
    Section {
        key: "branching",
        title: "Branching consumer",
        consumer: |it| it.branching,
        short: false,
        columns: MAIN_COLUMNS,
        ratios: MAIN_RATIOS,
    },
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
    /// Panics unless all engines find the same tokens.
    fn measure<'i>(&self, inputs: &'i [Input]) -> Vec<Trial<'i>> {
        let texts = |input: &Input| {
            if self.short { input.short_pieces() } else { vec![Text::new(input.text.as_str())] }
        };
        let mut texts: HashMap<&str, Vec<Text>> =
            inputs.iter().map(|input| (input.name, texts(input))).collect();
        let all = inputs.iter().flat_map(|input| {
            input.engines.iter().map(move |&engine| Trial { input, engine, result: 0, speed: 0.0 })
        });
        let mut trials: Vec<Trial<'_>> =
            all.filter(|it| self.columns.contains(&it.engine.name)).collect();
        let times = best_times(trials.len(), |index| {
            let trial = &mut trials[index];
            let (run, texts) = (
                (self.consumer)(&trial.engine),
                texts.get_mut(trial.input.name).into_iter().flatten(),
            );
            trial.result = texts.fold(0, |sum, text| sum.wrapping_add(run(black_box(text))));
        });
        for (trial, time) in trials.iter_mut().zip(times) {
            trial.speed =
                texts[trial.input.name].iter().map(Text::len).sum::<usize>() as f64 / time / 1e6;
        }
        for on_one_input in trials.chunk_by(|a, b| a.input.name == b.input.name) {
            for Trial { input, engine, result, .. } in
                on_one_input.iter().filter(|it| it.engine.name != "rustc_lexer")
            {
                assert!(
                    *result == on_one_input[0].result && *result != 0,
                    "{} gives other tokens on {}",
                    engine.name,
                    input.name
                );
            }
        }
        trials
    }

    fn print(&self, inputs: &[Input]) {
        let trials = self.measure(inputs);
        println!("\n### {}\n", self.title);
        let headings = self.columns.iter().copied().chain(self.ratios.iter().map(|ratio| ratio.0));
        row(["MB/s"].into_iter().chain(headings.clone()).map(String::from));
        row(["---"].into_iter().chain(headings.map(|_| "--:")).map(String::from));
        for group in inputs.chunk_by(|a, b| a.is_source == b.is_source) {
            let mut means = vec![1.0; self.ratios.len()];
            for input in group {
                let speed = |name| {
                    best(&trials, input, &[name])
                        .map_or(String::new(), |speed| format!("{speed:.0}"))
                };
                let mut cells: Vec<String> = self.columns.iter().copied().map(speed).collect();
                for (&(_, above, below), mean) in self.ratios.iter().zip(&mut means) {
                    let ratio = best(&trials, input, &[above])
                        .zip(best(&trials, input, below))
                        .map_or(f64::NAN, |(a, b)| a / b);
                    cells.push(format!("{ratio:.2}"));
                    *mean *= ratio.powf(1.0 / group.len() as f64);
                }
                row([input.name.into()].into_iter().chain(cells));
            }
            let title = format!(
                "**Geometric mean, {}**",
                if group[0].is_source { "source" } else { "JSON" }
            );
            let blanks = self.columns.iter().map(|_| String::new());
            row([title]
                .into_iter()
                .chain(blanks)
                .chain(means.iter().map(|mean| format!("**{mean:.2}**"))));
        }
    }
}

/// Writes 300 MB of C to `path`, and returns the library's speed in MB/s at counting its tokens.
fn count_in_memory(path: &str) -> f64 {
    let text = std::fs::read(corpus::sqlite()).expect("sqlite3.c is there");
    let large = text.repeat(300_000_000 / text.len());
    std::fs::write(path, &large).expect("the file can be written");
    let time = best_times(1, |_| _ = black_box(engines::c::TABLES.lex_bytes(&large).count()));
    large.len() as f64 / time[0] / 1e6
}

fn main() {
    let args: Vec<String> = std::env::args().skip(1).collect();
    match &args[..] {
        [helper] if helper == "logos-source" => return print!("{}", peers::rust::LOGOS_SOURCE),
        [helper, path] if helper == "count" => return println!("{}", count_in_memory(path)),
        _ => {}
    }
    let wanted = |key: &str| args.first().is_none_or(|section| section == key);
    let mut inputs = inputs::all();
    inputs.retain(|input| args.get(1).is_none_or(|filter| input.name.contains(filter)));
    SECTIONS
        .iter()
        .filter(|section| wanted(section.key))
        .for_each(|section| section.print(&inputs));
    if let Some(input) =
        inputs.iter().find(|input| input.name.contains("sqlite") && wanted("control"))
    {
        control::print(input.tables, input.text.as_str());
    }
}
