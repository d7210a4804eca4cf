//! The tables that compare lexgen with its peers.

use std::hint::black_box;

use peers::{Engine, Run, Text};

use crate::inputs::{Group, Input};
use crate::measure::{heading, row, typical_times};

const PEERS: &[&str] = &["logos", "re2c"];

/// One engine's speed over the best of some others'.
pub struct Ratio {
    pub heading: &'static str,
    pub above: &'static str,
    pub below: &'static [&'static str],
}

pub struct Section {
    pub key: &'static str,
    pub title: &'static str,
    pub consumer: fn(&Engine) -> Option<Run>,
    pub texts: fn(&Input) -> Vec<Text>,
    pub columns: &'static [&'static str],
    pub ratios: &'static [Ratio],
    /// Whether all its engines must find the same tokens.
    pub has_same_tokens: bool,
}

const OVER_PEERS: Ratio = Ratio { heading: "auto / peers", above: "auto", below: PEERS };
const OVER_LOGOS: Ratio = Ratio { heading: "auto / logos", above: "auto", below: &["logos"] };
pub const HASHING: Section = Section {
    key: "hashing",
    title: "Hashing consumer",
    consumer: |it| Some(it.hashing),
    texts: Input::whole_files,
    columns: &["auto", "loaded", "code", "logos", "re2c", "flex", "limit"],
    ratios: &[OVER_PEERS, OVER_LOGOS],
    has_same_tokens: true,
};
pub const BRANCHING: Section = Section {
    key: "branching",
    title: "Branching consumer",
    consumer: |it| Some(it.branching),
    ..HASHING
};
pub const PARSING: Section = Section {
    key: "parsing",
    title: "A parser that builds a tree",
    consumer: |it| it.parsing,
    columns: &["auto", "loaded", "logos", "re2c", "limit"],
    ..HASHING
};
pub const LISTING: Section = Section {
    key: "lists",
    title: "Lists",
    consumer: |it| Some(it.listing),
    columns: &["auto list", "loaded list", "auto", "logos", "re2c"],
    ratios: &[
        Ratio { heading: "list / logos", above: "auto list", below: &["logos"] },
        Ratio { heading: "list / re2c", above: "auto list", below: &["re2c"] },
        Ratio { heading: "loaded list / re2c", above: "loaded list", below: &["re2c"] },
        Ratio { heading: "list / auto", above: "auto list", below: &["auto"] },
    ],
    ..HASHING
};
const SHORT_COLUMNS: &[&str] = &["auto", "loaded", "code", "logos", "re2c"];

pub const SECTIONS: [Section; 12] = [
    HASHING,
    BRANCHING,
    Section {
        key: "short",
        title: "100-byte inputs, hashing",
        texts: Input::short_pieces,
        columns: SHORT_COLUMNS,
        ..HASHING
    },
    Section {
        key: "short-branching",
        title: "100-byte inputs, branching",
        texts: Input::short_pieces,
        columns: SHORT_COLUMNS,
        ..BRANCHING
    },
    PARSING,
    Section {
        key: "short-parsing",
        title: "100-byte inputs, parser",
        texts: Input::short_pieces,
        columns: &["auto", "loaded", "logos", "re2c"],
        ..PARSING
    },
    LISTING,
    Section {
        key: "short-lists",
        title: "100-byte inputs, lists",
        texts: Input::short_pieces,
        ..LISTING
    },
    Section {
        key: "tokens",
        title: "The user's own tokens, hashing",
        columns: &["auto", "own enum", "names as text"],
        ratios: &[
            Ratio { heading: "own enum / auto", above: "own enum", below: &["auto"] },
            Ratio { heading: "names as text / auto", above: "names as text", below: &["auto"] },
        ],
        ..HASHING
    },
    Section {
        key: "tokens",
        title: "The user's own tokens, with skipped text",
        columns: &["pieces", "own pieces", "pieces with text"],
        ratios: &[
            Ratio { heading: "own enum / kinds", above: "own pieces", below: &["pieces"] },
            Ratio {
                heading: "names as text / kinds",
                above: "pieces with text",
                below: &["pieces"],
            },
        ],
        ..HASHING
    },
    Section {
        key: "tokens",
        title: "The user's own tokens, into a `Vec`",
        columns: &["collect", "collect by `next`", "push"],
        ratios: &[
            Ratio {
                heading: "collect / by `next`",
                above: "collect",
                below: &["collect by `next`"],
            },
            Ratio { heading: "collect / push", above: "collect", below: &["push"] },
        ],
        ..HASHING
    },
    Section {
        key: "paths",
        title: "With no vectors for windows or tables",
        columns: &["auto, no vectors", "loaded, no vectors", "logos"],
        ratios: &[
            Ratio { heading: "auto / logos", above: "auto, no vectors", below: &["logos"] },
            Ratio { heading: "loaded / logos", above: "loaded, no vectors", below: &["logos"] },
        ],
        ..HASHING
    },
];

