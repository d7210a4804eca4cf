//! Indent and dedent tokens, by Python's rules.

mod brackets;
mod margin;

use core::ops::Range;

use self::brackets::{Bracket, Brackets};
use self::margin::{Margin, Width};
use super::cursor::cause::Cause;
use super::cursor::control::{ControlError, Request};
use super::cursor::item::{ErrorKind, Item, LexError, Token};
use super::steer::{Steer, Steerable, steering_methods};
use crate::automaton::ids::ModeId;
use crate::automaton::input::mark::mark_len;

/// How many levels of indentation can be open at once.
pub const MAX_INDENT_DEPTH: usize = 255;

const USUAL_TAB_WIDTH: u32 = 8;

/// What a kind of token means to an [`Indenter`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Ends a line. The spec must yield these, not skip them. One may take the next line's
    /// indentation along.
    Newline,
    /// An opening bracket. Until it is closed, lines do not end and indentation does not count.
    Open,
    /// A closing bracket.
    Close,
    /// Does not make a line count, as a comment does not.
    Trivia,
    /// Anything else.
    Other,
    /// The token of an `on: End` rule. It comes after the last newline and dedents.
    End,
}

/// The kinds that an [`Indenter`] yields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Layout<K> {
    /// One of the lexer's tokens. A newline comes as this where it ends no logical line.
    Token(K),
    /// The end of a logical line. It is empty if the input ends without a newline.
    Newline,
    /// A deeper level. It covers the line's leading white space, but for any that a newline token has taken.
    Indent,
    /// The end of a level. It is empty, and stands just before the line's first token.
    Dedent,
}

/// Adds [`Layout::Indent`] and [`Layout::Dedent`] to a lexer's items.
///
/// A tab advances to the next multiple of 8 columns, and a form feed goes back to the first. If
/// indentation goes on past a backslash and a line end, the first backslash with any before it fixes
/// the level. A dedent to no open level yields [`ErrorKind::InconsistentDedent`], and the line counts
/// as part of the level that it falls inside, so indents and dedents always pair up.
///
/// [`with_tab_width`](Self::with_tab_width) changes the 8, and
/// [`deny_ambiguous_tabs`](Self::deny_ambiguous_tabs) gives Python's `TabError`. Give the token of an
/// `on: End` rule [`Role::End`], so that it comes after the last dedents.
///
/// Inside brackets, lines do not count, so a bracket that stays open would hide all later lines. A parser
/// that gives up on a statement can call [`close_brackets`](Self::close_brackets). A bracket also closes
/// when an `error` rule pops the mode that it was opened in, as in a broken f-string. To see that, the
/// indenter needs each [`LexError`] straight from a lexer. If you have an error type of your own, call
/// `following_modes` after [`over`](Self::over): it asks the lexer for its modes instead.
///
/// Over a lexer, it can change the mode. To tell an indent or dedent it has read the line's first
/// token; a change just after one takes that token back and lexes it in the new mode, or fails with
/// [`ControlError::AlreadyRead`].
#[derive(Clone, Debug)]
pub struct Indenter<'s, I, K, F, E = LexError> {
    items: I,
    input: &'s [u8],
    role: F,
    /// The item that starts a line, while that line's indents and dedents go first.
    waiting: Option<Result<Token<K>, E>>,
    /// Nothing is known of the user's own errors.
    as_lex_error: fn(&E) -> Option<&LexError>,
    /// How many modes were pushed before the last item was read, or 0 if that is not known.
    pushed_before: usize,
    tab_width: u32,
    denies_ambiguous_tabs: bool,
    widths: [Width; MAX_INDENT_DEPTH + 1],
    depth: usize,
    brackets: Brackets,
    line_start: usize,
    /// Where the last newline token ended.
    last_end: usize,
    line_state: LineState,
}

/// How [`Indenter::over`] holds its `role`, for items of type `I`.
#[derive(Clone, Debug)]
pub struct ByRef<F, I> {
    role: F,
    /// As a field of the indenter, this would keep every indenter's lifetimes from shortening.
    pushed_modes_of: Option<fn(&I) -> usize>,
}

/// It cannot be named outside the crate.
pub trait RoleOf<K, I> {
    fn role_of(&mut self, kind: &K) -> Role;

    /// `None` unless the indenter follows the modes.
    fn pushed_modes(&self, _items: &I) -> Option<usize> {
        None
    }
}

impl<K: Copy, I, F: FnMut(K) -> Role> RoleOf<K, I> for F {
    fn role_of(&mut self, kind: &K) -> Role {
        self(*kind)
    }
}

impl<K, I, F: FnMut(&K) -> Role> RoleOf<K, I> for ByRef<F, I> {
    fn role_of(&mut self, kind: &K) -> Role {
        (self.role)(kind)
    }

