//! Writes a `.lxt` file.

use super::{
    CALLED_VERSION, CLOSER_CASE_VERSION, ERROR_SPAN_VERSION, EXTRAS_VERSION, FIRST_VERSION,
    INVALID_UTF8_VERSION, MAGIC, SCRIPT, SCRIPT_WITH_CLOSER, SCRIPT_WITH_CLOSER_IN_ANY_CASE,
    UNTIL_VERSION, checksum, state_width,
};
use crate::automaton::closer::Closer;
use crate::automaton::description::{Automaton, GivenNames};
use crate::automaton::extras::Extras;
use crate::automaton::ids::{Action, Outcome, Then};

fn put(out: &mut Vec<u8>, value: usize, width: usize) {
    out.extend_from_slice(&(value as u32).to_le_bytes()[..width]);
}

fn put_list<T>(out: &mut Vec<u8>, items: &[T], put_item: impl Fn(&mut Vec<u8>, &T)) {
    put(out, items.len(), 4);
    items.iter().for_each(|item| put_item(out, item));
}

fn put_text(out: &mut Vec<u8>, text: &str) {
    put_list(out, text.as_bytes(), |out, &byte| out.push(byte));
}

fn put_action(out: &mut Vec<u8>, extras: &Extras, Action { outcome, then }: Action) {
    let (tag, index) = match outcome {
        Outcome::Token(kind) => (0, kind),
        Outcome::Skip(None) => (1, 0),
        Outcome::Skip(Some(kind)) => (2, kind),
        Outcome::More => (3, 0),
        Outcome::Error(message) => (4, message),
    };
    out.push(tag);
    put(out, index.into(), 2);
    put_then(out, extras, then);
}

fn put_then(out: &mut Vec<u8>, extras: &Extras, then: Then) {
    match then {
        Then::Stay => out.extend([0, 0]),
        Then::Push(mode) => out.extend([1, mode]),
        Then::Pop => out.extend([2, 0]),
        Then::Switch(mode) => out.extend([3, mode]),
        Then::Script(_) => {
            if let Some(closer) = extras.closer(then) {
                put_closer(out, closer);
            } else {
                out.push(SCRIPT as u8);
                put(out, extras.gives_back(then), 4);
            }
            put_list(out, extras.steps(&then), |out, &step| put_then(out, extras, step));
        }
    }
}

fn put_closer(out: &mut Vec<u8>, closer: &Closer) {
    let tag = if closer.ignores_case { SCRIPT_WITH_CLOSER_IN_ANY_CASE } else { SCRIPT_WITH_CLOSER };
    out.push(tag as u8);
    put_list(out, &closer.text, |out, &byte| out.push(byte));
    put_list(out, &closer.holes, |out, &hole| put(out, hole as usize, 4));
    put(out, closer.before_group as usize, 4);
    put(out, closer.after_group as usize, 4);
    if closer.ignores_case {
        put_list(out, &closer.folds, |out, &(from, to)| {
            put(out, from as usize, 4);
            put(out, to as usize, 4);
        });
    }
}

fn put_extras(out: &mut Vec<u8>, automaton: &Automaton, width: usize) {
    out.push(automaton.extras.keeps_mark.into());
    put_list(out, &automaton.extras.on_rules, |out, rules| {
        for action in [rules.end, rules.no_match, rules.other] {
            put(out, action.map_or(0, |index| usize::from(index) + 1), 2);
        }
    });
    put_list(out, &automaton.other_stops, |out, state| put(out, state.index(), width));
}

pub fn encode(automaton: &Automaton) -> Vec<u8> {
    let width = state_width(automaton.state_count());
    let body = &mut Vec::new();
    put_text(body, &automaton.name);
    for texts in [&automaton.kinds, &automaton.modes, &automaton.messages] {
        put_list(body, texts, |out, text| put_text(out, text));
    }
    put_list(body, &automaton.actions, |out, &it| put_action(out, &automaton.extras, it));
    body.push(automaton.alphabet.utf8.into());
    put_list(body, &automaton.contexts, |out, &context| out.push(context));
    put_list(body, &automaton.alphabet.runs, |out, &(first, class)| {
        put(out, first as usize, 4);
        put(out, class.index(), 2);
    });
    put(body, automaton.state_count(), 4);
    put_list(body, &automaton.starts, |out, state| put(out, state.index(), width));
    automaton.next.iter().for_each(|state| put(body, state.index(), width));
    for choices in &automaton.accepts {
        put_list(body, choices, |out, choice| {
            put(out, choice.action.index(), 2);
            put(out, choice.probe.index(), width);
        });
    }
    let version = match &automaton.extras {
        extras if extras.closers.iter().flatten().any(|it| it.ignores_case) => CLOSER_CASE_VERSION,
        _ if !automaton.everyday.texts.is_empty() => CALLED_VERSION,
        extras if !extras.closers.is_empty() => UNTIL_VERSION,
        extras if extras.errors_span_prefix => ERROR_SPAN_VERSION,
        extras if *extras != Extras::NONE => EXTRAS_VERSION,
        _ => FIRST_VERSION,
    };
    if version >= EXTRAS_VERSION {
        put_extras(body, automaton, width);
    }
    if version >= INVALID_UTF8_VERSION {
        body.push(automaton.alphabet.utf8.into());
    }
    if version >= ERROR_SPAN_VERSION {
        body.push(automaton.extras.errors_span_prefix.into());
    }
    if version >= CALLED_VERSION {
        let GivenNames { texts, by_action, by_mode } = &automaton.everyday;
        put_list(body, texts, |out, text| put_text(out, text));
        by_action.iter().chain(by_mode).for_each(|&name| put(body, name.into(), 2));
    }
    [&header(version, body)[..], body].concat()
}

pub fn header(version: u32, body: &[u8]) -> Vec<u8> {
    let words = [version, body.len() as u32, checksum(body)].map(u32::to_le_bytes);
    [MAGIC, words.as_flattened()].concat()
}
