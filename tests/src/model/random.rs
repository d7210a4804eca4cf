//! Random patterns, specs and inputs.

use lexgen_core::Code;
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;

use super::{
    ASSERTIONS, Action, CHARS, CLASSES, Case, Context, Mode, Outcome, Pattern, Rule, Spec, Step,
};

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
            5 => vec(inner, 0..4).prop_map(Pattern::Sequence),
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

/// A pattern with a lazy quantifier. Loops over the empty string are common in it.
pub fn lazy_pattern() -> impl Strategy<Value = Pattern> {
    let leaf = prop_oneof![
        8 => select(&CHARS[..2]).prop_map(Pattern::Char),
        1 => select(&CHARS[..]).prop_map(Pattern::Char),
        3 => select(&CLASSES[..]).prop_map(Pattern::Class),
        1 => select(&ASSERTIONS[..]).prop_map(Pattern::Assert),
    ];
    let tree = leaf.prop_recursive(5, 20, 3, |inner| {
        let count = (select(&[0, 0, 1, 1, 2][..]), weighted(0.4, 0..3usize), any::<bool>());
        let repeat = |(body, (min, more, is_lazy)): (Pattern, (usize, Option<usize>, bool))| {
            let form = if is_lazy { Pattern::Lazy } else { Pattern::Repeat };
            form(body.into(), min, more.map(|more| min + more))
        };
        prop_oneof![
            4 => vec(inner.clone(), 0..4).prop_map(Pattern::Sequence),
            3 => [inner.clone(), inner.clone()].prop_map(|it| Pattern::Either(it.into())),
            6 => (inner, count).prop_map(repeat),
        ]
    });
    vec(tree, 1..3).prop_map(Pattern::Sequence).prop_filter("none is lazy", Pattern::is_lazy)
}

