//! Prints the arms of a family's modes as one, testing the mode only where they differ.
//!
//! Each short sign returns a constant kind and length, so that the caller's own branch on the kind folds
//! into the jump on the first byte.

use std::fmt::{self, Write};

use super::arms::Arm;
use super::literals::alternatives;
use super::steps::Entry;
use crate::automaton::description::Automaton;
use crate::automaton::ids::{ActionId, ModeId};
use crate::automaton::plan::effect::{Change, Effect, Fate};
use crate::compiler::emit::actions::ActionNames;

pub(super) const DEFER: &str = "return Found::Defer(start, start)";

/// One arm for each of some modes.
pub(super) type ByMode<'a> = Vec<(ModeId, &'a Arm)>;

pub(super) struct Printer<'p> {
    pub out: &'p mut String,
    pub automaton: &'p Automaton,
    pub variants: &'p [String],
    pub actions: &'p ActionNames<'p>,
    /// Each mode's constant.
    pub modes: Vec<String>,
}

/// What the arms for some first bytes have in common.
#[derive(Clone, Copy)]
pub(super) struct Setting<'s> {
    pub family: &'s [ModeId],
    pub entries: &'s [Entry],
    /// Whether the first byte is part of a run, and so is no slice alone.
    pub is_in_run: bool,
}

