//! Prints the part of a window scanner that is inlined into a caller's loop: one for each family of modes.
//!
//! Names and blanks are looked up in the family's plan, and short [signs](super::signs) are code. All else
//! goes on in `rest`, which is direct code.

use std::fmt;

use indexmap::IndexMap;

use super::arms::{Arm, Arms};
use super::exits::{Exit, Exits};
use super::literals::alternatives;
use super::signs::{DEFER, Printer, Setting};
use super::steps::Entry;
use crate::automaton::ids::ActionId;
use crate::automaton::plan::effect::{Column, Effect};
use crate::automaton::plan::{Keyword, Meaning, PlanId, WindowPlan};
use crate::compiler::emit::actions::ActionNames;
use crate::compiler::emit::names::constants;
use crate::runtime::{ModeId, Tables};

/// Each window adds to every caller's loop. Other families run on their tables.
const MOST_WINDOWS: usize = 3;
const BYTES_PER_LINE: usize = 16;
const BY_TABLES: &str = "return view.finish_by_tables(&TABLES, start, kind_at)";

/// Modes that share a window.
struct Family<'t> {
    modes: Vec<ModeId>,
    plan: &'t WindowPlan,
    id: PlanId,
}

impl Family<'_> {
    /// Whether a slice that starts with this byte may come as `is_named`, when skipped text is not kept.
    fn is_named(&self, byte: u8) -> bool {
        let run_bytes = &self.plan.run_bytes;
        self.plan.first(byte).is_of_run()
            && !(run_bytes.drops_blanks && run_bytes.blank.contains(byte))
    }

    /// The bytes that start a named run other than of blanks.
    fn letters(&self) -> Vec<u8> {
        let is_letter =
            |&byte: &u8| self.is_named(byte) && !self.plan.run_bytes.blank.contains(byte);
        (0..=u8::MAX).filter(is_letter).collect()
    }

    fn keywords(&self) -> impl Iterator<Item = &Keyword> {
        self.plan.dictionary.slots.iter().filter(|&&it| it != Keyword::VACANT)
    }

    /// A guess at how much of the input it reads. Lexing starts in `main`, and a mode that knows many
    /// signs and keywords is a language of its own, not an aside.
    fn weight(&self) -> (bool, usize) {
        let signs =
            self.plan.firsts.iter().filter(|&&it| it != Meaning::UNKNOWN && !it.is_of_run());
        (self.modes.contains(&ModeId::MAIN), signs.count() + self.keywords().count())
    }
}

/// What some first bytes have in common: each mode's arm, and whether they are part of a run.
type Case = (Vec<(ModeId, Arm)>, bool);

struct Writer<'w> {
    printer: Printer<'w>,
    arms: Arms<'w>,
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
    let automaton = exits.automaton;
    let mut writer = Writer {
        printer: Printer { out, automaton, variants, actions, modes: constants(&automaton.modes) },
        arms: Arms { exits, entries: super::starts(exits) },
    };
    let family = |(index, plan): (usize, _)| {
        let id = PlanId(index as u8);
        Family { modes: tables.plans.family(id), plan, id }
    };
    let mut others: Vec<Family<'_>> = tables.plans.plans.iter().enumerate().map(family).collect();
    let mut written = Vec::new();
    while written.len() < MOST_WINDOWS {
        let Some(best) = (0..others.len()).rev().max_by_key(|&it| others[it].weight()) else {
            break;
        };
        written.push(others.remove(best));
    }
    let by_tables = others.into_iter().flat_map(|it| it.modes).chain(idle.iter().copied());
    writer.scan(&written, &by_tables.collect::<Vec<_>>())?;
    Ok(writer.arms.entries)
}

