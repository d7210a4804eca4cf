//! The files that are measured.

use std::path::{Path, PathBuf};

use lexgen_core::runtime::Tables;

use peers::{Engine, Text};

use crate::engines;

pub struct Input {
    pub name: &'static str,
    pub is_source: bool,
    pub text: Text,
    pub tables: &'static Tables,
    pub engines: Vec<Engine>,
}

impl Input {
    /// Pieces of about 100 bytes, cut between tokens, from all through the text.
    pub fn short_pieces(&self) -> Vec<Text> {
        let (text, mut pieces, mut start) = (self.text.as_str(), Vec::new(), 0);
        for token in self.tables.lex(text).flatten() {
            if token.end - start >= 95 {
                pieces.extend(
                    (token.end - start <= 110)
                        .then(|| Text::new(&[&text[start..token.end], "\n"].concat())),
                );
                start = token.end;
            }
        }
        let every = pieces.len().div_ceil(5000).max(1);
        pieces.into_iter().step_by(every).collect()
    }
}

fn joined(paths: Vec<PathBuf>) -> String {
    paths
        .iter()
        .filter_map(|path| std::fs::read_to_string(path).ok())
        .collect::<Vec<_>>()
        .join("\n")
}

/// Records whose strings are mostly Japanese, Russian and emoji, from a fixed seed.
fn non_ascii_json() -> String {
    let mut seed = 1u64;
    let mut below = |bound: u32| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as u32 % bound
    };
    let scripts = [
        (0x3041, 83),
        (0x4E00, 4000),
        (0x0430, 32),
        (0x0430, 32),
        (0x3041, 83),
        (0x61, 26),
        (0x1F600, 60),
    ];
    let records = (0..6000).map(|id| {
        let [name, text] = [3, 30].map(|most_words| {
            let words = (0..=below(most_words)).map(|_| {
                let (first, count) = scripts[below(scripts.len() as u32) as usize];
                (0..=below(7))
                    .filter_map(|_| char::from_u32(first + below(count)))
                    .collect::<String>()
            });
            words.collect::<Vec<_>>().join(" ")
        });
        format!(
            r#"{{"id":{id},"name":"{name}","text":"{text}\n","seen":{},"reply_to":null}}"#,
            below(2) == 0
        )
    });
    format!("[{}]", records.collect::<Vec<_>>().join(","))
}

pub fn all() -> Vec<Input> {
    let (packages, python) = (corpus::packages(), corpus::python_library());
    let rust_sources =
        |name: &str| joined(corpus::files(&packages[name].join("src"), &["rs"], usize::MAX));
    let python_packages = ["asyncio", "email", "unittest", "xml", "idlelib"]
        .map(|name| corpus::files(&python.join(name), &["py"], usize::MAX));
    let shared = |name: &str| {
        joined(vec![
            Path::new(env!("CARGO_MANIFEST_DIR"))
                .join("../../../shared/data/json-benchmark")
                .join(name),
        ])
    };
    let c = || (&*engines::c::TABLES, engines::c::engines());
    let rust = || {
        (&*engines::rust::TABLES, [engines::rust::engines(), vec![peers::rustc_lexer()]].concat())
    };
    let python_lexers = || (&*engines::python::TABLES, engines::python::engines());
    let json = || (&*engines::json::TABLES, engines::json::engines());
    let inputs = [
        (
            "C: Lua 5.4",
            joined(corpus::files(&packages["lua-src"].join("lua-5.4.9"), &["c", "h"], 1)),
            c(),
        ),
        ("C: sqlite3.c", joined(vec![corpus::sqlite()]), c()),
        ("Rust: syn", rust_sources("syn"), rust()),
        ("Rust: tokio", rust_sources("tokio"), rust()),
        ("Python: modules", joined(corpus::files(&python, &["py"], 1)), python_lexers()),
        ("Python: packages", joined(python_packages.concat()), python_lexers()),
        ("JSON: canada", shared("canada.json"), json()),
        ("JSON: citm_catalog", shared("citm_catalog.json"), json()),
        ("JSON: non-ASCII", non_ascii_json(), json()),
    ];
    let input = |(name, text, (tables, engines)): (&'static str, String, _)| {
        if text.is_empty() {
            eprintln!("{name} was not found, and is left out");
        }
        (!text.is_empty()).then(|| Input {
            name,
            is_source: !name.starts_with("JSON"),
            text: Text::new(&text),
            tables,
            engines,
        })
    };
    inputs.into_iter().filter_map(input).collect()
}
