//! Decides whether two lexers give the same items on every input.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::guesser::{ConfigId, DEEPEST, Event, Guesser};
use crate::runtime::tables::automaton::{Alphabet, Automaton, StateId};
use crate::runtime::tables::ids::{ClassId, ModeId, Then};
use crate::runtime::text::mark::BYTE_ORDER_MARK;
use crate::runtime::{Item, KindId, Tables};
use crate::term::most_readable;

/// Enough for real grammars, and spent within a few seconds.
const MOST_WORK: usize = 60_000_000;
const MARK: u32 = BYTE_ORDER_MARK as u32;

/// Whether two specs lex alike, from [`Compiled::compare`](crate::Compiled::compare).
///
/// Items are alike if their spans are, and their kinds' names or their errors' kinds. An `error`
/// rule's error is like another only if that is a rule's too, with the same message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Comparison {
    /// They are proved to give the same items on every input.
    Equivalent,
    /// They give different items on this input. Both lexers have been run on it.
    Different(Vec<u8>),
    /// No difference was found, but no proof either, for this reason.
    Undecided(String),
}

/// Characters that neither lexer tells apart.
struct Symbol {
    classes: [ClassId; 2],
    bytes: Vec<u8>,
    is_mark: bool,
}

pub(crate) fn compare(automata: [&Automaton; 2], tables: [&Tables; 2]) -> Comparison {
    let same_input = automata[0].alphabet.utf8 == automata[1].alphabet.utf8;
    let symbols = symbols(automata.map(|it| &it.alphabet));
    if same_input && match_alike(automata, &symbols) {
        return Comparison::Equivalent;
    }
    let differ = |input: &[u8]| {
        let describe = |tables: &Tables, item: Item<KindId>| match item {
            Ok(token) => (Ok(tables.kind_name(token.kind).to_owned()), token.span()),
            Err(error) => (Err(error.kind.clone()), error.span()),
        };
        let [old, new] = tables.map(|tables| {
            tables.lex_bytes(input).map(|item| describe(tables, item)).collect::<Vec<_>>()
        });
        old != new
    };
    let wide = || {
        ["é".into(), BYTE_ORDER_MARK.to_string().into(), vec![0xFF]]
            .into_iter()
            .find(|input| differ(input))
    };
    match search(automata, &symbols) {
        Comparison::Different(input) if differ(&input) => Comparison::Different(input),
        Comparison::Different(_) => {
            Comparison::Undecided("a supposed difference did not show when the lexers ran".into())
        }
        verdict if same_input => verdict,
        _ => wide().map_or(
            Comparison::Undecided("one spec reads `Utf8` and the other `Bytes`".into()),
            Comparison::Different,
        ),
    }
}

/// Most readable first. Between `Utf8` and `Bytes`, only ASCII is common ground.
fn symbols(alphabets: [&Alphabet; 2]) -> Vec<Symbol> {
    let utf8 = alphabets.iter().all(|it| it.utf8);
    let end =
        if alphabets[0].utf8 == alphabets[1].utf8 { alphabets[0].last_value() + 1 } else { 0x80 };
    let firsts = alphabets.iter().flat_map(|it| &it.runs).map(|&(first, _)| first);
    let mut cuts: Vec<u32> =
        firsts.chain([MARK, MARK + 1, end]).filter(|&cut| cut <= end).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let mut examples: Vec<(usize, u32)> =
        cuts.windows(2).map(|range| most_readable(range[0], range[1] - 1)).collect();
    examples.sort_unstable();
    let mut seen = IndexSet::new();
    let symbol = |(_, value): (usize, u32)| {
        let (classes, is_mark) = (alphabets.map(|it| it.class_of(value)), value == MARK);
        let bytes =
            if utf8 { char::from_u32(value)?.to_string().into_bytes() } else { vec![value as u8] };
        seen.insert((classes, is_mark)).then_some(Symbol { classes, bytes, is_mark })
    };
    let invalid =
        utf8.then(|| Symbol { classes: [ClassId::INVALID; 2], bytes: vec![0xFF], is_mark: false });
    examples.into_iter().filter_map(symbol).chain(invalid).collect()
}

