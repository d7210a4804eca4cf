//! A [`Trace`] as the page wants it: with names and texts, and not ids and offsets.

use std::ops::Range;

use lexgen_core::report::printable;
use lexgen_core::runtime::{ModeId, Tables};
use lexgen_core::trace::{self, Defeat, Listed, RuleSource, Trace};
use serde::Serialize;

/// About how many bytes of a long text are shown at each end.
const SNIPPET_END: usize = 32;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Why<'w> {
    part: usize,
    part_count: usize,
    text: String,
    modes_before: Vec<&'w str>,
    modes_after: Vec<&'w str>,
    winner: Winner,
    rivals: List<Rival>,
    /// What was read past the winner's pattern. With no winner, all that was read.
    read_in_vain: Stretch,
    /// What lookahead read past that.
    looked_at: Stretch,
    groups: Vec<Group>,
    step: Step,
}

#[derive(Serialize)]
struct List<T> {
    first: Vec<T>,
    count: usize,
}

#[derive(Serialize)]
struct Stretch {
    text: String,
    characters: usize,
}

#[derive(Serialize)]
struct Rule {
    label: String,
    file: Option<String>,
    line: usize,
    written: String,
}

#[derive(Serialize)]
#[serde(tag = "is", rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Winner {
    Pattern { rule: Rule, given_back: Stretch, until: Stretch },
    On { rule: Rule },
    ByteOrderMark,
    Nobody,
}

#[derive(Serialize)]
struct Rival {
    rule: Rule,
    text: String,
    defeat: &'static str,
}

#[derive(Serialize)]
struct Group {
    name: String,
    text: Option<String>,
}

#[derive(Serialize)]
struct Step {
    index: usize,
    last: usize,
    before: String,
    character: String,
    after: String,
    live: List<Remainder>,
    dropped: List<Rule>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Remainder {
    rule: Rule,
    pattern: String,
    matches_here: bool,
}

impl<'w> Why<'w> {
    pub fn new(trace: Trace, tables: &'w Tables, input: &[u8]) -> Self {
        let Range { start, end } = trace.span;
        let names = |modes: &[ModeId]| modes.iter().map(|&mode| tables.mode_name(mode)).collect();
        let stretch = |from: usize, to: usize| {
            Stretch::new(input.get(from..to).unwrap_or_default(), tables.is_utf8())
        };
        let (winner, match_end) = match trace.winner {
            trace::Winner::Pattern { rule, end: pattern_end } => {
                let given_back = stretch(end, pattern_end);
                let until = stretch(pattern_end, end);
                (Winner::Pattern { rule: rule.into(), given_back, until }, pattern_end)
            }
            trace::Winner::On(rule) => (Winner::On { rule: rule.into() }, start),
            trace::Winner::ByteOrderMark => (Winner::ByteOrderMark, start),
            trace::Winner::Nobody => (Winner::Nobody, start),
        };
        let rival = |rival: trace::Rival| Rival {
            rule: rival.rule.into(),
            text: snippet(&input[start..rival.end]),
            defeat: match rival.defeat {
                Defeat::Shorter => "shorter",
                Defeat::Later => "later",
                Defeat::WhatFollows => "whatFollows",
                Defeat::OtherText => "otherText",
            },
        };
        let group = |group: trace::Group| Group {
            name: group.name,
            text: group.span.map(|span| snippet(&input[span])),
        };
        Self {
            part: trace.part,
            part_count: trace.part_count,
            text: snippet(&input[start..end]),
            modes_before: names(&trace.modes_before),
            modes_after: names(&trace.modes_after),
            winner,
            rivals: List::new(trace.rivals, rival),
            read_in_vain: stretch(match_end, trace.read_end),
            looked_at: stretch(trace.read_end, trace.looked_end),
            groups: trace.groups.into_iter().map(group).collect(),
            step: Step::new(trace.step, input, start),
        }
    }
}

impl<T> List<T> {
    fn new<S>(listed: Listed<S>, convert: impl FnMut(S) -> T) -> Self {
        Self { first: listed.first.into_iter().map(convert).collect(), count: listed.count }
    }
}

impl Stretch {
    fn new(bytes: &[u8], is_utf8: bool) -> Self {
        let chunks = bytes.utf8_chunks().map(|it| it.valid().chars().count() + it.invalid().len());
        Self { text: snippet(bytes), characters: if is_utf8 { chunks.sum() } else { bytes.len() } }
    }
}

impl From<RuleSource> for Rule {
    fn from(source: RuleSource) -> Self {
        Self {
            label: printable(source.label.as_bytes()),
            file: source.file.map(|path| printable(path.as_os_str().as_encoded_bytes())),
            line: source.line,
            written: printable(source.written.as_bytes()),
        }
    }
}

impl Step {
    /// The match began at `start`.
    fn new(step: trace::Step, input: &[u8], start: usize) -> Self {
        let before = &input[start..step.character.start];
        let after = &input[step.character.end..];
        let cut = |is_cut: bool| if is_cut { "…" } else { "" };
        let remainder = |it: trace::Remainder| Remainder {
            rule: it.rule.into(),
            pattern: it.pattern,
            matches_here: it.matches_here,
        };
        Self {
            index: step.index,
            last: step.last,
            before: format!("{}{}", cut(before.len() > SNIPPET_END), escaped(tail(before))),
            character: escaped(&input[step.character]),
            after: format!("{}{}", escaped(head(after)), cut(after.len() > SNIPPET_END)),
            live: List::new(step.live, remainder),
            dropped: List::new(step.dropped, Rule::from),
        }
    }
}

/// On one line, with what would not show escaped, and with the middle of a long text left out.
pub fn snippet(bytes: &[u8]) -> String {
    if bytes.len() <= 2 * SNIPPET_END + 8 {
        return escaped(bytes);
    }
    format!("{}…{}", escaped(head(bytes)), escaped(tail(bytes)))
}

fn escaped(bytes: &[u8]) -> String {
    printable(bytes).replace('\t', "\\t")
}

fn head(bytes: &[u8]) -> &[u8] {
    &bytes[..character_start(bytes, SNIPPET_END.min(bytes.len()))]
}

fn tail(bytes: &[u8]) -> &[u8] {
    &bytes[character_start(bytes, bytes.len().saturating_sub(SNIPPET_END))..]
}

/// `at`, or just before it if that is inside a character of UTF-8.
fn character_start(bytes: &[u8], at: usize) -> usize {
    let continues = |at: usize| bytes.get(at).is_some_and(|byte| byte & 0xC0 == 0x80);
    (at.saturating_sub(3)..=at).rfind(|&at| !continues(at)).unwrap_or(at)
}
