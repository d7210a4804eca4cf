//! Prints a program as a function.

use indexmap::IndexSet;

use super::literals::{alternatives, byte_literal, range_array, ranges};
use super::steps::{Closer, Move, Program, Step, StepId};
use super::structure::{Structure, Unit, UnitId};
use crate::automaton::description::Automaton;
use crate::automaton::ids::ActionId;
use crate::compiler::emit::actions::ActionNames;
use crate::compiler::recursion::deeper;

/// A run with more ranges than this is cheaper to test a byte at a time, from a table.
const MOST_VECTOR_RANGES: usize = 6;
/// With this many arms, bytes are listed one by one, which rustc turns into a single jump.
const ARMS_FOR_JUMP_TABLE: usize = 6;
const DEFER: &str = "return Found::Defer(start, pos)";
/// A run of this many bytes is text, as in a comment or a string.
const TEXT_RUN: usize = 128;

/// Which function to write.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Function {
    /// `scan`, which is a whole lexer: it returns the next match, and may pass over silent ones.
    Scan,
    /// `rest`, which finishes one match for the window scanner.
    Rest,
}

pub(super) struct Code {
    pub text: String,
    /// How deep its braces go.
    pub nesting: usize,
}

struct Writer<'w> {
    function: Function,
    automaton: &'w Automaton,
    variants: &'w [String],
    actions: &'w ActionNames<'w>,
    /// For each unit, what its labels end with: a rule that it leads to, and its number.
    unit_names: Vec<String>,
    program: &'w Program,
    structure: &'w Structure,
    code: Code,
    indent: usize,
    open_labels: usize,
    open_loops: Vec<UnitId>,
    /// Sets of bytes that are tested by table.
    sets: IndexSet<&'w [u8]>,
}

pub(super) fn function(
    function: Function,
    automaton: &Automaton,
    variants: &[String],
    actions: &ActionNames<'_>,
    program: &Program,
    structure: &Structure,
) -> Code {
    let (code, open_loops, sets) =
        (Code { text: String::new(), nesting: 0 }, Vec::new(), IndexSet::new());
    let unit_name = |(index, unit): (usize, &Unit)| {
        let action = unit.entries.first().and_then(|&entry| program.nearest_action(entry));
        action.map_or(index.to_string(), |action| format!("{}_{index}", actions.word(action)))
    };
    let mut writer = Writer {
        function,
        automaton,
        variants,
        actions,
        unit_names: structure.units.iter().enumerate().map(unit_name).collect(),
        program,
        structure,
        code,
        indent: 1,
        open_labels: 0,
        open_loops,
        sets,
    };
    match function {
        Function::Scan => writer.block(
            "fn scan<L: Label<Kind>>(input: &[u8], is_whole: bool, mut pos: usize, mode: ModeId) -> Found<L>",
            |writer| {
                writer.block("'token: loop", |writer| {
                    writer.line("let start = pos;");
                    writer.token();
                });
            },
        ),
        Function::Rest => writer.block(
            "fn rest<L: Label<Kind>>(input: &[u8], is_whole: bool, start: usize, mut pos: usize, entry: usize) -> Found<L>",
            Writer::token,
        ),
    }
    for (index, bytes) in std::mem::take(&mut writer.sets).into_iter().enumerate() {
        writer.code.text.push('\n');
        writer.line(&format!(
            "static SET_{index}: [bool; 256] = byte_set(&{});",
            range_array(&ranges(bytes))
        ));
    }
    writer.code
}

impl<'w> Writer<'w> {
    fn line(&mut self, text: &str) {
        self.code.nesting = self.code.nesting.max(self.indent + self.open_labels);
        // Narrow indents, or they would be most of the module.
        self.code.text.extend(std::iter::repeat_n("  ", self.indent + 1).chain([text, "\n"]));
    }

    fn block(&mut self, head: &str, body: impl FnOnce(&mut Self) + Send) {
        self.line(&format!("{head} {{"));
        self.indent += 1;
        deeper(|| body(self));
        self.indent -= 1;
        self.line("}");
    }

    fn token(&mut self) {
        for (index, _) in
            self.structure.units.iter().enumerate().filter(|(_, unit)| unit.entries.len() > 1)
        {
            self.line(&format!("let mut entry_{index} = 0;"));
        }
        self.labelled(&self.structure.outermost, |writer| {
            let selector = match (&writer.program.entries[..], writer.automaton.context_count()) {
                (&[only], _) => return writer.go(only),
                _ if writer.function == Function::Rest => "match entry",
                (_, 1) => "match mode.index()",
                _ => {
                    writer
                        .line(&format!("let Some(before) = input.get(..pos) else {{ {DEFER} }};"));
                    "match entry(&TABLES, mode, before)"
                }
            };
            writer.block(selector, |writer| {
                for (index, &start) in writer.program.entries.iter().enumerate() {
                    writer.arm(&writer.program.entry_names[index], start, "");
                }
                writer.line(&format!("_ => {DEFER},"));
            });
        });
    }

