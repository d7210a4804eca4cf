//! What later format versions add to the rules of lexing. A spec that uses none of it has none.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::closer::Closer;
use super::echoes::{Echoes, Memo};
use super::ids::{Action, ActionId, ModeId, Outcome, Then};
use super::store::Store;

/// The actions of one mode's rules that match no pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct OnRules {
    pub end: Option<u16>,
    pub no_match: Option<u16>,
    pub other: Option<u16>,
}

/// What a [`Then::Script`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Script {
    /// How many characters at the end of the match are trailing context.
    pub gives_back: u32,
    /// Where its changes of mode start among all scripts'.
    pub first_step: u32,
    /// How many there are.
    pub step_count: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Extras {
    /// Whether a byte-order mark is an ordinary character.
    pub keeps_mark: bool,
    /// Whether an error covers all that was read while a match was possible, and not one character.
    pub errors_span_prefix: bool,
    /// For each mode; or empty, if no mode has any.
    pub on_rules: Store<OnRules>,
    pub scripts: Store<Script>,
    /// Each is a `Push`, a `Pop` or a `Switch`.
    pub steps: Store<Then>,
    /// For each script; or empty, if no rule has `until`.
    pub closers: Store<Option<Closer>>,
    /// For each script; or empty, if no rule remembers.
    pub memos: Store<Option<Memo>>,
    pub echoes: Echoes,
}

impl Extras {
    #[cfg(feature = "alloc")]
    pub const NONE: Self = Self {
        keeps_mark: false,
        errors_span_prefix: false,
        on_rules: Store::Static(&[]),
        scripts: Store::Static(&[]),
        steps: Store::Static(&[]),
        closers: Store::Static(&[]),
        memos: Store::Static(&[]),
        echoes: Echoes::NONE,
    };

    #[inline(always)]
    pub fn has_on_rules(&self, mode: ModeId) -> bool {
        self.on_rules.get(mode.index()).is_some_and(|rules| *rules != OnRules::default())
    }

    /// The action of the mode's `End` rule.
    pub fn on_end(&self, mode: ModeId) -> Option<ActionId> {
        self.on_rules.get(mode.index())?.end.map(ActionId)
    }

    #[inline]
    pub fn on_no_match(&self, mode: ModeId) -> Option<ActionId> {
        self.on_rules.get(mode.index())?.no_match.map(ActionId)
    }

    /// The action of a `NoMatch` rule that the fast path can follow: it yields or skips, takes one step,
    /// and has no `Other` rule before it.
    #[inline]
    pub fn quick_no_match(&self, actions: &[Action], mode: ModeId) -> Option<ActionId> {
        let id = self.on_no_match(mode).filter(|_| self.on_other(mode).is_none())?;
        let Action { outcome, then } = actions[id.index()];
        let is_quick = matches!(outcome, Outcome::Token(_) | Outcome::Skip(_))
            && matches!(then, Then::Switch(_) | Then::Pop);
        is_quick.then_some(id)
    }

    #[inline]
    pub fn on_other(&self, mode: ModeId) -> Option<ActionId> {
        self.on_rules.get(mode.index())?.other.map(ActionId)
    }

    /// The action that meets the end of the input in this mode.
    pub fn at_end(&self, mode: ModeId) -> Option<ActionId> {
        self.on_end(mode).or(self.on_no_match(mode))
    }

    /// The changes of mode that `then` makes, in order.
    pub fn steps<'e>(&'e self, then: &'e Then) -> &'e [Then] {
        match *then {
            Then::Stay => &[],
            Then::Push(_) | Then::Pop | Then::Switch(_) => core::slice::from_ref(then),
            Then::Script(index) => {
                let script = self.scripts[usize::from(index)];
                &self.steps[script.first_step as usize..][..script.step_count as usize]
            }
        }
    }

    #[inline(always)]
    pub fn closer(&self, then: Then) -> Option<&Closer> {
        let Then::Script(index) = then else { return None };
        self.closers.get(usize::from(index))?.as_ref()
    }

    #[inline]
    pub fn memo(&self, then: Then) -> Option<&Memo> {
        let Then::Script(index) = then else { return None };
        self.memos.get(usize::from(index))?.as_ref()
    }

