//! The oracle's way to a lazy pattern's match: backtracking that tries no place twice.

use std::collections::HashSet;

use crate::model::Pattern;

enum Instruction<'p> {
    Match,
    /// A character, class or assertion, and where to go on.
    Leaf(&'p Pattern, usize),
    /// The first is preferred.
    Fork([usize; 2]),
}

pub struct Program<'p> {
    instructions: Vec<Instruction<'p>>,
    start: usize,
}

fn may_be_empty(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Sequence(parts) => parts.iter().all(may_be_empty),
        Pattern::Either(parts) => parts.iter().any(may_be_empty),
        Pattern::Repeat(body, min, _) | Pattern::Lazy(body, min, _) => {
            *min == 0 || may_be_empty(body)
        }
        Pattern::Group(body) => may_be_empty(body),
        leaf => matches!(leaf, Pattern::Assert(_)),
    }
}

impl<'p> Program<'p> {
    pub fn new(pattern: &'p Pattern) -> Self {
        let mut program = Self { instructions: vec![Instruction::Match], start: 0 };
        program.start = program.add(pattern, 0);
        program
    }

    /// `step` says where a leaf's match ends.
    pub fn first_end(
        &self,
        at: usize,
        step: impl Fn(&Pattern, usize) -> Option<usize>,
    ) -> Option<usize> {
        let mut tried = HashSet::new();
        let mut pending = vec![(self.start, at)];
        while let Some((place, at)) = pending.pop() {
            match self.instructions[place] {
                _ if !tried.insert((place, at)) => {}
                Instruction::Match => return Some(at),
                Instruction::Leaf(leaf, next) => {
                    pending.extend(step(leaf, at).map(|at| (next, at)))
                }
                Instruction::Fork([first, second]) => pending.extend([(second, at), (first, at)]),
            }
        }
        None
    }

    fn push(&mut self, instruction: Instruction<'p>) -> usize {
        self.instructions.push(instruction);
        self.instructions.len() - 1
    }

    /// Returns where `pattern` starts, if it is to go on at `next`.
    fn add(&mut self, pattern: &'p Pattern, next: usize) -> usize {
        let fork = |again| match pattern {
            Pattern::Lazy(..) => Instruction::Fork([next, again]),
            _ => Instruction::Fork([again, next]),
        };
        match pattern {
            Pattern::Sequence(parts) => parts.iter().rfold(next, |next, it| self.add(it, next)),
            Pattern::Either(parts) => {
                let starts = parts.each_ref().map(|part| self.add(part, next));
                self.push(Instruction::Fork(starts))
            }
            Pattern::Group(body) => self.add(body, next),
            Pattern::Repeat(body, min, Some(max)) | Pattern::Lazy(body, min, Some(max)) => {
                let optional = (*min..*max).fold(next, |rest, _| {
                    let again = self.add(body, rest);
                    self.push(fork(again))
                });
                (0..*min).fold(optional, |rest, _| self.add(body, rest))
            }
            Pattern::Repeat(body, min, None) | Pattern::Lazy(body, min, None) => {
                let after_round = self.push(Instruction::Match);
                let round = self.add(body, after_round);
                self.instructions[after_round] = fork(round);
                match min {
                    0 if may_be_empty(body) => self.push(fork(round)),
                    0 => after_round,
                    _ => (1..*min).fold(round, |rest, _| self.add(body, rest)),
                }
            }
            leaf => self.push(Instruction::Leaf(leaf, next)),
        }
    }
}
