//! The specs that get generated modules. The build script and the tests both read this.

use std::fs;
use std::path::{Path, PathBuf};

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

/// Compiling modules is the longest step of a test run, so only a thorough one has them all.
pub const IS_THOROUGH: bool = option_env!("LEXGEN_THOROUGH").is_some();
pub const RANDOM_SPECS: usize = if IS_THOROUGH { 32 } else { 4 };
/// In a run that is not thorough.
const CASES_PER_MODULE: usize = 12;

pub struct Case {
    pub name: String,
    pub spec: String,
    pub input: Vec<u8>,
    pub items: Vec<(Option<String>, usize, usize)>,
    pub has_modules: bool,
}

/// A path from the root of the repository.
pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(relative)
}

pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(path(folder)).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|it| it == extension));
    paths.sort();
    paths
}

pub fn cases() -> Vec<Case> {
    let lines: String = files("tests/cases", "jsonl")
        .iter()
        .map(|path| fs::read_to_string(path).unwrap())
        .collect();
    let case = |(index, line): (usize, &str)| {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let text = |key: &str| case[key].as_str().unwrap_or_default().to_owned();
        let hex = text("input_hex");
        let bytes =
            (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap());
        let input = text("input").into_bytes().into_iter().chain(bytes).collect();
        Case {
            name: text("name"),
            spec: text("spec"),
            input,
            items: serde_json::from_value(case["items"].clone()).unwrap(),
            has_modules: IS_THOROUGH || index % CASES_PER_MODULE == 0,
        }
    };
    lines.lines().enumerate().map(case).collect()
}

pub fn random_specs() -> Vec<crate::model::Spec> {
    let mut runner = TestRunner::deterministic();
    let (usual, remembering) =
        (crate::model::spec().boxed(), crate::model::remembering_spec().boxed());
    let strategies = [&usual, &usual, &usual, &remembering].into_iter().cycle().take(RANDOM_SPECS);
    strategies.map(|strategy| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

pub fn languages() -> Vec<String> {
    let mut runner = TestRunner::deterministic();
    let strategies = [crate::language::spec().boxed(), crate::language::stepped().boxed()];
    let strategies = strategies.iter().cycle().take(RANDOM_SPECS * 4 / 5 + 1);
    strategies.map(|strategy| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

pub const GROUPED_KINDS: usize = 120;

/// A spec with random kinds `K0`, `K1` and so on that have named groups, each in a mode of its own.
pub fn grouped_spec() -> String {
    let mut runner = TestRunner::deterministic();
    let strategy = proptest::collection::vec(crate::model::grouped_pattern(), 1..3);
    let mut modes = String::new();
    for kind in 0..GROUPED_KINDS {
        let patterns = strategy.new_tree(&mut runner).unwrap().current();
        let rule = |pattern| format!("(name: \"K{kind}\", regex: {pattern:?}),");
        modes += &format!("\"m{kind}\": [{}],\n", patterns.iter().map(rule).collect::<String>());
    }
    format!("(name: \"Grouped\", rules: [], modes: {{\n{modes}}})")
}
