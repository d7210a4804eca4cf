//! Writes a `.lxt` file.

use super::{
    CALLED_VERSION, CLOSER_CASE_VERSION, ERROR_SPAN_VERSION, EXTRAS_VERSION, FIRST_VERSION,
    FULL_SCRIPT, INVALID_UTF8_VERSION, MAGIC, REMEMBER_VERSION, SCRIPT, SCRIPT_WITH_CLOSER,
    SCRIPT_WITH_CLOSER_IN_ANY_CASE, UNTIL_VERSION, checksum, state_width,
};
use crate::automaton::capture::Capture;
use crate::automaton::case::Case;
use crate::automaton::closer::Closer;
use crate::automaton::description::{Automaton, GivenNames};
use crate::automaton::echoes::Memo;
use crate::automaton::extras::Extras;
use crate::automaton::groups::{Groups, Part};
use crate::automaton::ids::{Action, ClassId, ModeId, Outcome, Then};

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
            let tag = script_tag(extras, then);
            out.push(tag as u8);
            if tag == SCRIPT || tag == FULL_SCRIPT {
                put(out, extras.gives_back(then), 4);
            }
            if tag == FULL_SCRIPT {
                put_optional(out, extras.closer(then), |out, closer| put_closer(out, closer, tag));
                put_optional(out, extras.memo(then), put_memo);
            } else if let Some(closer) = extras.closer(then) {
                put_closer(out, closer, tag);
            }
            put_list(out, extras.steps(&then), |out, &step| put_then(out, extras, step));
        }
    }
}

/// The earliest that can hold the script.
fn script_tag(extras: &Extras, then: Then) -> usize {
    match extras.closer(then) {
        _ if extras.memo(then).is_some() => FULL_SCRIPT,
        Some(Closer { capture: Capture::Divided(_), .. }) => FULL_SCRIPT,
        Some(closer) if closer.case.is_ignored => SCRIPT_WITH_CLOSER_IN_ANY_CASE,
        Some(_) => SCRIPT_WITH_CLOSER,
        // The gate does nothing, and must stay a script all the same.
        None if extras.gives_back(then) == 0 && extras.steps(&then).is_empty() => FULL_SCRIPT,
        None => SCRIPT,
    }
}

fn put_optional<T>(out: &mut Vec<u8>, item: Option<T>, put_item: impl Fn(&mut Vec<u8>, T)) {
    out.push(item.is_some().into());
    item.into_iter().for_each(|item| put_item(out, item));
}

fn put_closer(out: &mut Vec<u8>, closer: &Closer, tag: usize) {
    put_list(out, &closer.text, |out, &byte| out.push(byte));
    put_list(out, &closer.holes, |out, &hole| put(out, hole as usize, 4));
    if tag == FULL_SCRIPT {
        put_capture(out, &closer.capture);
        out.push(closer.case.is_ignored.into());
    } else {
        put_place(out, &closer.capture);
    }
    put_folds(out, &closer.case);
}

fn put_folds(out: &mut Vec<u8>, case: &Case) {
    if case.is_ignored {
        put_list(out, &case.folds, |out, &(from, to)| {
            put(out, from as usize, 4);
            put(out, to as usize, 4);
        });
    }
}

fn put_memo(out: &mut Vec<u8>, memo: &Memo) {
    out.push(memo.name.0);
    put_capture(out, &memo.capture);
}

fn put_capture(out: &mut Vec<u8>, capture: &Capture) {
    out.push(matches!(capture, Capture::Divided(_)).into());
    put_place(out, capture);
}

fn put_place(out: &mut Vec<u8>, capture: &Capture) {
    match *capture {
        Capture::Margins(before, after) => {
            [before, after].iter().for_each(|&it| put(out, it as usize, 4))
        }
        Capture::Divided(ref divided) => put_groups(out, &divided.groups),
    }
}

fn put_groups(out: &mut Vec<u8>, groups: &Groups) {
    let classes = groups.run_classes.iter().copied().map(ClassId);
    let runs = Vec::from_iter(groups.run_starts.iter().copied().zip(classes));
    put_alphabet(out, groups.utf8, &groups.contexts, &runs);
    put_list(out, &groups.accepts, |out, &contexts| out.push(contexts));
    put_list(out, &groups.starts, |out, &state| put(out, state.into(), 2));
    groups.next.iter().for_each(|&state| put(out, state.into(), 2));
    put_list(out, &groups.parts, |out, &part| {
        let (tag, numbers): (u8, &[u16]) = match part {
            Part::Plain => (0, &[]),
            Part::Mismatch => (1, &[]),
            Part::Group { body, .. } => (2, &[body]),
            Part::Both { first, second } => (3, &[first, second]),
            Part::Either { test, then, otherwise } => (4, &[test, then, otherwise]),
            Part::Sequence { head, head_piece, tail, tail_piece } => {
                (5, &[head, head_piece, tail, tail_piece])
            }
            Part::Rounds { piece, last } => (6, &[piece, last]),
        };
        out.push(tag);
        numbers.iter().for_each(|&number| put(out, number.into(), 2));
    });
}

fn put_alphabet(out: &mut Vec<u8>, utf8: bool, contexts: &[u8], runs: &[(u32, ClassId)]) {
    out.push(utf8.into());
    put_list(out, contexts, |out, &context| out.push(context));
    put_list(out, runs, |out, &(first, class)| {
        put(out, first as usize, 4);
        put(out, class.index(), 2);
    });
}

fn put_echoes(out: &mut Vec<u8>, automaton: &Automaton, width: usize) {
    let echoes = &automaton.extras.echoes;
    put_list(out, &echoes.all, |out, echo| {
        out.extend([echo.name.0, echo.case.is_ignored.into()]);
        put_folds(out, &echo.case);
        out.push(echo.is_shortest.into());
        put(out, echo.action.index(), 2);
    });
    let Some(gate) = echoes.gate else { return };
    for mode in 0..automaton.modes.len() {
        put_list(out, echoes.of(ModeId(mode as u8)), |out, echo| out.push(echo.0));
    }
    put(out, gate.index(), 2);
    put_list(out, &echoes.outranked, |out, echo| out.push(echo.0));
    automaton.echo_starts.iter().for_each(|state| put(out, state.index(), width));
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
    put_alphabet(body, automaton.alphabet.utf8, &automaton.contexts, &automaton.alphabet.runs);
    put(body, automaton.state_count(), 4);
    put_list(body, &automaton.starts, |out, state| put(out, state.index(), width));
    automaton.next.iter().for_each(|state| put(body, state.index(), width));
    for choices in &automaton.accepts {
        put_list(body, choices, |out, choice| {
            put(out, choice.action.index(), 2);
            put(out, choice.probe.index(), width);
        });
    }
    let scripts = 0..automaton.extras.scripts.len() as u16;
    let last_tag = scripts.map(|index| script_tag(&automaton.extras, Then::Script(index))).max();
    let version = match &automaton.extras {
        _ if last_tag == Some(FULL_SCRIPT) => REMEMBER_VERSION,
        _ if last_tag == Some(SCRIPT_WITH_CLOSER_IN_ANY_CASE) => CLOSER_CASE_VERSION,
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
    if version >= REMEMBER_VERSION {
        put_echoes(body, automaton, width);
    }
    [&header(version, body)[..], body].concat()
}

pub fn header(version: u32, body: &[u8]) -> Vec<u8> {
    let words = [version, body.len() as u32, checksum(body)].map(u32::to_le_bytes);
    [MAGIC, words.as_flattened()].concat()
}
