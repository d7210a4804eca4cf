//! Showing the errors of one text, without counting its lines again for each.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cell::RefCell;
use core::fmt::{self, Display};

use super::excerpt::Excerpt;
use super::plain::draw;
use crate::automaton::tables::Tables;
use crate::runtime::cursor::item::LexError;
use crate::runtime::text::locator::Locator;
use crate::runtime::text::position::Position;

/// In bytes.
const MILESTONE_SPACING: usize = 512;

/// Shows the errors of one text, from a module's `reporter` or from [`Tables::reporter`]. They take
/// linear time together, in whatever order they come. Until the first, it does no work.
#[derive(Clone)]
pub struct Reporter<'t> {
    tables: &'t Tables,
    name: String,
    text: &'t [u8],
    /// The positions at each multiple of the spacing, as far as any error has needed.
    milestones: RefCell<Vec<Position>>,
}

impl<'t> Reporter<'t> {
    /// What [`Tables::report`] gives for this error.
    #[must_use]
    pub fn report(&self, error: &LexError) -> String {
        let explanation = self.tables.explain(self.text, error);
        draw(&explanation, &self.name, |span| {
            Excerpt::of_text(&mut self.locator_near(span.start), span)
        })
    }

    fn locator_near(&self, offset: usize) -> Locator<'t> {
        let mut milestones = self.milestones.borrow_mut();
        let index = offset.min(self.text.len()) / MILESTONE_SPACING;
        while milestones.len() <= index {
            let last = milestones.last().copied().unwrap_or(Position::START);
            let next =
                Locator::knowing(self.text, last).locate(milestones.len() * MILESTONE_SPACING);
            milestones.push(next);
        }
        Locator::knowing(self.text, milestones[index])
    }
}

impl fmt::Debug for Reporter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reporter").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Tables {
    /// Shows an error that these tables gave on `text` to the person who wrote that text, as
    /// `lexgen-cli lex` does. `name` is what to call the text, such as its path.
    ///
    /// ```
    /// let spec = r#"(name: "Quotes", called: {"Str": "string"}, rules: [(name: "Str", regex: "'[^']*'")])"#;
    /// let tables = lexgen_core::compile(spec)?.into_tables();
    /// let error = tables.lex("'oh").find_map(Result::err).unwrap();
    /// let report = tables.report("notes.txt", "'oh", &error);
    /// assert!(report.starts_with("error: this string is never closed"));
    /// assert!(report.contains("notes.txt:1:1"));
    /// # Ok::<(), lexgen_core::Diagnostics>(())
    /// ```
    ///
    /// The result has no colours, ends with one newline, and cannot act on a terminal. For more than
    /// one error of a text, use a [`reporter`](Self::reporter). To draw errors in another way,
    /// start from [`explain`](Self::explain).
    pub fn report(
        &self,
        name: impl Display,
        text: &(impl AsRef<[u8]> + ?Sized),
        error: &LexError,
    ) -> String {
        self.reporter(name, text).report(error)
    }

    /// For showing any number of errors that these tables gave on `text`.
    pub fn reporter<'t>(
        &'t self,
        name: impl Display,
        text: &'t (impl AsRef<[u8]> + ?Sized),
    ) -> Reporter<'t> {
        let (name, text) = (name.to_string(), text.as_ref());
        Reporter { tables: self, name, text, milestones: RefCell::default() }
    }
}
