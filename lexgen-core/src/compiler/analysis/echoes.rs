//! Refuses an echo that could take more than linear time, and warns of one that has no text.
//!
//! An echo is tried at each place. Its tail is tried wherever its head can end, and a probe wherever a half can.
//! If ever more such tries can be in one loop at once, each reads that text again. They can only if the way from
//! where they are begun into the loop needs no character but those that the loop itself reads.

use indexmap::IndexSet;

use crate::automaton::description::{Alphabet, Automaton, StateId};
use crate::automaton::echoes::{EchoId, Half};
use crate::automaton::ids::ClassId;
use crate::compiler::components::Graph;
use crate::compiler::spec::{EchoPattern, Spec};
use crate::compiler::syntax::CharSet;
use crate::{Code, Diagnostic};

/// In moves that are looked at, for all of a spec's echoes.
const MOST_WORK: usize = 50_000_000;
const HELP: &str = r"start the pattern with `(?m:^)`, or with a character that the repetition cannot take, as in `(?m:^)[ \t]*\k<tag>`; or give the repetition a limit, as in `{0,8}`";

pub(super) fn check(spec: &Spec, automaton: &Automaton, diagnostics: &mut Vec<Diagnostic>) {
    let is_whole = spec.rules.iter().all(|rule| rule.pattern.is_some() || rule.on.is_some());
    let mut budget = MOST_WORK;
    for (rule, id, echo) in spec.echoes() {
        let label = &spec.rule(rule).label;
        let reason = match Tries::new(automaton, id, echo, &mut budget)
            .and_then(|it| it.can_pile_up(&mut budget))
        {
            Some(false) => None,
            Some(true) => Some("it could read the same text again from each place in it"),
            None => Some("it is too large to check"),
        };
        diagnostics.extend(reason.map(|reason| {
            let message = format!("rule `{label}` cannot be promised linear time: {reason}");
            Diagnostic::new(Code::UnsupportedSyntax, message, spec.rule(rule).span.clone())
                .with_help(HELP)
        }));
        let is_remembered = spec.extras.memos.iter().flatten().any(|memo| memo.name == echo.name);
        if !is_remembered && is_whole && !spec.allows(Code::ShadowedRule, rule) {
            let message = format!("rule `{label}` never matches: no rule remembers this group");
            let help = "a rule remembers it only as it enters a mode, with `Push` or `Switch`";
            diagnostics.push(
                Diagnostic::new(Code::ShadowedRule, message, echo.span.clone()).with_help(help),
            );
        }
    }
}

/// What a try is reading.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stage {
    Half(Half),
    Text,
    Probe(Half),
}

/// To the node with this index, by a character of a class or by none.
type Move = (usize, Option<ClassId>);

/// All that one echo can read, as a graph.
struct Tries<'t> {
    automaton: &'t Automaton,
    nodes: IndexSet<(Stage, StateId)>,
    moves: Vec<Vec<Move>>,
    /// The node that a head starts in, for each context.
    starts: Vec<usize>,
}

/// Some nodes that lead to each other, and for each class whether it does.
struct Loop {
    nodes: Vec<usize>,
    reads: Vec<bool>,
}

impl<'t> Tries<'t> {
    /// `None` if the budget runs out.
    fn new(
        automaton: &'t Automaton,
        id: EchoId,
        echo: &EchoPattern,
        budget: &mut usize,
    ) -> Option<Self> {
        let is_in_text = |range: &std::ops::RangeInclusive<u32>| {
            !echo
                .characters
                .intersection(&CharSet::new([range.clone().into_inner()]))
                .ranges()
                .is_empty()
        };
        let in_text = automaton.alphabet.ranges().filter(|(range, _)| is_in_text(range));
        let text_classes: IndexSet<ClassId> = in_text.map(|(_, class)| class).collect();
        let starts = |half: Half| {
            automaton.half_starts(id, half).iter().map(move |&it| (Stage::Half(half), it))
        };
        let mut nodes = IndexSet::new();
        let head_starts = starts(Half::Head).map(|node| nodes.insert_full(node).0).collect();
        let mut moves = Vec::new();
        while let Some(&(stage, state)) = nodes.get_index(moves.len()) {
            let row =
                automaton.alphabet.classes().zip(automaton.row(state)).skip(Alphabet::FIRST_CLASS);
            let onward = row.filter(|&(_, &to)| to > StateId::HOLDS);
            let mut targets: Vec<_> =
                onward.map(|(class, &to)| ((stage, to), Some(class))).collect();
            let choices = &automaton.accepts[state.index()];
            if let Stage::Half(half) = stage {
                targets.extend(choices.iter().map(|it| ((Stage::Probe(half), it.probe), None)));
            }
            if stage == Stage::Text || stage == Stage::Half(Half::Head) && !choices.is_empty() {
                targets.extend(
                    text_classes.iter().map(|&it| ((Stage::Text, StateId::DEAD), Some(it))),
                );
                if stage == Stage::Text || echo.may_be_empty {
                    targets.extend(starts(Half::Tail).map(|node| (node, None)));
                }
            }
            *budget = budget.checked_sub(automaton.alphabet.class_count)?;
            moves.push(Vec::from_iter(
                targets.into_iter().map(|(to, by)| (nodes.insert_full(to).0, by)),
            ));
        }
        Some(Self { automaton, nodes, moves, starts: head_starts })
    }

