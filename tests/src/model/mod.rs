//! Patterns and specs as data, and their text. They share no code with the compiler.

mod random;

use std::fmt::{self, Display, Formatter};

pub use self::random::*;

/// Characters of every length and sort, few enough that random rules meet often.
pub const CHARS: [char; 9] = ['a', 'b', 'B', ' ', '\n', '\r', 'é', 'É', '😀'];
pub const CLASSES: [&str; 6] = ["[ab]", "[^a]", ".", "(?s:.)", r"\w", r"\s"];
pub const ASSERTIONS: [&str; 12] = [
    r"\b",
    r"\B",
    r"(?-u:\b)",
    r"(?-u:\B)",
    r"\A",
    r"\z",
    "(?m:^)",
    "(?m:$)",
    "(?m-R:$)",
    "(?mR:^)",
    "(?mR:$)",
    r"\b{start}",
];

#[derive(Clone, Debug)]
pub enum Pattern {
    Char(char),
    Class(&'static str),
    Assert(&'static str),
    Sequence(Vec<Pattern>),
    Either(Box<[Pattern; 2]>),
    Both(Box<[Pattern; 2]>),
    Minus(Box<[Pattern; 2]>),
    Not(Box<Pattern>),
    Absent(Box<Pattern>),
    Repeat(Box<Pattern>, usize, Option<usize>),
    Lazy(Box<Pattern>, usize, Option<usize>),
    Group(Box<Pattern>),
    /// A group whose name is a letter. That of an `until` is `g`.
    Named(char, Box<Pattern>),
    /// `\k<name>`.
    Echo(char),
}

impl Pattern {
    pub fn is_lazy(&self) -> bool {
        match self {
            Self::Lazy(..) => true,
            Self::Sequence(parts) => parts.iter().any(Self::is_lazy),
            Self::Either(parts) => parts.iter().any(Self::is_lazy),
            Self::Repeat(body, ..) | Self::Group(body) => body.is_lazy(),
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Token(u8),
    Skip,
    More,
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Push(usize),
    Pop,
    Switch(usize),
}

#[derive(Clone, Debug)]
pub struct Action {
    pub outcome: Outcome,
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Case {
    Exact,
    AnyAscii,
    Any,
}

/// What must follow a rule's pattern.
#[derive(Clone, Debug)]
pub enum Context {
    Nothing,
    Lookahead {
        body: Pattern,
        negated: bool,
    },
    /// A pattern whose strings all have this length.
    Trailing(Pattern, usize),
    /// Texts with the group `g` between each two.
    Until(Vec<String>),
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub pattern: Pattern,
    pub context: Context,
    pub shortest: bool,
    pub case: Case,
    pub action: Action,
}

#[derive(Clone, Debug, Default)]
pub struct Mode {
    pub rules: Vec<Rule>,
    pub on_end: Option<Action>,
    pub on_no_match: Option<Action>,
    pub on_other: Option<Action>,
}

/// It displays as a spec with one rule on a line, and each mode's `on` rules after its others.
#[derive(Clone, Default)]
pub struct Spec {
    pub modes: Vec<Mode>,
    pub keep_bom: bool,
    pub prefix_errors: bool,
}

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Char(c) => write!(f, "{}", c.escape_debug()),
            Self::Class(text) | Self::Assert(text) => f.write_str(text),
            Self::Sequence(parts) => {
                write!(f, "(?:{})", parts.iter().map(Self::to_string).collect::<String>())
            }
            Self::Either(parts) => write!(f, "(?:{}|{})", parts[0], parts[1]),
            Self::Both(parts) => write!(f, "(?:{}{{&}}{})", parts[0], parts[1]),
            Self::Minus(parts) => write!(f, "(?:{}{{-}}{})", parts[0], parts[1]),
            Self::Not(body) => write!(f, "{{~}}(?:{body})"),
            Self::Absent(body) => write!(f, "(?~{body})"),
            Self::Repeat(body, min, None) => write!(f, "(?:{body}){{{min},}}"),
            Self::Repeat(body, min, Some(max)) => write!(f, "(?:{body}){{{min},{max}}}"),
            Self::Lazy(body, min, max) => write!(f, "{}?", Self::Repeat(body.clone(), *min, *max)),
            Self::Group(body) => write!(f, "({body})"),
            Self::Named(name, body) => write!(f, "(?<{name}>{body})"),
            Self::Echo(name) => write!(f, r"\k<{name}>"),
        }
    }
}

fn mode_name(mode: usize) -> String {
    if mode == 0 { "main".into() } else { format!("m{mode}") }
}

impl Display for Action {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.outcome {
            Outcome::Token(kind) => write!(f, "name: \"K{kind}\""),
            Outcome::Skip => write!(f, "skip: true"),
            Outcome::More => write!(f, "more: true"),
            Outcome::Error => write!(f, "error: \"no\""),
        }?;
        let step = |step: &Step| match *step {
            Step::Push(mode) => format!("Push({:?})", mode_name(mode)),
            Step::Pop => "Pop".into(),
            Step::Switch(mode) => format!("Switch({:?})", mode_name(mode)),
        };
        match &self.steps[..] {
            [] => Ok(()),
            [only] => write!(f, ", then: {}", step(only)),
            steps => {
                write!(f, ", then: [{}]", steps.iter().map(step).collect::<Vec<_>>().join(", "))
            }
        }
    }
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let pattern = self.pattern.to_string();
        match &self.context {
            Context::Nothing => write!(f, "(regex: {pattern:?}"),
            Context::Lookahead { body, negated } => {
                let sign = if *negated { '!' } else { '=' };
                write!(f, "(regex: {:?}", format!("{pattern}(?{sign}{body})"))
            }
            Context::Trailing(body, _) => {
                write!(f, "(regex: {pattern:?}, trailing: {:?}", body.to_string())
            }
            Context::Until(texts) => {
                write!(f, "(regex: {pattern:?}, until: {:?}", texts.join("{g}"))
            }
        }?;
        let case = match self.case {
            Case::Exact => "",
            Case::AnyAscii => "ignore_ascii_case: true, ",
            Case::Any => "ignore_case: true, ",
        };
        write!(f, ", shortest: {}, {case}{})", self.shortest, self.action)
    }
}

impl Display for Mode {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.rules.iter().try_for_each(|rule| writeln!(f, "{rule},"))?;
        for (on, action) in
            [("End", &self.on_end), ("NoMatch", &self.on_no_match), ("Other", &self.on_other)]
        {
            action.iter().try_for_each(|action| writeln!(f, "(on: {on}, {action}),"))?;
        }
        Ok(())
    }
}

impl Display for Spec {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { modes, keep_bom, prefix_errors } = self;
        write!(f, "(name: \"Random\", keep_bom: {keep_bom}, ")?;
        if *prefix_errors {
            f.write_str("error_span: Prefix, ")?;
        }
        write!(f, "rules: [\n{}], modes: {{", modes[0])?;
        for (index, mode) in modes.iter().enumerate().skip(1) {
            write!(f, "{:?}: [\n{mode}],", mode_name(index))?;
        }
        f.write_str("})")
    }
}

impl fmt::Debug for Spec {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
