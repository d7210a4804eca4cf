//! Keeps what an enum's lexer knew of long failures while `morph` has put another in its place.
//! Without that, it would read them again each time that it came back.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};

use crate::automaton::tables::Tables;
use crate::runtime::engine::sentry::GuardRoom;

type Entry = (&'static Tables, GuardRoom);

/// Behind one pointer, since a lexer is copied often and nearly never has any.
#[cfg(feature = "alloc")]
type Entries = Box<Vec<Entry>>;
/// With no allocator there is room for one.
#[cfg(not(feature = "alloc"))]
type Entries = Entry;

#[derive(Clone, Default)]
pub(super) struct Shelf(Option<Entries>);

impl Shelf {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }
}

#[cfg(feature = "alloc")]
impl Shelf {
    pub fn put(&mut self, tables: &'static Tables, guard: GuardRoom) {
        self.0.get_or_insert_default().push((tables, guard));
    }

    pub fn take(&mut self, tables: &Tables) -> Option<GuardRoom> {
        let entries = self.0.as_mut()?;
        let index = entries.iter().position(|entry| core::ptr::eq(entry.0, tables))?;
        let (_, guard) = entries.swap_remove(index);
        self.0.take_if(|entries| entries.is_empty());
        Some(guard)
    }
}

#[cfg(not(feature = "alloc"))]
impl Shelf {
    pub fn put(&mut self, tables: &'static Tables, guard: GuardRoom) {
        self.0 = Some((tables, guard));
    }

    pub fn take(&mut self, tables: &Tables) -> Option<GuardRoom> {
        self.0.take_if(|entry| core::ptr::eq(entry.0, tables)).map(|(_, guard)| guard)
    }
}