    fn pushed_modes(&self, items: &I) -> Option<usize> {
        self.pushed_modes_of.map(|count| count(items))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum LineState {
    Blank,
    /// The indentation is being dealt with.
    Settling {
        margin: Margin,
        so_far: Shift,
    },
    Begun,
}

/// What a line's indentation has done to the level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shift {
    None,
    Indented { from: Width },
    Dedented,
}

impl<'s, I: Iterator<Item = Item<K>>, K: Copy, F: FnMut(K) -> Role> Indenter<'s, I, K, F> {
    /// Wraps `items`, lexed from `input`. `role` says what each kind means.
    pub fn new(items: I, input: &'s (impl AsRef<[u8]> + ?Sized), role: F) -> Self {
        Self::start(items, input.as_ref(), role, |error| Some(error))
    }
}

impl<'s, I, K, F, E> Indenter<'s, I, K, ByRef<F, I>, E>
where
    I: Iterator<Item = Result<Token<K>, E>>,
    F: FnMut(&K) -> Role,
    E: From<LexError>,
{
    /// As [`new`](Indenter::new), for your own tokens and errors. It cannot look into those errors,
    /// so over a lexer with modes, add [`following_modes`](Self::following_modes).
    pub fn over(items: I, input: &'s (impl AsRef<[u8]> + ?Sized), role: F) -> Self {
        let role = ByRef { role, pushed_modes_of: None };
        Self::start(items, input.as_ref(), role, |_| None)
    }
}

impl<'s, I, K, F, E> Indenter<'s, I, K, F, E> {
    fn start(
        items: I,
        input: &'s [u8],
        role: F,
        as_lex_error: fn(&E) -> Option<&LexError>,
    ) -> Self {
        Self {
            items,
            input,
            role,
            waiting: None,
            as_lex_error,
            pushed_before: 0,
            tab_width: USUAL_TAB_WIDTH,
            denies_ambiguous_tabs: false,
            widths: [Width::default(); MAX_INDENT_DEPTH + 1],
            depth: 0,
            brackets: Brackets::default(),
            line_start: mark_len(input),
            last_end: 0,
            line_state: LineState::Blank,
        }
    }

    /// Has a tab advance to the next multiple of this many columns, and not of 8. 0 counts as 1.
    #[must_use]
    pub fn with_tab_width(self, columns: usize) -> Self {
        Self { tab_width: u32::try_from(columns.max(1)).unwrap_or(u32::MAX), ..self }
    }

    /// Yields [`ErrorKind::AmbiguousTabs`] where a line's level would differ if a tab were one
    /// column, as Python's `TabError` does. The line still gets its level.
    #[must_use]
    pub fn deny_ambiguous_tabs(self) -> Self {
        Self { denies_ambiguous_tabs: true, ..self }
    }

    /// Closes every open bracket, so that the next newline ends the line. It is for a parser that
    /// has given up on a statement.
    pub fn close_brackets(&mut self) {
        self.brackets.close_from(|_| true);
    }

    fn span_of(&self, item: &Result<Token<K>, E>) -> Option<Range<usize>> {
        match item {
            Ok(token) => Some(token.span()),
            Err(error) => (self.as_lex_error)(error).map(LexError::span),
        }
    }

    /// The next indent, dedent or error that the line's indentation calls for.
    fn settle(&mut self) -> Option<Item<Layout<K>>> {
        let LineState::Settling { margin, so_far } = self.line_state else { return None };
        let Margin { width, end, .. } = margin;
        let start = margin.start.max(self.last_end).min(end);
        let level = self.widths[self.depth];
        if width.columns < level.columns {
            self.line_state = LineState::Settling { margin, so_far: Shift::Dedented };
            self.depth -= 1;
            return Some(Ok(Token { kind: Layout::Dedent, start: end, end }));
        }
        self.line_state = LineState::Begun;
        if width.columns == level.columns {
            let is_ambiguous = match so_far {
                Shift::Indented { from } => width.narrow_columns <= from.narrow_columns,
                Shift::None | Shift::Dedented => width != level,
            };
            (is_ambiguous && self.denies_ambiguous_tabs)
                .then(|| Err(LexError::new(ErrorKind::AmbiguousTabs, end..end)))
        } else if so_far == Shift::Dedented {
            Some(Err(LexError::new(ErrorKind::InconsistentDedent, end..end)))
        } else if self.depth == MAX_INDENT_DEPTH {
            Some(Err(LexError::new(ErrorKind::IndentTooDeep, start..end)))
        } else {
            self.line_state =
                LineState::Settling { margin, so_far: Shift::Indented { from: level } };
            self.depth += 1;
            self.widths[self.depth] = width;
            Some(Ok(Token { kind: Layout::Indent, start, end }))
        }
    }

