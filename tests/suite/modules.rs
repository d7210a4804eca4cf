//! The interface of generated modules.

use lexgen_tests::generated::{
    calc_auto as calc, no_kinds_code, odd_names_code as odd, rust_auto as rust,
};

#[test]
fn kinds_have_names_numbers_and_a_display_for_parsers() {
    let token = calc::lex("  + x").next().unwrap().unwrap();
    assert_eq!(
        (token.kind, token.kind.name(), token.kind.index(), token.text("  + x")),
        (calc::Kind::Plus, "Plus", 4, "+")
    );
    assert_eq!(
        format!("{} {} {}", calc::Kind::Plus, calc::Kind::Ident, rust::Kind::BlockComment),
        "`+` Ident BlockComment"
    );
    assert_eq!(
        (calc::kind_named("Let"), calc::kinds()[0]),
        (Some(calc::Kind::Let), calc::Kind::Let)
    );
}

#[test]
fn any_name_and_text_survives() {
    let kinds: Vec<_> = odd::lex("abd()f").map(|item| item.unwrap().kind).collect();
    assert_eq!(kinds, [odd::Kind::Self__, odd::Kind::Self_, odd::Kind::r#type, odd::Kind::__]);
    assert_eq!(
        kinds.iter().map(|kind| kind.name()).collect::<Vec<_>>(),
        ["Self", "Self_", "type", "_"]
    );
    assert_eq!(
        odd::lex("!").next().unwrap().unwrap_err().to_string(),
        "a \"quote\", a \\, a\nnewline, {braces} and é"
    );
    assert_eq!(odd::tables().mode_name(odd::modes::MAIN_), "MAIN");
    assert_eq!(no_kinds_code::lex("anything").count(), 0);
}

#[test]
fn tokens_go_through_serde_with_their_kinds_by_name() {
    let token = odd::lex("a").next().unwrap().unwrap();
    let json = serde_json::to_string(&token).unwrap();
    assert_eq!(json, r#"{"kind":"Self","start":0,"end":1}"#);
    assert_eq!(serde_json::from_str::<odd::Token>(&json).unwrap(), token);
    assert!(serde_json::from_str::<odd::Kind>(r#""Nope""#).is_err());
}
