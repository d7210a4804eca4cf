//! The texts that levels of the stack of modes remember. Level 0 is that of a lexer with no mode pushed.
//!
//! They are copies, since a stream drops its input and a document has none.

use super::pile::Pile;
use crate::automaton::echoes::TextName;
use crate::automaton::fingerprint::Fingerprint;

/// How many texts a checkpoint carries. With no allocator there can be no more, nor more bytes in all.
const SAVED: usize = 8;
const BYTES_WITH_NO_ALLOCATOR: usize = 512;

/// Whose a text is, and where it stood in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(Rust, packed)]
pub(crate) struct Place {
    pub level: u8,
    pub name: TextName,
    pub start: usize,
    pub len: u8,
}

impl Place {
    const BLANK: Self = Self { level: 0, name: TextName(0), start: 0, len: 0 };
}

/// Outermost first, with at most one for each level.
#[derive(Clone)]
struct Texts {
    /// Each with the end of its text in `bytes`.
    places: Pile<(Place, u32), SAVED>,
    bytes: Pile<u8, BYTES_WITH_NO_ALLOCATOR>,
}

impl Default for Texts {
    fn default() -> Self {
        Self { places: Pile::new((Place::BLANK, 0)), bytes: Pile::new(0) }
    }
}

/// It is left unset until a rule remembers, so that other specs pay nothing.
#[derive(Clone, Default)]
pub(super) struct Remembered(Option<Texts>);

/// What a checkpoint knows of the texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct SavedTexts {
    count: u16,
    innermost: [Place; SAVED],
    /// Enough to tell whether a lexer still has the others.
    outer: Fingerprint,
}

impl SavedTexts {
    fn outer_count(&self) -> usize {
        usize::from(self.count).saturating_sub(SAVED)
    }
}

fn fingerprint(places: &[(Place, u32)]) -> Fingerprint {
    places.iter().fold(Fingerprint::EMPTY, |print, &(Place { level, name, start, len }, _)| {
        print.with(start as u64).with(u32::from_le_bytes([level, name.0, len, 1]).into())
    })
}

/// The texts of the first so many `levels` count. The others have been popped, and go when the next comes.
impl Remembered {
    pub const NOTHING: Self = Self(None);

    fn places(&self, levels: usize) -> &[(Place, u32)] {
        let places: &[_] = self.0.as_ref().map_or(&[], |texts| &texts.places);
        &places[..places.partition_point(|(place, _)| usize::from(place.level) < levels)]
    }

    /// Outermost first.
    pub fn texts(&self, levels: usize) -> impl DoubleEndedIterator<Item = (Place, &[u8])> {
        let bytes: &[u8] = self.0.as_ref().map_or(&[], |texts| &texts.bytes);
        self.places(levels).iter().map(|&(place, end)| {
            (place, &bytes[end as usize - usize::from(place.len)..end as usize])
        })
    }

    /// Whether one more text of `len` bytes fits.
    pub fn has_room(&self, levels: usize, len: usize) -> bool {
        let places = self.places(levels);
        let used = places.last().map_or(0, |&(_, end)| end as usize);
        cfg!(feature = "alloc") || places.len() < SAVED && used + len <= BYTES_WITH_NO_ALLOCATOR
    }

    /// Adds a text above those of `levels`. There must be room.
    pub fn add(&mut self, levels: usize, place: Place, text: &[u8]) {
        let count = self.places(levels).len();
        let Texts { places, bytes } = self.0.get_or_insert_default();
        places.truncate(count);
        bytes.truncate(places.last().map_or(0, |&(_, end)| end as usize));
        bytes.extend(text);
        places.extend(&[(Place { len: text.len() as u8, ..place }, bytes.len() as u32)]);
    }

    pub fn save(&self, levels: usize) -> SavedTexts {
        let places = self.places(levels);
        let (outer, inner) = places.split_at(places.len().saturating_sub(SAVED));
        let innermost =
            core::array::from_fn(|index| inner.get(index).map_or(Place::BLANK, |it| it.0));
        SavedTexts { count: places.len() as u16, innermost, outer: fingerprint(outer) }
    }

    /// Whether it has the texts that `saved` does not carry. They may have been popped.
    pub fn can_restore(&self, saved: &SavedTexts) -> bool {
        let outer = self.places(usize::MAX).get(..saved.outer_count());
        outer.is_some_and(|outer| fingerprint(outer) == saved.outer)
    }

    /// Takes the texts that `saved` carries from `input` again. Returns how many levels count.
    pub fn restore(&mut self, saved: &SavedTexts, input: &[u8]) -> usize {
        let outer = self.places(usize::MAX)[..saved.outer_count()].last();
        let mut levels = outer.map_or(0, |(place, _)| usize::from(place.level) + 1);
        for &place in &saved.innermost[..SAVED.min(saved.count.into())] {
            let text = input.get(place.start..).and_then(|rest| rest.get(..place.len.into()));
            self.add(levels, place, text.unwrap_or_default());
            levels = usize::from(place.level) + 1;
        }
        levels
    }
}
