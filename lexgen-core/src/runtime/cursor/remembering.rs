//! How a cursor comes to remember text, and finds it again.

use super::Cursor;
use super::remembered::Place;
use super::stack::DeepStack;
use crate::automaton::echoes::TextName;
use crate::automaton::ids::Then;

impl Cursor {
    /// Outermost first.
    pub fn texts(&self) -> impl DoubleEndedIterator<Item = (Place, &[u8])> {
        self.stack.levels.remembered().texts(self.stack.text_levels.into())
    }

    /// That of the nearest level which holds the name.
    pub fn text_named(&self, name: TextName) -> Option<&[u8]> {
        self.texts().rfind(|(place, _)| place.name == name).map(|(_, text)| text)
    }

    /// Whether a text of `len` bytes can be remembered once these steps are taken, if they can be.
    pub fn has_room_for_text(&self, steps: &[Then], len: usize) -> bool {
        let below = |level: usize| level.min(self.stack.text_levels.into());
        let fits = |level: usize| self.stack.levels.remembered().has_room(below(level), len);
        self.stack.depth_after(steps).map_or(true, fits)
    }

    /// Has `level` hold the `text` that stands at `start`, in place of any other. No higher level may hold one.
    pub fn hold_text(&mut self, level: u8, name: TextName, start: usize, text: &[u8]) {
        let below = self.stack.text_levels.min(level.into()).into();
        self.stack.levels.remembered_mut().add(below, Place { level, name, start, len: 0 }, text);
        self.stack.text_levels = u16::from(level) + 1;
    }

    /// As [`Self::hold_text`], for the match that has just taken its steps.
    pub fn remember(&mut self, name: TextName, start: usize, text: &[u8]) {
        self.hold_text(self.depth() as u8, name, start, text);
        self.unusual.changed_stack = true;
    }

    /// Whether it has the texts that a checkpoint with this stack has no room for.
    pub fn can_restore_texts(&self, deep: Option<&DeepStack>) -> bool {
        deep.is_none_or(|deep| self.stack.levels.remembered().can_restore(&deep.texts))
    }

    pub fn take_texts_of(&mut self, mut other: Self) {
        core::mem::swap(self.stack.levels.remembered_mut(), other.stack.levels.remembered_mut());
    }

    /// The rest of [`Self::restore`], if [`Self::can_restore_texts`].
    #[inline]
    pub fn restore_texts(&mut self, deep: Option<&DeepStack>, input: &[u8]) {
        let levels =
            deep.map_or(0, |deep| self.stack.levels.remembered_mut().restore(&deep.texts, input));
        self.stack.text_levels = levels as u16;
    }
}
