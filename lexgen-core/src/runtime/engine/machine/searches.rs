//! The matches that end where a search says: at the closer of `until`, or after a run of `Other` text.

use super::Machine;
use crate::automaton::closer::Closer;
use crate::automaton::ids::ActionId;
use crate::automaton::input::Input;
use crate::automaton::tables::Tables;
use crate::runtime::cursor::Event;
use crate::runtime::cursor::cause::Cause;
use crate::runtime::cursor::item::ErrorKind;
use crate::runtime::engine::closer_search::CloserSearch;
use crate::runtime::engine::guard::Guard;
use crate::runtime::engine::guard::unclosed::Opener;
use crate::runtime::engine::other::RunSearch;
use crate::runtime::engine::plain::{GaveUp, NeedsInput};

impl Machine {
    /// Moves past the match whose pattern ends at `end`, and on past its closer.
    #[inline(never)]
    pub(super) fn take_until(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        (action, end): (ActionId, usize),
        closer: &Closer,
    ) -> Result<Event, NeedsInput> {
        let start = self.cursor.pos();
        let find = || {
            let group = closer.group_in(&input.bytes[start..end], tables.utf8)?;
            Some(Opener {
                action,
                start,
                end,
                group_offset: group.start,
                group_len: group.len() as u8,
            })
        };
        let Some(opener) = self.sentry.guard.as_ref().and_then(|it| it.opener()).or_else(find)
        else {
            let error = self.cursor.refuse(ErrorKind::GroupTooLong, end, Cause::Evident);
            return Ok(Event::Error(error));
        };
        let wanted = closer.around(opener.group(input));
        let has_vectors = self.simd().is_some();
        let sentry = &mut self.sentry;
        let resumed = sentry.is_suspended().then(|| sentry.with_guard(start, Guard::resume_search));
        let searched = match &mut sentry.guard {
            Some(guard) => guard.unclosed.narrow(input, opener, wanted),
            None => input,
        };
        let mut search = resumed.flatten().unwrap_or_else(|| CloserSearch::new(wanted, end));
        match search.find_end(wanted, searched, has_vectors, &mut sentry.steps) {
            Some(closed) => {
                let mode = self.cursor.mode();
                let mut event = self.cursor.advance(tables, input.bytes, action, closed);
                let taken = &input.bytes[..self.cursor.pos()];
                // No pattern has read the text before a closer.
                if self.trusted.first_invalid(taken, start..taken.len()).is_some() {
                    // A closer that is not valid itself may have ended inside a character.
                    self.trusted.forget();
                    self.check_text(&mut event, input, mode);
                }
                Ok(event)
            }
            None if input.complete => {
                sentry.with_guard(start, |it| it.unclosed.record(input, opener));
                let cause = Cause::Unclosed { opener: start..end, action };
                let error = self.cursor.refuse(ErrorKind::Unclosed, input.bytes.len(), cause);
                Ok(Event::Error(error.in_words(tables, input)))
            }
            None => {
                sentry.with_guard(start, |guard| guard.suspend_search(opener, search));
                Err(NeedsInput)
            }
        }
    }

    /// Where the run of `Other` text ends that has the character at `start`. In a mode with echoes, it is the
    /// first place where it may.
    #[inline(never)]
    pub(super) fn end_of_other(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        start: usize,
    ) -> Result<usize, NeedsInput> {
        let second = start + tables.read(input, start).ok_or(NeedsInput)?.len;
        let mut search =
            RunSearch::new(self.simd(), tables, input, self.cursor.mode(), &mut self.trusted);
        let is_resumed = self.sentry.is_inside_other();
        let quick =
            if is_resumed { Err(GaveUp { reach: second }) } else { search.find_end(second) };
        let end = quick.or_else(|GaveUp { reach: pos }| {
            self.sentry.with_guard(pos, |guard| guard.finish_other(&mut search, pos))
        });
        self.reach = self.reach.max(search.reach);
        self.sentry.count_steps(search.steps);
        end
    }
}
