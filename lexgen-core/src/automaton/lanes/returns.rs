//! Guesses the mode that a `Pop` returns to, since a lane has no stack. Each guess is checked.

use alloc::{vec, vec::Vec};

use crate::automaton::ids::{Action, ModeId, Outcome, Row, Then};
use crate::automaton::tables::Tables;

pub(super) struct Returns {
    /// For each mode, the best of the modes that may lie under it.
    under: Vec<Option<ModeId>>,
    /// A mode that is `main` over again inside brackets. Most text is inside some, so it is the best.
    inner_main: Option<ModeId>,
}

impl Returns {
    pub fn find(tables: &Tables) -> Self {
        let mut returns = Self { under: vec![None; tables.mode_count], inner_main: None };
        if !tables.actions.iter().any(|it| tables.extras.steps(&it.then).contains(&Then::Pop)) {
            return returns;
        }
        let actions: Vec<Vec<Action>> = tables.modes().map(|it| actions_in(tables, it)).collect();
        returns.inner_main = tables.modes().find(|&mode| is_inner_main(&actions, mode));
        loop {
            let before = returns.under.clone();
            for (mode, actions) in tables.modes().zip(&actions) {
                actions.iter().for_each(|it| returns.learn(mode, tables.extras.steps(&it.then)));
            }
            if returns.under == before {
                return returns;
            }
        }
    }

    pub fn likely(&self, mode: ModeId) -> ModeId {
        self.under[mode.index()].unwrap_or(ModeId::MAIN)
    }

    fn learn(&mut self, mut mode: ModeId, steps: &[Then]) {
        for step in steps {
            let under;
            (mode, under) = match *step {
                Then::Push(next) => (ModeId(next), Some(mode)),
                Then::Switch(next) => (ModeId(next), self.under[mode.index()]),
                _ => return,
            };
            let rivals = [self.under[mode.index()], under].into_iter().flatten();
            self.under[mode.index()] = rivals.min_by_key(|&it| (Some(it) != self.inner_main, it));
        }
    }
}

/// Whether `main` and `mode` both push `mode`, and it yields each kind that `main` does.
fn is_inner_main(actions: &[Vec<Action>], mode: ModeId) -> bool {
    let (main, inner) = (&actions[ModeId::MAIN.index()], &actions[mode.index()]);
    let pushes = |actions: &[Action]| actions.iter().any(|it| it.then == Then::Push(mode.0));
    let mut tokens = main.iter().filter(|it| matches!(it.outcome, Outcome::Token(_)));
    pushes(main)
        && pushes(inner)
        && tokens.all(|token| inner.iter().any(|it| it.outcome == token.outcome))
}

/// The actions of a mode's rules, each once.
fn actions_in(tables: &Tables, mode: ModeId) -> Vec<Action> {
    let starts = (0..tables.context_count).map(|context| tables.start_in(mode, context as u8));
    let mut waiting: Vec<Row> = starts.map(|start| tables.start(start)).collect();
    let mut is_seen = vec![false; tables.state_count() * tables.holds().0 as usize];
    let mut actions = Vec::from_iter(tables.extras.on_no_match(mode).map(|it| tables.action(it)));
    while let Some(state) = waiting.pop() {
        for action in tables.actions_at(state) {
            if !actions.contains(&action) {
                actions.push(action);
            }
        }
        let successors = tables.classes().map(|class| tables.next(state, class));
        waiting
            .extend(successors.filter(|it| !core::mem::replace(&mut is_seen[it.0 as usize], true)));
    }
    actions
}
