//! Other ways to lex, and a parser's control, each as a multiple of the time of plain iteration.

use std::hint::black_box;
use std::time::Instant;

use lexgen_core::runtime::{Document, KindId, Lexer, ModeId, Reader, Stream, Tables, TokenList};

use crate::measure::{heading, row, typical_times};

type Work<'w> = Box<dyn FnMut() + 'w>;

/// Lexes the text as a parser would that does `step` for each token.
fn driven<'w>(
    tables: &'w Tables,
    text: &'w str,
    step: impl Fn(&mut Lexer<'w, &'w Tables>) -> Option<usize> + 'w,
) -> Work<'w> {
    Box::new(move || {
        let mut lexer = tables.lex(text);
        black_box(std::iter::from_fn(|| step(&mut lexer)).sum::<usize>());
    })
}

#[inline(always)]
fn next_end(lexer: &mut Lexer<'_, &Tables>) -> Option<usize> {
    Some(lexer.next()?.map_or(0, |token| token.end))
}

/// The median time of typing a character into a name, all through the text.
fn edit_time(tables: &Tables, text: &str) -> f64 {
    let names = tables.lex(text).flatten().filter(|it| tables.kind_name(it.kind) == "Ident");
    let places: Vec<usize> = names.map(|it| it.start + 1).collect();
    let mut edited = text.to_owned();
    let mut document = Document::new(tables, text);
    let mut times = Vec::new();
    for &at in places.iter().rev().step_by(places.len() / 200) {
        edited.insert(at, 'x');
        let start = Instant::now();
        black_box(document.edit(&edited, at..at).expect("the edit fits"));
        times.push(start.elapsed().as_secs_f64());
    }
    assert!(document.items(0..document.len()).eq(tables.lex(&edited)));
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

pub fn print(tables: &Tables, text: &str) {
    let mut list: TokenList<KindId> = TokenList::new();
    let mut works: Vec<(&str, Work<'_>)> = vec![
        ("Iterating", driven(tables, text, next_end)),
        (
            "`collect_into`",
            Box::new(move || tables.lex(text).collect_into(&mut list).expect("it fits")),
        ),
        ("`count`", Box::new(|| _ = black_box(tables.lex(text).count()))),
        (
            "`with_skipped`",
            Box::new(|| _ = black_box(tables.lex(text).with_skipped().flatten().count())),
        ),
        (
            "`Reader`",
            Box::new(|| _ = black_box(Reader::new(Stream::new(tables), text.as_bytes()).count())),
        ),
        ("`Document::new`", Box::new(|| _ = black_box(Document::new(tables, text)))),
        (
            "`peek` before each token",
            driven(tables, text, |lexer| {
                black_box(lexer.peek()?.is_ok());
                next_end(lexer)
            }),
        ),
        (
            "`clone().next()` before each",
            driven(tables, text, |lexer| {
                black_box(next_end(black_box(&mut lexer.clone())));
                next_end(lexer)
            }),
        ),
        (
            "`save`, two tokens, `restore` before each",
            driven(tables, text, |lexer| {
                let checkpoint = lexer.save();
                black_box(lexer.nth(1).is_some());
                lexer.restore(&checkpoint);
                next_end(lexer)
            }),
        ),
        (
            "`extend` each token by a byte",
            driven(tables, text, |lexer| {
                Some(
                    lexer
                        .next()?
                        .map_or(0, |mut token| lexer.extend(&mut token, 1).map_or(0, |()| 1)),
                )
            }),
        ),
        (
            "`switch_mode` after each token",
            driven(tables, text, |lexer| {
                next_end(lexer).filter(|_| lexer.switch_mode(ModeId::MAIN).is_ok())
            }),
        ),
    ];
    let times = typical_times(works.len(), |index| works[index].1());
    heading("Other ways to lex sqlite3.c", &["Work", "ms", "Times iterating"]);
    let named = works.iter().map(|(name, _)| *name).zip(times.iter().copied());
    for (name, time) in named.chain([("A one-character edit", edit_time(tables, text))]) {
        let ratio = time / times[0];
        let digits = if ratio < 0.1 { 3 } else { 1 };
        row([name.into(), format!("{:.digits$}", time * 1e3), format!("{ratio:.digits$}")]);
    }
}
