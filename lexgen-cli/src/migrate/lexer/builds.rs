//! Rules under a `cfg`. A spec has no conditions, so it gets a mode for each way in which they can
//! go, and the lexer starts in the one that fits the build.

use std::collections::BTreeSet;

use super::attributes::Derive;
use crate::import::draft::{Draft, Entry, MAIN, Mode, RuleId};
use crate::import::logos::order::GateId;
use crate::import::names::claim;
use crate::note::Note;
use crate::rust_source::condition::Condition;
use crate::rust_source::tokens::{Code, words};

/// Each has its own fast path, so a module grows with them.
const MOST_BUILDS: usize = 64;

/// The `cfg`s that some rules are under, and the whole lexer is not. All must hold.
struct Gate<'e>(Vec<&'e Code>);

pub struct Gates<'e> {
    text: &'e str,
    derive: &'e Derive,
    all: Vec<Gate<'e>>,
}

/// One way in which the gates can go.
pub struct Build {
    pub mode: String,
    /// For each gate.
    pub is_open: Vec<bool>,
}

impl Build {
    pub fn has(&self, gate: Option<GateId>) -> bool {
        gate.is_none_or(|id| self.is_open[id.0])
    }
}

impl Gate<'_> {
    fn words(&self) -> Vec<String> {
        self.0.iter().flat_map(|condition| words(&condition.tokens)).collect()
    }

    /// `naga_ext` for `feature = "naga-ext"`.
    fn name(&self) -> String {
        let text = self.words().join(" ").to_ascii_lowercase();
        let parts = text.split(|c: char| !c.is_ascii_alphanumeric());
        parts.filter(|it| !matches!(*it, "" | "feature" | "all")).collect::<Vec<&str>>().join("_")
    }
}

impl<'e> Gates<'e> {
    pub fn new(text: &'e str, derive: &'e Derive) -> Self {
        Self { text, derive, all: Vec::new() }
    }

    /// `None` if all that has these conditions is there whenever the lexer is.
    pub fn of(&mut self, conditions: &'e [Code]) -> Option<GateId> {
        let gate = Gate(conditions.iter().filter(|it| !self.derive.is_under(it)).collect());
        gate.0.first()?;
        let known = self.all.iter().position(|other| other.words() == gate.words());
        Some(GateId(known.unwrap_or_else(|| {
            self.all.push(gate);
            self.all.len() - 1
        })))
    }

    /// What stands inside its `cfg(..)`.
    pub fn condition(&self, id: GateId) -> String {
        let texts: Vec<&str> =
            self.all[id.0].0.iter().map(|it| &self.text[it.span.clone()]).collect();
        match texts[..] {
            [only] => only.into(),
            _ => format!("all({})", texts.join(", ")),
        }
    }

    pub fn conditions(&self) -> Vec<String> {
        (0..self.all.len()).map(|index| self.condition(GateId(index))).collect()
    }

    /// The one in which no gate is open, which is the start mode's.
    pub fn plain_build(&self) -> Build {
        Build { mode: MAIN.into(), is_open: vec![false; self.all.len()] }
    }

    /// All but the [plain one](Self::plain_build).
    pub fn builds(&self) -> Result<Vec<Build>, Note> {
        let Some(last) = self.all.last() else { return Ok(Vec::new()) };
        let read = |gate: &Gate<'_>| {
            Condition::All(gate.0.iter().map(|it| Condition::read(&it.tokens, 0)).collect())
        };
        let outcomes = Condition::outcomes(&self.all.iter().map(read).collect::<Vec<Condition>>());
        let outcomes = outcomes.filter(|all| all.len() <= MOST_BUILDS).ok_or_else(|| {
            let message = format!("the `cfg`s of this enum can go in more than {MOST_BUILDS} ways");
            let help = "take some off, and test them in a callback or in the parser";
            Note::new(last.0[0].span.clone(), message).with_help(help)
        })?;
        let mut taken = BTreeSet::new();
        let build = |is_open: Vec<bool>| {
            let open = self.all.iter().zip(&is_open).filter(|(_, is_open)| **is_open);
            let names: Vec<String> = open.map(|(gate, _)| gate.name()).collect();
            Build { mode: claim(format!("with_{}", names.join("_and_")), &mut taken), is_open }
        };
        Ok(outcomes.into_iter().filter(|it| it.contains(&true)).map(build).collect())
    }

    /// Cuts the rules of the start mode, which are in `order`, into modes that the builds include.
    pub fn lay_out(
        &self,
        draft: &mut Draft,
        order: &[RuleId],
        gates: &[Option<GateId>],
        builds: &[Build],
    ) {
        let runs: Vec<&[RuleId]> = order.chunk_by(|a, b| gates[a.0] == gates[b.0]).collect();
        let gate_of = |run: &[RuleId]| gates[run[0].0];
        let is_main_whole = runs.iter().filter(|run| gate_of(run).is_none()).count() == 1;
        let mut taken = BTreeSet::new();
        let mut parts: Vec<(Option<GateId>, Mode)> = Vec::new();
        for run in runs {
            let name = match gate_of(run) {
                Some(id) => {
                    let comment = format!("Only under `cfg({})`:", self.condition(id));
                    draft.rules[run[0].0].comments.splice(0..0, comment.lines().map(String::from));
                    format!("if_{}", self.all[id.0].name())
                }
                None if is_main_whole => MAIN.into(),
                None => "always".into(),
            };
            let entries = run.iter().copied().map(Entry::Rule).collect();
            parts.push((gate_of(run), Mode { name: claim(name, &mut taken), entries }));
        }
        let including = |build: &Build| {
            let own = parts.iter().filter(|(gate, _)| build.has(*gate));
            let entries = own.map(|(_, part)| Entry::Include(part.name.clone())).collect();
            Mode { name: build.mode.clone(), entries }
        };
        let plain = self.plain_build();
        let whole: Vec<Mode> =
            (!is_main_whole).then_some(&plain).into_iter().chain(builds).map(including).collect();
        draft.modes = parts.into_iter().map(|(_, part)| part).chain(whole).collect();
        draft.modes.sort_by_key(|mode| mode.name != MAIN);
        draft.comments.extend([
            "Each `with_` mode has the rules of one build, and `main` those with no `cfg`.".into(),
            "The `mode` line of `lex_with!` chooses among them.".into(),
        ]);
    }
}
