//! The user's own tokens, from a spec's `rust` section.

use lexgen_core::Code;
use lexgen_core::runtime::{ControlError, Document, ErrorKind, LexError, UnknownKind};
use lexgen_tests::for_all;
use proptest::{collection::vec, sample::select};

use self::shell::Kind;

mod shell {
    include!(concat!(env!("OUT_DIR"), "/shell.rs"));
}

mod packets {
    include!(concat!(env!("OUT_DIR"), "/packets.rs"));
}

#[derive(Clone, Debug, PartialEq)]
#[allow(non_camel_case_types)]
enum Token<'s> {
    r#if,
    Word(&'s str),
    Int(u8),
    Dot,
    Heredoc { body: &'s str, line: usize },
    Raw(&'s str),
}

#[derive(Clone, Debug, PartialEq)]
enum Error {
    Lex(LexError),
    TooManyLines,
}

impl From<LexError> for Error {
    fn from(error: LexError) -> Self {
        Self::Lex(error)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
struct State {
    lines: usize,
}

#[derive(Debug, PartialEq)]
enum Packet<'s> {
    Start,
    Size(u32),
    Data(&'s [u8]),
}

type Made<'s> = Result<Option<Token<'s>>, Error>;

fn newline<'s>(cx: &mut shell::Context<'s>) -> Made<'s> {
    cx.state().lines += 1;
    if cx.state().lines == 5 { Err(Error::TooManyLines) } else { Ok(None) }
}

fn heredoc<'s>(cx: &mut shell::Context<'s>) -> Made<'s> {
    match &cx.text()[2..] {
        "RAW" => cx.push_mode(shell::modes::RAW)?,
        "POP" => cx.pop_mode()?,
        "FAR" => cx.extend(1000)?,
        closer => {
            let found = cx.remainder().split_once(closer);
            let (body, _) = found.ok_or_else(|| cx.error(format!("no {closer}")))?;
            cx.extend(body.len() + closer.len())?;
            return Ok(Some(Token::Heredoc { body, line: cx.state().lines }));
        }
    }
    Ok(None)
}

fn range<'s>(cx: &mut shell::Context<'s>) -> Made<'s> {
    cx.shrink(2)?;
    Ok(Some(Token::Int(cx.parse()?)))
}

fn lex_error(kind: ErrorKind, span: std::ops::Range<usize>) -> Error {
    LexError::new(kind, span).into()
}

