//! Parses flex's patterns.

mod definitions;

use std::collections::BTreeMap;
use std::ops::Range;

use lexgen_core::Limits;

use super::byte_set::{ByteSet, alone};
use super::class::{classes, escape};
use super::input::{Input, is_blank, name_ahead};
use super::options::Options;
use super::piece::Piece;
use crate::import::budget::Budget;
use crate::note::Note;

/// The parser recurses, so this holds even if the limit on nesting is raised.
const DEEPEST: usize = 100;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Flags {
    folds: bool,
    dot_takes_newline: bool,
    skips_blanks: bool,
}

#[derive(Clone)]
pub struct Pattern {
    pub starts_line: bool,
    pub head: Piece,
    /// What follows a `/`, or the newline of a `$`.
    pub context: Option<Piece>,
}

pub struct Definition {
    /// Its fragment's name.
    pub fragment: String,
    pub span: Range<usize>,
}

pub struct Parser<'s> {
    source: &'s [u8],
    definitions: BTreeMap<String, Definition>,
    /// The scanner's own.
    usual: Flags,
    /// As in lex and POSIX, `ab{2}` is `(ab){2}`.
    counts_bind_loosely: bool,
    /// As in lex, a definition's text replaces its name with no group around it.
    are_definitions_bare: bool,
    parsed: BTreeMap<(String, Flags), Piece>,
    depth: usize,
    pub budget: Budget,
}

/// Where in a pattern the parser is.
#[derive(Clone, Copy)]
struct Place {
    flags: Flags,
    is_outermost: bool,
    is_in_context: bool,
}

impl<'s> Parser<'s> {
    pub fn new(
        source: &'s [u8],
        definitions: BTreeMap<String, Definition>,
        options: &Options,
        limits: &Limits,
    ) -> Self {
        let usual = Flags { folds: options.folds, ..Flags::default() };
        Self {
            source,
            definitions,
            usual,
            counts_bind_loosely: options.is_like_lex || options.is_like_posix,
            are_definitions_bare: options.is_like_lex,
            parsed: BTreeMap::new(),
            depth: 0,
            budget: Budget::new(limits),
        }
    }

    /// Reads up to the blank before the action.
    pub fn pattern(&mut self, input: &mut Input<'_>) -> Result<Pattern, Note> {
        self.depth = 0;
        let start = input.pos;
        let place = Place { flags: self.usual, is_outermost: true, is_in_context: false };
        self.write_out_bare(input, place)?;
        let starts_line = input.eat("^");
        let head = self.choice(input, place)?;
        let mut context = None;
        if input.eat("/") {
            context = Some(self.choice(input, Place { is_in_context: true, ..place })?);
        } else if input.eat("$") {
            context = Some(self.byte(b'\n', place.flags));
        }
        match input.peek() {
            Some(b'/' | b'$') => {
                Err(input.error(start, "a rule can have trailing context only once"))
            }
            Some(b')') => Err(input.error(input.pos, "this closes no group")),
            _ => Ok(Pattern { starts_line, head, context }),
        }
    }

    fn choice(&mut self, input: &mut Input<'_>, place: Place) -> Result<Piece, Note> {
        let mut piece = self.sequence(input, place)?;
        while input.eat("|") {
            piece = piece.or(self.sequence(input, place)?);
        }
        Ok(piece)
    }

    fn sequence(&mut self, input: &mut Input<'_>, place: Place) -> Result<Piece, Note> {
        let mut whole: Option<Piece> = None;
        loop {
            skip_comments(input, place.flags)?;
            self.write_out_bare(input, place)?;
            let ends_pattern = |byte: Option<u8>| byte.is_none_or(|it| is_blank(it) || it == b'\n');
            let is_anchor =
                place.is_outermost && input.sees("$") && ends_pattern(input.ahead().nth(1));
            if is_anchor
                || ends_pattern(input.peek())
                || matches!(input.peek(), Some(b'|' | b')' | b'/'))
            {
                return whole.ok_or_else(|| input.error(input.pos, "expected a pattern"));
            }
            if let Some(series) = whole.take_if(|_| sees_count(input)) {
                self.budget.spend(series.text.len(), &(input.pos..input.pos + 1))?;
                whole = Some(count(input, series)?);
                continue;
            }
            let atom = self.atom(input, place)?;
            let piece = self.repetitions(input, atom, place.flags)?;
            whole = Some(match whole {
                Some(whole) => whole.then(piece),
                None => piece,
            });
        }
    }

    fn atom(&mut self, input: &mut Input<'_>, place: Place) -> Result<Piece, Note> {
        let start = input.pos;
        let flags = place.flags;
        if input.sees("[") {
            return classes(input, flags.folds);
        } else if let Some(name) = name_ahead(input) {
            input.skip(name.len() + 2);
            return self.use_of(&name, flags).map_err(|error| {
                error.unwrap_or_else(|| {
                    input.error(start, format!("there is no definition `{name}`"))
                })
            });
        }
        Ok(match input.take() {
            Some(b'(') => self.group(input, start, flags)?,
            Some(b'"') => self.quoted(input, start, flags)?,
            Some(b'.') if flags.dot_takes_newline => Piece::one_of(ByteSet::ALL, "(?s:.)".into()),
            Some(b'.') => Piece {
                has_letters: false,
                ..Piece::one_of(ByteSet::of(|it| it != b'\n'), ".".into())
            },
            Some(b'\\') => self.byte(escape(input)?, flags),
            None | Some(b'*' | b'+' | b'?' | b'{' | b'}') => {
                return Err(input
                    .error(start, "this cannot stand here")
                    .with_help("for the character, put it in quotes"));
            }
            Some(byte) => self.byte(byte, flags),
        })
    }

