//! Generates the modules that the manual's Rust examples include.

use std::path::PathBuf;
use std::{env, fs};

use lexgen_core::Backend;

/// Those with a Rust example that includes one of the page's own specs.
const PAGES: [&str; 2] = ["../../README.md", "../../docs/runtime.md"];

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    for name in ["calc", "json", "python"] {
        let module = lexgen_core::build::Module::new(format!("../../grammars/{name}.ron"));
        module.output(format!("shipped/{name}.rs")).generate();
    }
    for page in PAGES {
        println!("cargo::rerun-if-changed={page}");
        for block in fs::read_to_string(page).unwrap().split("```ron\n// ").skip(1) {
            let (name, rest) = block.split_once('\n').unwrap();
            let compiled = lexgen_core::compile(rest.split("\n```").next().unwrap()).unwrap();
            let path = out.join(name).with_extension("rs");
            fs::write(path, compiled.to_rust(Backend::Auto)).unwrap();
        }
    }
}
