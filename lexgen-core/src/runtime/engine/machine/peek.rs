//! Looking at the next item. A token is kept, so that it is not lexed again.

use super::read::scan;
use super::{Machine, Peeked};
use crate::automaton::input::Input;
use crate::automaton::plan::PlanId;
use crate::automaton::plan::effect::Step;
use crate::runtime::cursor::item::{Item, Token};
use crate::runtime::engine::found::{Found, label_and_step};
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::engine::window::view::View;

impl Machine {
    /// The next item without moving past it.
    #[inline(always)]
    pub fn peek<G: Grammar>(&mut self, grammar: &G, input: &Input<'_>) -> Option<Item<G::Kind>> {
        let (tables, kind_at) = (grammar.tables(), |index: usize| grammar.kind_at(index));
        if self.has_peeked() {
            let Peeked { kind, start, end, .. } = self.peeked;
            return Some(Ok(Token { kind: kind_at(kind.into())?, start, end }));
        }
        let (token, has_step) = loop {
            let mut view = View::new(&mut self.window, &input.bytes, &mut self.cursor);
            view.only_looks = true;
            let found = scan::<G, G::Kind>(grammar, &mut view);
            let (starts, mode) = (view.starts, view.mode());
            self.window.starts = starts;
            let (label, start, end, step) = match found {
                Found::Token(kind, start, end) => break (Token { kind, start, end }, false),
                Found::Step(kind, start, end, step) => (Some(kind), start, end, step),
                Found::Pass(start, end, step) => (None, start, end, step),
                Found::Action(action, start, end) => {
                    match label_and_step(tables.action(action), mode, start == end, kind_at) {
                        Some((label, step)) => (label, start, end, step),
                        None => return self.peek_slowly(grammar, input),
                    }
                }
                Found::Defer(..) => return self.peek_slowly(grammar, input),
            };
            match label {
                Some(kind) if self.cursor.can_take(step) => {
                    self.peeked.step = step;
                    break (Token { kind, start, end }, true);
                }
                None if step == Step::stay(mode) && self.window.plan != PlanId::NONE => {}
                _ => return self.peek_slowly(grammar, input),
            }
        };
        let (kind, Token { start, end, .. }) = (grammar.index_of(token.kind) as u16, token);
        let plan = core::mem::replace(&mut self.window.plan, Peeked::MARK);
        self.peeked = Peeked { kind, start, end, has_step, plan, ..self.peeked };
        Some(Ok(token))
    }

    #[cold]
    #[inline(never)]
    fn peek_slowly<G: Grammar>(&mut self, grammar: &G, input: &Input<'_>) -> Option<Item<G::Kind>> {
        self.window.seek(self.cursor.pos());
        // A checkpoint may not have room for all the texts that the item pops.
        let remembers = G::HAS_ECHOES && self.cursor.texts().next().is_some();
        let before = remembers.then(|| self.cursor.clone());
        let (snapshot, deep) = (self.cursor.snapshot(), self.cursor.deep_stack());
        let item = self.next(grammar, input);
        before.into_iter().for_each(|before| self.cursor.take_texts_of(before));
        self.restore(grammar, *input, &snapshot, deep.as_ref());
        item
    }
}
