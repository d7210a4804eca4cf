//! A lexer that also writes its items into a caller's arrays, as many at a time as fit.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::cursor::control::{ControlError, Request};
use super::cursor::item::{Item, LexError};
use super::engine::grammar::Grammar;
use super::engine::lanes::stretch::Columns;
use super::engine::lanes::{Lanes, OVERSHOOT, Turn};
use super::lexer::Lexer;
use super::pieces::Scope;
use super::steer::Steerable;
use super::token_list::{InputTooLong, expected_items, read_items};
use crate::automaton::ids::{KindId, ModeId};
use crate::automaton::input::Input;
use crate::automaton::tables::Tables;

/// For `lexgen-c`, and no promise.
pub struct Batches<'t, V> {
    tables: &'t Tables,
    lexer: Lexer<'t, &'t Tables>,
    /// Kept from one batch to the next, unless the lexer is moved in between.
    run: Option<Run<'t>>,
    scope: PhantomData<V>,
}

struct Run<'t> {
    lanes: Option<Lanes<'t>>,
    /// How far the ordinary lexer is to read, if it is its turn.
    until: Option<usize>,
}

impl<'t, V: Scope> Batches<'t, V> {
    /// A lexer over bytes.
    pub fn new(tables: &'t Tables, input: &'t [u8]) -> Self {
        let mut lexer = tables.lex_bytes(input);
        if V::KEEPS_SKIPPED {
            lexer.machine_mut().keep_skipped();
        }
        Self { tables, lexer, run: None, scope: PhantomData }
    }

    /// As [`Lexer::offset`].
    pub fn offset(&self) -> usize {
        self.lexer.offset()
    }

    /// As [`Lexer::seek`].
    ///
    /// # Errors
    /// [`ControlError::BadOffset`].
    pub fn seek(&mut self, offset: usize) -> Result<(), ControlError> {
        self.carry_out(Request::Seek(offset))
    }

    /// Fills the columns, unless the input ends first, and returns how many items they got. An error's
    /// label is that of `None`, and it is added to `errors`. Past the items, the columns may hold anything.
    ///
    /// # Errors
    /// If the input has 4 GiB or more.
    pub fn fill<T>(
        &mut self,
        mut to: Columns<'_, T>,
        encode: impl Fn(Option<V::Label<KindId>>) -> T + Copy,
        errors: &mut Vec<LexError>,
    ) -> Result<usize, InputTooLong> {
        let Self { tables, lexer, run, .. } = self;
        let input = Input::whole(lexer.input());
        u32::try_from(input.bytes.len()).map_err(|_| InputTooLong)?;
        let run = run.get_or_insert_with(|| Run { lanes: lexer.lanes(tables), until: None });
        let (mut len, room) = (0, to.labels.len());
        while len < room {
            let pos = lexer.offset();
            let until = match (run.until, (room - len).checked_sub(OVERSHOOT + 1)) {
                (Some(until), _) => until,
                (None, Some(most)) => match lexer.leap(&mut run.lanes, most + 1) {
                    Turn::Lexer { until } => until,
                    Turn::Lanes(stretch) => {
                        let slots = to.part(len..len + stretch.room());
                        len += stretch.write(|index| tables.kind_at(index), encode, slots);
                        continue;
                    }
                },
                // What room is left might not hold a stretch.
                (None, None) => {
                    run.lanes.iter_mut().for_each(|lanes| lanes.give_way(pos));
                    pos
                }
            };
            let slots = to.part(len..len + expected_items(until - pos).min(room - len));
            let (count, flow) =
                read_items(tables, &input, lexer.machine_mut(), slots, encode, errors);
            len += count;
            run.until = Some(until).filter(|&until| lexer.offset() < until);
            if flow.is_break() {
                break;
            }
        }
        Ok(len)
    }

    #[cold]
    fn end_run(&mut self) {
        if let Some(Run { lanes: Some(lanes), .. }) = self.run.take() {
            lanes.break_off(self.lexer.offset());
        }
    }
}

impl<V: Scope> Iterator for Batches<'_, V> {
    type Item = Item<V::Label<KindId>>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        if self.run.is_some() {
            self.end_run();
        }
        self.lexer.next_as()
    }
}

impl<V: Scope> Steerable for Batches<'_, V> {
    fn current_mode(&self) -> ModeId {
        self.lexer.mode()
    }

    fn pushed_modes(&self) -> usize {
        self.lexer.depth()
    }

    fn carry_out(&mut self, request: Request) -> Result<(), ControlError> {
        self.end_run();
        self.lexer.carry_out(request)
    }
}
