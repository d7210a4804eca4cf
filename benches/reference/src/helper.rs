//! Runs the programs in `helpers`, which drive lexers written in other languages.
//!
//! A helper reads inputs, each as its length in bytes, a newline and its text. It prints a line of
//! JSON for each.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::de::DeserializeOwned;

use crate::input::Input;

pub fn source(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("helpers").join(name)
}

/// A folder beside this program, for what a check builds or installs.
pub fn scratch(name: &str) -> PathBuf {
    let program = std::env::current_exe().expect("the program has a path");
    let folder = program.with_file_name("reference-scratch").join(name);
    fs::create_dir_all(&folder).expect("the folder can be made");
    folder
}

/// Compiles the helper `NAME.c`, which includes sources from `folders` and is linked with `others`.
pub fn compile_c(name: &str, folders: &[PathBuf], others: &[PathBuf]) -> PathBuf {
    let program = scratch(name).join("helper");
    let mut cc = Command::new("cc");
    cc.arg(source(name).with_extension("c")).args(others);
    for folder in folders {
        cc.arg("-I").arg(folder);
    }
    // What the helper never calls need not be defined.
    cc.args(["-w", "-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections"]);
    corpus::output_of(cc.args(["-lm", "-o"]).arg(&program));
    program
}

pub fn run<T: DeserializeOwned>(command: &mut Command, inputs: &[Input]) -> Vec<T> {
    let framed =
        |input: &Input| [format!("{}\n", input.text.len()).as_bytes(), &input.text].concat();
    let path = scratch("inputs").join(std::process::id().to_string());
    fs::write(&path, inputs.iter().flat_map(framed).collect::<Vec<u8>>())
        .expect("it can be written");
    let output = corpus::output_of(command.stdin(File::open(&path).expect("it was just written")));
    fs::remove_file(path).expect("it was just written");
    let answers = serde_json::Deserializer::from_slice(&output).into_iter();
    let answers: Vec<T> = answers.collect::<Result<_, _>>().expect("the helper prints JSON");
    assert_eq!(answers.len(), inputs.len(), "{command:?} answers for each input");
    answers
}
