//! What can follow a state: which kinds it can still become, and by what text.

use alloc::{string::String, vec, vec::Vec};
use core::ops::RangeInclusive;

use super::continuation_cache::{Continuations, Goal};
use crate::automaton::description::Alphabet;
use crate::automaton::ids::{Action, ClassId, KindId, Outcome, Row};
use crate::automaton::tables::Tables;

/// How many characters of a completion a message may quote.
const MOST_CERTAIN: usize = 40;

/// How a search came to a state.
#[derive(Clone, Copy)]
struct Arrival {
    from: Row,
    by: ClassId,
    distance: usize,
}

/// What a breadth-first search has found.
struct Search {
    /// The kinds that meet its goal.
    kinds: Vec<KindId>,
    /// For each state but the first, if the search came there.
    arrivals: Vec<Option<Arrival>>,
    /// The states in the order in which it came to them.
    order: Vec<Row>,
    /// The nearest that meet its goal.
    ends: Vec<Row>,
}

impl Tables {
    fn meets(&self, goal: Goal, action: Action) -> bool {
        match goal {
            Goal::AnyMatch | Goal::Token => !matches!(action.outcome, Outcome::Error(_)),
            Goal::Pop => self.extras.leaves_mode(action.then),
        }
    }

    pub(crate) fn continuations(&self, from: Row, goal: Goal) -> Continuations {
        self.continuation_cache.get_or_insert_with(from.0, goal, || {
            let leads_on = |class: ClassId| self.next(from, class) != Row::DEAD;
            let is_expected: Vec<bool> = self.classes().map(leads_on).collect();
            let search = self.search(from, goal);
            let completion = search.ends.first().map(|&end| self.text_up_to(&search, end));
            let choices = self.choices_on_shortest_paths(&search);
            let mut choices = choices.iter().map(|is_wanted| self.characters_of(is_wanted));
            let first_choices = choices.next().unwrap_or_default();
            let certain_len = match is_one_letter(&first_choices) {
                true => 1 + choices.take_while(|it| is_one_letter(it)).count(),
                false => 0,
            };
            let expected = self.characters_of(&is_expected);
            Continuations { kinds: search.kinds, expected, completion, certain_len, first_choices }
        })
    }

    fn search(&self, from: Row, goal: Goal) -> Search {
        let arrivals = vec![None; self.state_count()];
        let mut search =
            Search { kinds: Vec::new(), arrivals, order: vec![from], ends: Vec::new() };
        let mut done = 0;
        while let Some(&state) = search.order.get(done) {
            done += 1;
            let distance = self.distance(&search, state);
            let is_nearest =
                search.ends.first().is_none_or(|&end| self.distance(&search, end) == distance);
            if goal == Goal::AnyMatch && !is_nearest {
                break;
            }
            // A mode's start state may accept, but the empty text is no match.
            let has_text = goal != Goal::Pop || state != from;
            for action in self.actions_at(state).filter(|&it| has_text && self.meets(goal, it)) {
                if let Outcome::Token(kind) | Outcome::Skip(Some(kind)) = action.outcome {
                    search.kinds.extend((goal != Goal::AnyMatch).then_some(KindId(kind)));
                }
                search.ends.extend(is_nearest.then_some(state));
            }
            let mut last = Row::DEAD;
            for class in self.classes().skip(Alphabet::FIRST_CLASS) {
                let next = self.next(state, class);
                if next == last || next == Row::DEAD || next == from {
                    continue;
                }
                last = next;
                search.arrivals[self.state_index(next)].get_or_insert_with(|| {
                    search.order.push(next);
                    Arrival { from: state, by: class, distance: distance + 1 }
                });
            }
        }
        search.kinds.sort_unstable();
        search.kinds.dedup();
        search
    }

    fn distance(&self, search: &Search, state: Row) -> usize {
        search.arrivals[self.state_index(state)].map_or(0, |arrival| arrival.distance)
    }

    fn text_up_to(&self, search: &Search, end: Row) -> String {
        let arrival_at = |state: Row| search.arrivals[self.state_index(state)];
        let back = core::iter::successors(arrival_at(end), |it| arrival_at(it.from));
        let back: Vec<char> = back.filter_map(|arrival| self.example_of(arrival.by)).collect();
        back.into_iter().rev().collect()
    }

    /// For each of the first steps toward the nearest ends, whether each class can be that step.
    fn choices_on_shortest_paths(&self, search: &Search) -> Vec<Vec<bool>> {
        let len = search.ends.first().map_or(0, |&end| self.distance(search, end));
        let mut choices = vec![vec![false; self.class_count]; len.min(MOST_CERTAIN)];
        let mut is_on_path = vec![false; self.state_count()];
        search.ends.iter().for_each(|&end| is_on_path[self.state_index(end)] = true);
        for &state in search.order.iter().rev().skip_while(|&&it| self.distance(search, it) >= len)
        {
            let distance = self.distance(search, state);
            for class in self.classes() {
                let next = self.next(state, class);
                if is_on_path[self.state_index(next)] && self.distance(search, next) > distance {
                    is_on_path[self.state_index(state)] = true;
                    if let Some(step) = choices.get_mut(distance) {
                        step[class.index()] = true;
                    }
                }
            }
        }
        choices
    }

    /// A visible character of a class, or failing that its first.
    fn example_of(&self, class: ClassId) -> Option<char> {
        let mut ascii = (b'!'..=b'~').chain(0..0x80);
        ascii.find(|&byte| self.byte_class(byte) == class).map(char::from).or_else(|| {
            let is_wanted: Vec<bool> = self.classes().map(|other| other == class).collect();
            self.characters_of(&is_wanted).first().map(|range| *range.start())
        })
    }

    /// The characters of the wanted classes, in order. Under `Bytes` they stand for bytes.
    fn characters_of(&self, is_wanted: &[bool]) -> Vec<RangeInclusive<char>> {
        let runs = match self.utf8 {
            true => self.trie.runs(),
            false => (0..=u8::MAX).map(|byte| (byte.into(), self.byte_class(byte))).collect(),
        };
        let alphabet = Alphabet { utf8: self.utf8, class_count: self.class_count, runs };
        let mut ranges: Vec<RangeInclusive<char>> = Vec::new();
        for (values, _) in alphabet.ranges().filter(|(_, class)| is_wanted[class.index()]) {
            // Surrogates are no characters, so ranges that only they divide are joined.
            let first = char::from_u32(*values.start()).unwrap_or('\u{E000}');
            let last = char::from_u32(*values.end()).unwrap_or('\u{D7FF}');
            match ranges.last_mut() {
                _ if first > last => {}
                Some(before) if (*before.end()..).nth(1) == Some(first) => {
                    *before = *before.start()..=last;
                }
                _ => ranges.push(first..=last),
            }
        }
        ranges
    }
}

/// Whether these are one character, or the cases of one letter.
fn is_one_letter(ranges: &[RangeInclusive<char>]) -> bool {
    match ranges.iter().cloned().flatten().take(4).collect::<Vec<char>>()[..] {
        [_] => true,
        [upper, lower] | [upper, lower, '\u{80}'..=char::MAX] => upper.eq_ignore_ascii_case(&lower),
        _ => false,
    }
}
