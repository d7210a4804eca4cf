//! Decides whether two lexers give the same items on every input.

mod guesser;
mod obligations;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use self::guesser::{
    ConfigId, DEEPEST, Event, Guesser, MOST_WORK, Mark, Moves, SpecialInput, Yield,
};
use crate::automaton::description::{Automaton, StateId};
use crate::automaton::extras::Extras;
use crate::automaton::ids::{ActionId, ClassId, ModeId, Then};
use crate::automaton::input::mark::BYTE_ORDER_MARK;
use crate::compiler::term::most_readable;
use crate::runtime::{Item, KindId, Tables};

const MARK: u32 = BYTE_ORDER_MARK as u32;
const MOST_OPENERS_TRIED: usize = 200;

/// Whether two specs lex alike, from [`Compiled::compare`](crate::Compiled::compare).
///
/// Items are alike if their spans are, and their kinds' names or their errors' kinds. An `error`
/// rule's error is like another only if that is a rule's too, with the same message.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Comparison {
    /// They are proved to give the same items on every input. Only where `more` meets
    /// `error_span: Prefix` may two errors over the same text name different characters of it.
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
    special: Option<SpecialInput>,
}

pub(crate) fn compare(automata: [&Automaton; 2], tables: [&Tables; 2]) -> Comparison {
    let same_input = automata[0].alphabet.utf8 == automata[1].alphabet.utf8;
    let symbols = symbols(automata);
    let has_echoes = automata.iter().any(|it| it.extras.echoes.gate.is_some());
    let are_same =
        || *automata[0] == Automaton { name: automata[0].name.clone(), ..automata[1].clone() };
    let is_proved =
        if has_echoes { are_same() } else { same_input && match_alike(automata, &symbols) };
    if is_proved {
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
    let mut openers = Vec::new();
    let mut verdict = search(automata, &symbols, &mut openers);
    if !openers.is_empty() && !matches!(verdict, Comparison::Different(_)) {
        let mut trials = openers.iter().flat_map(|opener| opener.trials(automata));
        let reason =
            "what follows the pattern of a rule with `until` was only tried on some inputs";
        verdict = trials
            .find(|input| differ(input))
            .map_or(Comparison::Undecided(reason.into()), Comparison::Different);
    }
    match verdict {
        Comparison::Different(input) if differ(&input) => Comparison::Different(input),
        _ if has_echoes => {
            Comparison::Undecided(r"rules with `\k<name>` cannot be compared".into())
        }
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
fn symbols(automata: [&Automaton; 2]) -> Vec<Symbol> {
    let alphabets = automata.map(|it| &it.alphabet);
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
        let classes = alphabets.map(|it| it.class_of(value));
        let special = (value == MARK).then_some(SpecialInput::Mark);
        let bytes =
            if utf8 { char::from_u32(value)?.to_string().into_bytes() } else { vec![value as u8] };
        seen.insert((classes, special)).then_some(Symbol { classes, bytes, special })
    };
    let invalid = utf8.then(|| Symbol {
        classes: automata.map(Automaton::invalid_class),
        bytes: vec![0xFF],
        special: Some(SpecialInput::Invalid),
    });
    examples.into_iter().filter_map(symbol).chain(invalid).collect()
}

/// The quick proof: the modes pair up so that paired modes always find the same match.
fn match_alike(automata: [&Automaton; 2], symbols: &[Symbol]) -> bool {
    let classes = || symbols.iter().map(|it| it.classes).chain([[ClassId::END; 2]]);
    let mut modes: IndexSet<[ModeId; 2]> = [[ModeId::MAIN; 2]].into();
    let mut states: IndexSet<[StateId; 2], FxBuildHasher> = IndexSet::default();
    let mut modes_done = 0;
    let mut states_done = 0;
    while let Some(&pair) = modes.get_index(modes_done) {
        for rule_of in [Extras::on_end, Extras::on_no_match, Extras::on_other] {
            match [0, 1].map(|side| rule_of(&automata[side].extras, pair[side])) {
                [None, None] => {}
                [Some(old), Some(new)] if act_alike(automata, [old, new], &mut modes) => {}
                _ => return false,
            }
        }
        let start = |side: usize, class: ClassId| {
            automata[side].start(pair[side], automata[side].contexts[class.index()])
        };
        states.extend(classes().map(|classes| [start(0, classes[0]), start(1, classes[1])]));
        modes_done += 1;

        while let Some(&pair) = states.get_index(states_done) {
            let [old, new] = [0, 1].map(|side| &automata[side].accepts[pair[side].index()]);
            let sinks_differ = pair.iter().any(|&it| it <= StateId::HOLDS) && pair[0] != pair[1];
            if sinks_differ || old.len() != new.len() || states_done * symbols.len() > MOST_WORK {
                return false;
            }
            for (old, new) in old.iter().zip(new) {
                if !act_alike(automata, [old.action, new.action], &mut modes) {
                    return false;
                }
                states.insert([old.probe, new.probe]);
            }
            states.extend(classes().map(|classes| {
                [0, 1].map(|side| automata[side].row(pair[side])[classes[side].index()])
            }));
            states_done += 1;
        }
    }
    let [old, new] = automata.map(|it| (Mark::at_start(it), it.extras.errors_span_prefix));
    old == new
}

/// Whether two actions do the same, provided that the modes which this adds to `modes` pair up.
fn act_alike(
    automata: [&Automaton; 2],
    actions: [ActionId; 2],
    modes: &mut IndexSet<[ModeId; 2]>,
) -> bool {
    let actions = [0, 1].map(|side| automata[side].actions[actions[side].index()]);
    let effect = |side: usize| {
        let automaton = automata[side];
        (
            Event::of(automaton, actions[side].outcome),
            automaton.extras.gives_back(actions[side].then),
            automaton.extras.closer(actions[side].then),
        )
    };
    let [old, new] = [0, 1].map(|side| automata[side].extras.steps(&actions[side].then));
    let step_alike = |(&old, &new): (&Then, &Then)| match (old, new) {
        (Then::Push(old), Then::Push(new)) | (Then::Switch(old), Then::Switch(new)) => {
            modes.insert([ModeId(old), ModeId(new)]);
            true
        }
        _ => old == new,
    };
    effect(0) == effect(1) && old.len() == new.len() && old.iter().zip(new).all(step_alike)
}

/// How the two lexers' items so far compare.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Agreement {
    /// The same, and the items under way start together.
    InStep,
    /// The same, but the items under way start apart, so at least one must end up skipped.
    Apart,
    Broken,
}

impl Agreement {
    fn after(self, old: &Yield<'_>, new: &Yield<'_>) -> Self {
        if old.empty != new.empty {
            return Self::Broken;
        }
        let (old, new) = (old.closing, new.closing);
        let is_item = |event: Event<'_>| !matches!(event, Event::Nothing | Event::Skip);
        match (old, new) {
            _ if self == Self::Broken => self,
            _ if (is_item(old) || is_item(new)) && (old != new || self == Self::Apart) => {
                Self::Broken
            }
            (Event::Nothing, Event::Nothing) => self,
            _ if old == new => Self::InStep,
            _ => Self::Apart,
        }
    }
}

/// A guess of each lexer about the same input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    old: ConfigId,
    new: ConfigId,
    agreement: Agreement,
}

