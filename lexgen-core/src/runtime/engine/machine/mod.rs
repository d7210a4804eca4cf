//! Puts the engines together: a grammar's fast path takes each match that it can, and the
//! slow path the rest.
//!
//! This file has the state, and what a caller may do to it. [`read`] is inlined into a caller's loop,
//! as is [`peek`]. [`slow`] does the rest, with [`parts`] for the usual held text and `until`,
//! [`searches`] for any `until` and for `Other`, and [`echoes`] for remembered text.
//! [`leap`] lets lanes take turns with all of these, as in [`count`].

mod count;
mod echoes;
#[cfg(feature = "alloc")]
mod leap;
mod parts;
mod peek;
mod read;
mod searches;
mod slow;

use super::grammar::Grammar;
use super::sentry::{GuardRoom, Sentry};
use super::simd::Simd;
use super::window::state::Window;
use crate::automaton::ids::ModeId;
use crate::automaton::input::Input;
use crate::automaton::input::mark::mark_len;
use crate::automaton::input::utf8;
use crate::automaton::plan::PlanId;
use crate::automaton::plan::effect::Step;
use crate::automaton::tables::Tables;
use crate::runtime::cursor::cause::Cause;
use crate::runtime::cursor::control::{ControlError, Request};
use crate::runtime::cursor::item::{ErrorKind, LexError};
use crate::runtime::cursor::stack::DeepStack;
use crate::runtime::cursor::{Cursor, Event, Snapshot};
use crate::runtime::text::trusted::Trusted;

/// While the guard knows of a long failure, the fast path sees only this much at a time.
const GUARDED_VIEW: usize = 256;

/// The token that `peek` has found. Its fields are stored one by one, which an `Option` would hinder.
#[derive(Clone, Copy)]
struct Peeked {
    kind: u16,
    start: usize,
    end: usize,
    has_step: bool,
    step: Step,
    /// The window's own.
    plan: PlanId,
}

impl Peeked {
    /// Stands for the window's plan while there is such a token. A scanner that has to test its plan
    /// anyway then pays nothing for a caller who never peeks.
    const MARK: PlanId = PlanId(PlanId::NONE.0 - 1);
    const UNSET: Self = Self {
        kind: 0,
        start: 0,
        end: 0,
        has_step: false,
        step: Step::stay(ModeId::MAIN),
        plan: PlanId::NONE,
    };
}

#[derive(Clone)]
pub(crate) struct Machine {
    cursor: Cursor,
    /// Invariant: its `visible` is at most the length of every input that the machine is given. So
    /// before an input gets shorter, [`Self::drop_front`] must be called. Unsafe code relies on this.
    ///
    /// Invariant: unless `visible` is 0, no text is held, no scan is suspended, no byte-order mark
    /// is next or has just been skipped, the input is trusted from the cursor to there, and the window is in
    /// step with the cursor. Whatever moves the cursor other than past an item in the window's text ends in
    /// [`Self::reopen`], or closes the window, which is always right.
    window: Window,
    /// While it [counts](Self::has_peeked), the window is past it. So whatever else uses the window starts
    /// with [`Self::forget_peeked`].
    peeked: Peeked,
    sentry: Sentry,
    trusted: Trusted,
    /// See [`Self::take_reach`].
    reach: usize,
}

