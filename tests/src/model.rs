//! Random patterns, specs and inputs. They share no code with the compiler.

use std::fmt::{self, Display, Formatter};

use proptest::prelude::*;
use proptest::sample::select;

/// Characters of every length and sort, few enough that random rules meet often.
pub const CHARS: [char; 8] = ['a', 'b', 'B', ' ', '\n', '\r', 'é', '😀'];
pub const CLASSES: [&str; 6] = ["[ab]", "[^a]", ".", "(?s:.)", r"\w", r"\s"];
pub const ASSERTIONS: [&str; 11] = [
    r"\b",
    r"\B",
    r"(?-u:\b)",
    r"(?-u:\B)",
    r"\A",
    r"\z",
    "(?m:^)",
    "(?m:$)",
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
    Group(Box<Pattern>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Token(u8),
    Skip,
    More,
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Then {
    Stay,
    Push(usize),
    Pop,
    Switch(usize),
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub pattern: Pattern,
    /// The body, and whether it is negated.
    pub lookahead: Option<(Pattern, bool)>,
    pub shortest: bool,
    pub ignore_case: bool,
    pub outcome: Outcome,
    pub then: Then,
}

/// Rules by mode. It displays as a spec with one rule on a line.
#[derive(Clone)]
pub struct Spec(pub Vec<Vec<Rule>>);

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
            Self::Group(body) => write!(f, "({body})"),
        }
    }
}

fn mode_name(mode: usize) -> String {
    if mode == 0 { "main".into() } else { format!("m{mode}") }
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let lookahead = self
            .lookahead
            .iter()
            .map(|(body, negated)| format!("(?{}{body})", if *negated { '!' } else { '=' }));
        let pattern = self.pattern.to_string() + &lookahead.collect::<String>();
        write!(
            f,
            "(regex: {pattern:?}, shortest: {}, ignore_case: {}, ",
            self.shortest, self.ignore_case
        )?;
        match self.outcome {
            Outcome::Token(kind) => write!(f, "name: \"K{kind}\""),
            Outcome::Skip => write!(f, "skip: true"),
            Outcome::More => write!(f, "more: true"),
            Outcome::Error => write!(f, "error: \"no\""),
        }?;
        match self.then {
            Then::Stay => write!(f, ")"),
            Then::Push(mode) => write!(f, ", then: Push({:?}))", mode_name(mode)),
            Then::Pop => write!(f, ", then: Pop)"),
            Then::Switch(mode) => write!(f, ", then: Switch({:?}))", mode_name(mode)),
        }
    }
}

impl Display for Spec {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let lines =
            |rules: &[Rule]| rules.iter().map(|rule| format!("{rule},\n")).collect::<String>();
        write!(f, "(name: \"Random\", rules: [\n{}], modes: {{", lines(&self.0[0]))?;
        for (mode, rules) in self.0.iter().enumerate().skip(1) {
            write!(f, "{:?}: [\n{}],", mode_name(mode), lines(rules))?;
        }
        f.write_str("})")
    }
}