/// A pattern that compiles, with named groups where a module can mostly find them.
pub fn grouped_pattern() -> impl Strategy<Value = String> {
    let group = || pattern(true).prop_map(|body| Pattern::Group(body.into()));
    let part = prop_oneof![
        4 => group(),
        2 => pattern(true),
        2 => group().prop_map(|it| Pattern::Repeat(it.into(), 0, Some(1))),
        2 => (group(), 0..3usize, weighted(0.5, 2..4usize)).prop_map(|it| Pattern::Repeat(it.0.into(), it.1, it.2)),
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
    vec(part, 2..4).prop_map(with_names).prop_filter("no match", |pattern| {
        let rule = lexgen_core::RuleBuilder::regex(pattern).name("K");
        lexgen_core::SpecBuilder::new("One").rule(rule).compile().is_ok()
    })
}

fn outcome() -> impl Strategy<Value = Outcome> {
    prop_oneof![
        6 => (0..4u8).prop_map(Outcome::Token),
        2 => Just(Outcome::Skip),
        1 => select(&[Outcome::More, Outcome::Error][..]),
    ]
}

fn action(modes: usize) -> impl Strategy<Value = Action> {
    let changes = u32::from(modes > 1);
    let step = prop_oneof![
        2 => (0..modes).prop_map(Step::Push),
        3 => Just(Step::Pop),
        1 => (0..modes).prop_map(Step::Switch),
    ];
    let steps = prop_oneof![
        5 => Just(Vec::new()),
        3 * changes => vec(step.clone(), 1),
        changes => vec(step, 2..4),
    ];
    (outcome(), steps).prop_map(|(outcome, steps)| Action { outcome, steps })
}

/// For a rule that matches the empty text, and has at least `least_steps`.
fn empty_action(modes: usize, least_steps: usize) -> impl Strategy<Value = Action> {
    let step = prop_oneof![Just(Step::Pop), (0..modes).prop_map(Step::Switch)];
    (outcome(), vec(step, least_steps..3)).prop_map(|(outcome, steps)| Action { outcome, steps })
}

fn trailing() -> impl Strategy<Value = Context> {
    let one = prop_oneof![
        2 => select(&CHARS[..2]).prop_map(Pattern::Char),
        1 => select(&CHARS[..]).prop_map(Pattern::Char),
        2 => select(&CLASSES[..]).prop_map(Pattern::Class),
    ];
    let assertion = weighted(0.2, select(&ASSERTIONS[..]).prop_map(Pattern::Assert));
    (vec(one, 0..4), assertion).prop_map(|(mut parts, assertion)| {
        let len = parts.len();
        parts.extend(assertion);
        Context::Trailing(Pattern::Sequence(parts), len)
    })
}

/// Mostly one of two, so that openers and closers are often met.
fn delimiter_char() -> impl Strategy<Value = char> {
    prop_oneof![4 => select(&CHARS[..2]), 1 => select(&CHARS[..])]
}

fn closer_text(shortest: usize) -> impl Strategy<Value = String> {
    vec(delimiter_char(), shortest..3).prop_map(String::from_iter)
}

/// A pattern with a group of this name: mostly between two characters, and else anywhere.
fn around_group(name: char) -> impl Strategy<Value = Pattern> {
    let group = move || pattern(true).prop_map(move |body| Pattern::Named(name, body.into()));
    let single = || delimiter_char().prop_map(Pattern::Char);
    let anywhere = group().prop_recursive(3, 4, 1, |inner| {
        let count = (0..3usize, proptest::option::of(0..3usize));
        prop_oneof![
            4 => (pattern(true), inner.clone(), pattern(true)).prop_map(|it| Pattern::Sequence(vec![it.0, it.1, it.2])),
            1 => (pattern(true), inner.clone()).prop_map(|it| Pattern::Either([it.0, it.1].into())),
            1 => (inner.clone(), pattern(true)).prop_map(|it| Pattern::Either([it.0, it.1].into())),
            2 => (inner, count).prop_map(|(body, (min, more))| Pattern::Repeat(body.into(), min, more.map(|more| min + more))),
        ]
    });
    let between = (single(), prop_oneof![group(), anywhere.clone()], single());
    prop_oneof![2 => between.prop_map(|it| Pattern::Sequence(vec![it.0, it.1, it.2])), 1 => anywhere].boxed()
}

/// A pattern with a group, and an `until` that repeats it.
pub fn delimited() -> impl Strategy<Value = (Pattern, Context)> {
    (around_group('g'), vec(closer_text(0), 2..4).prop_map(Context::Until))
}

fn has_error(spec: &Spec, code: Code) -> bool {
    lexgen_core::compile(spec.to_string())
        .is_err_and(|errors| errors.iter().any(|it| it.code == code))
}

/// A rule that compiles.
pub fn rule(modes: usize) -> impl Strategy<Value = Rule> {
    let context = prop_oneof![
        13 => Just(Context::Nothing),
        5 => (pattern(true), any::<bool>()).prop_map(|(body, negated)| Context::Lookahead { body, negated }),
        2 => trailing(),
        1 => closer_text(1).prop_map(|text| Context::Until(vec![text])),
    ];
    let case = prop_oneof![9 => Just(Case::Exact), 2 => select(&[Case::AnyAscii, Case::Any][..])];
    let rule = (pattern(true), context, proptest::bool::weighted(0.15), case, action(modes))
        .prop_map(|(pattern, context, shortest, case, action)| Rule {
            pattern,
            context,
            shortest,
            case,
            action,
        });
    let lazy = lazy_pattern().prop_map(|pattern| (pattern, Context::Nothing));
    let any_case = select(&[Case::Exact, Case::Exact, Case::AnyAscii, Case::Any][..]);
    let special = (prop_oneof![(lazy, Just(Case::Exact)), (delimited(), any_case)], action(modes))
        .prop_map(|(((pattern, context), case), action)| Rule {
            pattern,
            context,
            shortest: false,
            case,
            action,
        });
    prop_oneof![17 => rule, 3 => special].prop_filter("it is refused", |rule| {
        let mut rule = rule.clone();
        rule.action.steps.clear();
        compiles(vec![rule])
    })
}

fn compiles(rules: Vec<Rule>) -> bool {
    let modes = vec![Mode { rules, ..Mode::default() }];
    lexgen_core::compile(Spec { modes, ..Spec::default() }.to_string()).is_ok()
}

/// A rule that remembers a group of this name, and some that repeat it.
fn remembering_rules(modes: usize, name: char) -> impl Strategy<Value = Vec<Rule>> {
    let case = || select(&[Case::Exact, Case::Exact, Case::AnyAscii, Case::Any][..]);
    let entering =
        prop_oneof![3 => (0..modes).prop_map(Step::Push), 1 => (0..modes).prop_map(Step::Switch)];
    let context = || {
        prop_oneof![
            6 => Just(Context::Nothing),
            2 => (pattern(true), any::<bool>()).prop_map(|(body, negated)| Context::Lookahead { body, negated }),
            1 => trailing(),
            1 => closer_text(1).prop_map(|text| Context::Until(vec![text])),
        ]
    };
    let opener = (around_group(name), context(), case(), action(modes), entering).prop_map(
        |(pattern, context, case, mut action, step)| {
            action.steps.truncate(action.steps.len() / 2);
            action.steps.push(step);
            Rule { pattern, context, shortest: false, case, action }
        },
    );
    let half = || {
        let single = delimiter_char().prop_map(Pattern::Char);
        prop_oneof![2 => Just(Pattern::Sequence(Vec::new())), 1 => single, 2 => pattern(true)]
    };
    let echo = (half(), half(), context(), proptest::bool::weighted(0.15), case(), action(modes))
        .prop_map(move |(head, tail, context, shortest, case, action)| {
            let pattern = Pattern::Sequence(vec![head, Pattern::Echo(name), tail]);
            Rule { pattern, context, shortest, case, action }
        });
    let in_one_mode = |rule: &Rule| Rule {
        action: Action { outcome: Outcome::Skip, steps: vec![Step::Push(0)] },
        ..rule.clone()
    };
    (opener.boxed(), vec(echo.boxed(), 1..3))
        .prop_map(|(opener, echoes)| [vec![opener], echoes].concat())
        .prop_filter("it is refused", move |rules| {
            compiles(rules.iter().map(in_one_mode).collect())
        })
}

/// A spec with remembered text. Each such rule stands somewhere in most of its modes.
pub fn remembering_spec() -> impl Strategy<Value = Spec> {
    let with_modes = |modes: usize| {
        let rules = (remembering_rules(modes, 'x'), weighted(0.3, remembering_rules(modes, 'y')));
        (spec_with_modes(modes), rules, vec(0..60usize, 18)).prop_map(
            |(mut spec, (x, y), places)| {
                let mut places = places.into_iter();
                for rule in x.iter().chain(y.iter().flatten()) {
                    for (index, (mode, place)) in spec.modes.iter_mut().zip(&mut places).enumerate()
                    {
                        if index == 0 || place < 45 {
                            mode.rules.insert(place % (mode.rules.len() + 1), rule.clone());
                        }
                    }
                }
                spec
            },
        )
    };
    prop_oneof![with_modes(1).boxed(), with_modes(2).boxed(), with_modes(3).boxed()].boxed()
}

pub fn mode(modes: usize) -> impl Strategy<Value = Mode> {
    let on_end = empty_action(modes, 0).prop_filter("no `more`", |it| it.outcome != Outcome::More);
    let unmatched = prop_oneof![
        5 => Just((None, None)),
        2 * u32::from(modes > 1) => empty_action(modes, 1).prop_map(|it| (Some(it), None)),
        2 => action(modes).prop_map(|it| (None, Some(it))),
    ];
    (vec(rule(modes), 1..5), weighted(0.25, on_end), unmatched).prop_map(
        |(rules, on_end, (on_no_match, on_other))| Mode { rules, on_end, on_no_match, on_other },
    )
}

/// As [`spec`] or [`remembering_spec`], with either `error_span`. The oracle cannot lex all of these.
pub fn spec_with_any_errors() -> impl Strategy<Value = Spec> {
    (prop_oneof![3 => spec(), 1 => remembering_spec()], proptest::bool::weighted(0.3))
        .prop_map(|(spec, prefix_errors)| Spec { prefix_errors, ..spec })
}

pub fn spec_with_modes(modes: usize) -> impl Strategy<Value = Spec> {
    (vec(mode(modes), modes), proptest::bool::weighted(0.1))
        .prop_map(|(modes, keep_bom)| Spec { modes, keep_bom, prefix_errors: false })
        .prop_filter("a ring", |spec| {
            let modes = spec.modes.iter().map(|mode| Mode { rules: Vec::new(), ..mode.clone() });
            !has_error(&Spec { modes: modes.collect(), ..Spec::default() }, Code::SwitchCycle)
        })
}

pub fn spec() -> impl Strategy<Value = Spec> {
    prop_oneof![2 => spec_with_modes(1), 1 => spec_with_modes(2), 1 => spec_with_modes(3)]
}

pub fn text(most: usize) -> impl Strategy<Value = String> {
    let c = prop_oneof![select(&CHARS[..2]), select(&CHARS[..])];
    vec(c, 0..=most).prop_map(String::from_iter)
}

/// Text with runs, which make a lexer back up far, and now and then a byte-order mark or bad UTF-8.
pub fn input(most_pieces: usize, longest_run: usize) -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![
        12 => text(3).prop_map(String::into_bytes),
        4 => (text(2), 1..=longest_run).prop_map(|(text, times)| text.repeat(times).into_bytes()),
        1 => select(vec![&b"\xFF"[..], b"\xF0\x9F", b"\xEF\xBB\xBF"]).prop_map(Vec::from),
    ];
    vec(piece, 0..=most_pieces).prop_map(|pieces| pieces.concat())
}