    fn at_end(&mut self) -> Option<Token<Layout<K>>> {
        let kind = if core::mem::replace(&mut self.line_state, LineState::Blank) == LineState::Begun
        {
            Layout::Newline
        } else {
            self.depth = self.depth.checked_sub(1)?;
            Layout::Dedent
        };
        Some(Token { kind, start: self.input.len(), end: self.input.len() })
    }
}

impl<I: Steer, K, F, E> Indenter<'_, I, K, ByRef<F, I>, E> {
    /// Closes a bracket when the pushed mode that it was opened in ends, however it ends.
    #[must_use]
    pub fn following_modes(mut self) -> Self {
        self.role.pushed_modes_of = Some(I::pushed_modes);
        self
    }
}

impl<I: Steer, K, F, E> Indenter<'_, I, K, F, E> {
    steering_methods!();
}

impl<I: Steer, K, F, E> Steerable for Indenter<'_, I, K, F, E> {
    fn current_mode(&self) -> ModeId {
        self.items.current_mode()
    }

    fn pushed_modes(&self) -> usize {
        self.items.pushed_modes()
    }

    fn carry_out(&mut self, request: Request) -> Result<(), ControlError> {
        if let Some(item) = &self.waiting {
            let item = self.span_of(item).ok_or(ControlError::AlreadyRead)?;
            self.items.carry_out(Request::Unread { item })?;
            self.waiting = None;
        }
        self.items.carry_out(request)
    }
}

impl<I, K, F, E> Iterator for Indenter<'_, I, K, F, E>
where
    I: Iterator<Item = Result<Token<K>, E>>,
    F: RoleOf<K, I>,
    E: From<LexError>,
{
    type Item = Result<Token<Layout<K>>, E>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(layout) = self.settle() {
            return Some(layout.map_err(E::from));
        }
        let Some(item) = self.waiting.take().or_else(|| self.read()) else {
            return self.at_end().map(Ok);
        };
        let role = item.as_ref().map_or(Role::Other, |token| self.role.role_of(&token.kind));
        match (role, &item) {
            (Role::Trivia, _) => {}
            (Role::End, _) => {
                if let Some(layout) = self.at_end() {
                    self.waiting = Some(item);
                    return Some(Ok(layout));
                }
            }
            (Role::Newline, Ok(token)) => {
                let ends_logical_line = self.end_line(token.span());
                if ends_logical_line {
                    return Some(Ok(token.with_kind(Layout::Newline)));
                }
            }
            _ if self.line_state == LineState::Blank => {
                self.begin_line(item);
                return self.next();
            }
            (Role::Open, Ok(token)) => {
                let pushed_after = self.role.pushed_modes(&self.items).unwrap_or(0);
                let pushed_modes = self.pushed_before.min(pushed_after);
                self.brackets.open(Bracket { start: token.start, pushed_modes });
            }
            (Role::Close, _) => self.brackets.close_one(),
            (_, Err(error)) => self.close_brackets_left_by(error),
            _ => {}
        }
        Some(item.map(|Token { kind, start, end }| Token { kind: Layout::Token(kind), start, end }))
    }
}

impl<I: Iterator<Item = Result<Token<K>, E>>, K, F: RoleOf<K, I>, E> Indenter<'_, I, K, F, E> {
    fn read(&mut self) -> Option<I::Item> {
        self.pushed_before = self.close_brackets_of_ended_modes();
        self.items.next()
    }

    /// Returns how many modes are still pushed, or 0 if that is not known.
    fn close_brackets_of_ended_modes(&mut self) -> usize {
        let Some(pushed_modes) = self.role.pushed_modes(&self.items) else { return 0 };
        self.brackets.close_from(|bracket| bracket.pushed_modes > pushed_modes);
        pushed_modes
    }

    fn close_brackets_left_by(&mut self, error: &E) {
        let cause = (self.as_lex_error)(error).map(LexError::cause);
        if let Some(Cause::Rule { left_since: Some(since), .. }) = cause {
            self.brackets.close_from(|bracket| bracket.start >= since);
        }
    }

    /// `first` waits while the line's indentation is dealt with.
    fn begin_line(&mut self, first: I::Item) {
        let margin = match self.span_of(&first) {
            Some(span) => Margin::measure(self.input, self.line_start..span.start, self.tab_width),
            None => Margin::at(self.input, self.line_start.min(self.input.len()), self.tab_width),
        };
        self.line_state = LineState::Settling { margin, so_far: Shift::None };
        self.waiting = Some(first);
    }

    /// Returns whether this newline ends a logical line.
    fn end_line(&mut self, newline: Range<usize>) -> bool {
        self.close_brackets_of_ended_modes();
        if !self.brackets.is_empty() {
            return false;
        }
        self.last_end = newline.end;
        self.line_start = margin::line_start(self.input, newline);
        core::mem::replace(&mut self.line_state, LineState::Blank) == LineState::Begun
    }
}
