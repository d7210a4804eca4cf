//! Checks a shipped grammar against its language's own lexer, on real files and on mutants of them.
//! docs/grammars.md lists the differences that are allowed for.

mod compare;
mod helper;
mod input;
mod languages;
mod mutate;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use fastrand::Rng;

use crate::compare::Tally;
use crate::input::Input;
use crate::languages::{Language, LanguageName};

/// Inputs go to a reference in batches of about this many, which bounds the memory for tokens.
const BATCH: usize = 500;

#[derive(Parser)]
struct Args {
    language: LanguageName,
    /// Files or folders to check in place of the usual ones
    paths: Vec<PathBuf>,
    /// Check only one file in this many
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    every: u16,
    /// How many mutants to check
    #[arg(long, default_value_t = 100_000)]
    mutants: usize,
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

/// Prints the outcome, and returns whether all is well.
fn check_all(language: &dyn Language, what: &str, inputs: &[Input]) -> bool {
    let mut tally = Tally::default();
    for batch in inputs.chunks(BATCH) {
        language.check(batch, &mut tally);
    }
    let megabytes = inputs.iter().map(|input| input.text.len()).sum::<usize>() as f64 / 1e6;
    println!("{} {what}, {megabytes:.1} MB: {tally}", inputs.len());
    tally.differing == 0
}

fn main() -> ExitCode {
    let args = Args::parse();
    let language = args.language.load();
    let folders = if args.paths.is_empty() { language.folders() } else { args.paths };
    let paths = folders.iter().flat_map(|it| corpus::files(it, language.extensions(), usize::MAX));
    let files: Vec<Input> = paths
        .step_by(args.every.into())
        .map(|path| Input::read(&path, language.reads_bytes()))
        .collect();
    if files.is_empty() {
        eprintln!("there are no files to check");
        return ExitCode::from(2);
    }

    let mut rng = Rng::with_seed(args.seed);
    let mutants: Vec<Input> =
        (0..args.mutants).map(|_| mutate::mutant(&*language, &files, &mut rng)).collect();
    let outcomes = [
        check_all(&*language, "files", &files),
        check_all(&*language, "mutants", &mutants),
        language.check_more(args.mutants, &mut rng),
    ];
    ExitCode::from(u8::from(outcomes.contains(&false)))
}
