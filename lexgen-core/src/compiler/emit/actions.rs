//! What a module's labels, constants and comments call each action.

use std::fmt::{self, Write};

use super::names::string_literal;
use crate::automaton::ids::{Action, ActionId, Outcome};
use crate::compiler::spec::{Rule, Spec};

/// How many of an action's rules a comment names.
const MOST_RULES_NAMED: usize = 3;
const LONGEST_WORD: usize = 24;

pub(super) struct ActionNames<'a> {
    actions: &'a [Action],
    kind_count: usize,
    /// For each action, the rules that have it.
    rules: Vec<Vec<&'a Rule>>,
}

impl<'a> ActionNames<'a> {
    pub fn new(spec: &'a Spec, actions: &'a [Action]) -> Self {
        let mut rules = vec![Vec::new(); actions.len()];
        for rule in &spec.rules {
            rules[rule.action.index()].push(rule);
        }
        Self { actions, kind_count: spec.kinds.len(), rules }
    }

    /// A word for a label: its first rule's name, or else what it does.
    pub fn word(&self, action: ActionId) -> String {
        let name = self.rules[action.index()].first().and_then(|rule| rule.name.as_deref());
        let word = name.unwrap_or(match self.actions[action.index()].outcome {
            Outcome::More => "more",
            Outcome::Error(_) => "error",
            Outcome::Token(_) | Outcome::Skip(_) => "skip",
        });
        word.chars().take(LONGEST_WORD).collect()
    }

    /// The constant that stands for an action that is no plain token.
    pub fn constant(&self, action: ActionId) -> String {
        format!("action::{}", self.capitals(action))
    }

    pub fn capitals(&self, action: ActionId) -> String {
        format!("{}_{}", self.word(action).to_ascii_uppercase(), action.0)
    }

    pub fn write_constants(&self, out: &mut String) -> fmt::Result {
        writeln!(out, "    mod action {{\n        use super::ActionId;\n")?;
        for index in self.kind_count..self.rules.len() {
            let action = ActionId(index as u16);
            let (name, comment) = (self.capitals(action), self.comment(action));
            writeln!(out, "        pub const {name}: ActionId = ActionId({index}); {comment}")?;
        }
        writeln!(out, "    }}\n")
    }

    /// A block comment with its rules' names, or their patterns where they have none.
    pub fn comment(&self, action: ActionId) -> String {
        let rules = &self.rules[action.index()];
        let label = |rule: &&Rule| rule.name.clone().unwrap_or_else(|| string_literal(&rule.label));
        let mut labels: Vec<String> = rules.iter().take(MOST_RULES_NAMED).map(label).collect();
        labels.dedup();
        labels.extend((rules.len() > MOST_RULES_NAMED).then(|| "..".into()));
        let text = labels.join(", ").replace("/*", r"/\x2A").replace("*/", r"\x2A/");
        format!("/* {text} */")
    }
}