/// The quick proof: the modes pair up so that paired modes always find the same match.
fn match_alike(automata: [&Automaton; 2], symbols: &[Symbol]) -> bool {
    let classes = || symbols.iter().map(|it| it.classes).chain([[ClassId::END; 2]]);
    let starts = |modes: [u8; 2]| {
        let start = move |side: usize, class: ClassId| {
            let automaton = automata[side];
            automaton.start(ModeId(modes[side]), automaton.contexts[class.index()])
        };
        classes().map(move |classes| [start(0, classes[0]), start(1, classes[1])])
    };
    let mut pairs: IndexSet<[StateId; 2], FxBuildHasher> = starts([0, 0]).collect();
    let mut done = 0;
    while let Some(&pair) = pairs.get_index(done) {
        let [old, new] = [0, 1].map(|side| &automata[side].accepts[pair[side].index()]);
        let sinks_differ = pair.iter().any(|&state| state <= StateId::HOLDS) && pair[0] != pair[1];
        if sinks_differ || old.len() != new.len() || done * symbols.len() > MOST_WORK {
            return false;
        }
        for (old, new) in old.iter().zip(new) {
            let old_action = automata[0].actions[old.action.index()];
            let new_action = automata[1].actions[new.action.index()];
            match (old_action.then, new_action.then) {
                _ if Event::of(automata[0], old_action.outcome)
                    != Event::of(automata[1], new_action.outcome) =>
                {
                    return false;
                }
                (Then::Push(old), Then::Push(new)) | (Then::Switch(old), Then::Switch(new)) => {
                    pairs.extend(starts([old, new]))
                }
                (Then::Stay, Then::Stay) | (Then::Pop, Then::Pop) => {}
                _ => return false,
            }
            pairs.insert([old.probe, new.probe]);
        }
        pairs.extend(classes().map(|classes| {
            [0, 1].map(|side| automata[side].row(pair[side])[classes[side].index()])
        }));
        done += 1;
    }
    true
}

/// How the two lexers' items so far compare.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Agreement {
    /// Nothing has been read.
    AtStart,
    /// The same, and the items under way start together.
    InStep,
    /// The same, but the items under way start apart, so at least one must end up skipped.
    Apart,
    Broken,
}

impl Agreement {
    fn after(self, old: Event<'_>, new: Event<'_>) -> Self {
        let is_item = |event: Event<'_>| !matches!(event, Event::Nothing | Event::Skip);
        match (old, new) {
            _ if self == Self::Broken => self,
            _ if (is_item(old) || is_item(new)) && (old != new || self == Self::Apart) => {
                Self::Broken
            }
            (Event::Nothing, Event::Nothing) if self == Self::Apart => self,
            _ if old == new => Self::InStep,
            _ => Self::Apart,
        }
    }
}

/// The full search: runs both lexers' guesses side by side, shortest inputs first.
fn search(automata: [&Automaton; 2], symbols: &[Symbol]) -> Comparison {
    let [mut old, mut new] = automata.map(Guesser::new);
    let mut came_by: IndexMap<_, Option<(usize, &Symbol)>, FxBuildHasher> = IndexMap::default();
    came_by.insert((ConfigId::START, ConfigId::START, Agreement::AtStart), None);
    let (mut done, mut work) = (0, 0);
    while let Some((&(old_config, new_config, agreement), &last_step)) = came_by.get_index(done) {
        if let (Some(old_error), Some(new_error)) = (old.at_end(old_config), new.at_end(new_config))
            && (agreement == Agreement::Broken
                || old_error != new_error
                || (old_error && agreement == Agreement::Apart))
        {
            let steps: Vec<_> =
                std::iter::successors(last_step, |&(from, _)| came_by[from]).collect();
            return Comparison::Different(
                steps.into_iter().rev().flat_map(|(_, symbol)| symbol.bytes.clone()).collect(),
            );
        }
        for symbol in symbols {
            let is_mark = symbol.is_mark && agreement == Agreement::AtStart;
            let new_guesses = new.step(new_config, symbol.classes[1], is_mark);
            for &(old_next, old_event) in old.step(old_config, symbol.classes[0], is_mark) {
                for &(new_next, new_event) in new_guesses {
                    came_by
                        .entry((old_next, new_next, agreement.after(old_event, new_event)))
                        .or_insert(Some((done, symbol)));
                    work += 1;
                }
            }
        }
        (done, work) = (done + 1, work + symbols.len());
        if work + old.work + new.work + 8 * came_by.len() > MOST_WORK {
            return Comparison::Undecided(
                "the specs differ in structure, and comparing all their states takes too long"
                    .into(),
            );
        }
    }
    if old.cut_short || new.cut_short {
        let reason = format!(
            "their modes do not pair up; they agree on all inputs that push at most {DEEPEST} modes at once"
        );
        return Comparison::Undecided(reason);
    }
    Comparison::Equivalent
}
