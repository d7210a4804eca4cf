//! Offsets as other languages count them in their strings.

use crate::status::Status;

pub const CHARACTERS: i32 = 1;
pub const UTF16_UNITS: i32 = 2;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Unit {
    #[default]
    Character,
    Utf16,
}

impl Unit {
    pub fn numbered(number: i32) -> Option<Self> {
        match number {
            CHARACTERS => Some(Self::Character),
            UTF16_UNITS => Some(Self::Utf16),
            _ => None,
        }
    }

    /// A character counts at its first byte.
    fn count_in(self, text: &[u8]) -> usize {
        let characters = text.iter().filter(|byte| !matches!(byte, 0x80..0xC0)).count();
        match self {
            Self::Character => characters,
            Self::Utf16 => characters + text.iter().filter(|&&byte| byte >= 0xF0).count(),
        }
    }
}

/// Counts on from its last answer, so all the offsets of a text take linear time together.
#[derive(Default)]
pub struct Recounter {
    unit: Unit,
    bytes: usize,
    units: usize,
}

impl Recounter {
    pub fn recount(
        &mut self,
        text: &[u8],
        unit: Unit,
        starts: &mut [u32],
        ends: &mut [u32],
    ) -> Result<(), Status> {
        if starts.iter().chain(&*ends).any(|&offset| offset as usize > text.len()) {
            return Err(Status::BadOffset);
        }
        if unit != self.unit {
            *self = Self { unit, ..Self::default() };
        }
        for offset in starts.iter_mut().zip(ends).flat_map(|(start, end)| [start, end]) {
            let bytes = *offset as usize;
            match text.get(self.bytes..bytes) {
                Some(passed) => self.units += unit.count_in(passed),
                None => self.units -= unit.count_in(&text[bytes..self.bytes]),
            }
            self.bytes = bytes;
            *offset = self.units as u32;
        }
        Ok(())
    }
}
