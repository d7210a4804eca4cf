//! Which match a backtracking engine prefers, as lrlex's does: `a|ab` ends after the `a` of `ab`.
//!
//! It follows the pattern's threads in order of preference, twice over: once all of them, and once
//! without those behind a thread that has matched. Where only the first finds a match, the longest
//! is not the preferred one.

use std::collections::{BTreeSet, VecDeque};

use regex_syntax::hir::{Class, Hir, HirKind};

const MOST_NODES: usize = 5_000;
const MOST_WORK_FOR_ONE: usize = 20_000_000;
const MOST_WORK_FOR_ALL: usize = 200_000_000;

pub enum Preference {
    Longest,
    Shortest,
    /// Neither. It is not the longest in this text.
    Other(String),
    /// The pattern is too large or too odd to tell.
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct NodeId(usize);

const MATCH: NodeId = NodeId(0);

enum Node {
    Match,
    /// Takes a character in one of these inclusive ranges.
    Take(Vec<(char, char)>, NodeId),
    /// Goes on to each, the preferred first.
    Fork(Vec<NodeId>),
}

struct Program(Vec<Node>);

/// The threads after some text.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Threads {
    all: Vec<NodeId>,
    preferred: Vec<NodeId>,
}

pub struct Prover {
    work_left: usize,
}

impl Prover {
    pub fn new() -> Self {
        Self { work_left: MOST_WORK_FOR_ALL }
    }

    pub fn preference(&mut self, hir: &Hir) -> Preference {
        // If longer matches are preferred, so is the longest at whose end an assertion holds.
        let split = match hir.kind() {
            HirKind::Concat(parts) => parts.split_last(),
            _ => None,
        };
        if let Some((_, others)) = split.filter(|(last, _)| matches!(last.kind(), HirKind::Look(_)))
        {
            return match self.of_plain(&Hir::concat(others.into())) {
                Preference::Longest => Preference::Longest,
                Preference::Shortest if is_text_then_repetition(others) => Preference::Shortest,
                _ => Preference::Unknown,
            };
        }
        self.of_plain(hir)
    }

    fn of_plain(&mut self, hir: &Hir) -> Preference {
        if self.work_left == 0 {
            return Preference::Unknown;
        }
        let mut program = Program(vec![Node::Match]);
        let Some(start) = program.add(hir, MATCH) else { return Preference::Unknown };
        let characters = program.characters();
        let mut seen = BTreeSet::new();
        let mut pending = VecDeque::from([(program.threads(&[start], &[start]), String::new())]);
        let mut shorter_in = None;
        let mut may_go_on = false;
        let floor = self.work_left.saturating_sub(MOST_WORK_FOR_ONE);
        while let Some((threads, text)) = pending.pop_front() {
            let has_matched = threads.preferred.last() == Some(&MATCH);
            may_go_on |= has_matched && threads.preferred.len() > 1;
            if !has_matched && threads.all.contains(&MATCH) {
                shorter_in.get_or_insert_with(|| text.clone());
            }
            let work = characters.len() * (threads.all.len() + text.len() + 8);
            self.work_left = self.work_left.saturating_sub(work);
            if self.work_left <= floor {
                return Preference::Unknown;
            }
            for &c in &characters {
                let next = program.threads(
                    &program.after(&threads.all, c),
                    &program.after(&threads.preferred, c),
                );
                if seen.insert(next.clone()) {
                    pending.push_back((next, format!("{text}{c}")));
                }
            }
        }
        match shorter_in {
            None => Preference::Longest,
            Some(_) if !may_go_on && hir.properties().minimum_len() != Some(0) => {
                Preference::Shortest
            }
            Some(text) => Preference::Other(text),
        }
    }
}

/// As in `//.*?`, which has one way to match each length.
fn is_text_then_repetition(parts: &[Hir]) -> bool {
    let is_class = |hir: &Hir| matches!(hir.kind(), HirKind::Class(_));
    matches!(parts, [text, repeated] if matches!(text.kind(), HirKind::Literal(_))
        && matches!(repeated.kind(), HirKind::Repetition(it) if is_class(&it.sub)))
}

impl Program {
    fn push(&mut self, node: Node) -> Option<NodeId> {
        self.0.push(node);
        (self.0.len() <= MOST_NODES).then_some(NodeId(self.0.len() - 1))
    }

