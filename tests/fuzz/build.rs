//! Generates the modules that the `engines` target runs.

fn main() {
    for spec in [
        "grammars/go",
        "grammars/json",
        "grammars/php",
        "grammars/rust",
        "grammars/sql",
        "grammars/template",
        "tests/specs/backtracking",
        "tests/specs/heredocs",
        "tests/specs/markup",
        "tests/fixtures/v1/spec",
    ] {
        lexgen_core::build::generate(format!("../../{spec}.ron"));
    }
    let windows = lexgen_core::build::Module::new("../../tests/fixtures/module-v4/spec.ron");
    windows.output("windows.rs").generate();
    lexgen_core::build::Module::new("../../tests/fixtures/v5/spec.ron")
        .output("until.rs")
        .generate();
}
