//! For this project's tests. Not covered by the compatibility promise.

use std::collections::BTreeSet;

pub use crate::automaton::format::reseal;
use crate::automaton::ids::{ClassId, Row};
use crate::automaton::input::Input;
pub use crate::automaton::input::meter::bytes_read_by;
use crate::automaton::tables::Tables;
use crate::runtime::ModeId;
pub use crate::runtime::engine::lanes::hooks::{LaneUse, lane_use_by, with_lanes_of};

/// A shortest text that leads to some state.
pub struct Path {
    /// The mode that it is read in.
    pub mode: ModeId,
    /// It may start with a character that only sets the context.
    pub text: Vec<u8>,
    /// One byte for each state that a byte leads to from there.
    pub exits: Vec<u8>,
}

/// A path to each state that reads tokens, in each mode.
pub fn paths(tables: &Tables) -> Vec<Path> {
    let letters = letters(tables);
    let mut all = Vec::new();
    for mode in tables.modes() {
        let befores =
            [" ".into(), Vec::new()].into_iter().chain(letters.iter().map(|it| it.1.clone()));
        let mut found: Vec<(Row, Vec<u8>)> = Vec::new();
        let mut seen = BTreeSet::from([Row::DEAD]);
        for (index, before) in befores.enumerate() {
            let state = tables.start(tables.start_after(mode, &before));
            if seen.insert(state) {
                found.push((state, if index == 0 { Vec::new() } else { before }));
            }
        }
        let mut done = 0;
        while let Some((state, text)) = found.get(done).cloned() {
            done += 1;
            for (class, letter) in &letters {
                let next = tables.next(state, *class);
                if seen.insert(next) {
                    found.push((next, [&text[..], letter].concat()));
                }
            }
            let mut targets = BTreeSet::new();
            let is_new = |&byte: &u8| targets.insert(tables.next(state, tables.byte_class(byte)));
            all.push(Path { mode, text, exits: (0..=u8::MAX).filter(is_new).collect() });
        }
    }
    all
}

/// One character of each class.
fn letters(tables: &Tables) -> Vec<(ClassId, Vec<u8>)> {
    let bytes = (0..=u8::MAX).rev().map(|byte| vec![byte]);
    let wide = ('\u{80}'..=char::MAX).filter(|_| tables.utf8).map(|it| it.to_string().into_bytes());
    let mut seen = BTreeSet::from([ClassId::INVALID]);
    let first_of_class = |letter: Vec<u8>| {
        let class = tables.read(Input::whole(&letter), 0)?.class;
        let is_valid = !tables.utf8 || std::str::from_utf8(&letter).is_ok();
        (is_valid && seen.insert(class)).then_some((class, letter))
    };
    bytes.chain(wide.take(0x1_0000)).filter_map(first_of_class).collect()
}
