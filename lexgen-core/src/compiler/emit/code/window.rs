//! Prints the part of a window scanner that is inlined into a caller's loop.
//!
//! Names and blanks are looked up in the mode's plan. Each short sign returns a constant kind and
//! length, so that the caller's own branch on the kind folds into the jump on the first byte. All
//! else goes on in `rest`, which is direct code.

use std::fmt::{self, Write};
use std::ops::Range;

use indexmap::IndexMap;

use super::exits::{Exit, Exits};
use super::literals::{alternatives, ranges};
use super::steps::Entry;
use crate::automaton::description::StateId;
use crate::automaton::ids::ActionId;
use crate::automaton::plan::{Keyword, PlanId, WindowPlan};
use crate::compiler::emit::actions::ActionNames;
use crate::compiler::emit::names::constants;
use crate::runtime::{ModeId, Tables};

/// Each mode with a window adds to every caller's loop. Later ones run on their tables.
const MOST_WINDOWS: usize = 3;
const LONGEST_SIGN: usize = 3;
/// A sign that more bytes than this can prolong is the start of something longer.
const MOST_PROLONGING: usize = 16;
const DEFER: &str = "return Found::Defer(start, start)";
const BY_TABLES: &str = "return view.finish_by_tables(&TABLES, start, kind_at);";

/// A mode that gets a window.
pub(super) struct Planned<'t> {
    pub mode: ModeId,
    plan: &'t WindowPlan,
    id: PlanId,
}

pub(super) fn planned_modes(tables: &Tables) -> Vec<Planned<'_>> {
    let planned = |mode: ModeId| {
        let id = tables.plans.id_of(mode);
        let plan = tables.plans.get(id)?;
        plan.run_bytes.has_names.then_some(Planned { mode, plan, id })
    };
    tables.modes().filter_map(planned).collect()
}

/// Whether a slice that starts with this byte comes as `is_named`.
fn is_named(plan: &WindowPlan, byte: u8) -> bool {
    let is_dropped = plan.run_bytes.drops_blanks && plan.run_bytes.blank.contains(byte);
    plan.first(byte).is_of_run() && !is_dropped
}

/// The bytes that start a named run other than of blanks.
fn letters(plan: &WindowPlan) -> impl Iterator<Item = u8> {
    (0..=u8::MAX).filter(|&byte| is_named(plan, byte) && !plan.run_bytes.blank.contains(byte))
}

struct Writer<'w> {
    out: &'w mut String,
    exits: &'w Exits<'w>,
    variants: &'w [String],
    actions: &'w ActionNames<'w>,
    /// Each mode's constant.
    modes: Vec<String>,
    /// Of `rest`. It starts with one for each mode and context.
    entries: Vec<Entry>,
}

/// Returns the entries that `rest` must have.
pub(super) fn write_scan(
    out: &mut String,
    exits: &Exits<'_>,
    tables: &Tables,
    idle: &[ModeId],
    variants: &[String],
    actions: &ActionNames<'_>,
) -> Result<Vec<Entry>, fmt::Error> {
    let entries = super::starts(exits.automaton);
    let modes = constants(&exits.automaton.modes);
    let mut writer = Writer { out, exits, variants, actions, modes, entries };
    writer.scan(&planned_modes(tables), idle)?;
    Ok(writer.entries)
}

