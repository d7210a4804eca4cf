//! `Indenter` against the blocks that Python's compiler makes, on generated programs.

use fastrand::Rng;
use lexgen_core::runtime::{ErrorKind, Item, KindId, Layout};
use serde::Deserialize;

use crate::compare::Tally;
use crate::input::Input;

const MARGIN_PIECES: [&str; 9] = [" ", " ", "    ", "        ", "\t", "\t", "\x0C", "\\\n", "\\\n"];

#[derive(Debug, Deserialize, PartialEq, Eq)]
pub enum Blocks {
    /// How deep each simple statement stands.
    Depths(Vec<usize>),
    AmbiguousTabs,
    InconsistentDedent,
    /// An indent is missing after an `if`, or stands elsewhere.
    Misplaced,
}

/// Prints the outcome, and returns whether all is well.
pub fn check(
    by_python: impl Fn(&[Input]) -> Vec<Blocks>,
    by_lexgen: impl Fn(&str) -> Blocks,
    count: usize,
    rng: &mut Rng,
) -> bool {
    let programs: Vec<Input> =
        (0..count).map(|_| Input::made_up(program(rng).into(), false)).collect();
    let mut tally = Tally::default();
    let mut valid = 0;
    for (program, theirs) in programs.iter().zip(by_python(&programs)) {
        valid += usize::from(matches!(theirs, Blocks::Depths(_)));
        let ours = by_lexgen(program.as_str());
        if ours != theirs {
            tally.report(program, 0, &format!("ours {ours:?}, theirs {theirs:?}"));
        }
    }
    println!("{count} programs, of which {valid} compile: {} differ", tally.differing);
    tally.differing == 0
}

fn program(rng: &mut Rng) -> String {
    let piece = |rng: &mut Rng| MARGIN_PIECES[rng.usize(..MARGIN_PIECES.len())];
    let mut margins = vec![String::new()];
    let mut text = String::new();
    for _ in 0..rng.usize(1..8) {
        let mut margin = margins[margins.len() - 1].clone();
        match rng.u8(..10) {
            0 => margin = [piece(rng), piece(rng)].concat(),
            1 => margin.insert_str(0, piece(rng)),
            2 => {
                text += &[piece(rng), piece(rng), if rng.bool() { "\n" } else { "# \\\n" }].concat()
            }
            _ => {}
        }
        text += &margin;
        if rng.bool() {
            text += "if a:\n";
            margins.push(margin + piece(rng) + piece(rng));
        } else {
            text += ["x\n", "x(\n)\n", "x + \\\n a\n"][rng.usize(..3)];
            margins.truncate(rng.usize(1..=margins.len()));
        }
    }
    text += &margins[margins.len() - 1];
    (text + "x\n").replace('\n', ["\n", "\r\n", "\r"][rng.usize(..3)])
}

pub fn blocks(text: &str, layout: impl Iterator<Item = Item<Layout<KindId>>>) -> Blocks {
    let mut depths = Vec::new();
    let mut depth = 0;
    let mut wants_indent = false;
    let mut is_indented = false;
    for item in layout {
        let token = match item {
            Ok(token) => token,
            Err(error) if error.kind == ErrorKind::AmbiguousTabs => return Blocks::AmbiguousTabs,
            Err(error) if error.kind == ErrorKind::InconsistentDedent => {
                return Blocks::InconsistentDedent;
            }
            Err(error) => panic!("{error} in {text:?}"),
        };
        match (token.kind, token.text(text)) {
            (Layout::Indent, _) => {
                depth += 1;
                is_indented = true;
            }
            (Layout::Dedent, _) => depth -= 1,
            (_, word @ ("if" | "x")) => {
                if std::mem::take(&mut is_indented)
                    != std::mem::replace(&mut wants_indent, word == "if")
                {
                    return Blocks::Misplaced;
                }
                depths.extend((word == "x").then_some(depth));
            }
            _ => {}
        }
    }
    Blocks::Depths(depths)
}
