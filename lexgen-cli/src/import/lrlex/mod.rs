//! Reads a `.l` file for lrlex, the lexer of grmtools.

mod pattern;
mod preference;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use lexgen_core::Limits;

use self::pattern::{Flags, Patterns};
use super::budget::check_mode_count;
use super::draft::{Draft, Entry, MAIN, Mode, Step};
use super::names;
use crate::note::Note;

const HEADER: &str = "%grmtools";

/// Whether a `.l` file is lrlex's and not flex's: each rule ends in a quoted name or a `;`.
pub fn is_likely(source: &[u8]) -> bool {
    let text = String::from_utf8_lossy(source);
    let rules = text.lines().skip_while(|line| !line.starts_with("%%")).skip(1);
    let rules = rules.map(str::trim_end).filter(|line| !matches!(*line, "" | "%%"));
    let is_named = |line: &str| line.ends_with(['"', '\'']);
    let is_skipped =
        |line: &str| line.strip_suffix(';').is_some_and(|it| it.ends_with([' ', '\t', '>']));
    text.trim_start().starts_with(HEADER)
        || rules.clone().any(is_named)
            && rules
                .clone()
                .all(|line| is_named(line) || is_skipped(line) || line.starts_with("//"))
}

struct State {
    name: String,
    is_exclusive: bool,
}

struct Reader {
    patterns: Patterns,
    /// Beside the draft's modes.
    states: Vec<State>,
    /// The kind for each of the source's names.
    kinds: BTreeMap<String, String>,
    taken: BTreeSet<String>,
    /// Since the last rule.
    comments: Vec<String>,
    draft: Draft,
}

pub fn read(text: &str, name: String, limits: &Limits) -> Result<Draft, Note> {
    let (flags, header_len) = read_header(text)?;
    let main = Mode { name: MAIN.into(), entries: Vec::new() };
    let mut reader = Reader {
        patterns: Patterns::new(flags, limits),
        states: vec![State { name: "INITIAL".into(), is_exclusive: false }],
        kinds: BTreeMap::new(),
        taken: BTreeSet::new(),
        comments: Vec::new(),
        draft: Draft { name, keeps_bom: true, modes: vec![main], ..Draft::default() },
    };
    let mut sections = 0;
    let mut start = header_len;
    for whole_line in text[header_len..].split_inclusive('\n') {
        let line = whole_line.trim_end();
        let span = start..start + line.len();
        start += whole_line.len();
        match line.trim_start().strip_prefix("//") {
            _ if line.is_empty() => {}
            // Without `allow_wholeline_comments`, such a line among the rules is a rule.
            Some(comment) if reader.patterns.flags.has_comments || sections == 0 => {
                reader.comments.push(comment.trim().into())
            }
            _ if line.starts_with("%%") => {
                sections += 1;
                reader.draft.comments.append(&mut reader.comments);
            }
            _ if sections == 0 => reader.declare(line.trim_start(), span)?,
            _ if sections == 1 => reader.add_rule(line, span)?,
            _ => return Err(Note::new(span, "lrlex takes nothing after the rules")),
        }
    }
    if sections == 0 {
        return Err(Note::new(text.len()..text.len(), "expected `%%` and then the rules"));
    }
    reader.warn_of_stacks();
    reader.draft.end_quietly();
    reader.draft.include_main();
    Ok(reader.draft)
}

/// The flags, and where the `%grmtools{..}` that sets them ends.
fn read_header(text: &str) -> Result<(Flags, usize), Note> {
    let mut flags = Flags::default();
    let Some(rest) = text.trim_start().strip_prefix(HEADER) else { return Ok((flags, 0)) };
    let start = text.len() - rest.len() - HEADER.len();
    let body = rest.trim_start().strip_prefix('{').and_then(|inside| inside.split_once('}'));
    let (body, after) =
        body.ok_or_else(|| Note::new(start..start + HEADER.len(), "expected `{..}` after this"))?;
    for setting in body.split(',').map(str::trim) {
        flags.set(&setting.trim_start_matches('!').to_ascii_lowercase(), !setting.starts_with('!'));
    }
    Ok((flags, text.len() - after.len()))
}

impl Reader {
    fn declare(&mut self, line: &str, span: Range<usize>) -> Result<(), Note> {
        let is_exclusive = match line.get(..2) {
            Some("%s" | "%S") => false,
            Some("%x" | "%X") => true,
            _ => return Err(Note::new(span, "expected `%s`, `%x` or `%%`")),
        };
        for name in line.split_whitespace().skip(1) {
            check_mode_count(self.states.len() + 1, span.clone())?;
            let mode = names::unlike(name.into(), |it| {
                self.draft.modes.iter().any(|mode| mode.name == it)
            });
            self.draft.modes.push(Mode { name: mode, entries: Vec::new() });
            self.states.push(State { name: name.into(), is_exclusive });
        }
        Ok(())
    }