#[test]
fn tokens_carry_text_values_and_what_callbacks_make() {
    let mut tokens = shell::tokens("IF é 7\n<<E a E 1..<<RAW 1 b").spanned();
    let heredoc = Token::Heredoc { body: " a ", line: 1 };
    assert_eq!(
        tokens.by_ref().collect::<Result<Vec<_>, _>>().unwrap(),
        [
            (0, Token::r#if, 2),
            (3, Token::Word("é"), 5),
            (6, Token::Int(7), 7),
            (8, heredoc, 15),
            (16, Token::Int(1), 17),
            (17, Token::Dot, 18),
            (18, Token::Dot, 19),
            (24, Token::Raw(" 1 b"), 28),
        ]
    );
    assert_eq!((tokens.state().lines, tokens.remainder()), (1, ""));
}

#[test]
fn lexing_goes_on_after_every_sort_of_error() {
    let tokens = shell::tokens("256?\n<<POP<<FAR<<Q.").with_state(State { lines: 4 });
    assert_eq!(
        tokens.map(|item| item.map(|token| token.kind)).collect::<Vec<_>>(),
        [
            Err(lex_error(ErrorKind::InvalidValue, 0..3)),
            Err(lex_error(ErrorKind::UnexpectedChar('?'), 3..4)),
            Err(Error::TooManyLines),
            Err(lex_error(ErrorKind::Control(ControlError::NothingToPop), 5..10)),
            Err(lex_error(ErrorKind::Control(ControlError::BadOffset), 10..15)),
            Err(LexError::custom("no Q", 15..18).into()),
            Ok(Token::Dot),
        ]
    );
}

#[test]
fn the_last_item_has_a_span_and_a_text_whatever_the_error_type() {
    let mut tokens = shell::tokens("if 256?<<E a E 1..<<Q ");
    let texts: Vec<_> = std::iter::from_fn(|| tokens.next().map(|_| tokens.text())).collect();
    assert_eq!(texts, ["if", "256", "?", "<<E a E", "1", ".", ".", "<<Q"]);
    assert_eq!(tokens.span(), 22..22);
}

#[test]
fn seeking_goes_on_from_any_boundary() {
    let text = "\u{FEFF}é 12 if".repeat(20);
    let mut tokens = shell::tokens(&text);
    let first = tokens.next();
    assert_eq!([4, text.len() + 1].map(|it| tokens.seek(it)), [Err(ControlError::BadOffset); 2]);
    assert_eq!((tokens.seek(7), tokens.span()), (Ok(()), 7..7));
    assert_eq!(tokens.next().unwrap().unwrap().kind, Token::Int(2));
    tokens.seek(text.len()).unwrap();
    assert_eq!(tokens.next(), None);
    tokens.seek(0).unwrap();
    assert_eq!(tokens.next(), first);
    tokens.push_mode(shell::modes::RAW).unwrap();
    tokens.seek(3).unwrap();
    assert_eq!(tokens.next().unwrap().unwrap().kind, Token::Raw(&text[3..]));
}

#[test]
fn peeking_and_cloning_change_nothing() {
    let pieces = ["if", "a", "7", "300", "1..", " ", "\n", "<<E", "E", "<<RAW", "<<POP", "?", "\t"];
    for_all(200, vec(select(pieces.to_vec()), 0..400), |pieces| {
        let text = pieces.concat();
        let mut plain = shell::tokens(&text);
        let mut tokens = shell::tokens(&text);
        loop {
            let peeked = tokens.peek();
            assert_eq!(tokens.state(), plain.state());
            assert_eq!((tokens.offset(), tokens.mode()), (plain.offset(), plain.mode()));
            assert_eq!(tokens.span(), plain.span());
            let expected = plain.next();
            assert_eq!([&peeked, &tokens.clone().next(), &tokens.next()], [&expected; 3]);
            if expected.is_none() {
                break;
            }
        }
    });
}

#[test]
fn a_parser_can_change_the_mode_and_nothing_is_allocated() {
    let allocations = allocation_counter::measure(|| {
        let mut tokens = shell::tokens("a 1 b\n2");
        tokens.next();
        assert_eq!(tokens.peek().unwrap().unwrap().kind, Token::Int(1));
        tokens.push_mode(shell::modes::RAW).unwrap();
        assert_eq!(tokens.next().unwrap().unwrap().kind, Token::Raw(" 1 b"));
        assert_eq!(tokens.next().unwrap().unwrap().kind, Token::Int(2));
        assert_eq!(tokens.into_state().lines, 1);
    });
    assert_eq!(allocations.count_total, 0);
}

#[test]
fn under_bytes_text_is_bytes() {
    let kinds: Vec<_> = packets::tokens(b"\x0212\x90ab1\xFF").map(|it| Ok(it?.kind)).collect();
    let invalid = LexError::new(ErrorKind::InvalidValue, 6..8);
    assert_eq!(
        kinds,
        [Ok(Packet::Start), Ok(Packet::Size(12)), Ok(Packet::Data(b"\x90ab")), Err(invalid)]
    );
    assert_eq!(packets::groups::Data::of(b"\x90ab").unwrap().body, b"ab");
}

#[test]
fn listed_kinds_come_first_and_convert_to_numbers() {
    assert_eq!(shell::kinds()[..3], [Kind::Eof, Kind::Word, Kind::Blank]);
    assert_eq!(
        (u16::from(Kind::Word), Kind::try_from(0), size_of::<Kind>()),
        (1, Ok(Kind::Eof), 2)
    );
    assert_eq!(Kind::try_from(12), Err(UnknownKind(12)));
    assert_eq!(format!("{} {} {}", Kind::Eof, Kind::Word, Kind::Dot), "Eof Word `.`");
}

#[test]
fn error_rules_with_one_message_are_told_apart() {
    let text = "\u{7}\t\u{8}?";
    let identify = |error: LexError| (error.rule(), shell::error_kind(&error));
    let expected =
        [(Some(1), Some(Kind::Bell)), (Some(0), Some(Kind::Tab)), (Some(2), None), (None, None)];
    assert!(shell::lex(text).filter_map(Result::err).map(identify).eq(expected));
    let document = Document::new(shell::Grammar, text);
    assert!(document.items(0..4).filter_map(Result::err).map(identify).eq(expected));
}

#[test]
fn a_lexer_over_text_gives_text() {
    let mut lexer = shell::lex("é b");
    let token = lexer.next().unwrap().unwrap();
    assert_eq!((lexer.text(&token), lexer.remainder_str()), ("é", " b"));
}

#[test]
fn a_kind_is_documented_by_its_rules() {
    let module = include_str!(concat!(env!("OUT_DIR"), "/shell.rs"));
    for expected in [
        "    /// No rule yields it.\n    Eof,",
        "    /// Matches the pattern `\\p{L}+`.\n    Word,",
        "    /// Matches `\\n`.\n    Newline,",
        "    /// It ends at `fi`.\n    ///\n    /// Matches `if` in any case.\n    r#if,",
    ] {
        assert!(module.contains(expected), "{expected}");
    }
}

#[test]
fn mistakes_in_the_section_are_located() {
    for (fields, code, place) in [
        (r#"rust: (token: "crate::T; fn f() {}")"#, Code::BadValue, ";"),
        (r#"rust: (token: "&'s str")"#, Code::BadValue, "&"),
        (r#"rust: (token: "Token")"#, Code::BadValue, "\"Token\""),
        (r#"rust: (error: "crate::E<'a>")"#, Code::BadValue, "'a"),
        (r#"rust: (make: {"A": Call("|cx| f(cx)")})"#, Code::BadValue, "|"),
        (r#"rust: (derive: ["Debug)] #[path"])"#, Code::BadValue, ")"),
        (r#"rust: (make: {"A": Txt})"#, Code::BadValue, "Txt"),
        (r#"rust: (make: {"A": Text})"#, Code::MissingField, "\"A\""),
        (r#"rust: (token: "T", make: {"C": Text})"#, Code::UnknownKind, "\"C\""),
        (r#"rust: (token: "T", make: {"B": Text})"#, Code::UnknownKind, "\"B\""),
        (r#"rust: (token: "T", make: {"A": Text, "A": Parse})"#, Code::Duplicate, "\"A\""),
        (r#"rust: (tokens: "T")"#, Code::UnknownField, "tokens"),
        (r#"rust: "T""#, Code::BadValue, "\"T\""),
        (r#"kinds: ["X", "X"]"#, Code::Duplicate, "\"X\""),
        (r#"kinds: ["1"]"#, Code::BadValue, "\"1\""),
    ] {
        let rules = r#"(name: "A", literal: "a"), (name: "B", literal: "b", skip: true)"#;
        let spec = format!("(name: \"Test\", {fields}, rules: [{rules}])");
        let errors = lexgen_core::compile(&spec).unwrap_err();
        let found: Vec<_> =
            errors.iter().map(|it| (it.code, &spec[it.labels[0].span.clone()])).collect();
        assert_eq!(found, [(code, place)], "{fields}");
    }
}

#[test]
fn only_a_module_reads_the_section() {
    let tables = |rust: &str| {
        let spec = format!(r#"(name: "Test", {rust} rules: [(name: "A", literal: "a")])"#);
        lexgen_core::compile(spec).unwrap().to_lxt()
    };
    for rust in [
        "rust: (),",
        "rust: None,",
        r#"rust: Some((token: Some("T"), state: None, make: {"A": Text})),"#,
    ] {
        assert_eq!(tables(rust), tables(""));
    }
}

#[test]
fn a_callbacks_parse_says_that_a_number_is_too_large() {
    let Some(Err(Error::Lex(error))) = shell::tokens("256..").next() else { panic!() };
    assert_eq!((error.span(), error.to_string()), (0..3, "number too large".into()));
}

#[test]
fn a_mode_that_a_callback_pushed_has_its_token_as_the_opener() {
    let text = "a <<RAW";
    let Some(Error::Lex(error)) = shell::tokens(text).find_map(Result::err) else { panic!() };
    assert_eq!(error.opener(), Some(2..7));
    assert!(shell::tables().explain(text, &error).message.starts_with("this `<<RAW` is never"));
}

#[test]
fn a_document_has_errors_of_the_users_own_type_with_their_new_places() {
    let mut text = format!("{}256 <<Q ?", "a ".repeat(2000));
    let mut document = shell::document(&text, |token| matches!(token, Token::Word(_)));
    text.insert_str(0, "\n\n\n\n\n");
    document.edit(&text, 0..0).unwrap();
    let errors: Vec<Error> = document.items(0..document.len()).filter_map(Result::err).collect();
    assert_eq!(
        (errors.len(), errors),
        (4, Vec::from_iter(shell::tokens(&text).filter_map(Result::err)))
    );
    let document = packets::document(b"\x0212", |token| *token == Packet::Size(12));
    assert!(document.items(0..2).map(|item| item.unwrap().kind).eq([false, true]));
}
