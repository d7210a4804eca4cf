//! Makes short texts with errors and odd corners in them.

use fastrand::Rng;

use crate::input::Input;
use crate::languages::Language;

/// Many references stop at the first error, so more text would be wasted.
const LONGEST_EXCERPT: usize = 400;

/// Put into texts of every language, beside its own.
const SNIPPETS: &[&str] = &[
    " ", "\t", "\n", "\r", "\r\n", "\x0B", "\x0C", "\x01", "\x7F", "é", "\u{A0}", "\u{FEFF}", "ſ",
    "😀", "0", "1", "8", "e", "x", "a", "_", "0x", "1.", "e+", "\\", "\\\n", "\"", "'",
];

/// A few edits to some lines of a file; or now and then, snippets alone.
pub fn mutant(language: &dyn Language, files: &[Input], rng: &mut Rng) -> Input {
    let mut text = Vec::new();
    if rng.u8(..3) == 0 {
        (0..rng.usize(1..12)).for_each(|_| text.extend(snippet(language, rng)));
    } else {
        text.extend(excerpt(&files[rng.usize(..files.len())].text, rng));
        (0..rng.usize(1..4)).for_each(|_| edit(&mut text, language, rng));
    }
    Input::made_up([language.preamble().as_bytes(), &text].concat(), language.reads_bytes())
}

/// It starts at a line that is not indented, and so mostly between statements.
fn excerpt<'t>(file: &'t [u8], rng: &mut Rng) -> &'t [u8] {
    let is_outermost = |pair: &[u8]| pair[0] == b'\n' && !pair[1].is_ascii_whitespace();
    let start = file[..rng.usize(..=file.len())].windows(2).rposition(is_outermost);
    let rest = &file[start.map_or(0, |at| at + 1)..];
    &rest[..rest.len().min(rng.usize(..LONGEST_EXCERPT))]
}

fn snippet(language: &dyn Language, rng: &mut Rng) -> Vec<u8> {
    match rng.u8(..8) {
        0 => vec![rng.u8(b' '..=b'~')],
        1 if language.reads_bytes() => vec![rng.u8(..)],
        1..4 => SNIPPETS[rng.usize(..SNIPPETS.len())].into(),
        _ => language.snippets()[rng.usize(..language.snippets().len())].into(),
    }
}

fn edit(text: &mut Vec<u8>, language: &dyn Language, rng: &mut Rng) {
    let at = rng.usize(..=text.len());
    let removed = at..text.len().min(at + rng.usize(1..4));
    match rng.u8(..10) {
        0 => {
            let line_end: &[u8] = if rng.bool() { b"\r" } else { b"\r\n" };
            *text = text.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(line_end);
        }
        1..3 => drop(text.drain(removed)),
        3..5 => drop(text.splice(removed, snippet(language, rng))),
        _ => drop(text.splice(at..at, snippet(language, rng))),
    }
}