    fn byte(&self, byte: u8, flags: Flags) -> Piece {
        let set = ByteSet::of(|other| other == byte);
        let piece = Piece::one_of(if flags.folds { set.folded() } else { set }, alone(byte));
        Piece { literal: (flags.folds == self.usual.folds).then(|| vec![byte]), ..piece }
    }

    fn quoted(&self, input: &mut Input<'_>, start: usize, flags: Flags) -> Result<Piece, Note> {
        let mut piece = Piece::empty();
        loop {
            let byte = match input.peek() {
                None | Some(b'\n') => {
                    return Err(input.error(start, "this quote is not closed on its line"));
                }
                Some(byte) => byte,
            };
            input.take();
            match byte {
                b'"' => return Ok(piece),
                b'\\' => piece = piece.then(self.byte(escape(input)?, flags)),
                _ => piece = piece.then(self.byte(byte, flags)),
            }
        }
    }

    fn group(&mut self, input: &mut Input<'_>, start: usize, outer: Flags) -> Result<Piece, Note> {
        let piece = self.inside_group(input, start, outer)?;
        if !input.eat(")") {
            return Err(input.error(start, "expected `)`; a group can hold no blank and no `/`"));
        }
        Ok(piece)
    }

    fn inside_group(
        &mut self,
        input: &mut Input<'_>,
        start: usize,
        outer: Flags,
    ) -> Result<Piece, Note> {
        let flags = if input.eat("?") { read_flags(input, start, outer)? } else { outer };
        let inner = self.nested(input, start, flags)?;
        if flags.folds == outer.folds {
            return Ok(inner);
        }
        let text = format!("(?{}i:{})", if flags.folds { "" } else { "-" }, inner.text);
        Ok(inner.written_as(text))
    }

    fn nested(&mut self, input: &mut Input<'_>, start: usize, flags: Flags) -> Result<Piece, Note> {
        if self.depth == DEEPEST {
            return Err(input.error(
                start,
                format!(
                    "groups and definitions nest more than {DEEPEST} deep here, or without end"
                ),
            ));
        }
        self.depth += 1;
        let piece =
            self.choice(input, Place { flags, is_outermost: false, is_in_context: false })?;
        self.depth -= 1;
        Ok(piece)
    }

    /// `piece`, with all the repetitions that follow it.
    fn repetitions(
        &self,
        input: &mut Input<'_>,
        mut piece: Piece,
        flags: Flags,
    ) -> Result<Piece, Note> {
        for _ in 0..DEEPEST {
            skip_comments(input, flags)?;
            piece = if input.eat("*") {
                piece.repeated(0, None)
            } else if input.eat("+") {
                piece.repeated(1, None)
            } else if input.eat("?") {
                piece.repeated(0, Some(1))
            } else if sees_count(input) && !self.counts_bind_loosely {
                count(input, piece)?
            } else {
                return Ok(piece);
            };
        }
        let message = format!("more than {DEEPEST} repetitions follow one another here");
        Err(input.error(input.pos, message))
    }
}

fn skip_comments(input: &mut Input<'_>, flags: Flags) -> Result<(), Note> {
    loop {
        let start = input.pos;
        if input.eat("(?#") {
            input.take_through(")", start)?;
        } else if flags.skips_blanks && input.eat("/*") {
            input.take_through("*/", start)?;
        } else if !flags.skips_blanks
            || input.take_while(|it| is_blank(it) || it == b'\n').is_empty()
        {
            return Ok(());
        }
    }
}

fn read_flags(input: &mut Input<'_>, start: usize, mut flags: Flags) -> Result<Flags, Note> {
    let mut value = true;
    loop {
        match input.take().map(|byte| byte.to_ascii_lowercase()) {
            Some(b':') => return Ok(flags),
            Some(b'-') => value = false,
            Some(b'i') => flags.folds = value,
            Some(b's') => flags.dot_takes_newline = value,
            Some(b'x') => flags.skips_blanks = value,
            _ => return Err(input.error(start, "expected the flags `i`, `s` or `x`, and then `:`")),
        }
    }
}

fn sees_count(input: &Input<'_>) -> bool {
    input.sees("{") && input.ahead().nth(1).is_some_and(|it| it.is_ascii_digit())
}

/// `piece`, repeated as the `{..}` that comes next says.
fn count(input: &mut Input<'_>, piece: Piece) -> Result<Piece, Note> {
    let start = input.pos;
    input.take();
    let inside = input.take_while(|byte| byte.is_ascii_digit() || byte == b',');
    let (least, most) = inside.split_once(',').unwrap_or((&inside, &inside));
    match (input.eat("}"), least.parse(), most.parse()) {
        (true, Ok(least), _) if most.is_empty() => Ok(piece.repeated(least, None)),
        (true, Ok(least), Ok(most @ 1..)) if least <= most => Ok(piece.repeated(least, Some(most))),
        _ => Err(input.error(start, "expected a count such as `{2}`, `{2,}` or `{2,5}`")),
    }
}