impl Printer<'_> {
    /// Indents are narrow, as in direct code.
    pub fn line(&mut self, depth: usize, text: &str) -> fmt::Result {
        writeln!(self.out, "{:1$}{text}", "", 4 + 2 * depth)
    }

    /// A pattern for these modes.
    pub fn any_of(&self, modes: impl IntoIterator<Item = ModeId>) -> String {
        modes.into_iter().map(|mode| self.mode_name(mode)).collect::<Vec<_>>().join(" | ")
    }

    fn mode_name(&self, mode: ModeId) -> String {
        format!("modes::{}", self.modes[mode.index()])
    }

    /// The entry and offset at which `rest` reads a whole match.
    pub fn start_entry(&self) -> &'static str {
        match self.automaton.context_count() {
            1 => "(view.mode().index(), start)",
            _ => "(entry(&TABLES, view.mode(), &view.text()[..start]), start)",
        }
    }

    /// What is done with a match that has this action, and that the window has passed.
    pub fn ending(&self, action: ActionId, end: &str) -> String {
        let found = || format!("Found::Action({}, start, {end})", self.actions.constant(action));
        match self.variants.get(action.index()) {
            Some(variant) => {
                format!("return Found::Token(L::token(Kind::{variant}), start, {end})")
            }
            None if self.automaton.actions[action.index()].is_silent() => {
                format!("if L::KEEPS_SKIPPED {{ return {} }} else {{ continue }}", found())
            }
            None => format!("return {}", found()),
        }
    }

    /// Writes one arm of a `match`.
    pub fn arm(
        &mut self,
        depth: usize,
        pattern: &str,
        arms: &ByMode<'_>,
        setting: Setting<'_>,
    ) -> fmt::Result {
        let mut groups: Vec<ByMode<'_>> = Vec::new();
        for &arm in arms {
            match groups.iter_mut().find(|group| self.are_alike(group[0].1, arm.1, setting)) {
                Some(group) => group.push(arm),
                None => groups.push(vec![arm]),
            }
        }
        let [group] = &groups[..] else {
            self.line(depth, &format!("{pattern} => match view.mode() {{"))?;
            for (place, group) in groups.iter().enumerate() {
                let is_last = place + 1 == groups.len();
                let modes =
                    if is_last { "_".into() } else { self.any_of(group.iter().map(|it| it.0)) };
                self.arm(depth + 1, &modes, group, setting)?;
            }
            return self.line(depth, "},");
        };
        let body = match group[0].1 {
            &Arm::End { len, action, .. } => {
                let end = format!("start + {len}");
                let ending = self
                    .token_ending(group, &end, setting)
                    .unwrap_or_else(|| self.ending(action, &end));
                let is_one_slice = len == 1 && !setting.is_in_run;
                if is_one_slice { ending } else { format!("{{ view.seek({end}); {ending} }}") }
            }
            Arm::Next { len, cases, .. } => {
                return self.next(depth, pattern, *len, cases, group, setting);
            }
            &Arm::Rest { len, entry } => {
                format!("({}, start + {len})", setting.entries[entry].constant(entry))
            }
            Arm::Whole => self.start_entry().into(),
            Arm::Drop(_) => {
                self.line(depth, &format!("{pattern} if !L::KEEPS_SKIPPED => continue,"))?;
                return self.arm(depth, pattern, &branches(group, 0), setting);
            }
            &Arm::NoMatch(action) => {
                format!("{{ view.seek(start); {} }}", self.ending(action, "start"))
            }
            Arm::Defer => DEFER.into(),
        };
        self.line(depth, &format!("{pattern} => {body},"))
    }

    /// For arms that all test the byte after `len` for these cases.
    fn next(
        &mut self,
        depth: usize,
        pattern: &str,
        len: usize,
        cases: &[(Vec<u8>, Arm)],
        group: &ByMode<'_>,
        setting: Setting<'_>,
    ) -> fmt::Result {
        self.line(depth, &format!("{pattern} => match view.text().get(start + {len}) {{"))?;
        for (place, (bytes, _)) in cases.iter().enumerate() {
            let pattern = format!("Some({})", alternatives(bytes, false));
            self.arm(depth + 1, &pattern, &branches(group, place), setting)?;
        }
        self.line(depth + 1, &format!("None if !view.is_whole() => {DEFER},"))?;
        self.arm(depth + 1, "_", &branches(group, cases.len()), setting)?;
        self.line(depth, "},")
    }

    /// Whether they can be written as one, at least as far as their next byte.
    fn are_alike(&self, one: &Arm, other: &Arm, setting: Setting<'_>) -> bool {
        match (one, other) {
            (
                Arm::End { len, action, .. },
                Arm::End { len: other_len, action: other_action, .. },
            ) => {
                // Steps within the family differ only in their modes, which take no branch.
                let outline = |effect: Effect| match effect.step.change {
                    Change::Within => (effect.kind, None),
                    change => (effect.kind, Some((change, effect.step.to))),
                };
                let [token, other_token] =
                    [one, other].map(|it| self.token(it, setting).map(outline));
                len == other_len
                    && token == other_token
                    && (token.is_some() || action == other_action)
            }
            (Arm::Next { len, cases, .. }, Arm::Next { len: other_len, cases: others, .. }) => {
                len == other_len && cases.iter().map(|it| &it.0).eq(others.iter().map(|it| &it.0))
            }
            (Arm::Drop(_), Arm::Drop(_)) => true,
            _ => one == other,
        }
    }

    /// The arm's effect, if it ends a token with at most one step.
    fn token(&self, arm: &Arm, setting: Setting<'_>) -> Option<Effect> {
        let &Arm::End { found_in, action, .. } = arm else { return None };
        let effect = Effect::of(self.automaton.actions[action.index()], found_in)?;
        (effect.fate == Fate::Token).then(|| effect.among(setting.family))
    }

    /// What is done with a token that takes at most one step in each of these modes.
    fn token_ending(&self, group: &ByMode<'_>, end: &str, setting: Setting<'_>) -> Option<String> {
        let effects = group.iter().map(|&(mode, arm)| Some((mode, self.token(arm, setting)?)));
        let effects: Vec<(ModeId, Effect)> = effects.collect::<Option<_>>()?;
        if effects.iter().all(|&(mode, effect)| effect.stays_in(mode)) {
            // A switch to the same mode is no step, though each mode has its own action for it.
            return Some(self.ending(ActionId(effects[0].1.kind), end));
        }
        let by_mode = |value: &dyn Fn(Effect) -> ModeId| {
            self.by_mode(
                &effects.iter().map(|&(mode, effect)| (mode, value(effect))).collect::<Vec<_>>(),
            )
        };
        let found_in = by_mode(&|effect| effect.step.found_in);
        let to = by_mode(&|effect| effect.step.to);
        let Effect { kind, step, .. } = effects[0].1;
        let label = format!("L::token(Kind::{})", self.variants[usize::from(kind)]);
        if step.change == Change::Within {
            return Some(format!("return view.switch({label}, start, {end}, {found_in}, {to})"));
        }
        let step = format!("Step::new({found_in}, Change::{:?}, {to})", step.change);
        Some(format!("return Found::Step({label}, start, {end}, {step})"))
    }

    /// An expression for the second of the pair whose first is the lexer's mode.
    fn by_mode(&self, pairs: &[(ModeId, ModeId)]) -> String {
        let usual = pairs[0].1;
        if pairs.iter().all(|pair| pair.1 == usual) {
            return self.mode_name(usual);
        } else if pairs.iter().all(|pair| pair.0 == pair.1) {
            return "view.mode()".into();
        }
        let case = |&(from, to): &(ModeId, ModeId)| {
            format!("{} => {}, ", self.mode_name(from), self.mode_name(to))
        };
        let cases: String = pairs.iter().filter(|pair| pair.1 != usual).map(case).collect();
        format!("match view.mode() {{ {cases}_ => {} }}", self.mode_name(usual))
    }
}

/// What each of these arms goes on with in the case at `place`, or else.
fn branches<'a>(group: &ByMode<'a>, place: usize) -> ByMode<'a> {
    let branch = |arm: &'a Arm| match arm {
        Arm::Next { cases, otherwise, .. } => cases.get(place).map_or(&**otherwise, |case| &case.1),
        Arm::Drop(kept) => kept,
        last => last,
    };
    group.iter().map(|&(mode, arm)| (mode, branch(arm))).collect()
}