/// The last character of an input, and the index of the pair before it.
type LastStep<'s> = Option<(usize, &'s Symbol)>;

#[derive(Default)]
struct Pairs<'s> {
    came_by: IndexMap<Pair, LastStep<'s>, FxBuildHasher>,
    work: usize,
}

impl<'s> Pairs<'s> {
    /// Pairs up the guesses about one input. Returns the input if the items differ when it ends there.
    fn add(
        &mut self,
        agreement: Agreement,
        [old, new]: [&Moves<'_>; 2],
        last: LastStep<'s>,
    ) -> Option<Vec<u8>> {
        for (old, old_yield) in &old.going_on {
            for (new, new_yield) in &new.going_on {
                let agreement = agreement.after(old_yield, new_yield);
                self.came_by.entry(Pair { old: *old, new: *new, agreement }).or_insert(last);
            }
        }
        self.work += 1 + old.going_on.len() * new.going_on.len();
        let at_end = agreement.after(old.ending.as_ref()?, new.ending.as_ref()?);
        (at_end == Agreement::Broken).then(|| self.input_up_to(last))
    }

    fn input_up_to(&self, last: LastStep<'s>) -> Vec<u8> {
        let steps: Vec<_> = std::iter::successors(last, |&(from, _)| self.came_by[from]).collect();
        steps.into_iter().rev().flat_map(|(_, symbol)| symbol.bytes.clone()).collect()
    }
}

/// An input that ends with the pattern of a rule with `until`. No finite search can go past that.
struct Opener {
    input: Vec<u8>,
    /// Which lexer has the rule.
    side: usize,
    action: ActionId,
}

impl Opener {
    /// The input as it is, closed at once, closed later, twice, and in each case. Where the match starts is
    /// not known, so each of its last few bytes is tried.
    fn trials(&self, automata: [&Automaton; 2]) -> Vec<Vec<u8>> {
        const LONGEST: usize = 16;
        let Automaton { actions, extras, alphabet, .. } = automata[self.side];
        let closer = extras.closer(actions[self.action.index()].then);
        let starts = self.input.len().saturating_sub(LONGEST)..self.input.len();
        let mut trials = vec![self.input.clone()];
        for wanted in starts.filter_map(|start| closer?.after(&self.input[start..], alphabet.utf8))
        {
            let (input, closer) = (&self.input[..], &wanted.to_vec()[..]);
            trials.push([input, closer].concat());
            trials.push([input, b"a\n", closer].concat());
            trials.push([input, closer, closer].concat());
            trials.push([input, &closer.to_ascii_uppercase()].concat());
            trials.push([input, &closer.to_ascii_lowercase()].concat());
        }
        trials
    }
}

/// The full search: runs both lexers' guesses side by side, shortest inputs first. It leaves out
/// what follows `openers`.
fn search(automata: [&Automaton; 2], symbols: &[Symbol], openers: &mut Vec<Opener>) -> Comparison {
    let [mut old, mut new] = automata.map(Guesser::new);
    let mut pairs = Pairs::default();
    if let Some(input) = pairs.add(Agreement::InStep, [&old.start(), &new.start()], None) {
        return Comparison::Different(input);
    }
    let mut done = 0;
    while let Some((&pair, _)) = pairs.came_by.get_index(done) {
        for symbol in symbols {
            let old = old.step(pair.old, symbol.classes[0], symbol.special);
            let new = new.step(pair.new, symbol.classes[1], symbol.special);
            for (side, action) in [old.opens, new.opens].into_iter().enumerate() {
                if let Some(action) = action.filter(|_| openers.len() < MOST_OPENERS_TRIED) {
                    let input = pairs.input_up_to(Some((done, symbol)));
                    openers.push(Opener { input, side, action });
                }
            }
            if let Some(input) = pairs.add(pair.agreement, [old, new], Some((done, symbol))) {
                return Comparison::Different(input);
            }
        }
        done += 1;
        if pairs.work + old.work + new.work + 8 * pairs.came_by.len() > MOST_WORK {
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
