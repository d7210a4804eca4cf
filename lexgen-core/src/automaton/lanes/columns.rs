//! Sorts the bytes into columns: those that no lane can tell apart share one.
//!
//! A lane never decodes. It takes a wider character at its first byte, if all that start so lead to the
//! same place, and passes over the rest.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use crate::automaton::closer::Closer;
use crate::automaton::ids::ClassId;
use crate::automaton::tables::Tables;

/// Each byte of a closer takes a state.
const LONGEST_CLOSER: usize = 16;

#[derive(PartialEq, Eq)]
pub(super) struct Column {
    /// Of the characters that start with its bytes. There are none for the later bytes of a character.
    pub classes: Vec<ClassId>,
    /// Its one byte, if that is in a [fixed closer](fixed_text).
    pub closing_byte: Option<u8>,
    /// What assertions know after it, if all its classes agree.
    pub context: Option<u8>,
}

/// The text of a closer that lanes can find: one that is always the same few ASCII bytes.
pub(super) fn fixed_text(closer: &Closer) -> Option<&[u8]> {
    let text = &closer.text[..];
    let is_fixed = closer.holes.is_empty() && !closer.case.is_ignored;
    (is_fixed && text.is_ascii() && (1..=LONGEST_CLOSER).contains(&text.len())).then_some(text)
}

/// The one value that all of these are.
pub(super) fn agreed<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<T> {
    let first = values.next()?;
    values.all(|value| value == first).then_some(first)
}

/// The columns, and the number of each byte's.
pub(super) fn find_columns(tables: &Tables) -> (Vec<Column>, [u8; 256]) {
    let runs = if tables.utf8 { tables.trie.runs() } else { Vec::new() };
    let closers = tables.extras.closers.iter().flatten().filter_map(fixed_text);
    let mut columns = Vec::new();
    let numbers = core::array::from_fn(|index| {
        let byte = index as u8;
        let classes = match byte {
            0x80.. if tables.utf8 => classes_in(&runs, values_led_by(byte)),
            _ => vec![tables.byte_class(byte)],
        };
        let column = Column {
            closing_byte: closers.clone().any(|text| text.contains(&byte)).then_some(byte),
            context: agreed(classes.iter().map(|class| tables.contexts[class.index()])),
            classes,
        };
        let number = columns.iter().position(|known| *known == column).unwrap_or(columns.len());
        if number == columns.len() {
            columns.push(column);
        }
        number as u8
    });
    (columns, numbers)
}

/// The values whose UTF-8 may start with this byte, which is not ASCII.
fn values_led_by(byte: u8) -> Range<u32> {
    let (high_bits, low_count, least) = match byte {
        0xC2..=0xDF => (byte & 0x1F, 6, 0x80),
        0xE0..=0xEF => (byte & 0x0F, 12, 0x800),
        0xF0..=0xF4 => (byte & 0x07, 18, 0x1_0000),
        _ => return 0..0,
    };
    let first = u32::from(high_bits) << low_count;
    first.max(least)..first + (1 << low_count)
}

/// `runs` has the first value and the class of each stretch of values.
fn classes_in(runs: &[(u32, ClassId)], values: Range<u32>) -> Vec<ClassId> {
    let first = runs.partition_point(|&(start, _)| start <= values.start).saturating_sub(1);
    let mut classes = Vec::new();
    for (_, class) in runs[first..].iter().take_while(|&&(start, _)| start < values.end) {
        if let Err(place) = classes.binary_search(class) {
            classes.insert(place, *class);
        }
    }
    classes
}