    /// `None` if the budget runs out.
    fn can_pile_up(&self, budget: &mut usize) -> Option<bool> {
        // What is read up to a sure match is passed, and so not read again from the next place.
        let is_unsure = |node: usize| {
            let (stage, state) = self.nodes[node];
            let is_sure =
                self.automaton.accepts[state.index()].iter().any(|it| it.probe == StateId::HOLDS);
            stage != Stage::Half(Half::Tail) || !is_sure
        };
        for Loop { nodes, reads } in self.loops(is_unsure) {
            let classes =
                self.automaton.contexts.iter().zip(&reads).filter(|&(_, &is_read)| is_read);
            let starts = classes.map(|(&context, _)| self.starts[usize::from(context)]).collect();
            if self.leads(starts, &nodes, &reads, budget)? {
                return Some(true);
            }
        }
        let loops = self.loops(|_| true);
        for (source, target) in
            loops.iter().flat_map(|one| loops.iter().map(move |other| (one, other)))
        {
            let shared: Vec<bool> =
                source.reads.iter().zip(&target.reads).map(|(a, b)| a & b).collect();
            *budget = budget.checked_sub(shared.len())?;
            let [from, to] = [source, target].map(|it| self.nodes[it.nodes[0]].0);
            if from != to
                && shared.contains(&true)
                && self.leads(source.nodes.clone(), &target.nodes, &shared, budget)?
            {
                return Some(true);
            }
        }
        Some(false)
    }

    /// Those among the nodes that are kept. The remembered text has a limit, and so is none.
    fn loops(&self, is_kept: impl Fn(usize) -> bool) -> Vec<Loop> {
        let is_kept = |node: usize| self.nodes[node].0 != Stage::Text && is_kept(node);
        let targets = |node: usize| {
            self.moves[node]
                .iter()
                .map(|&(to, _)| to)
                .filter(|&to| is_kept(node) && is_kept(to))
                .collect()
        };
        let graph = Graph { successors: (0..self.nodes.len()).map(targets).collect() };
        let as_loop = |mut nodes: Vec<usize>| {
            nodes.sort_unstable();
            let moves =
                nodes.iter().filter(|&&node| is_kept(node)).flat_map(|&node| &self.moves[node]);
            let within = moves.filter(|(to, _)| nodes.binary_search(to).is_ok());
            let classes: Vec<ClassId> = within.filter_map(|&(_, class)| class).collect();
            let mut reads = vec![false; self.automaton.alphabet.class_count * classes.len().min(1)];
            classes.iter().for_each(|class| reads[class.index()] = true);
            (!classes.is_empty()).then_some(Loop { nodes, reads })
        };
        graph.components().into_iter().filter_map(as_loop).collect()
    }

    /// Whether one of the nodes `from` leads into the loop by characters that it `reads` alone.
    fn leads(
        &self,
        from: Vec<usize>,
        to: &[usize],
        reads: &[bool],
        budget: &mut usize,
    ) -> Option<bool> {
        let mut reached: IndexSet<usize> = from.into_iter().collect();
        let mut done = 0;
        while let Some(&node) = reached.get_index(done) {
            *budget = budget.checked_sub(1 + self.moves[node].len())?;
            let moves =
                self.moves[node].iter().filter(|(_, by)| by.is_none_or(|it| reads[it.index()]));
            reached.extend(moves.map(|&(to, _)| to));
            done += 1;
        }
        Some(to.iter().any(|node| reached.contains(node)))
    }
}
