//! How a caller moves a cursor.

use core::ops::Range;

use super::control::{ControlError, Request};
use super::stack::{DeepStack, StackError};
use super::{Cursor, Provenance, Snapshot};
use crate::automaton::ids::{ModeId, Then};
use crate::automaton::input::Input;
use crate::automaton::input::utf8;
use crate::automaton::tables::Tables;

impl Cursor {
    /// A refused request changes nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn carry_out(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        request: Request,
    ) -> Result<(), ControlError> {
        match request {
            Request::ChangeMode(then) => self.change_mode(tables, then, self.pos..self.pos)?,
            Request::Open { mode, opener } => {
                self.change_mode(tables, Then::Push(mode.0), opener)?
            }
            Request::Resize { item, end } if end == item.end && end == self.pos => return Ok(()),
            Request::Resize { item, end } => {
                let provenance = self.provenance();
                self.move_end(tables, input, item, end)?;
                self.unusual = Provenance { end, is_one_match: false, ..provenance };
            }
            Request::Unread { item } => {
                let provenance = self.provenance();
                if provenance.changed_stack
                    || provenance.mode != self.mode()
                    || !provenance.is_one_match
                {
                    return Err(ControlError::AlreadyRead);
                }
                self.move_end(tables, input, item.clone(), item.start)?;
            }
            Request::Seek(offset) => {
                self.move_to(tables, input, offset)?;
                self.origin = self.origin.min(offset);
                self.unusual = Provenance::NONE;
            }
        }
        self.is_replayable = false;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn change_mode(
        &mut self,
        tables: &Tables,
        then: Then,
        cause: Range<usize>,
    ) -> Result<(), ControlError> {
        if matches!(then, Then::Push(mode) | Then::Switch(mode) if !tables.has_mode(ModeId(mode))) {
            return Err(ControlError::UnknownMode);
        }
        if { self.unusual.end } != self.pos {
            self.unusual = self.provenance();
        }
        self.stack.follow(then, cause).map_err(|error| match error {
            StackError::Full => ControlError::TooDeep,
            StackError::Empty => ControlError::NothingToPop,
        })?;
        self.unusual.changed_stack = true;
        Ok(())
    }

    #[inline]
    fn move_end(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        item: Range<usize>,
        end: usize,
    ) -> Result<(), ControlError> {
        if item.end != self.pos {
            return Err(ControlError::NotLastToken);
        }
        if end < item.start.max(self.origin) {
            return Err(ControlError::BadOffset);
        }
        self.move_to(tables, input, end)
    }

    #[inline]
    fn move_to(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        pos: usize,
    ) -> Result<(), ControlError> {
        if pos > input.bytes.len() || (tables.utf8 && utf8::char_start(input.bytes, pos) != pos) {
            return Err(ControlError::BadOffset);
        }
        self.stack.trim_openers(pos);
        self.pos = pos;
        self.ended = false;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            pos: self.pos,
            stack: self.stack.save(),
            origin: self.origin,
            ended: self.ended,
            is_replayable: self.is_replayable,
            unusual: self.unusual,
        }
    }

    /// Whether a snapshot needs [`Self::deep_stack`] beside it.
    #[inline(always)]
    pub fn is_deep(&self) -> bool {
        self.stack.is_deep()
    }

    #[inline]
    pub fn deep_stack(&self) -> Option<DeepStack> {
        self.stack.save_deep()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn restore(&mut self, snapshot: &Snapshot, deep: Option<&DeepStack>) {
        self.pos = snapshot.pos;
        self.held = 0;
        self.stack.restore(&snapshot.stack, deep);
        self.origin = snapshot.origin;
        self.ended = snapshot.ended;
        self.is_replayable = snapshot.is_replayable;
        self.unusual = snapshot.unusual;
    }
}
