//! One grammar, written with modes in the ways that real specs are. All give the same tokens.

const PLAIN: &str = include_str!("../../grammars/small_c.ron");
const BLOCK_COMMENT: &str = r#"(regex: r"/\*"#;
const OPENERS: [&str; 3] = ["LParen", "LBracket", "LBrace"];
const CLOSERS: [&str; 3] = ["RParen", "RBracket", "RBrace"];
const VALUES: [&str; 4] = ["Ident", "Number", "String", "Character"];

/// The grammar's rules, each with the step that `step_of` gives its kind.
fn rules(step_of: impl Fn(&str) -> Option<&'static str>) -> Vec<String> {
    let with_step = |rule: &str| {
        let kind = rule.strip_prefix("(name: \"").and_then(|rest| Some(rest.split_once('"')?.0));
        match (kind.and_then(&step_of), rule.strip_suffix("),")) {
            (Some(step), Some(fields)) => format!("{fields}, then: {step}),"),
            _ => rule.into(),
        }
    };
    PLAIN.lines().map(str::trim).filter(|line| line.starts_with('(')).map(with_step).collect()
}

fn spec(main: &str, modes: &str) -> String {
    format!(r#"Lexer(name: "Shape", rules: [{main}], modes: {{{modes}}})"#)
}

/// Each spec, by the name of its shape.
pub fn shapes() -> Vec<(&'static str, String)> {
    let is_operand = |kind: &str| VALUES.contains(&kind) || CLOSERS.contains(&kind);
    let before = rules(|kind| is_operand(kind).then_some(r#"Switch("after")"#)).concat();
    let after = rules(|kind| (!is_operand(kind)).then_some(r#"Switch("main")"#)).concat();
    let hands_back =
        r#"(regex: " +", skip: true), (on: NoMatch, skip: true, then: Switch("main"))"#;

    let push = |kind: &str| OPENERS.contains(&kind).then_some(r#"Push("inner")"#);
    let inner = rules(|kind| push(kind).or(CLOSERS.contains(&kind).then_some("Pop"))).concat();

    let code: String =
        rules(|_| None).into_iter().filter(|it| !it.starts_with(BLOCK_COMMENT)).collect();
    let opener = r#"(literal: "/*", more: true, then: Push("comment"))"#;
    let comment =
        r#""comment": [(literal: "*/", skip: true, then: Pop), (regex: r"[^*]+|\*", more: true)]"#;
    vec![
        ("switching", spec(&before, &format!(r#""after": [{after}]"#))),
        ("handing", spec(&before, &format!(r#""after": [{hands_back}]"#))),
        ("pushing", spec(&rules(push).concat(), &format!(r#""inner": [{inner}]"#))),
        ("holding", spec(&format!("{code}{opener}"), comment)),
        ("until", spec(&format!(r#"{code}(literal: "/*", until: "*/", skip: true)"#), "")),
    ]
}