    /// Writes `head`, then each unit, inside blocks that let each jump to those after it. The
    /// blocks are not indented, so that they read as the labels that they are.
    fn labelled(&mut self, units: &[UnitId], head: impl FnOnce(&mut Self) + Send) {
        for labels in units.rchunks(4) {
            self.line(
                &labels
                    .iter()
                    .rev()
                    .map(|unit| format!("'to_{}: {{", self.unit_names[unit.0]))
                    .collect::<Vec<_>>()
                    .join(" "),
            );
        }
        self.open_labels += units.len();
        head(self);
        for &unit in units {
            self.open_labels -= 1;
            self.line(&format!("}} // 'to_{}:", self.unit_names[unit.0]));
            self.unit(unit);
        }
    }

    fn unit(&mut self, id: UnitId) {
        let unit = &self.structure.units[id.0];
        let Some(inside) = &unit.inside else { return self.step(unit.entries[0]) };
        self.open_loops.push(id);
        self.block(&format!("'loop_{}: loop", self.unit_names[id.0]), |writer| {
            writer.labelled(inside, |writer| match unit.entries[..] {
                [only] => writer.step(only),
                _ => writer.block(&format!("match entry_{}", id.0), |writer| {
                    for (index, &entry) in unit.entries.iter().enumerate() {
                        let pattern = if index + 1 == unit.entries.len() {
                            "_".into()
                        } else {
                            index.to_string()
                        };
                        writer.block(&format!("{pattern} =>"), |writer| writer.step(entry));
                    }
                }),
            });
        });
        self.open_loops.pop();
    }

    fn ending(&self, action: ActionId) -> String {
        match self.variants.get(action.index()) {
            Some(variant) => format!("return Found::Token(L::token(Kind::{variant}), start, pos)"),
            None if self.function == Function::Scan
                && self.automaton.actions[action.index()].is_silent() =>
            {
                let kept =
                    format!("return Found::Action({}, start, pos)", self.actions.constant(action));
                format!("if L::KEEPS_SKIPPED {{ {kept} }} else {{ continue 'token }}")
            }
            None => {
                format!("return Found::Action({}, start, pos)", self.actions.constant(action))
            }
        }
    }

    /// The statements that carry out a move, or the unit that must be written in their place.
    fn jump(&self, to: Move) -> Result<String, UnitId> {
        let step = match to {
            Move::Take(step) | Move::Pass(step) => step,
            Move::End(action) => return Ok(self.ending(action)),
            Move::Defer => return Ok(DEFER.into()),
        };
        let id = self.structure.unit_of[step.0];
        let unit = &self.structure.units[id.0];
        let entry =
            unit.entries.iter().position(|&it| it == step).filter(|_| unit.entries.len() > 1);
        let choose = entry.map_or(String::new(), |entry| format!("entry_{} = {entry}; ", id.0));
        let name = &self.unit_names[id.0];
        match self.program.steps[step.0].ending {
            _ if self.open_loops.contains(&id) => Ok(format!("{choose}continue 'loop_{name}")),
            _ if unit.labelled => Ok(format!("{choose}break 'to_{name}")),
            Some(action) => Ok(self.ending(action)),
            None => Err(id),
        }
    }

    fn go(&mut self, to: Move) {
        match self.jump(to) {
            Ok(statements) => self.line(&format!("{statements};")),
            Err(unit) => self.unit(unit),
        }
    }

    fn arm(&mut self, pattern: &str, to: Move, advance: &str) {
        match self.jump(to) {
            Ok(statements) if advance.is_empty() && !statements.contains(';') => {
                self.line(&format!("{pattern} => {statements},"))
            }
            Ok(statements) => self.line(&format!("{pattern} => {{ {advance}{statements} }}")),
            Err(unit) => self.block(&format!("{pattern} =>"), |writer| {
                if !advance.is_empty() {
                    writer.line(advance.trim_end());
                }
                writer.unit(unit);
            }),
        }
    }

    fn step(&mut self, id: StepId) {
        let step = &self.program.steps[id.0];
        if let Some(action) = step.ending {
            return self.go(Move::End(action));
        } else if let Some((text, then)) = self.chain(step) {
            let (len, text) = (text.len(), text.escape_ascii());
            self.line(&format!(
                "if input.get(pos..pos + {len}) != Some(b\"{text}\") {{ {DEFER} }}"
            ));
            self.line(&format!("pos += {len};"));
            return deeper(|| self.go(then));
        }
        if !step.example.is_empty() {
            self.line(&format!("// After \"{}\"", step.example.escape_ascii()));
        }
        self.run(step);
        self.block("match input.get(pos)", |writer| writer.arms(step));
    }

