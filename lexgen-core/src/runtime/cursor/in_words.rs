//! Gives an error its everyday words as it arises, since it is displayed with no tables at hand.

use super::item::LexError;
#[cfg(feature = "alloc")]
use super::{
    cause::{Cause, PackedCause},
    detail::Detail,
    item::ErrorKind,
    wording::{Flaw, Worded, Wording},
};
use crate::automaton::input::Input;
use crate::automaton::tables::Tables;

#[cfg(not(feature = "alloc"))]
impl LexError {
    /// An error has no room for words.
    #[inline(always)]
    pub(crate) fn in_words(self, _: &Tables, _: Input<'_>) -> Self {
        self
    }
}

#[cfg(feature = "alloc")]
impl LexError {
    #[inline(always)]
    pub(crate) fn in_words(self, tables: &Tables, input: Input<'_>) -> Self {
        if tables.everyday.is_empty() { self } else { self.look_for_words(tables, input) }
    }

    #[inline(never)]
    fn look_for_words(self, tables: &Tables, input: Input<'_>) -> Self {
        let wording = self.find_wording(tables, input);
        self.with_wording(tables, wording)
    }

    /// `None` if the spec has no name for what the error is about.
    fn find_wording(&self, tables: &Tables, input: Input<'_>) -> Option<Wording> {
        let (name, flaw) = match (&self.kind, self.cause()) {
            (ErrorKind::UnexpectedEnd, _) => {
                (tables.everyday.of_mode(self.mode()), Flaw::NeverClosed)
            }
            (_, Cause::Unclosed { action, .. }) => {
                (tables.everyday.of_action(action), Flaw::NeverClosed)
            }
            (ErrorKind::UnexpectedChar(_) | ErrorKind::UnexpectedByte(_), Cause::NoMatch(scan)) => {
                let end = tables.end_of_path(input, scan.last);
                let name = tables.name_of_state(end.state).filter(|_| end.pos > scan.pos)?;
                (Some(name), Flaw::of_scan(tables, input, end))
            }
            _ => return None,
        };
        Some(Wording { name: name?, flaw })
    }

    #[inline]
    pub(crate) fn with_wording(self, tables: &Tables, wording: Option<Wording>) -> Self {
        let Some(wording) = wording else { return self };
        let text = tables.everyday.texts.message(wording.name.index());
        let cause = PackedCause::new(self.cause(), self.start);
        let detail = Detail::with_words(cause, Worded { wording, text }, self.mode());
        self.with_detail(detail)
    }
}