impl Machine {
    /// `is_str` says that the input is known to be UTF-8.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(tables: &Tables, input: Input<'_>, is_str: bool) -> Self {
        let mut trusted = Trusted::ALL;
        let mut visible = input.bytes.len();
        if !is_str && tables.utf8 {
            trusted = Trusted::NOTHING;
            visible = trusted.check_from(input.bytes, 0);
        }
        if tables.skips_mark() && mark_len(input.bytes) > 0 {
            visible = 0;
        }
        Self {
            window: Window::new(tables, input, visible),
            cursor: Cursor::new(),
            peeked: Peeked::UNSET,
            sentry: Sentry::new(),
            trusted,
            reach: 0,
        }
    }

    /// A machine that starts at `cursor`, and [keeps skipped text](Self::keep_skipped).
    pub fn keeping_skipped(tables: &Tables, cursor: Cursor) -> Self {
        let nothing_yet = Input { bytes: &[], complete: false };
        let mut machine = Self { cursor, ..Self::new(tables, nothing_yet, false) };
        machine.keep_skipped();
        machine
    }

    /// From now on it must be read with a label that keeps skipped text.
    #[inline]
    pub fn keep_skipped(&mut self) {
        self.forget_peeked();
        self.window.keep_skipped();
        self.close();
    }

    /// Puts it at `cursor` to be steered. It then has no window, which spares opening one at each move.
    #[cfg(feature = "alloc")]
    pub fn stand_at(&mut self, cursor: Cursor) {
        self.cursor = cursor;
        self.window.is_enabled = false;
        self.close();
    }

    #[inline(always)]
    pub fn cursor(&self) -> &Cursor {
        &self.cursor
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn carry_out(
        &mut self,
        tables: &Tables,
        input: Input<'_>,
        request: Request,
    ) -> Result<(), ControlError> {
        let from = self.cursor.pos();
        let only_steps = matches!(request, Request::ChangeMode(_) | Request::Open { .. });
        self.cursor.carry_out(tables, input, request)?;
        if only_steps && self.window.visible > 0 && self.sentry.guard.is_none() {
            self.forget_peeked();
            self.window.enter(tables, self.cursor.mode(), from);
        } else {
            self.redirect(tables, input, from);
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn restore<G: Grammar>(
        &mut self,
        grammar: &G,
        input: Input<'_>,
        snapshot: &Snapshot,
        deep: Option<&DeepStack>,
    ) {
        let from = self.cursor.pos();
        self.cursor.restore(snapshot, deep);
        if G::HAS_ECHOES {
            self.cursor.restore_texts(deep, input.bytes);
        }
        self.redirect(grammar.tables(), input, from);
    }

    /// Whether it may know of failures that [`Self::take_guard`] would give.
    #[inline]
    pub fn has_guard(&self) -> bool {
        self.sentry.guard.is_some()
    }

    /// What keeps its time linear, for a later machine on the same tables and input.
    pub fn take_guard(&mut self) -> Option<GuardRoom> {
        self.sentry.take_guard(self.cursor.pos())
    }

    pub fn set_guard(&mut self, tables: &Tables, input: Input<'_>, guard: GuardRoom) {
        self.sentry.guard = Some(guard);
        self.redirect(tables, input, self.cursor.pos());
    }

    /// Accounts for `count` bytes about to be dropped from the front of the input.
    pub fn drop_front(&mut self, tables: &Tables, input: Input<'_>, count: usize) {
        self.close();
        self.trusted.forget();
        if let Some(guard) = &mut self.sentry.guard {
            guard.drop_front(tables, input, count);
        }
        self.cursor.drop_front(count);
    }

    /// A caller has moved the cursor, which stood at `from`.
    #[inline(always)]
    fn redirect(&mut self, tables: &Tables, input: Input<'_>, from: usize) {
        self.forget_peeked();
        let pos = self.cursor.pos();
        // A parser mostly stays near where it was, in text that is known to be trusted.
        let is_near = pos < self.window.visible && self.trusted.end_from(pos).is_some();
        if is_near && !self.cursor.is_at_origin() && pos > 0 && self.sentry.guard.is_none() {
            self.window.seek(pos);
            self.window.enter(tables, self.cursor.mode(), pos);
        } else {
            self.redirect_far(tables, input, from);
        }
    }

    #[inline(never)]
    fn redirect_far(&mut self, tables: &Tables, input: Input<'_>, from: usize) {
        self.sentry.redirect(from, self.cursor.pos());
        self.reopen(tables, input);
    }

    #[inline(always)]
    fn has_peeked(&self) -> bool {
        self.window.plan == Peeked::MARK
    }

    #[inline(always)]
    fn forget_peeked(&mut self) {
        if self.has_peeked() {
            self.window.plan = self.peeked.plan;
            self.window.seek(self.cursor.pos());
        }
    }

    /// Lets the fast path go on from the cursor, if that is right.
    #[inline(always)]
    fn reopen(&mut self, tables: &Tables, input: Input<'_>) {
        let pos = self.cursor.pos();
        let guard = self.sentry.guard.as_mut().filter(|guard| guard.is_engaged);
        if !self.window.is_enabled
            || self.cursor.holds_text()
            || self.cursor.is_before_mark(tables, input)
            || self.cursor.is_past_mark()
            || guard.as_ref().is_some_and(|guard| pos < guard.view_end || guard.is_suspended())
        {
            self.close();
            return;
        }
        let mut visible = self.trusted.check_from(input.bytes, pos);
        if let Some(guard) = guard {
            visible = visible.min(utf8::char_start(input.bytes, pos + GUARDED_VIEW));
            guard.view_end = visible;
        }
        if visible == self.window.visible && visible > 0 {
            self.window.seek(pos);
        } else {
            self.window.reset(input, visible, pos);
        }
        self.window.enter(tables, self.cursor.mode(), pos);
    }

    /// Makes an error of the token or skip that ends at the cursor, if it holds invalid UTF-8, which
    /// the fast path never sees. Such an error names the first bad byte.
    #[inline]
    fn check_text(&self, event: &mut Event, input: Input<'_>, mode: ModeId) {
        let (Event::Token { start, .. }
        | Event::Skipped { start, .. }
        | Event::Error(LexError { start, kind: ErrorKind::InvalidUtf8(_), .. })) = *event
        else {
            return;
        };
        let span = start..self.cursor.pos();
        if let Some(at) = self.trusted.first_invalid(input.bytes, span.clone()) {
            let kind = ErrorKind::InvalidUtf8(input.bytes[at]);
            *event = Event::Error(LexError::caused(kind, span, Cause::Evident, mode));
        }
    }

    /// Leaves the fast path no text, so that it defers at once.
    #[inline(always)]
    fn close(&mut self) {
        self.window.close();
    }

    /// Whether dropping it frees anything. Unsafe code relies on this.
    #[inline(always)]
    fn owns_memory(&self) -> bool {
        self.cursor.owns_memory() || self.sentry.guard.is_some()
    }

    /// Gives a clone to `holder`, which puts it where it is to stay, so that it is copied only once.
    #[allow(
        unsafe_code,
        reason = "a parser may clone for each token; `by_fields` is the safe twin"
    )]
    #[inline(always)]
    pub fn duplicate_into<T>(&self, holder: impl FnOnce(Self) -> T) -> T {
        #[inline(never)]
        fn by_fields<T>(machine: &Machine, holder: impl FnOnce(Machine) -> T) -> T {
            holder(machine.clone())
        }

        // With no allocator most of a machine is unset, and is better not copied.
        if !cfg!(feature = "alloc") || self.owns_memory() {
            return by_fields(self, holder);
        }
        // SAFETY: it owns no memory, so nothing is freed twice.
        holder(unsafe { core::ptr::read(self) })
    }

    /// The instructions to use, unless it is to be the plain loop alone.
    #[inline(always)]
    fn simd(&self) -> Option<Simd> {
        self.window.is_enabled.then_some(self.window.simd)
    }

    /// The matches since the last call depend on no character that starts past this offset.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn take_reach(&mut self) -> usize {
        core::mem::take(&mut self.reach).max(self.cursor.pos())
    }

    /// Bytes read so far, repeats included. The fast path counts only where it gave up.
    #[cfg(any(feature = "alloc", feature = "internals", test))]
    pub fn steps(&self) -> usize {
        self.sentry.steps
    }

    /// Has a new machine use these instructions, or with none the plain loop alone.
    #[cfg(any(test, feature = "internals"))]
    pub fn force(&mut self, simd: Option<Simd>) {
        match simd {
            Some(simd) => self.window.simd = simd,
            None => {
                self.window.is_enabled = false;
                self.close();
            }
        }
    }
}
