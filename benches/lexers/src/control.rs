//! Streams, edits and a parser's control, each beside what it should be judged against.

use std::hint::black_box;

use lexgen_core::runtime::{Document, Lexer, ModeId, Reader, Stream, Tables};

use crate::{best_times, row};

type Drive = fn(&mut Lexer<'_, &Tables>) -> Option<usize>;

/// Ways in which a parser might take each token.
const PARSERS: [(&str, Drive); 4] = [
    ("`peek` before each token", |lexer| {
        black_box(lexer.peek()?.is_ok());
        lexer.next().map(|_| 1)
    }),
    ("`save`, two tokens, `restore` before each", |lexer| {
        let checkpoint = lexer.save();
        black_box(lexer.nth(1).is_some());
        lexer.restore(&checkpoint);
        lexer.next().map(|_| 1)
    }),
    ("`extend` each token by a byte", |lexer| {
        Some(lexer.next()?.map_or(0, |mut token| lexer.extend(&mut token, 1).map_or(0, |()| 1)))
    }),
    ("`switch_mode` after each token", |lexer| {
        lexer.next().and(lexer.switch_mode(ModeId::MAIN).ok()).map(|()| 1)
    }),
];

fn compare(what: &str, against: &str, mut job: impl FnMut(bool)) {
    let times = best_times(2, |index| job(index == 0));
    row([
        what.into(),
        format!("{:.3}", times[0] * 1e3),
        against.into(),
        format!("{:.3}", times[1] * 1e3),
        format!("{:.2}", times[1] / times[0]),
    ]);
}

pub fn print(tables: &Tables, text: &str) {
    println!(
        "\n### Streams, edits and control, on sqlite3.c\n\n| Work | ms | Against | ms | Speed ratio |\n| --- | --: | --- | --: | --: |"
    );
    let whole = || black_box(tables.lex(text).count());
    compare("`Reader` over the bytes", "in memory", |streamed| {
        black_box(if streamed {
            Reader::new(Stream::new(tables), text.as_bytes()).count()
        } else {
            whole()
        });
    });

    // Each round types a character into a name further on. Only the relexing is timed.
    let names: Vec<usize> = tables
        .lex(text)
        .flatten()
        .filter(|it| tables.kind_name(it.kind) == "Ident")
        .map(|it| it.start + 1)
        .collect();
    let (mut edited, mut document, mut times) =
        (text.to_owned(), Document::new(tables, text), Vec::new());
    for &at in names.iter().rev().step_by(names.len() / 200) {
        edited.insert(at, 'x');
        let start = std::time::Instant::now();
        black_box(document.edit(&edited, at..at).expect("the edit fits"));
        times.push(start.elapsed().as_secs_f64() * 1e3);
    }
    assert!(document.items(0..document.len()).eq(tables.lex(&edited)));
    times.sort_by(f64::total_cmp);
    let (edit, again) = (times[times.len() / 2], best_times(1, |_| _ = whole())[0] * 1e3);
    row([
        "One-character edit, median of 200".into(),
        format!("{edit:.3}"),
        "lexing again".into(),
        format!("{again:.3}"),
        format!("{:.0}", again / edit),
    ]);

    for (name, drive) in PARSERS {
        compare(name, "plain loop", |adaptive| {
            let mut lexer = tables.lex(text);
            if !adaptive {
                lexer.force_plain();
            }
            black_box(std::iter::from_fn(|| drive(&mut lexer)).sum::<usize>());
        });
    }
}
