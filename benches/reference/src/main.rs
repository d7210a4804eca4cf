//! Checks a shipped grammar against a lexer that others wrote: `reference rust|python|c [EVERY]`.
//! With `EVERY`, only one file in that many is checked. docs/grammars.md lists the differences
//! that are allowed for.

mod c;
mod python;
mod rust;

use std::ops::Range;
use std::path::Path;
use std::process::ExitCode;

use lexgen_core::runtime::{Locator, Tables};

/// A token's broad sort, in the reference's terms, and its span.
type Labelled = (&'static str, Range<usize>);

#[derive(Default)]
struct Tally {
    files: usize,
    bytes: usize,
    tokens: usize,
    differing: usize,
}

impl Tally {
    fn compare(&mut self, path: &Path, text: &str, ours: &[Labelled], theirs: &[Labelled]) {
        (self.files, self.bytes, self.tokens) =
            (self.files + 1, self.bytes + text.len(), self.tokens + theirs.len());
        let Some(index) =
            (0..ours.len().max(theirs.len())).find(|&index| ours.get(index) != theirs.get(index))
        else {
            return;
        };
        self.differing += 1;
        let show = |token: Option<&Labelled>| {
            token.map(|(sort, span)| {
                (*sort, span.clone(), text[span.clone()].chars().take(40).collect::<String>())
            })
        };
        let line = Locator::new(text)
            .locate(ours.get(index).map_or(text.len(), |token| token.1.start))
            .line;
        println!(
            "{}:{line}: ours {:?}, theirs {:?}",
            path.display(),
            show(ours.get(index)),
            show(theirs.get(index))
        );
    }
}

fn grammar(spec: &str) -> Tables {
    lexgen_core::compile(spec).expect("the grammar compiles").into_tables()
}

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let every = args.get(1).map_or(Some(1), |every| every.parse().ok()).filter(|&every| every > 0);
    let mut tally = Tally::default();
    match (args.first().map(String::as_str), every) {
        (Some("rust"), Some(every)) => rust::check(every, &mut tally),
        (Some("python"), Some(every)) => python::check(every, &mut tally),
        (Some("c"), _) => c::check(&mut tally),
        _ => {
            eprintln!("usage: reference rust|python|c [EVERY]");
            return ExitCode::from(2);
        }
    }
    let Tally { files, bytes, tokens, differing } = tally;
    println!(
        "{files} files, {:.1} MB, {tokens} tokens; {differing} files differ",
        bytes as f64 / 1e6
    );
    ExitCode::from(u8::from(differing > 0 || files == 0))
}