    /// The node at which `hir` starts, if it is to go on at `next`.
    fn add(&mut self, hir: &Hir, next: NodeId) -> Option<NodeId> {
        match hir.kind() {
            HirKind::Empty => Some(next),
            HirKind::Look(_) => None,
            // Engines differ on when a loop of empty matches ends.
            HirKind::Repetition(it)
                if it.max.is_none() && it.sub.properties().minimum_len() == Some(0) =>
            {
                None
            }
            HirKind::Literal(text) => {
                let text = std::str::from_utf8(&text.0).ok()?;
                text.chars().try_rfold(next, |next, c| self.push(Node::Take(vec![(c, c)], next)))
            }
            HirKind::Class(Class::Unicode(class)) => {
                self.push(Node::Take(class.iter().map(|it| (it.start(), it.end())).collect(), next))
            }
            HirKind::Class(Class::Bytes(class)) => self.push(Node::Take(
                class.iter().map(|it| (it.start().into(), it.end().into())).collect(),
                next,
            )),
            HirKind::Capture(group) => self.add(&group.sub, next),
            HirKind::Concat(parts) => {
                parts.iter().try_rfold(next, |next, part| self.add(part, next))
            }
            HirKind::Alternation(parts) => {
                let starts =
                    parts.iter().map(|part| self.add(part, next)).collect::<Option<_>>()?;
                self.push(Node::Fork(starts))
            }
            HirKind::Repetition(it) => {
                let choice = |again: NodeId| {
                    Node::Fork(if it.greedy { vec![again, next] } else { vec![next, again] })
                };
                let mut start = next;
                if it.max.is_none() {
                    start = self.push(Node::Fork(Vec::new()))?;
                    self.0[start.0] = choice(self.add(&it.sub, start)?);
                }
                for _ in it.min..it.max.unwrap_or(it.min) {
                    let again = self.add(&it.sub, start)?;
                    start = self.push(choice(again))?;
                }
                (0..it.min.min(MOST_NODES as u32 + 1))
                    .try_fold(start, |start, _| self.add(&it.sub, start))
            }
        }
    }

    /// One character of each sort that the pattern tells apart, readable if it can be.
    fn characters(&self) -> Vec<char> {
        let classes: BTreeSet<&[(char, char)]> = self
            .0
            .iter()
            .filter_map(
                |node| if let Node::Take(ranges, _) = node { Some(&ranges[..]) } else { None },
            )
            .collect();
        let edges = classes
            .iter()
            .copied()
            .flatten()
            .flat_map(|&(low, high)| (high..=char::MAX).nth(1).into_iter().chain([low]));
        let mut sorts = BTreeSet::new();
        let is_new = |&c: &char| {
            sorts.insert(classes.iter().map(|ranges| contains(ranges, c)).collect::<Vec<bool>>())
        };
        ('a'..='z').chain(' '..='~').chain(edges).filter(is_new).collect()
    }

    fn after(&self, threads: &[NodeId], c: char) -> Vec<NodeId> {
        let step = |id: &NodeId| match &self.0[id.0] {
            Node::Take(ranges, next) if contains(ranges, c) => Some(*next),
            _ => None,
        };
        threads.iter().filter_map(step).collect()
    }

    fn threads(&self, all: &[NodeId], preferred: &[NodeId]) -> Threads {
        let mut threads =
            Threads { all: self.past_forks(all), preferred: self.past_forks(preferred) };
        threads.all.sort_unstable();
        if let Some(at) = threads.preferred.iter().position(|&id| id == MATCH) {
            threads.preferred.truncate(at + 1);
        }
        threads
    }

    fn past_forks(&self, starts: &[NodeId]) -> Vec<NodeId> {
        let mut seen = BTreeSet::new();
        let mut pending: Vec<NodeId> = starts.iter().rev().copied().collect();
        let mut found = Vec::new();
        while let Some(id) = pending.pop() {
            match &self.0[id.0] {
                _ if !seen.insert(id) => {}
                Node::Fork(next) => pending.extend(next.iter().rev()),
                Node::Match | Node::Take(..) => found.push(id),
            }
        }
        found
    }
}

fn contains(ranges: &[(char, char)], c: char) -> bool {
    ranges.get(ranges.partition_point(|&(_, high)| high < c)).is_some_and(|&(low, _)| low <= c)
}
