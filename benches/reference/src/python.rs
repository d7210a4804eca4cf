//! `python.ron` with the indent adapter against CPython's `tokenize`.

use std::process::Command;

use lexgen_core::runtime::{Indenter, Layout, Role};

use crate::{Labelled, Tally, grammar};

const SORTS: [&str; 10] = [
    "NAME",
    "NUMBER",
    "STRING",
    "OP",
    "COMMENT",
    "NEWLINE",
    "NL",
    "INDENT",
    "DEDENT",
    "ERRORTOKEN",
];

pub fn check(every: usize, tally: &mut Tally) {
    let tables = grammar(include_str!("../../../grammars/python.ron"));
    let role = |kind| match tables.kind_name(kind) {
        "Newline" => Role::Newline,
        "Comment" => Role::Trivia,
        "LParen" | "LBracket" | "LBrace" => Role::Open,
        "RParen" | "RBracket" | "RBrace" => Role::Close,
        _ => Role::Other,
    };
    let paths: Vec<_> = corpus::files(&corpus::python_library(), &["py"], usize::MAX)
        .into_iter()
        .step_by(every)
        .collect();
    for batch in paths.chunks(200) {
        let output = corpus::output_of(
            Command::new("python3").args(["-c", include_str!("tokens.py")]).args(batch),
        );
        for (path, line) in batch.iter().zip(output.split(|&byte| byte == b'\n')) {
            type Lexed = (String, Vec<(String, usize, usize)>);
            let Some::<Lexed>((text, theirs)) =
                serde_json::from_slice(line).expect("the script prints JSON")
            else {
                println!("{}: left out, since Python cannot compile it", path.display());
                continue;
            };
            let sort =
                |name: &str| SORTS.into_iter().find(|&sort| sort == name).unwrap_or("unknown");
            let theirs: Vec<Labelled> =
                theirs.iter().map(|(name, start, end)| (sort(name), *start..*end)).collect();
            let ours = Indenter::new(tables.lex(&text), &text, role).map(|item| {
                let Ok(token) = item else {
                    return ("error", item.map_or_else(|error| error.span(), |_| 0..0));
                };
                let sort = match token.kind {
                    Layout::Newline => "NEWLINE",
                    Layout::Indent => "INDENT",
                    Layout::Dedent => "DEDENT",
                    Layout::Token(kind) => match tables.kind_name(kind) {
                        "Newline" => "NL",
                        "Comment" => "COMMENT",
                        "String" => "STRING",
                        "Int" | "Float" | "Imaginary" => "NUMBER",
                        _ if token
                            .text(&text)
                            .starts_with(|c: char| c != '_' && c.is_ascii_punctuation()) =>
                        {
                            "OP"
                        }
                        _ => "NAME",
                    },
                };
                (sort, token.span())
            });
            tally.compare(path, &text, &ours.collect::<Vec<_>>(), &theirs);
        }
    }
}
