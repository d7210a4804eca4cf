//! Generates the modules that the `engines` target runs.

fn main() {
    for spec in [
        "grammars/json",
        "grammars/rust",
        "grammars/template",
        "tests/specs/backtracking",
        "tests/specs/markup",
        "tests/fixtures/v1/spec",
    ] {
        lexgen_core::build::generate(format!("../../{spec}.ron"));
    }
}
