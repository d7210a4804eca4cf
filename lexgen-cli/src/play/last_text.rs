//! The text of the last query. Sending a megabyte takes a browser a fifth of the time that it has for
//! a key, so the page sends only what has changed.

use serde::Deserialize;

/// The page makes one up for each query.
#[derive(PartialEq, Eq, Deserialize)]
struct TextId(String);

/// The new text is the first `head` units of the base, then `middle`, and then its last `tail` units.
#[derive(Deserialize)]
pub struct Update {
    id: TextId,
    base: Option<TextId>,
    head: usize,
    middle: String,
    tail: usize,
}

#[derive(Default)]
pub struct LastText {
    id: Option<TextId>,
    /// In UTF-16, as the page counts.
    units: Vec<u16>,
}

impl LastText {
    /// Returns the whole new text. `None` if the base is not this text, as when another tab has asked
    /// since.
    pub fn update(&mut self, update: Update) -> Option<String> {
        if self.id.take() != update.base || update.base.is_none() {
            self.units.clear();
        }
        let end = self.units.len().checked_sub(update.tail).filter(|&end| update.head <= end)?;
        self.units.splice(update.head..end, update.middle.encode_utf16());
        self.id = Some(update.id);
        Some(String::from_utf16_lossy(&self.units))
    }
}
