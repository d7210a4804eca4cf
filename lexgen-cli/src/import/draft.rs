//! A spec on its way from another tool's source.

use std::ops::Range;

use lexgen_core::Code;

use crate::note::Note;

/// The name of a spec's start mode.
pub const MAIN: &str = "main";

/// An index into [`Draft::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RuleId(pub usize);

#[derive(Default)]
pub struct Draft {
    pub name: String,
    /// The comment at the top, by lines.
    pub comments: Vec<String>,
    pub reads_bytes: bool,
    pub keeps_bom: bool,
    pub has_prefix_errors: bool,
    pub kinds: Vec<String>,
    pub rust: Option<RustSection>,
    pub fragments: Vec<Fragment>,
    pub rules: Vec<Rule>,
    /// The start mode comes first.
    pub modes: Vec<Mode>,
    pub allowed: Vec<Code>,
    /// What in the source is blamed for a fault that no rule or fragment is.
    pub origin: Range<usize>,
    /// What is left for a person to do.
    pub warnings: Vec<Note>,
}

pub struct RustSection {
    pub api: Api,
    pub make: Vec<(String, Make)>,
}

pub enum Api {
    Tokens {
        token: String,
        error: Option<String>,
        state: Option<String>,
    },
    /// For an enum that calls `lex_with!`.
    Logos,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Make {
    Text,
    Parse,
    Call(String),
    Callback,
}

pub struct Fragment {
    pub comments: Vec<String>,
    pub name: String,
    pub pattern: String,
    pub origin: Range<usize>,
}

pub struct Mode {
    pub name: String,
    pub entries: Vec<Entry>,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Entry {
    Rule(RuleId),
    Include(String),
}

#[derive(Clone)]
pub struct Rule {
    /// The lines of the comment above it.
    pub comments: Vec<String>,
    pub name: Option<String>,
    pub matcher: Matcher,
    pub trailing: Option<String>,
    pub case: Case,
    pub outcome: Outcome,
    pub steps: Vec<Step>,
    pub doc: Option<String>,
    pub is_shadowed: bool,
    /// Whether it is written as a comment, since a spec could not have it.
    pub is_left_out: bool,
    /// Where the source has it.
    pub origin: Range<usize>,
    /// Whether the source has no such rule, or has it once for several here.
    pub is_implied: bool,
    pub needs_person: bool,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Matcher {
    Literal(Vec<u8>),
    Regex(String),
    End,
    NoMatch,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Case {
    Exact,
    AnyAscii,
    Any,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Token,
    Skip,
    More,
    Error(&'static str),
}

#[derive(Clone, PartialEq, Eq)]
pub enum Step {
    Push(String),
    Pop,
    Switch(String),
}

impl Rule {
    /// A rule that skips what it matches.
    pub fn new(matcher: Matcher, origin: Range<usize>) -> Self {
        Self {
            comments: Vec::new(),
            name: None,
            matcher,
            trailing: None,
            case: Case::Exact,
            outcome: Outcome::Skip,
            steps: Vec::new(),
            doc: None,
            is_shadowed: false,
            is_left_out: false,
            origin,
            is_implied: false,
            needs_person: false,
        }
    }

    /// A rule that the other tool follows without its being written.
    pub fn implied(matcher: Matcher) -> Self {
        Self { is_implied: true, ..Self::new(matcher, 0..0) }
    }

    pub fn yielding(self, kind: impl Into<String>) -> Self {
        Self { name: Some(kind.into()), outcome: Outcome::Token, ..self }
    }

    pub fn has_pattern(&self) -> bool {
        matches!(self.matcher, Matcher::Literal(_) | Matcher::Regex(_))
    }

    /// Marks the rule in the spec with the code that did not carry over.
    pub fn quote(&mut self, what: &str, code: &str) {
        let mut lines = code.trim().lines();
        self.comments.push(format!("TODO: {what}: {}", lines.next().unwrap_or_default()));
        let margin = |line: &str| line.len() - line.trim_ascii_start().len();
        let written = lines.clone().filter(|line| !line.trim().is_empty());
        let common = written.map(margin).min().unwrap_or(0);
        self.comments.extend(lines.map(|line| line.get(common..).unwrap_or_default().to_owned()));
        self.needs_person = true;
    }
}

impl Draft {
    pub fn add(&mut self, rule: Rule) -> RuleId {
        self.rules.push(rule);
        RuleId(self.rules.len() - 1)
    }

    /// Warns about a rule, and says the same above it.
    pub fn warn(&mut self, rule: &mut Rule, warning: Note) {
        rule.comments.push(format!("TODO: {}.", warning.message));
        rule.needs_person = true;
        self.warnings.push(warning);
    }

    /// The same, for a rule that has been added.
    pub fn warn_of(&mut self, id: RuleId, message: &str) {
        let mut rule = self.rules[id.0].clone();
        let warning = Note::new(rule.origin.clone(), message);
        self.warn(&mut rule, warning);
        self.rules[id.0] = rule;
    }

    /// Has the lexer just stop at the end of the input, where it would report an open mode or held text.
    pub fn end_quietly(&mut self) {
        let opens = |rule: &Rule| {
            rule.outcome == Outcome::More
                || rule.matcher == Matcher::NoMatch
                || rule.steps.iter().any(|step| matches!(step, Step::Push(_)))
        };
        if !self.rules.iter().any(opens) {
            return;
        }
        let end = self.add(Rule::implied(Matcher::End));
        for mode in &mut self.modes {
            let is_end = |entry: &Entry| matches!(entry, Entry::Rule(id) if self.rules[id.0].matcher == Matcher::End);
            if !mode.entries.iter().any(is_end) {
                mode.entries.push(Entry::Rule(end));
            }
        }
    }

    /// Where a mode has all the start mode's patterns in a row, includes that mode in their place.
    pub fn include_main(&mut self) {
        let Some((main, others)) = self.modes.split_first_mut() else { return };
        let has_pattern =
            |entry: &&Entry| matches!(entry, Entry::Rule(id) if self.rules[id.0].has_pattern());
        let shared: Vec<Entry> = main.entries.iter().filter(has_pattern).cloned().collect();
        if shared.len() < 2 {
            return;
        }
        for Mode { entries, .. } in others {
            let first = entries.iter().position(|entry| *entry == shared[0]);
            if let Some(first) = first.filter(|&first| entries[first..].starts_with(&shared)) {
                entries.splice(first..first + shared.len(), [Entry::Include(MAIN.into())]);
            }
        }
    }
}