impl Writer<'_> {
    fn line(&mut self, depth: usize, text: &str) -> fmt::Result {
        self.printer.line(depth, text)
    }

    fn scan(&mut self, families: &[Family<'_>], by_tables: &[ModeId]) -> fmt::Result {
        let automaton = self.printer.automaton;
        self.line(
            0,
            "// Marks `rest` as rare, so that its loops leave the registers to the caller's.",
        )?;
        self.line(0, "#[cold]")?;
        self.line(0, "#[inline]")?;
        self.line(0, "fn rarely() {}\n")?;
        self.line(0, "#[inline(always)]")?;
        self.line(0, "fn scan<L: Label<Kind>>(view: &mut View<'_>) -> Found<L> {")?;
        self.line(1, "loop {")?;
        self.line(2, "let start;")?;
        self.line(2, "let (entry, from) = match view.plan_id() {")?;
        let written: usize = families.iter().map(|family| family.modes.len()).sum();
        let has_direct_modes = written + by_tables.len() < automaton.modes.len();
        for (place, family) in families.iter().enumerate() {
            let is_last = place + 1 == families.len() && written == automaton.modes.len();
            let pattern = if is_last { "_".into() } else { family.id.0.to_string() };
            let modes = self.printer.any_of(family.modes.iter().copied());
            self.line(3, &format!("{pattern} => {{ // {modes}"))?;
            self.family(4, family)?;
            self.line(3, "}")?;
        }
        if !by_tables.is_empty() {
            by_tables.iter().for_each(|&mode| self.arms.narrow_entries(mode, &[]));
            let modes = self.printer.any_of(by_tables.iter().copied());
            let guard = if has_direct_modes {
                format!(" if matches!(view.mode(), {modes})")
            } else {
                String::new()
            };
            // With no plan but those written as code, the look-up would be dead weight.
            let call = if families.len() == MOST_WINDOWS {
                "view.scan_by_tables(&TABLES, kind_at)"
            } else {
                "view.finish_by_tables(&TABLES, view.pos(), kind_at)"
            };
            self.line(3, &format!("_{guard} => {{ rarely(); return {call} }}"))?;
        }
        if has_direct_modes {
            self.line(
                3,
                &format!("_ => {{ start = view.pos(); {} }}", self.printer.start_entry()),
            )?;
        }
        self.line(2, "};")?;
        self.line(2, "rarely();")?;
        self.line(2, "match rest::<L>(view.text(), view.is_whole(), start, from, entry) {")?;
        // Each answer is made anew, or all of `scan`'s would go through memory as a call's does.
        let token = "return Found::Token(label, start, end)";
        self.line(3, &format!("Found::Token(label, _, end) => {{ view.seek(end); {token} }}"))?;
        let silent = (0..automaton.actions.len()).filter(|&it| automaton.actions[it].is_silent());
        let silent: Vec<String> =
            silent.map(|action| self.printer.actions.constant(ActionId(action as u16))).collect();
        if !silent.is_empty() {
            let skip =
                format!("Found::Action({}, _, end) if !L::KEEPS_SKIPPED", silent.join(" | "));
            // With no window, only the cursor could say where to go on.
            let guard = if has_direct_modes { " && view.has_plan()" } else { "" };
            self.line(3, &format!("{skip}{guard} => view.seek(end),"))?;
        }
        let action = "return Found::Action(action, start, end)";
        self.line(3, &format!("Found::Action(action, _, end) => {{ view.seek(end); {action} }}"))?;
        self.line(3, "Found::Step(_, _, reached, _) | Found::Pass(_, reached, _) | Found::Defer(_, reached) => return Found::Defer(start, reached),")?;
        self.line(2, "}")?;
        self.line(1, "}")?;
        self.line(0, "}\n")
    }

    fn family(&mut self, depth: usize, family: &Family<'_>) -> fmt::Result {
        self.line(depth, &format!("let plan = &PLANS[{}];", family.id.0))?;
        self.line(depth, "let Some(slice) = view.take_slice(plan) else { return view.at_end() };")?;
        self.line(depth, "start = slice.start;")?;
        self.line(depth, "if slice.is_named {")?;
        let (direct, by_tables): (Vec<ModeId>, Vec<ModeId>) =
            family.modes.iter().partition(|&&mode| self.reads_words_directly(family, mode));
        self.runs(depth + 1, family, !direct.is_empty())?;
        if direct.is_empty() {
            self.line(depth + 1, &format!("{BY_TABLES};"))?;
        } else if !by_tables.is_empty() {
            let modes = self.printer.any_of(by_tables);
            self.line(depth + 1, &format!("if matches!(view.mode(), {modes}) {{ {BY_TABLES} }}"))?;
        }
        self.line(depth, "}")?;
        self.first_bytes(depth, family, &direct)
    }

    /// Writes the jump on a slice's first byte. In the `direct` modes, words come there too.
    fn first_bytes(&mut self, depth: usize, family: &Family<'_>, direct: &[ModeId]) -> fmt::Result {
        let Family { modes, plan, .. } = family;
        let mut cases: IndexMap<Case, Vec<u8>> = IndexMap::new();
        let mut whole = vec![Vec::new(); modes.len()];
        for byte in 0..=u8::MAX {
            let is_word = family.is_named(byte) && !plan.run_bytes.blank.contains(byte);
            let is_kept_blank = family.is_named(byte) && !is_word;
            let mut arms = Vec::new();
            for (place, &mode) in modes.iter().enumerate() {
                if !is_kept_blank && (!is_word || direct.contains(&mode)) {
                    let arm = self.arms.first(plan, modes, mode, byte);
                    whole[place].extend(arm.may_read_whole().then_some(byte));
                    arms.push((mode, arm));
                }
            }
            if arms.iter().any(|it| !matches!(it.1, Arm::Whole | Arm::NoMatch(_) | Arm::Defer)) {
                let is_in_run = plan.run_bytes.roles[usize::from(byte)] != 0;
                cases.entry((arms, is_in_run)).or_default().push(byte);
            }
        }
        modes.iter().zip(&whole).for_each(|(&mode, bytes)| self.arms.narrow_entries(mode, bytes));

        self.line(depth, "match slice.first {")?;
        for (&(ref arms, is_in_run), bytes) in &cases {
            let arms = arms.iter().map(|(mode, arm)| (*mode, arm)).collect();
            let setting = Setting { family: modes, entries: &self.arms.entries, is_in_run };
            self.printer.arm(depth + 1, &alternatives(bytes, true), &arms, setting)?;
        }
        let others =
            if whole.iter().all(Vec::is_empty) { DEFER } else { self.printer.start_entry() };
        // With no wildcard, the jump needs no test of its range.
        let has_no_arm = |byte: &u8| !cases.values().any(|bytes| bytes.contains(byte));
        let rest: Vec<String> =
            (0..=u8::MAX).filter(has_no_arm).map(|byte| byte.to_string()).collect();
        for (place, line) in rest.chunks(BYTES_PER_LINE).enumerate() {
            let is_last = (place + 1) * BYTES_PER_LINE >= rest.len();
            let ending = if is_last { format!(" => {others},") } else { " |".into() };
            self.line(depth + 1, &(line.join(" | ") + &ending))?;
        }
        self.line(depth, "}")
    }

    /// Whether direct code is to read the words that the plan does not give. It is short, and faster than
    /// the table loop, if the mode has no names or they are all compounds.
    fn reads_words_directly(&self, family: &Family<'_>, mode: ModeId) -> bool {
        let effect = |byte: u8| self.arms.exits.effect(family.plan, mode, byte);
        let letters = family.letters();
        letters.iter().all(|&byte| effect(byte) == Some(Effect::UNKNOWN))
            && self.arms.exits.automaton.heir(mode).is_none()
            || letters.iter().all(|&byte| self.starts_compound(family.plan, mode, byte))
    }

    /// Whether `first` starts no keyword, but names that may go on past a sign, as `a-b` does, and not
    /// past a character outside ASCII.
    fn starts_compound(&self, plan: &WindowPlan, mode: ModeId, first: u8) -> bool {
        let exits = self.arms.exits;
        let start = exits.automaton.starts_of(mode)[0];
        let Exit::Take(state) = exits.at_start(start, first) else { return false };
        let exit = |byte: u8| exits.inside(state, byte);
        let mut signs = (0..0x80).filter(|&byte| plan.run_bytes.roles[usize::from(byte)] == 0);
        exit(first) == Exit::Take(state)
            && signs.any(|byte| matches!(exit(byte), Exit::Take(_)))
            && (0x80..=u8::MAX).all(|byte| matches!(exit(byte), Exit::End(_)))
    }

    /// Writes what is done with a run that the plan names. If words `go_on` to the jump on their first
    /// byte, blanks must be kept from it.
    fn runs(&mut self, depth: usize, family: &Family<'_>, go_on: bool) -> fmt::Result {
        let is_blank = |&byte: &u8| family.plan.run_bytes.blank.contains(byte);
        let blanks: Vec<u8> =
            (0..=u8::MAX).filter(|&it| family.is_named(it)).filter(is_blank).collect();
        let ways = [&blanks, &family.letters()].map(|firsts| self.constant_run(family, firsts));
        let any_run = "if let Some(found) = view.any_run(plan, slice, kind_at) { return found }";
        if ways == [None, None] {
            self.line(depth, any_run)?;
        } else {
            let [blank, word] = ways.map(|way| way.unwrap_or_else(|| any_run.into()));
            self.line(depth, "if L::KEEPS_SKIPPED {")?;
            self.line(depth + 1, any_run)?;
            if !blanks.is_empty() {
                self.line(depth, &format!("}} else if {} {{", is_among(&blanks)))?;
                self.line(depth + 1, &blank)?;
            }
            self.line(depth, "} else {")?;
            word.lines().try_for_each(|line| self.line(depth + 1, line))?;
            self.line(depth, "}")?;
        }
        if go_on && !blanks.is_empty() {
            self.line(depth, &format!("if {} {{ {BY_TABLES} }}", is_among(&blanks)))?;
        }
        Ok(())
    }

    /// The code for runs that start with one of `firsts`, if all are plain tokens of one kind but for
    /// keywords.
    fn constant_run(&self, family: &Family<'_>, firsts: &[u8]) -> Option<String> {
        let variant = |column: Column| self.printer.variants.get(column.index());
        let usual = family.plan.first(*firsts.first()?).column;
        let kind = variant(usual)
            .filter(|_| firsts.iter().all(|&it| family.plan.first(it).column == usual))?;
        let mut keywords = family.keywords().filter(|it| firsts.contains(&it.key[0])).peekable();
        if keywords.peek().is_none() {
            let ending = self.printer.ending(ActionId(usual.0), "end");
            return Some(format!("if let Some(end) = view.run_end(plan, slice) {{ {ending} }}"));
        }
        let (count, PlanId(id)) = (family.plan.dictionary.slots.len(), family.id);
        keywords.all(|keyword| variant(keyword.meaning.column).is_some()).then(|| {
            format!(
                "static BY_SLOT: [Kind; {count}] = keyword_kinds(&KEYWORDS_{id}, &KINDS);\n\
                 if let Some(token) = view.word(plan, slice, Kind::{kind}, &BY_SLOT) {{ return token }}"
            )
        })
    }
}

fn is_among(bytes: &[u8]) -> String {
    format!("matches!(slice.first, {})", alternatives(bytes, false))
}
