//! Tests marked `ignore` read public data from `../shared`, and `.ci/run` runs them.

mod analysis;
mod automata;
mod control;
mod cutting;
mod editing;
mod engines;
mod explanations;
mod floors;
mod grammars;
mod groups;
mod indentation;
mod linear_time;
mod memory;
mod module_groups;
mod modules;
mod patterns;
mod public_data;
mod regex;
mod streams;
mod tables;
mod typed;

use lexgen_core::runtime::Tables;

/// A spec with these rules.
fn spec(rules: &str) -> String {
    format!("(name: \"Test\", rules: [{rules}])")
}

fn tables_of(spec: impl ToString) -> Tables {
    lexgen_core::compile(spec.to_string()).unwrap().into_tables()
}

fn read(path: &str) -> String {
    std::fs::read_to_string(lexgen_tests::corpus::path(path)).unwrap()
}

fn grammar(name: &str) -> Tables {
    tables_of(read(&format!("grammars/{name}.ron")))
}

/// Each item as `Kind(text)`, or `!(text)` for an error.
fn shown(tables: &Tables, text: &str) -> String {
    let items = lexgen_tests::engines::items(&tables, tables.lex(text)).into_iter();
    items
        .map(|(kind, start, end)| {
            format!("{}({})", kind.as_deref().unwrap_or("!"), &text[start..end])
        })
        .collect::<Vec<_>>()
        .join(" ")
}
