//! Rules under `cfg`s, which win over some rules and lose to others.

use logos::Logos;

#[derive(Logos, Debug, PartialEq)]
#[logos(skip " ")]
#[cfg_attr(feature = "path-words", logos(skip "~"))]
pub enum Token<'s> {
    #[token("let")]
    Let,
    #[regex("[a-z]+")]
    Name(&'s str),
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
    #[cfg_attr(feature = "long", regex("0x[0-9]+", hex))]
    Int(u32),
    #[cfg(feature = "long")]
    #[regex("l[a-z]+", priority = 5)]
    Long(&'s str),
    #[cfg(feature = "path-words")]
    #[token("::")]
    Colons,
    #[cfg(not(feature = "path-words"))]
    #[token("::")]
    Mistake,
    #[cfg(all(feature = "long", feature = "path-words"))]
    #[token("self")]
    Own,
}

#[cfg(feature = "long")]
fn hex<'s>(lex: &mut logos::Lexer<'s, Token<'s>>) -> Option<u32> {
    u32::from_str_radix(&lex.slice()[2..], 16).ok()
}

#[test]
fn each_build_has_its_own_tokens() {
    let show = |item: Result<Token, ()>| item.map_or("?".into(), |it| format!("{it:?}"));
    let expected = match (cfg!(feature = "long"), cfg!(feature = "path-words")) {
        (false, false) => "Let Name(lot) Int(0) Name(x) Int(10) Mistake ? Name(self) ",
        (false, true) => "Let Name(lot) Int(0) Name(x) Int(10) Colons Name(self) ",
        (true, false) => "Let Long(lot) Int(16) Mistake ? Name(self) ",
        (true, true) => "Let Long(lot) Int(16) Colons Own ",
    };
    let text = "let lot 0x10::~self ".repeat(100);
    let mut lexer = Token::lexer(&text).morph::<Token>();
    lexer.bump(0);
    let items: String = lexer.map(|item| show(item) + " ").collect();
    assert_eq!(items.replace('"', ""), expected.repeat(100));
}
