//! Turns an [`Automaton`] into the [`Tables`] that the engines read.

use alloc::collections::BTreeMap;
use alloc::{string::String, sync::Arc, vec, vec::Vec};

use super::description::{Alphabet, Automaton, Choice, StateId};
use super::explain::continuation_cache::ContinuationCache;
use super::explain::everyday::EverydayNames;
use super::fingerprint::Fingerprint;
use super::format::{LoadError, decode};
use super::ids::ClassId;
use super::plan::find::find_plans;
use super::runs::find::find_runs;
use super::store::{Store, Texts};
use super::tables::{Accept, Row, Tables};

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
        let stride = alphabet.class_count + 1;
        let row_of = |state: StateId| (state.index() * stride) as u32;
        let mut rows = Vec::with_capacity(automaton.state_count() * stride);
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
        }
        let mut tables = Self {
            utf8: alphabet.utf8,
            kinds: texts(&automaton.kinds),
            modes: texts(&automaton.modes),
            messages: texts(&automaton.messages),
            actions: automaton.actions.iter().copied().collect(),
            class_count: alphabet.class_count,
            byte_classes: core::array::from_fn(|byte| match byte {
                0x80.. if alphabet.utf8 => ClassId::INVALID.0,
                _ => alphabet.class_of(byte as u32).0,
            }),
            trie: trie(alphabet),
            contexts: automaton.contexts.iter().copied().collect(),
            context_count: automaton.context_count(),
            starts: automaton.starts.iter().map(|&state| row_of(state)).collect(),
            rows: Store::Owned(rows.into()),
            choices: Store::Owned(choices.into()),
            backtrack_limit: automaton.backtrack_limit(),
            extras: automaton.extras.clone(),
            other_stops: automaton.other_stops.iter().map(|&state| row_of(state)).collect(),
            runs: find_runs(automaton),
            plans: find_plans(automaton),
            fingerprint: Fingerprint::EMPTY,
            everyday: EverydayNames::lay_out(automaton),
            continuation_cache: ContinuationCache::new(),
        };
        let print = Fingerprint::of_automaton(&tables.byte_classes, &tables.starts, &tables.rows);
        let names = automaton.kinds.iter().take(Fingerprint::NAMES);
        tables.fingerprint = names.fold(print, |print, name| print.with_text(name));
        tables
    }
}

fn texts(texts: &[String]) -> Texts {
    Texts::Owned(texts.iter().cloned().map(Arc::new).collect())
}

/// The trie that [`Tables::trie_node`] reads. Equal nodes are stored once.
fn trie(alphabet: &Alphabet) -> Store<u16> {
    if !alphabet.utf8 {
        return Store::Static(&[]);
    }
    let root_len = (char::MAX as usize >> 12) + 1;
    let mut trie = vec![0; root_len.next_multiple_of(64)];
    let mut known = BTreeMap::new();
    let mut intern = |trie: &mut Vec<u16>, node: [u16; 64]| {
        *known.entry(node).or_insert_with(|| {
            trie.extend(node);
            ((trie.len() - node.len()) / 64) as u16
        })
    };
    let mut ranges = alphabet.ranges().peekable();
    let mut run_at = |value: usize| {
        while ranges.next_if(|(range, _)| (*range.end() as usize) < value).is_some() {}
        ranges.peek().map_or((0, 0), |(range, class)| (*range.end() as usize, class.0))
    };
    for top in 0..root_len {
        let mut last_uniform = None;
        let middle = core::array::from_fn(|middle| {
            let first = top << 12 | middle << 6;
            let (end, class) = run_at(first);
            if end < first + 63 {
                return intern(&mut trie, core::array::from_fn(|low| run_at(first + low).1));
            }
            let node = match last_uniform {
                Some((same, node)) if same == class => node,
                _ => intern(&mut trie, [class; 64]),
            };
            last_uniform = Some((class, node));
            node
        });
        trie[top] = intern(&mut trie, middle);
    }
    Store::Owned(trie.into())
}
