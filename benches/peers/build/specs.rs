//! Writes each peer's spec.

use std::fmt::Write;

use crate::bytewise::bytewise;
use crate::rules::{Effect, Grammar};

/// What may follow `1.`, as far as ASCII goes.
const AFTER_BARE_FLOAT: &str = "[^._A-Za-z]";

/// The start of a re2c lexer with the consumer `@` inside each action.
const INLINED: &str = "\
#define TOKEN(kind) @_TAKE(kind, start - text, cursor - text); goto token
#define END return sum
#define KEPT
uint64_t @(unsigned char *text, size_t len) {
    const unsigned char *cursor = text;
    @_STATE;";

/// The start of one that a parser calls for each token.
const PULLED: &str = "\
#define TOKEN(kind) span[0] = start; span[1] = cursor; return kind
#define END return SIZE_MAX
#define KEPT static
size_t NEXT(const unsigned char **span) {
    const unsigned char *cursor = span[1];";

/// The `case` labels of each arm of the branching consumer, as C macros.
fn arm_macros(grammar: &Grammar) -> String {
    let cases = |arm: usize| {
        let kinds = (0..grammar.kinds.len()).filter(|&kind| grammar.arms[kind] == arm);
        // The last label keeps an arm with no kinds well-formed.
        format!(
            "#define ARM_{arm} {}case -{arm} - 1:\n",
            kinds.map(|kind| format!("case {kind}: ")).collect::<String>()
        )
    };
    (0..6).map(cases).collect()
}

pub fn re2c(grammar: &Grammar) -> String {
    let mut rules = String::new();
    for rule in &grammar.rules {
        let action = match rule.effect {
            Effect::Skip => "{ goto token; }".into(),
            Effect::Token(kind) => format!("{{ TOKEN({kind}); }}"),
            Effect::NestedComment(kind) => {
                format!("{{ cursor = comment_end(cursor); TOKEN({kind}); }}")
            }
            Effect::BareFloat(kind) => format!("/ {AFTER_BARE_FLOAT} {{ TOKEN({kind}); }}"),
        };
        writeln!(rules, "{} {action}", bytewise(&rule.pattern)).unwrap();
    }
    re2c_functions(grammar, &include_str!("lexer.re").replace("@RULES@", &rules))
}

/// One copy of the `lexer` for each consumer.
pub fn re2c_functions(grammar: &Grammar, lexer: &str) -> String {
    let inlined =
        ["HASHING", "BRANCHING", "LISTING"].map(|consumer| INLINED.replace("@", consumer));
    let heads = inlined.iter().map(String::as_str).chain([PULLED]);
    let lexers: Vec<String> = heads.map(|head| lexer.replace("@HEAD@", head)).collect();
    arm_macros(grammar) + include_str!("consumers.h") + &lexers.concat()
}

pub fn flex(grammar: &Grammar) -> String {
    let (mut definitions, mut rules) = (String::new(), String::new());
    for rule in &grammar.rules {
        let action = match rule.effect {
            Effect::Skip => " ;".into(),
            Effect::Token(kind) => format!(" TOKEN(yytext, {kind});"),
            Effect::NestedComment(kind) => {
                writeln!(definitions, "#define COMMENT_KIND {kind}").unwrap();
                " { opener = yytext; depth = 1; BEGIN(COMMENT); }".into()
            }
            Effect::BareFloat(kind) => format!("/{AFTER_BARE_FLOAT} TOKEN(yytext, {kind});"),
        };
        writeln!(rules, "{}{action}", bytewise(&rule.pattern)).unwrap();
    }
    let definitions = definitions + &arm_macros(grammar) + include_str!("consumers.h");
    include_str!("lexer.l").replace("@DEFINITIONS@", &definitions).replace("@RULES@", &rules)
}

/// An enum over `str`, or with `over_bytes` one that does not check UTF-8 inside loops.
pub fn logos(grammar: &Grammar, over_bytes: bool) -> String {
    let attribute = |index: usize, callback: &str| {
        let pattern = &grammar.rules[index].pattern;
        let pattern =
            if over_bytes { format!("(?-u){}", bytewise(pattern)) } else { pattern.clone() };
        format!("({pattern:?}, {callback}priority = {}, allow_greedy = true)", 1000 - index)
    };
    let mut out =
        format!("#[derive(logos::Logos, Clone, Copy)]\n#[logos(utf8 = {})]\n", !over_bytes);
    for (index, _) in
        grammar.rules.iter().enumerate().filter(|(_, rule)| rule.effect == Effect::Skip)
    {
        writeln!(out, "#[logos(skip{})]", attribute(index, "")).unwrap();
    }
    // logos has no lookahead, so an integer's callback takes the dot and changes the kind.
    let float = grammar
        .rules
        .iter()
        .find_map(|rule| if let Effect::BareFloat(kind) = rule.effect { Some(kind) } else { None });
    out += "pub enum Kind {\n";
    for (kind, name) in grammar.kinds.iter().enumerate() {
        for (index, rule) in grammar.rules.iter().enumerate() {
            let callback = match float {
                _ if rule.effect == Effect::NestedComment(kind) => "|lexer| lexer.bump(crate::callbacks::comment_len(lexer.remainder().as_ref())), ".into(),
                _ if rule.effect != Effect::Token(kind) => continue,
                Some(float) if name == "Int" => format!(
                    "|lexer| if crate::callbacks::is_bare_float(lexer.slice().as_ref(), lexer.remainder().as_ref()) {{ lexer.bump(1); Kind::K{float} }} else {{ Kind::K{kind} }}, "
                ),
                _ => String::new(),
            };
            writeln!(out, "    #[regex{}]", attribute(index, &callback)).unwrap();
        }
        writeln!(out, "    K{kind},").unwrap();
    }
    out + "}\n"
}
