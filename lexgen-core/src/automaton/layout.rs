//! Turns an [`Automaton`] into the [`Tables`] that the engines read.

use alloc::{string::String, sync::Arc, vec::Vec};

use super::cells::Cells;
use super::description::{Automaton, Choice, StateId};
use super::explain::continuation_cache::ContinuationCache;
use super::explain::everyday::EverydayNames;
use super::fingerprint::Fingerprint;
use super::format::{LoadError, decode};
use super::ids::{ClassId, Row};
use super::lanes::cache::LaneCache;
use super::plan::find::find_plans;
use super::runs::find::find_runs;
use super::store::{Store, Texts};
use super::tables::{Accept, Tables};
use super::trie::Trie;

impl Tables {
    /// Loads the contents of a `.lxt` file.
    ///
    /// # Errors
    /// If the file is not whole and well-formed. No file that loads can make a lexer panic,
    /// loop or read out of bounds.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LoadError> {
        decode(bytes).map(|automaton| Self::lay_out(&automaton))
    }

    pub(crate) fn lay_out(automaton: &Automaton) -> Self {
        let alphabet = &automaton.alphabet;
        let steps = Row::steps(alphabet.class_count);
        let row_of = |state: StateId| state.0 * steps;
        let mut rows = Vec::with_capacity(automaton.state_count() * steps as usize * Row::STEP);
        let mut choices = Vec::new();
        for (next, accepts) in automaton.next.chunks(alphabet.class_count).zip(&automaton.accepts) {
            rows.extend(next.iter().map(|&state| row_of(state)));
            let accept = match accepts[..] {
                [] => Accept::Never,
                [Choice { action, probe: StateId::HOLDS }, ..] => Accept::Always(action),
                _ => {
                    let first = choices.len();
                    choices.extend(accepts.iter().map(|it| (it.action.0, row_of(it.probe))));
                    choices.push((0, Row::DEAD.0));
                    Accept::Choice(first)
                }
            };
            rows.push(accept.to_word());
            rows.resize(rows.len().next_multiple_of(Row::STEP), 0);
        }
        let mut tables = Self {
            utf8: alphabet.utf8,
            kind_count: automaton.kinds.len(),
            mode_count: automaton.modes.len(),
            kinds: texts(&automaton.kinds),
            modes: texts(&automaton.modes),
            messages: texts(&automaton.messages),
            actions: automaton.actions.iter().copied().collect(),
            class_count: alphabet.class_count,
            byte_classes: core::array::from_fn(|byte| match byte {
                0x80.. if alphabet.utf8 => ClassId::INVALID.0,
                _ => alphabet.class_of(byte as u32).0,
            }),
            trie: Trie::new(alphabet),
            contexts: automaton.contexts.iter().copied().collect(),
            context_count: automaton.context_count(),
            starts: automaton.starts.iter().map(|&state| row_of(state)).collect(),
            rows: Cells::new(&rows),
            choices: Store::Owned(choices.into()),
            backtrack_limit: automaton.backtrack_limit(),
            extras: automaton.extras.clone(),
            other_stops: automaton.other_stops.iter().map(|&state| row_of(state)).collect(),
            echo_starts: automaton.echo_starts.iter().map(|&state| row_of(state)).collect(),
            runs: find_runs(automaton),
            plans: find_plans(automaton, &[]),
            fingerprint: Fingerprint::EMPTY,
            everyday: EverydayNames::lay_out(automaton),
            continuation_cache: ContinuationCache::new(),
            lane_cache: LaneCache::new(),
        };
        let print = Fingerprint::EMPTY.with_all(&tables.byte_classes).with_all(&tables.starts);
        let names = automaton.kinds.iter().map(String::as_bytes);
        tables.fingerprint = names.fold(print.with_all(&rows), Fingerprint::with_all);
        tables
    }
}

fn texts(texts: &[String]) -> Texts {
    Texts::Owned(texts.iter().cloned().map(Arc::new).collect())
}
