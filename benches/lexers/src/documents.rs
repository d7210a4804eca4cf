//! A document of own tokens, in which callbacks look at the rest of the input.

use std::hint::black_box;
use std::time::Instant;

use lexgen_core::runtime::LexError;

use crate::measure::{heading, row, typical_times};

peers::generated!(rust: calling);

const LEN: usize = 1_000_000;
const CALLBACKS: usize = 1000;

fn dollar<'s>(cx: &mut calling::Context<'s>) -> Result<Option<calling::Own<'s>>, LexError> {
    cx.extend(cx.remainder().find('$').filter(|&len| len < 8).map_or(0, |len| len + 1))?;
    Ok(Some(calling::Own::Dollar))
}

/// The start of these Rust files, with a `$a$` at a token's start every so often, and the offsets of those.
fn text_of(files: &[String]) -> (String, Vec<usize>) {
    let source = files.concat().replace('$', " ");
    let (mut text, mut places, mut copied) = (String::new(), Vec::new(), 0);
    for token in calling::lex(&source).flatten().take_while(|token| token.start < LEN) {
        if token.start >= places.len() * LEN / CALLBACKS {
            text += &source[std::mem::replace(&mut copied, token.start)..token.start];
            places.push(text.len());
            text += "$a$";
        }
    }
    (text, places)
}

pub fn print(files: &[String]) {
    let (mut text, places) = text_of(files);
    let fresh = |text: &str| calling::document(text, |token| token.index() as u8);
    let whole = typical_times(1, |_| _ = black_box(fresh(&text)))[0];
    // Near the end, nearly every callback has to run again.
    let (mut document, mut times) = (fresh(&text), Vec::new());
    for &at in places.iter().rev().take(50) {
        text.insert(at, ' ');
        let start = Instant::now();
        black_box(document.edit(&text, at..at).expect("the edit fits"));
        times.push(start.elapsed().as_secs_f64());
    }
    assert!(document.items(0..usize::MAX).eq(fresh(&text).items(0..usize::MAX)));
    times.sort_by(f64::total_cmp);
    let edit = times[times.len() / 2];
    heading(
        "A document of 1 MB, with 1,000 callbacks that look ahead",
        &["Fresh, ms", "An edit, ms", "Ratio"],
    );
    row([whole * 1e3, edit * 1e3, edit / whole].map(|figure| format!("{figure:.3}")));
}