/// The speeds in MB/s on one input, by the engines' names.
struct Speeds(Vec<(&'static str, f64)>);

impl Speeds {
    fn best(&self, names: &[&str]) -> f64 {
        let chosen = self.0.iter().filter(|(name, _)| names.contains(name));
        chosen.map(|&(_, speed)| speed).fold(f64::NAN, f64::max)
    }
}

impl Section {
    /// Panics if engines that should find the same tokens do not.
    fn measure(&self, input: &Input) -> Speeds {
        let mut texts = (self.texts)(input);
        let engines = input.grammar.engines.iter().filter(|it| self.columns.contains(&it.name));
        let runs: Vec<(&str, Run)> =
            engines.filter_map(|it| Some((it.name, (self.consumer)(it)?))).collect();
        let mut expected = None;
        let times = typical_times(runs.len(), |index| {
            let (name, run) = runs[index];
            let sum =
                texts.iter_mut().fold(0u64, |sum, text| sum.wrapping_add(run(black_box(text))));
            assert!(
                !self.has_same_tokens || *expected.get_or_insert(sum) == sum,
                "{name} gives other tokens on {}",
                input.name
            );
        });
        let megabytes = texts.iter().map(Text::len).sum::<usize>() as f64 / 1e6;
        Speeds(runs.iter().zip(times).map(|(&(name, _), time)| (name, megabytes / time)).collect())
    }

    pub fn print(&self, inputs: &[Input]) {
        let headings = self.ratios.iter().map(|ratio| ratio.heading);
        let columns = ["MB/s"].iter().chain(self.columns).copied().chain(headings);
        heading(self.title, &columns.collect::<Vec<_>>());
        let has_rivals = |input: &&Input| {
            input.grammar.engines.iter().filter(|it| self.columns.contains(&it.name)).count() > 1
        };
        let inputs: Vec<&Input> = inputs.iter().filter(has_rivals).collect();
        for group in inputs.chunk_by(|a, b| a.group == b.group) {
            let mut means = vec![1.0; self.ratios.len()];
            for input in group {
                let speeds = self.measure(input);
                let mut cells = vec![input.name.to_string()];
                cells.extend(
                    self.columns.iter().map(|&name| format!("{:.0}", speeds.best(&[name]))),
                );
                for (ratio, mean) in self.ratios.iter().zip(&mut means) {
                    let value = speeds.best(&[ratio.above]) / speeds.best(ratio.below);
                    cells.push(format!("{value:.2}"));
                    *mean *= value.powf(1.0 / group.len() as f64);
                }
                row(cells);
            }
            let title = match group[0].group {
                Group::Source => "**Source**",
                Group::JsonAndToml => "**JSON and TOML**",
                Group::Other => continue,
            };
            let blanks = self.columns.iter().map(|_| String::new());
            row([title.into()]
                .into_iter()
                .chain(blanks)
                .chain(means.iter().map(|mean| format!("**{mean:.2}**"))));
        }
    }
}