    fn state(&self, name: &str, span: &Range<usize>) -> Result<usize, Note> {
        let index = self.states.iter().position(|state| state.name == name.trim());
        index.ok_or_else(|| Note::new(span.clone(), format!("there is no start state `{name}`")))
    }

    /// A line is `<STATES>pattern <TARGET>"name"`, where the states and the target are optional.
    fn add_rule(&mut self, line: &str, span: Range<usize>) -> Result<(), Note> {
        let wrong = |message: &str| Note::new(span.clone(), message);
        let (head, tail) = line
            .rsplit_once([' ', '\t'])
            .ok_or_else(|| wrong("expected a pattern and then a name"))?;
        let (target, name) = split_angles(tail);
        let (states, pattern) = split_angles(trim_unescaped(head));

        let mut rule =
            self.patterns.rule(pattern, states.is_some(), span.clone(), &mut self.draft)?;
        rule.comments.splice(0..0, self.comments.drain(..));
        if !matches!(name, ";" | "\"\"" | "''") {
            let unquoted =
                ['"', '\''].into_iter().find_map(|it| name.strip_prefix(it)?.strip_suffix(it));
            rule =
                rule.yielding(self.kind(
                    unquoted.ok_or_else(|| wrong("expected a quoted name or `;` at the end"))?,
                ));
        }
        if let Some(target) = target {
            let mode = self.draft.modes
                [self.state(target.trim_start_matches(['+', '-']), &span)?]
            .name
            .clone();
            rule.steps.push(match target.chars().next() {
                Some('+') => Step::Push(mode),
                Some('-') => Step::Pop,
                _ => Step::Switch(mode),
            });
        }
        let mut modes: Vec<usize> = match states {
            Some(states) => {
                states.split(',').map(|name| self.state(name, &span)).collect::<Result<_, _>>()?
            }
            None => (0..self.states.len()).filter(|&it| !self.states[it].is_exclusive).collect(),
        };
        self.patterns.budget.spend(modes.len(), &span)?;
        modes.sort_unstable();
        modes.dedup();
        let id = self.draft.add(rule);
        modes.into_iter().for_each(|mode| self.draft.modes[mode].entries.push(Entry::Rule(id)));
        Ok(())
    }

    fn kind(&mut self, name: &str) -> String {
        let fresh = || names::claim(names::of_text(name.as_bytes()), &mut self.taken);
        self.kinds.entry(name.into()).or_insert_with(fresh).clone()
    }

    /// In lrlex a plain change of state empties the stack, and a pop of nothing goes to the start.
    fn warn_of_stacks(&mut self) {
        let steps = || self.draft.rules.iter().flat_map(|rule| &rule.steps);
        let mut warnings = Vec::new();
        for mode in &self.draft.modes {
            let is_pushed = steps().any(|step| *step == Step::Push(mode.name.clone()));
            let is_outermost =
                mode.name == MAIN || steps().any(|step| *step == Step::Switch(mode.name.clone()));
            for entry in &mode.entries {
                let &Entry::Rule(id) = entry else { continue };
                match self.draft.rules[id.0].steps[..] {
                    [Step::Switch(_)] if is_pushed => warnings.push((
                        id,
                        "lrlex also forgets all pushed states here, and `Switch` does not",
                    )),
                    [Step::Pop] if is_outermost => warnings.push((
                        id,
                        "with nothing pushed, lrlex goes to INITIAL here, and `Pop` is an error",
                    )),
                    _ => {}
                }
            }
        }
        warnings.sort_unstable();
        warnings.dedup();
        for (id, message) in warnings {
            self.draft.warn_of(id, message);
        }
    }
}

/// What stands in a leading `<..>`, and the rest.
fn split_angles(text: &str) -> (Option<&str>, &str) {
    let parts = text.strip_prefix('<').and_then(|inside| inside.split_once('>'));
    parts.map_or((None, text), |(inside, rest)| (Some(inside), rest))
}

fn trim_unescaped(text: &str) -> &str {
    let trimmed = text.trim_end();
    let backslashes = trimmed.len() - trimmed.trim_end_matches('\\').len();
    let kept = text[trimmed.len()..].chars().next().filter(|_| backslashes % 2 == 1);
    &text[..trimmed.len() + kept.map_or(0, char::len_utf8)]
}
