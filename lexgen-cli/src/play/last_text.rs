//! The text of the last query. Sending a megabyte takes a browser a fifth of the time that it has for
//! a key, so the page sends only the parts that have changed.

use serde::Deserialize;

/// The page makes one up for each query.
#[derive(PartialEq, Eq, Deserialize)]
struct TextId(String);

#[derive(Deserialize)]
pub struct Update {
    id: TextId,
    /// The text that the parts which are left out come from.
    base: Option<TextId>,
    parts: Vec<Option<String>>,
}

#[derive(Default)]
pub struct LastText {
    id: Option<TextId>,
    parts: Vec<String>,
}

impl LastText {
    /// Returns the whole new text. `None` if the base is not this text, as when another tab has asked
    /// since.
    pub fn update(&mut self, update: Update) -> Option<String> {
        let is_base = self.id.take() == update.base;
        let mut old = std::mem::take(&mut self.parts).into_iter();
        let fill_in = |part: Option<String>| part.or(old.next().filter(|_| is_base));
        self.parts = update.parts.into_iter().map(fill_in).collect::<Option<_>>()?;
        self.id = Some(update.id);
        Some(self.parts.concat())
    }
}
