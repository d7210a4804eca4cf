//! Changes the paths in code that is not Rust's own tokens: the examples that rustdoc runs, and
//! LALRPOP grammars. The prose of a comment stays.

use std::iter::from_fn;
use std::ops::Range;

use proc_macro2::TokenTree;

use super::COMPAT;
use crate::note::Note;
use crate::project::edits::Edits;
use crate::rust_source::tokens::is_sign;
use crate::rust_source::walk::each_run;

/// With `rust` or only these after its fence, rustdoc compiles a block, unless it has `ignore` too.
const RUST_TAGS: &str = "no_run should_panic compile_fail edition test_harness standalone_crate";

/// Returns warnings.
pub fn change_in_docs(tokens: &[TokenTree], name: &str, edits: &mut Edits<'_>) -> Vec<Note> {
    let text = edits.text();
    let mut comments: Vec<Range<usize>> = Vec::new();
    each_run(tokens, |run| {
        // Each token of a doc comment has the comment's span.
        let spans = run.iter().filter(|it| is_sign(it, '#')).map(|it| it.span().byte_range());
        comments.extend(spans.filter(|span| text[span.clone()].starts_with('/')));
    });
    comments.sort_by_key(|span| span.start);
    let inner = comments.into_iter().map(|span| span.start + "///".len()..span.end);
    let without_space = |line: Range<usize>| {
        line.start + usize::from(text[line.clone()].starts_with(' '))..line.end
    };
    change_in_markdown(inner.flat_map(|span| lines(text, span)).map(without_space), name, edits)
}

/// Returns warnings.
pub fn change_in_page(name: &str, edits: &mut Edits<'_>) -> Vec<Note> {
    change_in_markdown(lines(edits.text(), 0..edits.text().len()), name, edits)
}

/// Returns whether it names the crate.
pub fn change_in_grammar(name: &str, edits: &mut Edits<'_>) -> bool {
    let text = edits.text();
    let code = |line: Range<usize>| {
        line.start..text[line.clone()].find("//").map_or(line.end, |it| line.start + it)
    };
    let paths: Vec<Range<usize>> =
        lines(text, 0..text.len()).flat_map(|line| paths(text, code(line), name)).collect();
    paths.iter().for_each(|path| edits.replace(path.clone(), COMPAT));
    !paths.is_empty()
}

fn change_in_markdown(
    lines: impl Iterator<Item = Range<usize>>,
    name: &str,
    edits: &mut Edits<'_>,
) -> Vec<Note> {
    let text = edits.text();
    let bare = |line: &Range<usize>| text[line.clone()].trim_start_matches([' ', '\t', '*', '>']);
    let is_indented = |line: &Range<usize>| {
        ["    ", "\t"].iter().any(|indent| text[line.clone()].starts_with(indent))
    };
    let mut warnings = Vec::new();
    let mut lines = lines.peekable();
    while let Some(line) = lines.next() {
        let tags = bare(&line).trim_start_matches(['`', '~']);
        let fence = &bare(&line)[..bare(&line).len() - tags.len()];
        let mut block: Vec<Range<usize>> = Vec::new();
        if fence.len() >= 3 && !tags.contains('`') {
            block.extend(lines.by_ref().take_while(|it| !bare(it).starts_with(fence)));
            block.retain(|_| is_compiled(tags));
        } else if line.is_empty() {
            // An indented fence is one in a list.
            let is_code = |it: &Range<usize>| is_indented(it) && !bare(it).starts_with(['`', '~']);
            if lines.peek().is_some_and(is_code) {
                block.extend(from_fn(|| lines.next_if(|it| it.is_empty() || is_code(it))));
            }
        } else {
            let is_link = |path: &Range<usize>| {
                ["[", "[`", "]("].iter().any(|opener| text[..path.start].ends_with(opener))
            };
            let message = format!("this link now leads nowhere; its item is in `{COMPAT}`");
            warnings
                .extend(paths(text, line, name).filter(is_link).map(|it| Note::new(it, &message)));
        }
        warnings.extend(change_example(&block, name, edits));
    }
    warnings
}

fn is_compiled(tags: &str) -> bool {
    let tags = tags.split([',', ' ']).map(|it| it.trim().trim_end_matches(char::is_numeric));
    let tags: Vec<&str> = tags.filter(|tag| !tag.is_empty()).collect();
    let is_known = |tag: &&str| RUST_TAGS.split(' ').any(|known| known == *tag);
    !tags.contains(&"ignore") && (tags.contains(&"rust") || tags.iter().all(is_known))
}

/// Returns a warning, if it cannot.
fn change_example(block: &[Range<usize>], name: &str, edits: &mut Edits<'_>) -> Option<Note> {
    let text = edits.text();
    let derives = |line: &&Range<usize>| {
        text[(*line).clone()].split_once("derive(").is_some_and(|(_, list)| list.contains("Logos"))
    };
    if let Some(line) = block.iter().find(derives) {
        let message = "this example derives `Logos`, and is left as it is";
        let help = "rewrite it, or add logos to `[dev-dependencies]`";
        return Some(Note::new(line.clone(), message).with_help(help));
    }
    for line in block {
        paths(text, line.clone(), name).for_each(|path| edits.replace(path, COMPAT));
        for (old, new) in [
            (format!("extern crate {name};"), "extern crate lexgen_core;".to_owned()),
            (format!("extern crate {name} as "), format!("use {COMPAT} as ")),
            (format!("use {name} as "), format!("use {COMPAT} as ")),
            (format!("use {name};"), format!("use {COMPAT} as {name};")),
        ] {
            if let Some(at) = text[line.clone()].find(&old) {
                edits.replace(line.start + at..line.start + at + old.len(), new);
            }
        }
    }
    None
}

/// Without their ends.
fn lines(text: &str, span: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    text[span.clone()].split_inclusive('\n').scan(span.start, |start, line| {
        let found = *start..*start + line.trim_end().len();
        *start += line.len();
        Some(found)
    })
}

/// Where `name` starts a path.
fn paths<'t>(
    text: &'t str,
    line: Range<usize>,
    name: &'t str,
) -> impl Iterator<Item = Range<usize>> {
    let code = &text[line.clone()];
    let is_start = move |&(at, _): &(usize, &str)| {
        let before = code[..at].strip_suffix("::").unwrap_or(&code[..at]);
        let is_later_part = before.ends_with(|c: char| c == '_' || c.is_alphanumeric());
        !is_later_part && code[at + name.len()..].starts_with("::")
    };
    code.match_indices(name)
        .filter(is_start)
        .map(move |(at, _)| line.start + at..line.start + at + name.len())
}
