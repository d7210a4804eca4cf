//! `c.ron` against `clang -cc1 -dump-raw-tokens`.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use lexgen_core::runtime::Tables;

use super::{Language, grammar, with_comments};
use crate::compare::{Ending, Labelled, Reading, Sort, Tally};
use crate::helper;
use crate::input::Input;

const BLANKS: &[char] = &[' ', '\t', '\x0B', '\x0C'];
const LINE_ENDS: &[char] = &['\n', '\r'];

pub struct C(Tables);

impl C {
    pub fn new() -> Self {
        Self(grammar("c"))
    }
}

impl Language for C {
    fn folders(&self) -> Vec<PathBuf> {
        vec![corpus::sqlite(), corpus::packages()["lua-src"].clone(), "/usr/include".into()]
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["c", "h"]
    }

    fn snippets(&self) -> &'static [&'static str] {
        &[
            "\\\n", "\\\r\n", "\\\r", "\\ \n", "\\\n\\\n", "/*", "*/", "//", "/", "*", "u8", "L",
            "U", "\\u00e9", "%:", "<", ">", "=", ".", "..", "-", "+", "p", "#", "int", "$", "1'",
            ":",
        ]
    }

    fn check(&self, inputs: &[Input], tally: &mut Tally) {
        for (input, dump) in inputs.iter().zip(dumps(inputs)) {
            let text = input.as_str();
            let items = with_comments(&self.0, &input.text);
            let ours = items.map(|item| Labelled::of(&item, &self.0, &input.text, our_sort));
            let ours: Vec<Labelled> = ours.filter_map(|token| trimmed(text, token)).collect();
            tally.compare(input, &ours, &reading(text, &dump));
        }
    }
}

fn our_sort(kind: &str, text: &[u8]) -> Sort {
    match kind {
        "Comment" => Sort::Comment,
        "Number" => Sort::Number,
        "String" => Sort::String,
        "CharConstant" => Sort::Char,
        "Other" => Sort::Error,
        "Ident" => Sort::Name,
        _ if super::is_punctuation(text) => Sort::Punctuation,
        _ => Sort::Name,
    }
}

/// One of clang's tokens. All text belongs to one, white space too.
struct Entry {
    sort: Sort,
    line: usize,
    column: usize,
}

fn dumps(inputs: &[Input]) -> Vec<Vec<Entry>> {
    let folder = helper::scratch("c");
    let mut clang = Command::new("clang");
    clang.args(["-cc1", "-std=gnu2x", "-dump-raw-tokens"]).current_dir(&folder);
    for (index, input) in inputs.iter().enumerate() {
        fs::write(folder.join(format!("{index}.c")), &input.text).expect("it can be written");
        clang.arg(format!("{index}.c"));
    }
    let dump = clang.output().expect("clang is installed").stderr;
    let dump = String::from_utf8_lossy(&dump);

    let mut entries: Vec<Vec<Entry>> = inputs.iter().map(|_| Vec::new()).collect();
    let mut rest = &*dump;
    while let Some((token, after)) = rest.split_once("\tLoc=<") {
        let (place, after) = after.split_once(">\n").expect("a location ends its line");
        let numbers =
            place.split(':').map(|it| it.trim_end_matches(".c").parse().expect("a number"));
        let [file, line, column] = numbers.collect::<Vec<usize>>()[..] else { panic!("{place}") };
        let sort = match token.split(' ').next().unwrap_or_default() {
            "comment" => Sort::Comment,
            "numeric_constant" => Sort::Number,
            "raw_identifier" => Sort::Name,
            "unknown" => Sort::Error,
            kind if kind.ends_with("string_literal") => Sort::String,
            kind if kind.ends_with("char_constant") => Sort::Char,
            _ => Sort::Punctuation,
        };
        entries[file].push(Entry { sort, line, column });
        rest = after;
    }
    entries
}

fn reading(text: &str, entries: &[Entry]) -> Reading {
    let ends_line = |&(at, _): &(usize, &str)| !text[at..].starts_with("\r\n");
    let line_ends = text.match_indices(LINE_ENDS).filter(ends_line);
    let line_starts: Vec<usize> = [0].into_iter().chain(line_ends.map(|(at, _)| at + 1)).collect();
    let starts = entries.iter().map(|entry| line_starts[entry.line - 1] + entry.column - 1);
    let ends = starts.clone().skip(1).chain([text.len()]);
    let spans = starts.zip(ends).map(|(start, end)| start..end);
    let all: Vec<Labelled> =
        entries.iter().zip(spans).map(|(it, span)| Labelled::new(it.sort, span)).collect();

    let known = all.iter().find_map(|token| known_difference(text, token));
    let tokens = all.into_iter().take_while(|token| known.is_none_or(|at| token.end < at));
    Reading {
        tokens: tokens.filter_map(|token| trimmed(text, token)).collect(),
        ending: if known.is_some() { Ending::Unknown } else { Ending::End },
    }
}

/// Where the token has something that c.ron lists as a difference, or the splices before that start.
fn known_difference(text: &str, token: &Labelled) -> Option<usize> {
    let is_bare = !matches!(token.sort, Sort::Comment | Sort::String | Sort::Char);
    let differs = |&(at, c): &(usize, char)| {
        let rest = &text[token.start + at..];
        let is_universal = || {
            let next = std::iter::successors(Some(&rest[1..]), |it| after_splice(it)).last();
            next.is_some_and(|it| it.starts_with(['u', 'U'])) && !rest.starts_with("\\u00e9")
        };
        let after = |c: char, text| {
            std::iter::successors(str::strip_prefix(text, c), |it| after_splice(it)).last()
        };
        match c {
            'u' => {
                is_bare
                    && after('u', rest)
                        .and_then(|it| after('8', it))
                        .is_some_and(|it| it.starts_with('\''))
            }
            '\\' if rest[1..].trim_start_matches(BLANKS).starts_with("\n\r") => true,
            '\\' => is_bare && (after_splice(rest).is_some_and(starts_wide) || is_universal()),
            _ => is_bare && (c == '\0' || !c.is_ascii() && !c.is_alphabetic()),
        }
    };
    let at = token.start + text[token.span()].char_indices().find(differs)?.0;
    std::iter::successors(Some(&text[..at]), |it| before_splice(it)).last().map(str::len)
}

fn starts_wide(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_ascii())
}

/// The token without the splices at its ends; `None` if it is white space.
fn trimmed(text: &str, token: Labelled) -> Option<Labelled> {
    let mut rest = &text[token.span()];
    while let Some(after) =
        after_splice(rest.trim_start_matches(BLANKS).trim_start_matches(LINE_ENDS))
    {
        rest = after;
    }
    let start = token.end - rest.len();
    while let Some(before) = before_splice(rest) {
        rest = before;
    }
    let is_blank = rest.chars().all(|c| BLANKS.contains(&c) || LINE_ENDS.contains(&c));
    (!is_blank).then(|| Labelled::new(token.sort, start..start + rest.len()))
}

fn after_splice(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('\\')?.trim_start_matches(BLANKS);
    rest.strip_prefix("\r\n").or_else(|| rest.strip_prefix(LINE_ENDS))
}

fn before_splice(text: &str) -> Option<&str> {
    let rest = text.strip_suffix("\r\n").or_else(|| text.strip_suffix(LINE_ENDS))?;
    rest.trim_end_matches(BLANKS).strip_suffix('\\')
}
