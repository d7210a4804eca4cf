//! Which characters are worth deriving by.
//!
//! All characters are first cut into *classes* that no set or assertion in the arena tells apart.
//! For one state, these fall into fewer *derivative classes* (Owens, Reppy and Turon, section 4.2):
//! those that the sets at the front of its terms do not tell apart.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Node, SetId, Symbol, Term, Terms};
use crate::automaton::description::Alphabet;
use crate::automaton::ids::ClassId;
use crate::compiler::syntax::{CharSet, Contexts, Side};

/// A partition of `0..n` that only ever gets finer.
struct Refinement {
    labels: Vec<u32>,
    /// For each label, the last split that touched it and the label that its members got then.
    renamed: Vec<(u32, u32)>,
    splits: u32,
}

impl Refinement {
    fn new(len: usize) -> Self {
        Self { labels: vec![0; len], renamed: vec![(0, 0)], splits: 0 }
    }

    /// Separates `members` from the rest.
    fn split(&mut self, members: impl Iterator<Item = usize>) {
        self.splits += 1;
        for member in members {
            let label = self.labels[member] as usize;
            if self.renamed[label].0 != self.splits {
                self.renamed[label] = (self.splits, self.renamed.len() as u32);
                self.renamed.push((0, 0));
            }
            self.labels[member] = self.renamed[label].1;
        }
    }
}

pub(crate) struct Classes {
    pub alphabet: Alphabet,
    /// For each class, its most readable member.
    examples: Vec<u32>,
    /// For each class, its sort as far as any assertion cares.
    sides: Vec<Side>,
    /// The classes that stand for characters, most readable example first.
    pub preferred: Vec<ClassId>,
    /// For each side, the first that no assertion tells from it when looking back.
    behind: [Side; 6],
    /// For each set, the classes inside it or outside it, whichever are fewer.
    splitters: FxHashMap<SetId, Vec<ClassId>>,
}

/// Ranges of characters from the most readable on, for choosing examples.
const READABLE: [(char, char); 9] = [
    ('a', 'z'),
    ('0', '9'),
    ('A', 'Z'),
    ('!', '~'),
    (' ', ' '),
    ('\n', '\n'),
    ('\t', '\t'),
    ('¡', char::MAX),
    ('\0', '¡'),
];

/// The most readable value in a range, with a key that sorts more readable ones first.
pub(crate) fn most_readable(low: u32, high: u32) -> (usize, u32) {
    let mut ranges = READABLE
        .iter()
        .map(|&(first, last)| (low.max(first.into()), high.min(last.into())))
        .enumerate();
    ranges
        .find(|(_, (first, last))| first <= last)
        .map_or((0, low), |(rank, (first, _))| (rank, first))
}

impl Classes {
    /// The classes for every term now in the arena, and all their derivatives.
    ///
    /// If there are more than `ClassId` can number, the ids mean nothing: check the count.
    pub fn new(terms: &mut Terms) -> Self {
        let assertions: Vec<Contexts> = terms
            .nodes
            .iter()
            .filter_map(|node| if let Node::Empty(it) = node { Some(*it) } else { None })
            .collect();
        let alike = |a: Side, b: Side, contexts: Contexts| {
            Side::ALL.iter().all(|&it| contexts.contains(a, it) == contexts.contains(b, it))
        };
        let first_alike = |side: Side, both_ways: bool| {
            let same = |other: &Side| {
                assertions.iter().all(|&it| {
                    alike(side, *other, it) && (!both_ways || alike(side, *other, it.reversed()))
                })
            };
            Side::ALL.into_iter().find(same).unwrap_or(side)
        };
        let (behind, seen) =
            (Side::ALL.map(|it| first_alike(it, false)), Side::ALL.map(|it| first_alike(it, true)));

        let mut sets: Vec<CharSet> = terms.sets.iter().cloned().collect();
        for group in Side::ALL.into_iter().filter(|&side| side != seen[Side::Other as usize]) {
            let members = Side::ALL.into_iter().filter(|&side| seen[side as usize] == group);
            sets.push(
                members.fold(CharSet::new([]), |set, side| set.union(&side.members(terms.utf8))),
            );
        }
        let alphabet = partition(terms, &sets);

        let mut best = vec![(usize::MAX, 0); alphabet.class_count];
        for (range, class) in alphabet.ranges() {
            best[class.index()] =
                best[class.index()].min(most_readable(*range.start(), *range.end()));
        }
        let mut preferred: Vec<ClassId> = alphabet.classes().skip(Alphabet::FIRST_CLASS).collect();
        preferred.sort_by_key(|class| best[class.index()]);
        let examples: Vec<u32> = best.into_iter().map(|(_, example)| example).collect();
        let real = examples[Alphabet::FIRST_CLASS..].iter().map(|&it| Side::of(it, terms.utf8));
        let sides =
            [Side::Edge, Side::Other].into_iter().chain(real).map(|it| seen[it as usize]).collect();
        Self { alphabet, examples, sides, preferred, behind, splitters: FxHashMap::default() }
    }

    pub fn count(&self) -> usize {
        self.alphabet.class_count
    }

