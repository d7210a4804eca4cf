//! Indent and dedent tokens, by Python's rules.

mod margin;

use self::margin::{Margin, Width};
use super::cursor::control::{ControlError, Request};
use super::cursor::item::{ErrorKind, Item, LexError, Token, span_of};
use super::steer::{Obey, Steer, steering_methods};
use super::tables::ids::ModeId;
use super::text::mark::mark_len;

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
/// Over a lexer, it can change the mode. To tell an indent or dedent it has read the line's first
/// token; a change just after one takes that token back and lexes it in the new mode, or fails with
/// [`ControlError::AlreadyRead`].
#[derive(Clone, Debug)]
pub struct Indenter<'s, I, K, F> {
    items: I,
    input: &'s [u8],
    role: F,
    /// The item that starts a line, while that line's indents and dedents go first.
    waiting: Option<Item<K>>,
    tab_width: u32,
    denies_ambiguous_tabs: bool,
    widths: [Width; MAX_INDENT_DEPTH + 1],
    depth: usize,
    brackets: usize,
    line_start: usize,
    /// Where the last newline token ended.
    last_end: usize,
    line_state: LineState,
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
        let input = input.as_ref();
        Self {
            items,
            input,
            role,
            waiting: None,
            tab_width: USUAL_TAB_WIDTH,
            denies_ambiguous_tabs: false,
            widths: [Width::default(); MAX_INDENT_DEPTH + 1],
            depth: 0,
            brackets: 0,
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

    fn at_end(&mut self) -> Option<Item<Layout<K>>> {
        let kind = if core::mem::replace(&mut self.line_state, LineState::Blank) == LineState::Begun
        {
            Layout::Newline
        } else {
            self.depth = self.depth.checked_sub(1)?;
            Layout::Dedent
        };
        Some(Ok(Token { kind, start: self.input.len(), end: self.input.len() }))
    }
}

impl<I: Steer, K, F> Indenter<'_, I, K, F> {
    steering_methods!();
}

impl<I: Steer, K, F> Obey for Indenter<'_, I, K, F> {
    fn current_mode(&self) -> ModeId {
        self.items.current_mode()
    }

    fn pushed_modes(&self) -> usize {
        self.items.pushed_modes()
    }

    fn obey(&mut self, request: Request) -> Result<(), ControlError> {
        if let Some(item) = &self.waiting {
            self.items.obey(Request::Unread { item: span_of(item) })?;
            self.waiting = None;
        }
        self.items.obey(request)
    }
}

impl<I: Iterator<Item = Item<K>>, K: Copy, F: FnMut(K) -> Role> Iterator for Indenter<'_, I, K, F> {
    type Item = Item<Layout<K>>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some(layout) = self.settle() {
            return Some(layout);
        }
        let Some(item) = self.waiting.take().or_else(|| self.items.next()) else {
            return self.at_end();
        };
        let span = span_of(&item);
        let role = item.as_ref().map_or(Role::Other, |token| (self.role)(token.kind));
        match role {
            Role::Trivia => {}
            Role::End => {
                if let Some(layout) = self.at_end() {
                    self.waiting = Some(item);
                    return Some(layout);
                }
            }
            Role::Newline if self.brackets > 0 => {}
            Role::Newline => {
                self.last_end = span.end;
                self.line_start = margin::line_start(self.input, span);
                if core::mem::replace(&mut self.line_state, LineState::Blank) == LineState::Begun {
                    return Some(item.map(|token| token.with_kind(Layout::Newline)));
                }
            }
            _ if self.line_state == LineState::Blank => {
                let margin =
                    Margin::measure(self.input, self.line_start..span.start, self.tab_width);
                self.line_state = LineState::Settling { margin, so_far: Shift::None };
                self.waiting = Some(item);
                return self.next();
            }
            Role::Open => self.brackets += 1,
            Role::Close => self.brackets = self.brackets.saturating_sub(1),
            Role::Other => {}
        }
        Some(item.map(|token| token.with_kind(Layout::Token(token.kind))))
    }
}
