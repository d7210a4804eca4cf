//! Generates the peers' lexers from the shipped grammars. Needs `re2c` and `flex` on the path.

mod bytewise;
mod conditions;
mod rules;
mod specs;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::rules::Grammar;

/// Each build of re2c: its name and its flags.
const RE2C_BUILDS: [(&str, &[&str]); 3] =
    [("re2c", &[]), ("re2c_b", &["-b"]), ("re2c_bg", &["-b", "-g"])];

fn compile_c(source: &Path, name: &str) {
    let mut build = cc::Build::new();
    build.file(source).opt_level(2).warnings(false).pic(true);
    build
        .define("HASHING", &*format!("{name}_hashing"))
        .define("BRANCHING", &*format!("{name}_branching"))
        .define("LISTING", &*format!("{name}_listing"))
        .define("NEXT", &*format!("{name}_next"))
        .compile(name);
}

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets it"));
    let write = |name: String, contents: &[u8]| {
        fs::write(out.join(&name), contents).expect("OUT_DIR is writable");
        out.join(name)
    };
    let build_re2c = |language: &str, spec: &str, own_flags: &[&str]| {
        let spec = write(format!("{language}.re"), spec.as_bytes());
        for (name, flags) in RE2C_BUILDS {
            let name = format!("{language}_{name}");
            let source =
                corpus::output_of(Command::new("re2c").args(flags).args(own_flags).arg(&spec));
            compile_c(&write(format!("{name}.c"), &source), &name);
        }
    };
    for (language, text) in corpus::grammars() {
        let grammar = Grammar::read(&text);
        let arms: String = grammar
            .arms
            .iter()
            .enumerate()
            .map(|(kind, arm)| format!("{kind} => {arm}, "))
            .collect();
        write(format!("{language}_arms.rs"), format!("pub struct Arms; impl Language for Arms {{ #[inline(always)] fn arm(kind: usize) -> u8 {{ match kind {{ {arms}_ => 6 }} }} }}").as_bytes());
        write(format!("{language}_logos_str.rs"), specs::logos(&grammar, false).as_bytes());
        write(format!("{language}_logos_bytes.rs"), specs::logos(&grammar, true).as_bytes());

        build_re2c(language, &specs::re2c(&grammar), &[]);
        if language == "small_c" {
            // re2c has no `until`, and its users write the plain grammar's pattern.
            for (shape, text) in corpus::shapes().iter().filter(|(shape, _)| *shape != "until") {
                build_re2c(shape, &conditions::re2c(text, &grammar), &["--conditions"]);
            }
        }
        let (spec, name) = (
            write(format!("{language}.l"), specs::flex(&grammar).as_bytes()),
            format!("{language}_flex"),
        );
        let source = corpus::output_of(
            Command::new("flex").args(["-Cfa", "-t", &format!("-P{name}")]).arg(&spec),
        );
        compile_c(&write(format!("{name}.c"), &source), &name);
    }
}
