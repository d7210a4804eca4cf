//! C's tokens, sorted into directives and the code between them.

use std::ops::Range;
use std::sync::LazyLock;

use lexgen_core::runtime::Tables;

use crate::import::flex::declarations::comment_lines;
use crate::import::flex::input::as_text;

static C: LazyLock<Tables> = LazyLock::new(|| {
    let spec = r##"(name: "C", input: Bytes, rules: [
        (name: "LineEnd", literal: "\n"),
        (regex: r"[\s--\n]+|\\\n", skip: true),
        (name: "Comment", regex: r"/\*(?~\*/)\*/|//.*"),
        (name: "Word", regex: r#"\w+|"([^"\\\n]|\\(?s:.))*"|'([^'\\\n]|\\.)*'"#),
        (name: "Word", regex: r"::|##|\.\.\.|->|\+\+|--|&&|\|\||(<<|>>|[-+*/%&|^<>=!])=?|."),
    ])"##;
    lexgen_core::compile(spec).expect("the spec is valid").into_tables()
});

#[derive(Clone)]
pub struct Word {
    pub text: String,
    pub span: Range<usize>,
}

pub enum Piece {
    Word(Word),
    Directive(Directive),
}

/// A line that starts with `#`.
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
    /// Of these parts of the source, one after another.
    pub fn read<'r>(source: &[u8], spans: impl IntoIterator<Item = &'r Range<usize>>) -> Self {
        let mut code = Self::default();
        spans.into_iter().for_each(|span| code.add(&source[span.clone()], span.start));
        code
    }

    /// Of code that flex supplies, and that is blamed on the start of the source.
    pub fn implied(text: &str) -> Self {
        let mut code = Self::default();
        code.add(text.as_bytes(), 0);
        code
    }

    fn add(&mut self, text: &[u8], offset: usize) {
        let mut is_line_start = true;
        let mut is_in_directive = false;
        for token in C.lex_bytes(text).flatten() {
            let span = offset + token.start..offset + token.end;
            let word = Word { text: as_text(&text[token.span()]), span: span.clone() };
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