    /// How many characters of a match are trailing context.
    pub fn gives_back(&self, then: Then) -> usize {
        match then {
            Then::Script(index) => self.scripts[usize::from(index)].gives_back as usize,
            _ => 0,
        }
    }
}

#[cfg(feature = "alloc")]
impl Extras {
    /// Whether `then` leaves the pushed mode that it starts in.
    pub fn leaves_mode(&self, then: Then) -> bool {
        let mut pushed: usize = 0;
        for step in self.steps(&then) {
            match step {
                Then::Push(_) => pushed += 1,
                Then::Pop if pushed == 0 => return true,
                Then::Pop => pushed -= 1,
                _ => {}
            }
        }
        false
    }

    /// Modes whose empty matches would only switch from each to the next, for ever; each with the
    /// action that does. The lexer relies on there being none.
    pub fn find_ring(&self, actions: &[Action]) -> Option<Vec<(ModeId, ActionId)>> {
        self.ring_by(actions, Self::on_no_match).or_else(|| self.ring_by(actions, Self::at_end))
    }

    fn ring_by(
        &self,
        actions: &[Action],
        rule_of: fn(&Self, ModeId) -> Option<ActionId>,
    ) -> Option<Vec<(ModeId, ActionId)>> {
        let switch_from = |index: usize| {
            let action = rule_of(self, ModeId(index as u8))?;
            let steps = self.steps(&actions[action.index()].then);
            let &Then::Switch(target) = steps.last()? else { return None };
            (!steps.contains(&Then::Pop)).then_some((usize::from(target), action))
        };
        let switches: Vec<_> = (0..self.on_rules.len()).map(switch_from).collect();
        (0..switches.len()).find_map(|first| {
            let mut ring = Vec::new();
            let mut mode = first;
            while ring.len() < switches.len() {
                let (target, action) = switches[mode]?;
                ring.push((ModeId(mode as u8), action));
                mode = target;
                if mode == first {
                    return Some(ring);
                }
            }
            None
        })
    }
}

/// What a script does beside its changes of mode.
#[cfg(feature = "alloc")]
#[derive(Default)]
pub(crate) struct Duties {
    /// How many characters at the end of the match are trailing context.
    pub gives_back: u32,
    pub closer: Option<Closer>,
    pub memo: Option<Memo>,
}

/// Gathers scripts for [`Extras`].
#[cfg(feature = "alloc")]
#[derive(Default)]
pub(crate) struct Scripts {
    scripts: Vec<Script>,
    steps: Vec<Then>,
    closers: Vec<Option<Closer>>,
    memos: Vec<Option<Memo>>,
}

#[cfg(feature = "alloc")]
impl Scripts {
    /// The simplest `Then` that does this, and takes these steps.
    pub fn add(&mut self, duties: Duties, steps: &[Then]) -> Then {
        match (&duties, steps) {
            (Duties { gives_back: 0, closer: None, memo: None }, []) => Then::Stay,
            (Duties { gives_back: 0, closer: None, memo: None }, &[only]) => only,
            _ => self.add_script(duties, steps),
        }
    }

    /// As [`Self::add`], but always a script, which only the slow path follows.
    pub fn add_script(
        &mut self,
        Duties { gives_back, closer, memo }: Duties,
        steps: &[Then],
    ) -> Then {
        self.closers.push(closer);
        self.memos.push(memo);
        let first_step = self.steps.len() as u32;
        self.steps.extend_from_slice(steps);
        self.scripts.push(Script { gives_back, first_step, step_count: steps.len() as u32 });
        Then::Script(self.scripts.len() as u16 - 1)
    }

    pub fn into_extras(self, keeps_mark: bool, mut on_rules: Vec<OnRules>) -> Extras {
        fn unless_all_none<T>(items: Vec<Option<T>>) -> Store<Option<T>> {
            Store::Owned(if items.iter().all(Option::is_none) { [].into() } else { items.into() })
        }

        if on_rules.iter().all(|rules| *rules == OnRules::default()) {
            on_rules.clear();
        }
        Extras {
            keeps_mark,
            on_rules: Store::Owned(on_rules.into()),
            scripts: Store::Owned(self.scripts.into()),
            steps: Store::Owned(self.steps.into()),
            closers: unless_all_none(self.closers),
            memos: unless_all_none(self.memos),
            ..Extras::NONE
        }
    }
}