impl Writer<'_> {
    /// Indents are narrow, as in direct code.
    fn line(&mut self, depth: usize, text: &str) -> fmt::Result {
        writeln!(self.out, "{:1$}{text}", "", 4 + 2 * depth)
    }

    fn scan(&mut self, planned: &[Planned<'_>], idle: &[ModeId]) -> fmt::Result {
        let automaton = self.exits.automaton;
        self.line(
            0,
            "// Marks `rest` as rare, so that its loops leave the registers to the caller's.",
        )?;
        self.line(0, "#[cold]")?;
        self.line(0, "#[inline]")?;
        self.line(0, "fn rarely() {}\n")?;
        self.line(0, "#[inline(always)]")?;
        self.line(0, "fn scan(view: &mut View<'_>) -> Found<Kind> {")?;
        self.line(1, "loop {")?;
        self.line(2, "let start;")?;
        self.line(2, "let (entry, from) = match view.mode() {")?;
        let (written, others) = planned.split_at(planned.len().min(MOST_WINDOWS));
        for (place, mode) in written.iter().enumerate() {
            let is_last = place + 1 == automaton.modes.len();
            let pattern = if is_last { "_".into() } else { self.mode_name(mode.mode) };
            self.line(3, &format!("{pattern} => {{"))?;
            self.mode(4, mode)?;
            self.line(3, "}")?;
        }
        if !others.is_empty() {
            let modes: Vec<ModeId> = others.iter().map(|it| it.mode).collect();
            self.leave_to_tables(&modes, false, "view.scan_by_tables(&TABLES, kind_at)")?;
        }
        let ends_with_idle =
            !idle.is_empty() && planned.len() + idle.len() == automaton.modes.len();
        if !idle.is_empty() {
            let call = "view.finish_by_tables(&TABLES, view.pos(), kind_at)";
            self.leave_to_tables(idle, ends_with_idle, call)?;
        }
        if written.len() < automaton.modes.len() && !ends_with_idle {
            self.line(3, &format!("_ => {{ start = view.pos(); {} }}", self.start_entry()))?;
        }
        self.line(2, "};")?;
        self.line(2, "rarely();")?;
        self.line(2, "match rest(view.text(), view.is_whole(), start, from, entry) {")?;
        // Each answer is made anew, or all of `scan`'s would go through memory as a call's does.
        let token = "return Found::Token(kind, start, end)";
        self.line(3, &format!("Found::Token(kind, _, end) => {{ view.seek(end); {token} }}"))?;
        let silent = (0..automaton.actions.len()).filter(|&it| automaton.actions[it].is_silent());
        let silent: Vec<String> =
            silent.map(|action| self.actions.constant(ActionId(action as u16))).collect();
        if !silent.is_empty() {
            let silent = silent.join(" | ");
            self.line(3, &format!("Found::Action({silent}, _, end) => view.seek(end),"))?;
        }
        self.line(3, "Found::Action(action, _, end) => return Found::Action(action, start, end),")?;
        self.line(3, "Found::Defer(_, reached) => return Found::Defer(start, reached),")?;
        self.line(2, "}")?;
        self.line(1, "}")?;
        self.line(0, "}\n")
    }

    fn mode_name(&self, mode: ModeId) -> String {
        format!("modes::{}", self.modes[mode.index()])
    }

    /// Writes the arm for modes that get no code.
    fn leave_to_tables(&mut self, modes: &[ModeId], is_last: bool, call: &str) -> fmt::Result {
        modes.iter().for_each(|&mode| self.narrow_entries(mode, &[]));
        let names: Vec<String> = modes.iter().map(|&mode| self.mode_name(mode)).collect();
        let pattern = if is_last { "_".into() } else { names.join(" | ") };
        self.line(3, &format!("{pattern} => return {call},"))
    }

    /// The entry and offset at which `rest` reads a whole match.
    fn start_entry(&self) -> &'static str {
        match self.exits.automaton.context_count() {
            1 => "(view.mode().index(), start)",
            _ => "(entry(&TABLES, view.mode(), &view.text()[..start]), start)",
        }
    }

    fn mode(&mut self, depth: usize, &Planned { mode, plan, id }: &Planned<'_>) -> fmt::Result {
        self.line(depth, &format!("let plan = &PLANS[{}];", id.0))?;
        self.line(depth, "let Some(slice) = view.take_slice(plan) else { return view.at_end() };")?;
        self.line(depth, "start = slice.start;")?;
        self.line(depth, "if slice.is_named {")?;
        self.runs(depth + 1, plan, id)?;
        let starts = &self.exits.automaton.starts[self.places(mode)];
        let is_direct = letters(plan).all(|byte| self.starts_compound(plan, starts[0], byte));
        if !is_direct {
            self.line(depth + 1, BY_TABLES)?;
        }
        self.line(depth, "}")?;

        let direct: Vec<u8> = letters(plan).filter(|_| is_direct).collect();
        // Bytes that lead to a state, and whether they are part of a run; and those for which that
        // depends on the text before.
        let mut arms: IndexMap<(StateId, bool), Vec<u8>> = IndexMap::new();
        let mut by_context = Vec::new();
        for byte in (0..=u8::MAX).filter(|byte| !is_named(plan, *byte) || direct.contains(byte)) {
            let exit = self.exits.at_start(starts[0], byte);
            let is_sure = starts.iter().all(|&start| self.exits.at_start(start, byte) == exit);
            match exit {
                Exit::Take(state) if is_sure && self.is_character(byte) => {
                    let is_in_run = plan.run_bytes.roles[usize::from(byte)] != 0;
                    arms.entry((state, is_in_run)).or_default().push(byte);
                }
                Exit::Defer if is_sure => {}
                _ => by_context.push(byte),
            }
        }
        self.line(depth, "match slice.first {")?;
        let has_no_arm = |byte: &u8| !arms.values().any(|bytes| bytes.contains(byte));
        let ends: Vec<u8> = [0, u8::MAX].into_iter().filter(has_no_arm).collect();
        if !ends.is_empty() {
            self.line(
                depth + 1,
                "// With an arm for each end, the jump needs no test of its range.",
            )?;
            let ends = alternatives(&ends, true);
            self.line(depth + 1, &format!("{ends} => return Found::Defer(start, start + 1),"))?;
        }
        for ((state, is_in_run), bytes) in arms {
            self.sign(depth + 1, &alternatives(&bytes, true), state, &bytes[..1], is_in_run)?;
        }
        let others = if by_context.is_empty() { DEFER } else { self.start_entry() };
        self.line(depth + 1, &format!("_ => {others},"))?;
        self.narrow_entries(mode, &by_context);
        self.line(depth, "}")
    }

    /// Whether `first` starts no keyword, but names that may go on past a sign, as `a-b` does, and not
    /// past a character outside ASCII. Direct code for those is short, and faster than the table loop.
    fn starts_compound(&self, plan: &WindowPlan, start: StateId, first: u8) -> bool {
        let Exit::Take(state) = self.exits.at_start(start, first) else { return false };
        let exit = |byte: u8| self.exits.inside(state, byte);
        let mut signs = (0..0x80).filter(|&byte| plan.run_bytes.roles[usize::from(byte)] == 0);
        exit(first) == Exit::Take(state)
            && signs.any(|byte| matches!(exit(byte), Exit::Take(_)))
            && (0x80..=u8::MAX).all(|byte| matches!(exit(byte), Exit::End(_)))
    }

    /// Where a mode's start states lie, and its entries.
    fn places(&self, mode: ModeId) -> Range<usize> {
        let count = self.exits.automaton.context_count();
        mode.index() * count..(mode.index() + 1) * count
    }

    /// Has `rest` read only those of the mode's matches that start with one of `bytes`.
    fn narrow_entries(&mut self, mode: ModeId, bytes: &[u8]) {
        for place in self.places(mode) {
            let state = self.exits.automaton.starts[place];
            self.entries[place] = Entry::Start { state, bytes: bytes.into() };
        }
    }

    /// Writes what is done with a run that the plan names.
    fn runs(&mut self, depth: usize, plan: &WindowPlan, id: PlanId) -> fmt::Result {
        let named = (0..=u8::MAX).filter(|&byte| is_named(plan, byte));
        let blanks: Vec<u8> = named.filter(|&byte| plan.run_bytes.blank.contains(byte)).collect();
        let letters: Vec<u8> = letters(plan).collect();
        if !blanks.is_empty() {
            let test = format!("matches!(slice.first, {})", alternatives(&blanks, false));
            self.line(depth, &format!("if {test} {{"))?;
            self.run(depth + 1, plan, &blanks, None)?;
            self.line(depth + 1, BY_TABLES)?;
            self.line(depth, "}")?;
        }
        let starts_word = |keyword: &Keyword| letters.contains(&keyword.key[0]);
        let mut keywords = plan.dictionary.slots.iter().filter(|&&it| it != Keyword::VACANT);
        self.run(depth, plan, &letters, keywords.any(starts_word).then_some(id))
    }

    /// For runs that start with one of `firsts`, and may be keywords of the plan `dictionary`.
    fn run(
        &mut self,
        depth: usize,
        plan: &WindowPlan,
        firsts: &[u8],
        dictionary: Option<PlanId>,
    ) -> fmt::Result {
        let mut actions = firsts.iter().map(|&byte| plan.first(byte).action);
        let usual = actions.next().filter(|&first| actions.all(|other| other == first));
        let variant = usual.and_then(|action| self.variants.get(action.index()));
        match (usual, variant, dictionary) {
            (Some(action), _, None) => {
                let ending = self.ending(action, "end");
                self.line(
                    depth,
                    &format!("if let Some(end) = view.run_end(plan, slice) {{ {ending} }}"),
                )?;
            }
            (_, Some(variant), Some(PlanId(id))) => {
                let count = plan.dictionary.slots.len();
                let kinds = format!("keyword_kinds(&KEYWORDS_{id}, &KINDS)");
                self.line(depth, &format!("static BY_SLOT: [Kind; {count}] = {kinds};"))?;
                let word = format!("view.word(plan, slice, Kind::{variant}, &BY_SLOT)");
                self.line(depth, &format!("if let Some(token) = {word} {{ return token }}"))?;
            }
            _ => {
                let run = "view.any_run(plan, slice, kind_at)";
                self.line(depth, &format!("if let Some(token) = {run} {{ return token }}"))?;
            }
        }
        Ok(())
    }

    fn is_character(&self, byte: u8) -> bool {
        byte.is_ascii() || !self.exits.automaton.alphabet.utf8
    }

    /// Writes the arm for `pattern`, which has led to `state` after a text such as `text`.
    fn sign(
        &mut self,
        depth: usize,
        pattern: &str,
        state: StateId,
        text: &[u8],
        is_in_run: bool,
    ) -> fmt::Result {
        let len = text.len();
        let is_one_slice = len == 1 && !is_in_run;
        if let Some(action) = self.exits.ending(state) {
            let ending = self.sign_ending(action, len, is_one_slice);
            return self.line(depth, &format!("{pattern} => {ending},"));
        }
        let Some((action, arms)) = self.short_arms(state).filter(|_| len <= LONGEST_SIGN) else {
            let entry = self.entry_inside(state, text);
            let entry = self.entries[entry].constant(entry);
            return self.line(depth, &format!("{pattern} => ({entry}, start + {len}),"));
        };
        self.line(depth, &format!("{pattern} => match view.text().get(start + {len}) {{"))?;
        for (exit, bytes) in arms {
            let pattern = format!("Some({})", alternatives(&bytes, false));
            if let Exit::Take(next) = exit {
                self.sign(depth + 1, &pattern, next, &[text, &bytes[..1]].concat(), is_in_run)?;
            } else {
                self.line(depth + 1, &format!("{pattern} => {DEFER},"))?;
            }
        }
        self.line(depth + 1, &format!("None if !view.is_whole() => {DEFER},"))?;
        let ending = self.sign_ending(action, len, is_one_slice);
        self.line(depth + 1, &format!("_ => {ending},"))?;
        self.line(depth, "},")
    }

    /// If a match nearly always ends in `state`: its action, and what the few other bytes do.
    fn short_arms(&self, state: StateId) -> Option<(ActionId, IndexMap<Exit, Vec<u8>>)> {
        let action = self.exits.at_end(state)?;
        let mut arms: IndexMap<Exit, Vec<u8>> = IndexMap::new();
        for byte in 0..=u8::MAX {
            let exit = match self.exits.inside(state, byte) {
                Exit::End(own) if own == action => continue,
                Exit::Take(next) if next != state && self.is_character(byte) => Exit::Take(next),
                Exit::Defer => Exit::Defer,
                Exit::Take(_) | Exit::End(_) => return None,
            };
            arms.entry(exit).or_default().push(byte);
        }
        let tests = |(exit, bytes): (&Exit, &Vec<u8>)| match exit {
            Exit::Take(_) => bytes.len(),
            Exit::End(_) | Exit::Defer => ranges(bytes).len(),
        };
        (arms.iter().map(tests).sum::<usize>() <= MOST_PROLONGING).then_some((action, arms))
    }

    fn entry_inside(&mut self, state: StateId, text: &[u8]) -> usize {
        let is_same = |it: &Entry| matches!(it, Entry::Inside { state: own, .. } if *own == state);
        self.entries.iter().position(is_same).unwrap_or_else(|| {
            self.entries.push(Entry::Inside { state, example: text.into() });
            self.entries.len() - 1
        })
    }

    /// For a sign of `len` bytes.
    fn sign_ending(&self, action: ActionId, len: usize, is_one_slice: bool) -> String {
        let end = format!("start + {len}");
        let ending = self.ending(action, &end);
        if is_one_slice { ending } else { format!("{{ view.seek({end}); {ending} }}") }
    }

    fn ending(&self, action: ActionId, end: &str) -> String {
        let comment = || self.actions.comment(action);
        match self.variants.get(action.index()) {
            Some(variant) => format!("return Found::Token(Kind::{variant}, start, {end})"),
            None if self.exits.automaton.actions[action.index()].is_silent() => {
                format!("continue {}", comment())
            }
            None => {
                format!("return Found::Action({}, start, {end})", self.actions.constant(action))
            }
        }
    }
}