impl fmt::Debug for Spec {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

/// With `extended`, patterns may have intersection, complement and assertions.
pub fn pattern(extended: bool) -> BoxedStrategy<Pattern> {
    let extra = u32::from(extended);
    let leaf = prop_oneof![
        5 => select(&CHARS[..2]).prop_map(Pattern::Char),
        2 => select(&CHARS[..]).prop_map(Pattern::Char),
        3 => select(&CLASSES[..]).prop_map(Pattern::Class),
        extra => select(&ASSERTIONS[..]).prop_map(Pattern::Assert),
    ];
    let tree = leaf.prop_recursive(4, 12, 3, move |inner| {
        let (one, two) = (inner.clone().prop_map(Box::new), [inner.clone(), inner.clone()].prop_map(Box::new));
        let count = (0..3usize, proptest::option::of(0..3usize));
        prop_oneof![
            5 => proptest::collection::vec(inner, 0..4).prop_map(Pattern::Sequence),
            3 => two.clone().prop_map(Pattern::Either),
            5 => (one.clone(), count).prop_map(|(body, (min, more))| Pattern::Repeat(body, min, more.map(|more| min + more))),
            if extended { 1 } else { 6 } => one.clone().prop_map(Pattern::Group),
            extra => two.clone().prop_map(Pattern::Both),
            extra => two.prop_map(Pattern::Minus),
            extra => one.clone().prop_map(Pattern::Not),
            extra => one.prop_map(Pattern::Absent),
        ]
    });
    tree.boxed()
}

/// A pattern that compiles, with named groups where a module can mostly find them.
pub fn grouped_pattern() -> impl Strategy<Value = String> {
    let group = || pattern(true).prop_map(|body| Pattern::Group(body.into()));
    let part = prop_oneof![
        4 => group(),
        2 => pattern(true),
        2 => group().prop_map(|it| Pattern::Repeat(it.into(), 0, Some(1))),
        2 => [group(), group()].prop_map(|it| Pattern::Either(it.into())),
        1 => [group(), group()].prop_map(|it| Pattern::Both(it.into())),
    ];
    let with_names = |parts: Vec<Pattern>| {
        let text = Pattern::Sequence(parts).to_string();
        let mut pieces = text.split('(').enumerate();
        let mut named = pieces.next().unwrap().1.to_owned();
        for (index, piece) in pieces {
            let name = if piece.starts_with('?') { String::new() } else { format!("?<g{index}>") };
            named += &format!("({name}{piece}");
        }
        named
    };
    proptest::collection::vec(part, 2..4).prop_map(with_names).prop_filter("no match", |pattern| {
        let rule = lexgen_core::RuleBuilder::regex(pattern).name("K");
        lexgen_core::SpecBuilder::new("One").rule(rule).compile().is_ok()
    })
}

/// A rule that compiles.
pub fn rule(modes: usize) -> impl Strategy<Value = Rule> {
    let changes = u32::from(modes > 1);
    let outcome = prop_oneof![6 => (0..4u8).prop_map(Outcome::Token), 2 => Just(Outcome::Skip), 1 => select(&[Outcome::More, Outcome::Error][..])];
    let then = prop_oneof![
        5 => Just(Then::Stay),
        changes => (0..modes).prop_map(Then::Push),
        2 * changes => Just(Then::Pop),
        changes => (0..modes).prop_map(Then::Switch),
    ];
    let (lookahead, rarely) = (
        proptest::option::weighted(0.25, (pattern(true), any::<bool>())),
        proptest::bool::weighted(0.15),
    );
    let rule = (pattern(true), lookahead, rarely, rarely, outcome, then).prop_map(
        |(pattern, lookahead, shortest, ignore_case, outcome, then)| Rule {
            pattern,
            lookahead,
            shortest,
            ignore_case,
            outcome,
            then,
        },
    );
    rule.prop_filter("it matches no text", |rule| {
        let result = lexgen_core::compile(
            Spec(vec![vec![Rule { then: Then::Stay, ..rule.clone() }]]).to_string(),
        );
        result.is_ok()
            || result.is_err_and(|errors| {
                errors.iter().all(|it| it.code != lexgen_core::Code::EmptyRule)
            })
    })
}

pub fn spec_with_modes(modes: usize) -> impl Strategy<Value = Spec> {
    proptest::collection::vec(proptest::collection::vec(rule(modes), 1..5), modes).prop_map(Spec)
}

pub fn spec() -> impl Strategy<Value = Spec> {
    prop_oneof![2 => spec_with_modes(1), 1 => spec_with_modes(2), 1 => spec_with_modes(3)]
}

pub fn text(most: usize) -> impl Strategy<Value = String> {
    let c = prop_oneof![select(&CHARS[..2]), select(&CHARS[..])];
    proptest::collection::vec(c, 0..=most).prop_map(String::from_iter)
}

/// Text with runs, which make a lexer back up far, and now and then a byte-order mark or bad UTF-8.
pub fn input(most_pieces: usize, longest_run: usize) -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![
        12 => text(3).prop_map(String::into_bytes),
        4 => (text(2), 1..=longest_run).prop_map(|(text, times)| text.repeat(times).into_bytes()),
        1 => select(vec![&b"\xFF"[..], b"\xF0\x9F", b"\xEF\xBB\xBF"]).prop_map(Vec::from),
    ];
    proptest::collection::vec(piece, 0..=most_pieces).prop_map(|pieces| pieces.concat())
}
