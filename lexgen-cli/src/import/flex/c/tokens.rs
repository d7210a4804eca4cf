//! C's tokens, sorted into directives and the code between them.

use std::ops::Range;
use std::sync::LazyLock;

use lexgen_core::runtime::Tables;

use crate::import::flex::class::escape;
use crate::import::flex::declarations::comment_lines;
use crate::import::flex::input::{Input, as_text, is_blank};

static C: LazyLock<Tables> = LazyLock::new(|| {
    let spec = r##"(name: "C", input: Bytes, rules: [
        (name: "LineEnd", literal: "\n"),
        (regex: r"[\s--\n]+", skip: true),
        (name: "Comment", regex: r"/\*(?~\*/)\*/|//.*"),
        (name: "Word", regex: r#"\w+|"([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#),
        (name: "Word", regex: r"::|##|\.\.\.|->|\+\+|--|&&|\|\||(<<|>>|[-+*/%&|^<>=!])=?|."),
    ])"##;
    lexgen_core::compile(spec).expect("the spec is valid").into_tables()
});

#[derive(Clone)]
pub struct Word {
    pub text: String,
    pub span: Range<usize>,
}

#[derive(Clone)]
pub enum Piece {
    Word(Word),
    Directive(Directive),
}

/// A line that starts with `#`.
#[derive(Clone)]
pub struct Directive {
    /// Those after the `#`.
    pub words: Vec<Word>,
    pub span: Range<usize>,
}

#[derive(Default)]
pub struct Code {
    pub pieces: Vec<Piece>,
    /// By lines.
    pub comments: Vec<String>,
    /// Whether it ends in a `//` comment with a backslash, which takes in the line after it.
    pub hides_next_line: bool,
}

impl Piece {
    /// Unless it is a directive.
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Word(word) => Some(&word.text),
            Self::Directive(_) => None,
        }
    }
}

impl Directive {
    pub fn name(&self) -> &str {
        self.words.first().map_or("", |word| &word.text)
    }

    pub fn operands(&self) -> &[Word] {
        self.words.get(1..).unwrap_or_default()
    }
}

impl Code {
    /// Of code that flex supplies, and that is blamed on the start of the source.
    pub fn implied(text: &str) -> Self {
        let mut code = Self::default();
        code.add(text.as_bytes(), 0);
        code
    }

    /// `text` stands at `offset` in the sources.
    pub fn add(&mut self, text: &[u8], offset: usize) {
        let mut is_line_start = true;
        let mut is_in_directive = false;
        let places = without_splices(text);
        let joined: Vec<u8> = places.iter().map(|&at| text[at]).collect();
        for token in C.lex_bytes(&joined).flatten() {
            let span = offset + places[token.start]..offset + places[token.end - 1] + 1;
            let word = Word { text: as_text(&joined[token.span()]), span: span.clone() };
            self.hides_next_line =
                word.text.starts_with("//") && word.text.trim_end().ends_with('\\');
            match C.kind_name(token.kind) {
                "LineEnd" => {
                    is_line_start = true;
                    is_in_directive = false;
                    continue;
                }
                "Comment" => {
                    self.comments.extend(comment_lines(word.text[2..].trim_end_matches("*/")));
                    continue;
                }
                _ => {}
            }
            match self.pieces.last_mut() {
                Some(Piece::Directive(directive)) if is_in_directive => {
                    directive.span.end = span.end;
                    directive.words.push(word);
                }
                _ if is_line_start && word.text == "#" => {
                    is_in_directive = true;
                    self.pieces.push(Piece::Directive(Directive { words: Vec::new(), span }));
                }
                _ => self.pieces.push(Piece::Word(word)),
            }
            is_line_start = false;
        }
    }

    /// Replaces each word for which `new_name` has another.
    pub fn rename(&mut self, new_name: impl Fn(&str) -> Option<String>) {
        for piece in &mut self.pieces {
            let words = match piece {
                Piece::Word(word) => std::slice::from_mut(word),
                Piece::Directive(directive) => &mut directive.words,
            };
            for word in words {
                if let Some(name) = new_name(&word.text) {
                    word.text = name;
                }
            }
        }
    }

    /// Those outside directives, in every branch of an `#if`.
    pub fn words(&self) -> impl Iterator<Item = &Word> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Word(word) => Some(word),
            Piece::Directive(_) => None,
        })
    }

    pub fn directives(&self) -> impl Iterator<Item = &Directive> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Directive(directive) => Some(directive),
            Piece::Word(_) => None,
        })
    }
}

/// The offsets that are left once C has joined each line that ends in a backslash to the next.
/// Compilers take blanks after the backslash too.
fn without_splices(text: &[u8]) -> Vec<usize> {
    let mut places = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        let last = line.strip_suffix(b"\n").and_then(|it| it.iter().rposition(|&it| !is_blank(it)));
        places.extend(start..start + last.filter(|&at| line[at] == b'\\').unwrap_or(line.len()));
        start += line.len();
    }
    places
}

pub fn texts(words: &[impl AsRef<str>]) -> Vec<&str> {
    words.iter().map(AsRef::as_ref).collect()
}

impl AsRef<str> for Word {
    fn as_ref(&self) -> &str {
        &self.text
    }
}

pub fn is_number(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit())
}

pub fn is_zero(word: &str) -> bool {
    let digits = word.trim_start_matches("0x").trim_end_matches(['u', 'U', 'l', 'L']);
    is_number(word) && digits.bytes().all(|digit| digit == b'0')
}

pub fn is_assignment(word: &str) -> bool {
    matches!(word, "++" | "--") || word.ends_with('=') && !matches!(word, "==" | "!=" | "<=" | ">=")
}

/// C's escapes in a character constant are flex's.
pub fn character(literal: &str) -> Option<u8> {
    let mut input = Input::new(literal.as_bytes(), 1..literal.len());
    let byte = if input.eat("\\") { escape(&mut input).ok()? } else { input.take()? };
    input.sees("'").then_some(byte)
}