    pub fn side(&self, class: ClassId) -> Side {
        self.sides[class.index()]
    }

    /// The side that stands for `side` as the context behind a position.
    pub fn behind(&self, side: Side) -> Side {
        self.behind[side as usize]
    }

    pub fn symbol(&self, before: Side, class: ClassId) -> Symbol {
        Symbol { value: self.examples[class.index()], before, side: self.side(class) }
    }

    /// An example of each class in turn. Under `Bytes`, U+0000 to U+00FF stand for bytes.
    pub fn spell(&self, classes: &[ClassId]) -> String {
        classes.iter().filter_map(|class| char::from_u32(self.examples[class.index()])).collect()
    }

    pub fn members(&self, class: ClassId) -> CharSet {
        CharSet::new(
            self.alphabet.ranges().filter(|it| it.1 == class).map(|(range, _)| range.into_inner()),
        )
    }

    /// For each class, the most readable class that gives each of `roots` the same derivative.
    pub fn leaders(
        &mut self,
        terms: &mut Terms,
        roots: impl IntoIterator<Item = Term>,
    ) -> Vec<ClassId> {
        let mut refinement = Refinement::new(self.count());
        let roots: Vec<Term> = roots.into_iter().collect();
        if roots.iter().any(|&root| terms.has_assertion(root)) {
            for side in Side::ALL {
                refinement.split((0..self.count()).filter(|&class| self.sides[class] == side));
            }
        }
        for set in terms.leading_sets(roots) {
            let splitter = self.splitters.entry(set).or_insert_with(|| {
                let inside = |class: &ClassId| {
                    terms.sets[set.0 as usize].contains(self.examples[class.index()])
                };
                let (inside, outside): (Vec<_>, Vec<_>) =
                    self.preferred.iter().copied().partition(inside);
                terms.charge(self.preferred.len() / 4, 2 * inside.len().min(outside.len()));
                if inside.len() < outside.len() { inside } else { outside }
            });
            terms.work += splitter.len() / 8;
            refinement.split(splitter.iter().map(|class| class.index()));
        }
        let mut leader_of_label = vec![None; refinement.renamed.len()];
        let mut leaders: Vec<ClassId> = self.alphabet.classes().collect();
        for &class in &self.preferred {
            leaders[class.index()] =
                *leader_of_label[refinement.labels[class.index()] as usize].get_or_insert(class);
        }
        leaders
    }
}

/// The coarsest partition of all characters that respects every set, numbered by first member.
fn partition(terms: &mut Terms, sets: &[CharSet]) -> Alphabet {
    let mut alphabet =
        Alphabet { utf8: terms.utf8, class_count: Alphabet::FIRST_CLASS, runs: Vec::new() };
    let mut cuts: Vec<u32> =
        sets.iter().flat_map(|set| set.ranges()).flat_map(|&(low, high)| [low, high + 1]).collect();
    cuts.sort_unstable();
    cuts.dedup();
    let mut refinement = Refinement::new(cuts.len() - 1);
    let piece = |value: u32| cuts.partition_point(|&cut| cut < value);
    for set in sets {
        let pieces = |set: &CharSet| -> Vec<_> {
            set.ranges().iter().map(|&(low, high)| piece(low)..piece(high + 1)).collect()
        };
        let mut pieces_inside = pieces(set);
        let count: usize = pieces_inside.iter().map(|range| range.len()).sum();
        if count > cuts.len() / 2 {
            pieces_inside = pieces(&set.complement(terms.utf8));
        }
        terms.work += count.min(cuts.len() - count) / 4;
        if terms.check().is_ok() {
            refinement.split(pieces_inside.into_iter().flatten());
        }
    }
    let mut class_of_label = FxHashMap::default();
    for (&first, label) in cuts.iter().zip(refinement.labels) {
        let next =
            ClassId((Alphabet::FIRST_CLASS + class_of_label.len()).min(usize::from(u16::MAX - 1))
                as u16);
        let class = *class_of_label.entry(label).or_insert(next);
        alphabet.class_count = alphabet.class_count.max(class.index() + 1);
        alphabet.runs.push((first, class));
    }
    alphabet
}

impl Terms {
    /// The sets that the first character is tested against.
    fn leading_sets(&mut self, mut pending: Vec<Term>) -> Vec<SetId> {
        let (mut sets, mut seen) = (Vec::new(), FxHashSet::default());
        while let Some(term) = pending.pop() {
            self.work += 1;
            match *self.node(term) {
                Node::Set(set) => sets.push(set),
                Node::Concat(r, _) if self.nullable(r) == Contexts::NONE => pending.push(r),
                Node::Not(r) | Node::Repeat(r, _) => pending.push(r),
                Node::Loop(looped) => pending.push(looped.body),
                Node::Empty(_) | Node::Ahead(_) => {}
                _ if !seen.insert(term) => {}
                Node::Concat(r, s) => pending.extend([r, s]),
                Node::Or(ref parts) | Node::And(ref parts) | Node::Choice(_, ref parts) => {
                    pending.extend_from_slice(parts)
                }
            }
        }
        sets.sort_unstable();
        sets.dedup();
        sets
    }
}
