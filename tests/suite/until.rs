//! Rules with `until`. The oracle's properties cover them too.

use lexgen_core::runtime::{Document, ErrorKind, Stream};
use lexgen_core::{Backend, Comparison, GraphOptions, RuleBuilder, SpecBuilder, compile};
use lexgen_tests::engines::{Subject, by_plain_loop, streamed};
use lexgen_tests::{for_all, model, oracle, share_of};
use proptest::collection::vec;
use proptest::sample::select;

use crate::engines::assert_all_give;
use crate::{findings, marked, shown, shown_bytes, spec, spec_with, tables_of};

const LONG: &str = r#"(name: "Long", regex: r"\[(?<level>=*)\[", until: "]{level}]")"#;
const WORD: &str = r#"(name: "Word", regex: "[a-z]+"), (literal: " ", skip: true)"#;

fn rule(pattern: &str, until: &str) -> String {
    spec(&format!(r#"(name: "A", regex: {pattern:?}, until: {until:?})"#))
}

fn long_brackets() -> String {
    spec(&format!("{LONG}, {WORD}"))
}

#[test]
fn the_closer_starts_after_the_pattern_and_may_repeat_a_group() {
    for (pattern, until, text, expected) in [
        (r"/\*", "*/", "/*/ */*/", "A(/*/ */) !(*) !(/)"),
        ("(?<q>['`])", "{q}", "'`'`'`", "A('`') A(`'`)"),
        ("<(?<x>a*)>", "{x}", "<><aa>abaaa", "A(<>) A(<aa>abaa) !(a)"),
        ("é(?<x>é|b)é", "{{{x}}}{x}", "ééé{é}{é}é", "A(ééé{é}{é}é)"),
        (r"<<(?<end>[A-Z]+)(?=\n)", "\n{end}\n", "<<E\nE\n", "A(<<E\nE\n)"),
        ("b?r(?<x>#*)'", "'{x}", "br#'a'b'#r''", "A(br#'a'b'#) A(r'')"),
        ("a*(?<x>a?b+)b", "{x}", "aabbbabb", "A(aabbbabb)"),
        ("<(?<x>a+)?>", "{x};", "<>;<a>;a;", "A(<>;) A(<a>;a;)"),
        ("(?:(?<x>[ab]+),)+<", "{x}", "a,bb,<abb", "A(a,bb,<abb)"),
        (r"<(?<x>.+)\b.+>", "{x}", "<a b-->aa b", "A(<a b-->aa b)"),
        ("<.*?>", ";", "<a>>;", "A(<a>>;)"),
    ] {
        assert_eq!(shown(&tables_of(rule(pattern, until)), text), expected);
    }
    let built = SpecBuilder::new("T").rule(RuleBuilder::literal("(").name("A").until(")"));
    assert_eq!(shown(built.compile().unwrap().tables(), "(a))"), "A((a)) !())");
    let bytes = r#"(name: "T", input: Bytes, rules: [(name: "A", literal: "<", until: b"\xFF")])"#;
    assert_eq!(shown_bytes(&tables_of(bytes), b"<\xFE\xFF"), r"A(<\xfe\xff)");
}

#[test]
fn the_group_is_the_oracles_posix_match_wherever_it_stands() {
    let (compared, all) = (std::cell::Cell::new(0), 2000);
    for_all(
        all,
        (model::delimited(), vec("[ab]{0,12}|[ab é\n]{0,9}", 8)),
        |((pattern, context), texts)| {
            let action = model::Action { outcome: model::Outcome::Token(0), steps: Vec::new() };
            let rule =
                model::Rule { pattern, context, shortest: false, case: model::Case::Exact, action };
            let modes = vec![model::Mode { rules: vec![rule], ..model::Mode::default() }];
            let spec = model::Spec { modes, ..model::Spec::default() };
            let Ok(compiled) = compile(spec.to_string()) else { return };
            compared.set(compared.get() + 1);
            for text in texts.iter().map(|text| text.repeat(3)) {
                assert_eq!(
                    by_plain_loop(compiled.tables(), text.as_bytes()),
                    oracle::lex(&spec, text.as_bytes())
                );
            }
        },
    );
    assert!(compared.get() > share_of(all) / 2);
}

#[test]
fn a_rule_competes_by_its_pattern_alone() {
    let rules = r#"(name: "Note", literal: "/*", until: "*/"), (name: "Stars", literal: "/**")"#;
    assert_eq!(shown(&tables_of(spec(rules)), "/**/* */"), "Stars(/**) Note(/* */)");
}

#[test]
fn an_unclosed_one_takes_no_step_and_is_explained() {
    let tables = tables_of(spec_with(
        &format!("{}, then: Push(\"inner\")), {WORD}", LONG.trim_end_matches(')')),
        r#""inner": [(name: "Out", literal: "!", then: Pop)]"#,
    ));
    let text = "a [==[ b ]=] c";
    assert_eq!(shown(&tables, text), "Word(a) !([==[ b ]=] c)");
    let mut stream = Stream::new(&tables);
    let from_stream = streamed(&mut stream, text.as_bytes(), &[1]).remove(1).unwrap_err();
    let from_document = Document::new(&tables, text).items(1..2).next().unwrap().unwrap_err();
    assert_eq!((&from_stream.kind, from_stream.opener()), (&ErrorKind::Unclosed, Some(2..6)));
    for explanation in [stream.explain(&from_stream), tables.explain(text, &from_document)] {
        let message = "this `[==[` is never closed; expected `]==]` before the end of the input";
        assert_eq!(explanation.message, message);
        assert_eq!((explanation.began, explanation.failed), (Some(2..6), 14..14));
        assert_eq!(explanation.completion.unwrap(), "]==]");
    }
}

#[test]
fn a_group_has_at_most_255_bytes() {
    let tables = tables_of(long_brackets());
    let level = "=".repeat(255);
    assert_eq!(tables.lex(&format!("[{level}[]{level}]")).flatten().count(), 1);
    let text = format!("[={level}[a");
    assert_eq!(tables.lex(&text).next().unwrap().unwrap_err().kind, ErrorKind::GroupTooLong);
    assert_eq!(shown(&tables, &text), format!("!([={level}[) Word(a)"));
    assert_all_give(&&tables, text.as_bytes(), &[7], &by_plain_loop(&tables, text.as_bytes()));
}

#[test]
fn invalid_utf8_inside_makes_one_error() {
    let tables = tables_of(long_brackets());
    assert_eq!(shown_bytes(&tables, b"[[a\xFFb]] c"), r"!([[a\xffb]]) Word(c)");
    let cut = rule("<(?<x>.)>", "{x}");
    let (tables, text) = (tables_of(cut), b"<\xC3>\xC3\xA9<a>a");
    assert_eq!(shown_bytes(&tables, text), r"!(<\xc3>\xc3) !(\xa9) A(<a>a)");
    assert_all_give(&&tables, text, &[1], &by_plain_loop(&tables, text));
}

#[test]
fn the_search_is_linear_whatever_the_closer_and_the_chunks() {
    let run = "a".repeat(500);
    for closer in [format!("{run}b"), format!("b{run}"), format!("{run}b{run}"), "aab".repeat(200)]
    {
        let tables = tables_of(rule("<", &closer));
        for unit in ["a", &closer[1..], &closer[..closer.len() - 1], &format!("{}c", &closer[1..])]
        {
            let text = format!("<{}", unit.repeat(20_000 / unit.len())).into_bytes();
            assert!((&&tables).steps(&text) < 5 * text.len());
            let mut stream = Stream::new(&tables);
            streamed(&mut stream, &text[..text.len().min(4000)], &[1]);
            assert!(stream.steps() < 5 * 4000);
        }
    }
}

#[test]
fn a_stream_gives_the_token_as_soon_as_its_closer_is_there() {
    let tables = tables_of(long_brackets());
    let mut stream = Stream::new(&tables);
    for chunk in ["[=[ a ]", "="] {
        stream.push(chunk.as_bytes()).unwrap();
        assert_eq!(stream.next(), None);
    }
    stream.push(b"]").unwrap();
    assert_eq!(stream.next().unwrap().unwrap().span(), 0..9);
}

#[test]
fn an_edit_may_make_or_break_a_closer_far_from_its_opener() {
    let tables = tables_of(long_brackets());
    let filler = "a b ".repeat(300);
    let piece = select(vec!["[[", "]]", "[=[", "]=]", "=", "]", ""]);
    for_all(150, vec((0..6000usize, 0..3usize, piece), 1..12), |edits| {
        let mut text = ["[=[", "]=]", "[[", "]]", ""].map(|it| format!("{filler}{it}")).concat();
        let mut document = Document::new(&tables, &text);
        for (at, removed, piece) in edits {
            let at = text[at.min(text.len() - 9)..].find(['[', ']']).map_or(9, |len| at + len);
            let span = at.min(text.len() - removed)..(at + removed).min(text.len());
            text.replace_range(span.clone(), piece);
            document.edit(&text, span).unwrap();
            assert!(document.items(0..document.len()).eq(tables.lex(&text)));
        }
    });
}

#[test]
fn mistakes_are_told_apart() {
    for (pattern, until, code) in [
        ("(?<x>a)(?<y>b)", "{x}{y}", "bad-value"),
        (r"(?:\b|-)(?<x>a+)b*", "{x}", "unsupported-syntax"),
        ("(?<x>a+){999}", "{x}", "limit-exceeded"),
        ("(?<x>a)", "{y}", "bad-value"),
        ("a", "{", "bad-value"),
        ("a", "}", "bad-value"),
        ("a", "{}", "bad-value"),
        ("a", "", "bad-value"),
        ("(?<x>a)", &"{x}".repeat(9), "limit-exceeded"),
    ] {
        let found = findings(&rule(pattern, until));
        assert_eq!(Vec::from_iter(found.iter().map(|it| it.code.as_str())), [code], "{pattern}");
    }
    assert_eq!(marked(&rule(r"(ab|é)\B(?<x>b*{-}bb)[cd]{2}(?!e)", "{x}")), [""; 0]);
    for other in [r#"literal: "a", trailing: "b""#, "on: Other"] {
        let found = marked(&spec(&format!(r#"(name: "A", {other}, until: "c")"#)));
        assert_eq!(found, ["conflicting-fields until"]);
    }
}

#[test]
fn the_closer_and_its_group_follow_the_rules_case() {
    let with = |field: &str| {
        tables_of(
            rule(r"<(?<x>\w+)>", "</{x}>k").replace("regex", &format!("{field}: true, regex")),
        )
    };
    let text = "<És></éſ>\u{212A}</ÉS>K</És>k";
    for (field, end) in [("ignore_case", 15), ("ignore_ascii_case", 22), ("shortest", 29)] {
        let tables = with(field);
        assert_eq!(tables.lex(text).next().unwrap().unwrap().end, end, "{field}");
        assert_all_give(&&tables, text.as_bytes(), &[1], &by_plain_loop(&tables, text.as_bytes()));
    }
}

#[test]
fn what_until_would_not_do_as_meant_gets_a_warning() {
    assert_eq!(marked(&rule("(?i)begin", "end")), [r#"exact-closer "end""#]);
    assert_eq!(marked(&rule("<(?<x>(?i:[a-z]))>", "{x}")), [r#"exact-closer "{x}""#]);
    for until in [r"\*/", r"\s*END", r"\n", ".*;", "^END$"] {
        assert_eq!(marked(&rule("<", until)), [format!("pattern-in-closer {until:?}")]);
    }
    for (pattern, until) in [("(?i)a(?<x>=*)", "]{x}]"), (r"\\\[", r"\]"), ("<", "*/"), ("<", "$$")]
    {
        assert_eq!(marked(&rule(pattern, until)), [""; 0], "{until}");
    }
    let folded = rule("(?i)begin", "end").replace("regex", "ignore_case: true, regex");
    assert_eq!(marked(&folded), [""; 0]);
}

#[test]
fn examples_hold_the_closer() {
    let with = |example: &str| {
        findings(&spec(&format!("{}, examples: [{example:?}])", LONG.trim_end_matches(')'))))
    };
    assert!(with("[=[é]]]=]").is_empty());
    assert!(with("[=[é]]")[0].message.ends_with("`[=[é]]` is never closed"));
    assert!(with("[[é]]]")[0].message.ends_with("`[[é]]` goes to `Long`, `]` matches no rule"));
}

#[test]
fn comparing_proves_or_shows_what_it_can_and_says_when_it_cannot() {
    let compare = |old: &str, new: &str| compile(old).unwrap().compare(&compile(new).unwrap());
    let long = long_brackets();
    assert_eq!(compare(&long, &spec(&format!("{WORD}, {LONG}"))), Comparison::Equivalent);
    let different = |input: &str| Comparison::Different(input.into());
    assert_eq!(compare(&long, &long.replace("}]", "})")), different("[[])"));
    assert_eq!(compare(&long, &long.replace("a-z", "a-y")), different("z"));
    let lazy = spec(r#"(name: "A", regex: "<<(?s:.*?)>")"#);
    assert_eq!(compare(&lazy, &rule("<<", ">")), different("<<"));
    let undecided = compare(&rule("<", "ab"), &rule("<(?<x>)", "a{x}b"));
    assert!(matches!(undecided, Comparison::Undecided(reason) if reason.contains("`until`")));
}

#[test]
fn graphs_and_modules_say_where_it_ends() {
    let compiled = compile(long_brackets()).unwrap();
    assert!(compiled.graph(&GraphOptions::default()).unwrap().contains("Long, until ]{..}]"));
    let module = compiled.to_rust(Backend::Auto);
    assert!(module.contains("and on to `]{level}]`") && module.contains("a rule has `until`"));
}

#[test]
fn groups_are_those_of_the_rule_that_won() {
    let rules = r#"(name: "A", regex: "(?<x>a)", until: ";"), (name: "A", regex: "a(?<y>b+)(?!c)", until: ";")"#;
    let mut groups = compile(spec(rules)).unwrap().token_groups();
    let mut find = |text: &str| {
        let found = groups.find(text, "A", 0..text.len())?;
        Some((found.name("x"), found.name("y")))
    };
    assert_eq!(find("ac;"), Some((Some(0..1), None)));
    assert_eq!(find("abbc;"), Some((None, Some(1..2))));
    assert_eq!(find("a;;"), None);
}
