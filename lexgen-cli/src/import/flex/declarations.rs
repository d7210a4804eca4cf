//! The first section of a flex file.

use std::ops::Range;

use super::input::{Input, is_blank, is_in_name};
use super::options::Options;
use crate::import::budget::check_mode_count;
use crate::note::Note;

#[derive(Default)]
pub struct Declarations {
    /// The comment that the file starts with.
    pub comments: Vec<String>,
    pub definitions: Vec<WrittenDefinition>,
    /// But for `INITIAL`.
    pub conditions: Vec<Condition>,
    pub options: Options,
    /// Where it has C code.
    pub code: Vec<Range<usize>>,
}

pub struct WrittenDefinition {
    pub comments: Vec<String>,
    pub name: String,
    /// Of its pattern.
    pub span: Range<usize>,
}

pub struct Condition {
    pub name: String,
    pub is_exclusive: bool,
}

/// Reads up to and with the line that starts the rules.
pub fn read(input: &mut Input<'_>) -> Result<Declarations, Note> {
    let mut found = Declarations::default();
    let mut comments = Vec::new();
    loop {
        let start = input.pos;
        if input.eat("%%") {
            input.take_line();
            return Ok(found);
        } else if input.eat("/*") {
            let lines = comment_lines(&input.take_through("*/", start)?);
            if start == 0 { &mut found.comments } else { &mut comments }.extend(lines);
            input.skip_blanks();
        } else if input.eat("%{") {
            input.take_through("\n%}", start)?;
            found.code.push(start + "%{".len()..input.pos - "%}".len());
            input.take_line();
            comments.clear();
        } else if input.eat("%top") {
            found.code.push(top_block(input, start)?);
        } else if input.ahead().map(|it| it.to_ascii_lowercase()).take(7).eq(*b"%option") {
            input.skip("%option".len());
            found.options.read(input);
        } else if input.eat("%") {
            directive(&input.take_line(), &mut found)
                .map_err(|message| input.error(start, message))?;
            check_mode_count(found.conditions.len() + 1, start..start + 1)?;
        } else {
            match input.peek() {
                None => return Err(input.error(start, "expected `%%` and then the rules")),
                Some(b' ' | b'\t' | b'\n' | b'#') => {
                    input.take_line();
                    add_line(&mut found.code, start..input.pos);
                }
                Some(_) => {
                    found.definitions.push(definition(input, std::mem::take(&mut comments))?)
                }
            }
        }
    }
}

/// Lines in a row are one stretch of code, since a comment or a macro may span them.
pub fn add_line(code: &mut Vec<Range<usize>>, line: Range<usize>) {
    match code.last_mut() {
        Some(last) if last.end == line.start => last.end = line.end,
        _ => code.push(line),
    }
}

/// The text of a C comment, without the stars down its side.
pub fn comment_lines(inside: &str) -> Vec<String> {
    let lines: Vec<&str> =
        inside.lines().map(|line| line.trim().trim_start_matches('*').trim()).collect();
    lines.join("\n").trim().lines().map(String::from).collect()
}

/// Reads up to the brace that closes the first.
fn top_block(input: &mut Input<'_>, start: usize) -> Result<Range<usize>, Note> {
    input.take_through("{", start)?;
    let inside = input.pos;
    let mut open: usize = 1;
    while open > 0 {
        open = open + input.take_through("}", start)?.matches('{').count() - 1;
    }
    Ok(inside..input.pos - 1)
}

fn definition(input: &mut Input<'_>, comments: Vec<String>) -> Result<WrittenDefinition, Note> {
    let start = input.pos;
    let name = input.take_while(is_in_name);
    input.skip_blanks();
    let len = {
        let line: Vec<u8> = input.ahead().take_while(|&byte| byte != b'\n').collect();
        line.iter().rposition(|&byte| !is_blank(byte)).map_or(0, |last| last + 1)
    };
    if len == 0 || !name.starts_with(|c: char| c == '_' || c.is_ascii_alphabetic()) {
        return Err(input.error(start, "expected a definition: a name and then a pattern"));
    }
    let span = input.pos..input.pos + len;
    input.take_line();
    Ok(WrittenDefinition { comments, name, span })
}

/// `line` follows a `%`.
fn directive(line: &str, found: &mut Declarations) -> Result<(), &'static str> {
    let bare = line.split("/*").next().unwrap_or_default();
    let mut words = bare.split_whitespace();
    match &*words.next().unwrap_or_default().to_ascii_lowercase() {
        "pointer" | "array" => Ok(()),
        word if word.starts_with(['s', 'x']) => {
            let is_exclusive = word.starts_with('x');
            found
                .conditions
                .extend(words.map(|name| Condition { name: name.into(), is_exclusive }));
            Ok(())
        }
        // The table sizes of the old lex.
        word if word.starts_with(['a', 'c', 'e', 'k', 'n', 'o', 'p', 'r'])
            && word[1..].bytes().all(|it| it.is_ascii_digit()) =>
        {
            Ok(())
        }
        _ => Err("this is no directive of flex"),
    }
}
