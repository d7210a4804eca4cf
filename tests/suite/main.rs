//! Tests marked `ignore` read public data from `../shared`, and `.ci/run` runs them.

mod advice;
mod analysis;
mod automata;
mod compat;
mod control;
mod editing;
mod engines;
mod error_span;
mod explanations;
mod files;
mod floors;
mod grammars;
mod groups;
mod indentation;
mod invalid_utf8;
mod lanes;
mod lazy;
mod linear_time;
mod memory;
mod module_groups;
mod modules;
mod on_rules;
mod own;
mod parsed_values;
mod patterns;
mod positions;
mod public_data;
mod regex;
mod remembered;
mod reports;
mod ron_files;
mod rule_fields;
mod saved_files;
mod steps;
mod streams;
mod tables;
mod trace;
mod typed;
mod until;
mod windows;

use std::ops::Range;

use lexgen_core::Diagnostics;
use lexgen_core::runtime::Tables;
use lexgen_tests::engines::{Items, items};

/// A spec with these rules.
fn spec(rules: &str) -> String {
    format!("(name: \"Test\", rules: [{rules}])")
}

/// A spec with these rules and modes.
fn spec_with(rules: &str, modes: &str) -> String {
    format!("(name: \"Test\", rules: [{rules}], modes: {{{modes}}})")
}

fn tables_of(spec: impl ToString) -> Tables {
    lexgen_core::compile(spec.to_string()).unwrap().into_tables()
}

/// The errors and warnings of a spec.
fn findings(spec: &str) -> Diagnostics {
    lexgen_core::compile(spec).map_or_else(|errors| errors, |compiled| compiled.warnings().clone())
}

/// Each finding's code, and the text that it points to.
fn marked(spec: &str) -> Vec<String> {
    let findings = findings(spec);
    let source = findings.source_text();
    findings
        .iter()
        .map(|it| format!("{} {}", it.code, &source[it.labels[0].span.clone()]))
        .collect()
}

fn read(path: &str) -> String {
    std::fs::read_to_string(lexgen_tests::corpus::path(path)).unwrap()
}

fn grammar(name: &str) -> Tables {
    let path = lexgen_tests::corpus::path(&format!("grammars/{name}.ron"));
    lexgen_core::compile_file(path).unwrap().into_tables()
}

/// Each item as `Kind(text)`, or `!(text)` for an error.
fn shown(tables: &Tables, text: &str) -> String {
    show_items(items(&tables, tables.lex(text)), |span| text[span].into())
}

/// As `shown`, with each text escaped.
fn shown_bytes(tables: &Tables, text: &[u8]) -> String {
    show_items(items(&tables, tables.lex_bytes(text)), |span| text[span].escape_ascii().to_string())
}

fn show_items(items: Items, text_at: impl Fn(Range<usize>) -> String) -> String {
    let shown = items.into_iter().map(|(kind, start, end)| {
        format!("{}({})", kind.as_deref().unwrap_or("!"), text_at(start..end))
    });
    shown.collect::<Vec<_>>().join(" ")
}
