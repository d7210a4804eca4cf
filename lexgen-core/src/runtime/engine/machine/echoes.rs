//! The slow path's part in remembered text: rules that remember, and modes that have echoes.

use super::Machine;
use crate::automaton::echoes::Memo;
use crate::automaton::ids::ActionId;
use crate::automaton::input::Input;
use crate::automaton::tables::{Point, Tables};
use crate::runtime::cursor::cause::Cause;
use crate::runtime::cursor::item::{ErrorKind, LexError};
use crate::runtime::cursor::stack::DeepStack;
use crate::runtime::cursor::{Cursor, Event};
use crate::runtime::engine::echo::{BestEcho, Contest, EchoAttempt, Reading, Stage};
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::engine::plain::{NeedsInput, Scan};

impl Machine {
    /// Has `take` move past the match whose pattern ends at `end`, and then remembers its group.
    #[inline(never)]
    pub(super) fn take_remembering(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        (action, end): (ActionId, usize),
        memo: &Memo,
        take: impl FnOnce(&mut Self) -> Result<Event, NeedsInput>,
    ) -> Result<Event, NeedsInput> {
        let (start, then) = (self.cursor.pos(), tables.action(action).then);
        let text = &input.bytes[start..tables.end_without_context(input.bytes, start..end, then)];
        let find_group = || memo.capture.find(text, tables.utf8);
        let mut group = None;
        // A search for a closer comes here again for each chunk.
        if !self.sentry.is_suspended() {
            group = find_group();
            let steps = tables.extras.steps(&then);
            let refusal = match &group {
                None => Some(ErrorKind::GroupTooLong),
                Some(group) if self.cursor.has_room_for_text(steps, group.len()) => None,
                Some(_) => Some(ErrorKind::TooMuchRemembered),
            };
            if let Some(kind) = refusal {
                return Ok(Event::Error(self.cursor.refuse(
                    kind,
                    start + text.len(),
                    Cause::Evident,
                )));
            }
        }
        let event = take(self)?;
        if let Some(group) = group.or_else(find_group).filter(|_| took_its_steps(&event)) {
            self.cursor.remember(memo.name, start + group.start, &text[group]);
        }
        Ok(event)
    }

    /// The match at the cursor, in a mode with echoes. It may be a run of text for the `other` action.
    #[inline(never)]
    pub(super) fn scan_with_echoes(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        other: Option<ActionId>,
    ) -> Result<Scan, NeedsInput> {
        let pos = self.cursor.pos();
        let resumed =
            self.sentry.is_suspended().then(|| self.sentry.with_guard(pos, |it| it.contest.take()));
        let mut contest = match resumed {
            Some(Some(contest)) => contest,
            // A match has won, and waits for its closer.
            Some(None) => Contest { stage: Stage::OtherRules, ..Contest::at(pos) },
            None => Contest::at(pos),
        };
        self.hold(tables, input, &mut contest, other)
            .inspect_err(|NeedsInput| self.sentry.with_guard(pos, |it| it.contest = Some(contest)))
    }

    fn hold(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        contest: &mut Contest,
        other: Option<ActionId>,
    ) -> Result<Scan, NeedsInput> {
        let start = self.cursor.pos();
        let run_up_to = |end: usize| {
            let last = Point { pos: end, state: tables.holds() };
            Ok(Scan { action: other, end, last, reach: end })
        };
        loop {
            let is_in_run = contest.pos > start;
            match contest.stage {
                Stage::Echo(..) => self.try_echoes(tables, input, contest)?,
                Stage::OtherRules if is_in_run && contest.best.is_some() => {
                    return run_up_to(contest.pos);
                }
                Stage::OtherRules => match self.try_other_rules(tables, input, contest)? {
                    Scan { action: None, .. } if other.is_some() => {
                        contest.stage = Stage::PassingText
                    }
                    scan if is_in_run => {
                        self.sentry.redirect(scan.end, contest.pos);
                        return run_up_to(contest.pos);
                    }
                    scan => return Ok(scan),
                },
                Stage::PassingText => match self.end_of_other(tables, input, contest.pos)? {
                    end if end == input.bytes.len() => return run_up_to(end),
                    stop => *contest = Contest::at(stop),
                },
            }
        }
    }

    fn try_echoes(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        Contest { pos, stage, best }: &mut Contest,
    ) -> Result<(), NeedsInput> {
        let echoes = tables.extras.echoes.of(self.cursor.mode());
        while let Stage::Echo(rank, attempt) = stage {
            let Some(&echo) = echoes.get(*rank) else { break };
            let mut reading = Reading { tables, input, reach: self.reach, steps: 0 };
            let attempt =
                attempt.get_or_insert_with(|| EchoAttempt::new(&reading, &self.cursor, echo, *pos));
            let outcome = attempt.finish(&mut reading, &self.cursor);
            self.reach = reading.reach;
            self.sentry.count_steps(reading.steps);
            if let Some(len) = outcome?.filter(|&len| best.is_none_or(|best| len > best.len)) {
                *best = Some(BestEcho { rank: *rank, len });
            }
            *stage = Stage::Echo(*rank + 1, None);
        }
        *stage = Stage::OtherRules;
        Ok(())
    }

    /// The winner among these and the best echo.
    fn try_other_rules(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        &Contest { pos, best, .. }: &Contest,
    ) -> Result<Scan, NeedsInput> {
        let (mode, echoes) = (self.cursor.mode(), &tables.extras.echoes);
        let start = match pos == self.cursor.pos() {
            true => self.cursor.start(tables, input),
            false => tables.start_after(mode, &input.bytes[..pos]),
        };
        let point = Point { pos, state: tables.ungated_start(start) };
        let scan = self.sentry.scan(self.simd(), tables, input, &mut self.trusted, point)?;
        self.reach = self.reach.max(scan.reach);
        let Some(BestEcho { rank, len }) = best else { return Ok(scan) };
        let wins_tie = |action: ActionId| echoes.outranks(action, &echoes.of(mode)[..=rank]);
        if scan.end > pos + len || scan.end == pos + len && scan.action.is_some_and(wins_tie) {
            return Ok(scan);
        }
        let action = echoes.all[echoes.of(mode)[rank].index()].action;
        Ok(Scan { action: Some(action), end: pos + len, ..scan })
    }

    /// Finds the texts that a checkpoint at `pos` has no room for, by lexing from the start. Returns whether it has.
    #[cold]
    #[inline(never)]
    pub fn recover_texts<G: Grammar>(
        &mut self,
        grammar: &G,
        input: Input<'_>,
        pos: usize,
        deep: Option<&DeepStack>,
    ) -> bool {
        let mut again = Self::keeping_skipped(grammar.tables(), Cursor::new());
        while again.cursor.pos() < pos && again.next_match(grammar, input).is_some() {}
        let is_found = again.cursor.can_restore_texts(deep);
        if is_found {
            self.cursor.take_texts_of(again.cursor);
        }
        is_found
    }
}

fn took_its_steps(event: &Event) -> bool {
    use ErrorKind::{GroupTooLong, TooDeep, Unclosed, UnmatchedPop};
    !matches!(
        event,
        Event::Error(LexError { kind: GroupTooLong | TooDeep | Unclosed | UnmatchedPop, .. })
    )
}