    /// The text that must come next if this step and those after it each take only one byte.
    fn chain(&self, mut step: &'w Step) -> Option<(Vec<u8>, Move)> {
        let (mut text, mut then) = (Vec::new(), None);
        while step.run.is_empty() && step.arms.len() == 2 && step.arms.contains_key(&Move::Defer) {
            let taken = step
                .arms
                .iter()
                .find(|(to, bytes)| matches!(to, Move::Take(_)) && bytes.len() == 1);
            let Some((&to, bytes)) = taken else { break };
            text.push(bytes[0]);
            then = Some(to);
            match (self.jump(to), to.target()) {
                (Err(unit), Some(next)) if self.structure.units[unit.0].inside.is_none() => {
                    step = &self.program.steps[next.0]
                }
                _ => break,
            }
        }
        then.map(|then| (text, then))
    }

    fn run(&mut self, step: &'w Step) {
        if let Some(Closer { first, seconds }) = &step.closer {
            let (first, seconds) = (byte_literal(*first), range_array(&ranges(seconds)));
            return self.line(&format!("pos = skip_to_pair(input, pos, {first}, {seconds});"));
        }
        let bytes = &step.run;
        let tests = |ranges: &[(u8, u8)]| {
            ranges.iter().map(|(low, high)| 2 + usize::from(low != high)).sum::<usize>()
        };
        let inside = ranges(bytes);
        let outside =
            ranges(&(0..=u8::MAX).filter(|byte| !bytes.contains(byte)).collect::<Vec<_>>());
        let (function, ranges) = if tests(&inside) <= tests(&outside) {
            ("skip_while".into(), inside)
        } else if self.function == Function::Rest && bytes.len() >= TEXT_RUN {
            // Comments that run to the end of their line are longer than strings.
            let is_last = step.arms.keys().all(|to| to.target().is_none());
            (
                format!(
                    "skip_far::<{}, {}>",
                    if is_last { "LINE_STRIDE" } else { "TEXT_STRIDE" },
                    outside.len()
                ),
                outside,
            )
        } else {
            ("skip_until".into(), outside)
        };
        if ranges.len() > MOST_VECTOR_RANGES {
            let set = self.sets.insert_full(bytes).0;
            self.line(&format!("while input.get(pos).is_some_and(|&byte| SET_{set}[usize::from(byte)]) {{ pos += 1 }}"));
        } else if !bytes.is_empty() {
            self.line(&format!("pos = {function}(input, pos, {});", range_array(&ranges)));
        }
    }

    fn arms(&mut self, step: &'w Step) {
        let by_jump_table = step.arms.len() >= ARMS_FOR_JUMP_TABLE;
        let is_pass = |to: Move| matches!(to, Move::Pass(_));
        let mut arms: Vec<(Move, &[u8])> =
            step.arms.iter().map(|(&to, bytes)| (to, &bytes[..])).collect();
        // The last arm needs no test, so it goes to the one that would need the most.
        arms.sort_by_key(|&(to, bytes)| {
            (is_pass(to), if by_jump_table { 0 } else { ranges(bytes).len() }, bytes.len())
        });
        if let Some(action) = step.at_end.filter(|_| !arms.iter().any(|&(to, _)| is_pass(to))) {
            self.arm("None if is_whole", Move::End(action), "");
        }
        for (index, &(to, bytes)) in arms.iter().enumerate() {
            let is_wide = self.automaton.alphabet.utf8 && !bytes.is_ascii();
            let (advance, needs_byte) = match to {
                Move::Take(_) if is_wide => ("pos += char_len(byte); ", true),
                Move::Take(_) => ("pos += 1; ", false),
                _ => ("", false),
            };
            let pattern = if index + 1 < arms.len() {
                self.pattern(bytes, by_jump_table, needs_byte)
            } else if is_pass(to) || to == Move::Defer {
                return self.arm("_", to, advance);
            } else {
                (if needs_byte { "Some(&byte)" } else { "Some(_)" }).into()
            };
            self.arm(&pattern, to, advance);
        }
        self.arm(if arms.is_empty() { "_" } else { "None" }, Move::Defer, "");
    }

    fn pattern(&mut self, bytes: &'w [u8], by_jump_table: bool, needs_byte: bool) -> String {
        if ranges(bytes).len() > 2 && !by_jump_table {
            return format!(
                "Some(&byte) if SET_{}[usize::from(byte)]",
                self.sets.insert_full(bytes).0
            );
        }
        let alternatives = alternatives(bytes, by_jump_table);
        if needs_byte {
            format!("Some(&byte @ ({alternatives}))")
        } else {
            format!("Some({alternatives})")
        }
    }
}
