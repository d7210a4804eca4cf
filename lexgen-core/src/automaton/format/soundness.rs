//! What a loaded automaton must keep to, so that no file can make a lexer panic or loop.

use alloc::vec::Vec;

use crate::automaton::capture::Capture;
use crate::automaton::description::{Alphabet, Automaton, StateId};
use crate::automaton::extras::Extras;
use crate::automaton::groups::{Groups, MOST_PARTS, Part};
use crate::automaton::ids::{Action, ModeId, Outcome, Then};

/// Whether `on` rules keep to what a spec's must, so that the lexer always gets further.
pub(super) fn empty_matches_end(extras: &Extras, actions: &[Action]) -> bool {
    let is_sound = |mode: ModeId| {
        let [end, no_match, other] = [Extras::on_end, Extras::on_no_match, Extras::on_other]
            .map(|rule_of| rule_of(extras, mode).map(|action| actions[action.index()]));
        let pushes = |action: Action| {
            extras.steps(&action.then).iter().any(|step| matches!(step, Then::Push(_)))
        };
        let keeps_length =
            |it: &Action| extras.gives_back(it.then) == 0 && extras.closer(it.then).is_none();
        [end, no_match, other].iter().flatten().all(keeps_length)
            && end.is_none_or(|it| !pushes(it) && it.outcome != Outcome::More)
            && no_match.is_none_or(|it| !pushes(it) && it.then != Then::Stay)
    };
    (0..extras.on_rules.len()).all(|index| is_sound(ModeId(index as u8)))
        && extras.find_ring(actions).is_none()
}

/// Whether each part names only earlier parts and real pieces, and a match goes through few of them.
pub(super) fn divides_soundly(groups: &Groups) -> bool {
    let is_piece = |piece: u16| usize::from(piece) < groups.starts.len() / groups.context_count;
    let mut costs: Vec<usize> = Vec::new();
    for &part in groups.parts.iter() {
        let cost = |part: u16| costs.get(usize::from(part)).copied();
        let both = |one: u16, other: u16| cost(one).zip(cost(other));
        let inner = match part {
            Part::Plain | Part::Mismatch => Some(0),
            Part::Group { body, .. } => cost(body),
            Part::Both { first, second } => both(first, second).map(|(a, b)| a + b),
            Part::Either { test, then, otherwise } => {
                both(then, otherwise).map(|(a, b)| a.max(b)).filter(|_| is_piece(test))
            }
            Part::Sequence { head, head_piece, tail, tail_piece } => both(head, tail)
                .map(|(a, b)| a + b)
                .filter(|_| is_piece(head_piece.max(tail_piece))),
            Part::Rounds { piece, last } => cost(last).filter(|_| is_piece(piece)),
        };
        let Some(inner) = inner.filter(|&it| it < 2 * MOST_PARTS) else { return false };
        costs.push(inner + 1);
    }
    !costs.is_empty() && !groups.accepts.is_empty()
}

/// Whether groups and echoes read the input as the lexer does.
pub(super) fn remembers_soundly(extras: &Extras, utf8: bool) -> bool {
    let closers = extras.closers.iter().flatten().map(|closer| &closer.capture);
    let mut captures = closers.chain(extras.memos.iter().flatten().map(|memo| &memo.capture));
    captures.all(|capture| !matches!(capture, Capture::Divided(it) if it.groups.utf8 != utf8))
        && extras.echoes.all.iter().all(|echo| utf8 || echo.case.folds.is_empty())
}

/// What the engines rely on beyond ids being in range: the two sinks are sinks, probes and states
/// that read tokens keep apart, and where the valid text ends the former come to a verdict and the
/// latter stop.
pub(super) fn is_well_formed(automaton: &Automaton) -> bool {
    let mut reads = alloc::vec![false; automaton.state_count()];
    automaton.by_depth().iter().for_each(|(state, _)| reads[state.index()] = true);
    // A run of `Other` text must stop where the valid text does.
    let is_stop = |stop: &StateId| {
        !reads[stop.index()] && automaton.row(*stop)[..Alphabet::FIRST_CLASS] == [StateId::HOLDS; 2]
    };
    if !automaton.other_stops.iter().all(is_stop) {
        return false;
    }
    (0..automaton.state_count() as u32).map(StateId).all(|state| {
        let (row, choices) = (automaton.row(state), &automaton.accepts[state.index()]);
        let past_text = &row[..Alphabet::FIRST_CLASS];
        if reads[state.index()] {
            past_text == [StateId::DEAD; 2]
                && state != StateId::HOLDS
                && choices.iter().all(|it| !reads[it.probe.index()])
        } else if state <= StateId::HOLDS {
            choices.is_empty() && row.iter().all(|&next| next == state)
        } else {
            past_text.iter().all(|&next| next <= StateId::HOLDS)
                && row.iter().all(|next| !reads[next.index()])
        }
    })
}
