//! The API of logos.

use std::num::ParseIntError;

use lexgen_core::compat::{Filter, FilterResult, Lexer, Logos, Skip, Source, Span, lex_with};

use crate::marked;

mod callbacks {
    include!(concat!(env!("OUT_DIR"), "/callbacks.rs"));
}

mod whole {
    include!(concat!(env!("OUT_DIR"), "/whole.rs"));
}

mod listed {
    include!(concat!(env!("OUT_DIR"), "/listed.rs"));
}

#[derive(Clone, Debug, PartialEq)]
enum Token<'s> {
    Word(&'s str),
    Dots,
    Value(u8),
    Checked,
    Raw(&'s str),
}

#[derive(Clone, Debug, Default, PartialEq)]
enum Mistake {
    #[default]
    Unknown,
    At(Span),
    TooLarge,
}

impl From<ParseIntError> for Mistake {
    fn from(_: ParseIntError) -> Self {
        Self::TooLarge
    }
}

fn number<'s>(lex: &Lexer<'s, Token<'s>>) -> Result<u8, ParseIntError> {
    lex.slice()[1..].parse()
}

fn unless_zero<T>(number: u8, make: fn(u8) -> T) -> Filter<T> {
    if number == 0 { Filter::Skip } else { Filter::Emit(make(number)) }
}

fn judged<T>(number: Result<u8, ParseIntError>, make: fn(u8) -> T) -> FilterResult<T, Mistake> {
    match number {
        Ok(0) => FilterResult::Skip,
        Ok(number) => FilterResult::Emit(make(number)),
        Err(error) => FilterResult::Error(error.into()),
    }
}

fn raw<'s>(lex: &mut Lexer<'s, Token<'s>>) -> &'s str {
    let rest = lex.remainder();
    let len = lex.slice().trim_end_matches(':').parse().unwrap();
    lex.bump(len);
    &rest[..len]
}

impl<'s> Logos<'s> for Token<'s> {
    type Extras = usize;
    type Error = Mistake;

    lex_with! {
        module callbacks;
        token Value(|lex| number(lex).unwrap());
        token Maybe as Value(|lex| number(lex).ok());
        token Tried as Value(number);
        token Filtered as Value(|lex| unless_zero(number(lex).unwrap(), |it| it));
        token Judged as Value(|lex| judged(number(lex), |it| it));
        token Checked(|lex| number(lex).is_ok());
        token Gone as Dots(lexgen_core::compat::skip);
        token GoneOrWrong as Dots(|lex| number(lex).map(|_| Skip));
        token Whole as Dots(|lex| Token::Word(lex.slice()));
        token WholeTried as Dots(|lex| number(lex).map(Token::Value));
        token WholeFiltered as Dots(|lex| unless_zero(number(lex).unwrap(), Token::Value));
        token WholeJudged as Dots(|lex| judged(number(lex), Token::Value));
        token Raw(raw);
        skip Newline(|lex| lex.extras += 1);
        skip Note(|lex| number(lex).map(drop));
        error(|lex| Mistake::At(lex.span()));
    }
}

#[derive(Debug, PartialEq)]
enum Whole<'s> {
    Let,
    Name(&'s str),
    Number(u8),
    Line,
}

fn line<'s>(lex: &mut Lexer<'s, Whole<'s>>) {
    lex.extras += 1;
}

#[derive(Debug, PartialEq)]
enum Listed<'a> {
    End,
    Data(&'a [u8]),
    Size(u8),
}

impl<'a> Logos<'a> for Listed<'a> {
    type Extras = usize;
    type Error = usize;

    lex_with! {
        module listed;
        lifetime 'a;
        exact_errors;
        token Size(|lex| lex.slice()[0] - b'0');
        token NoSize as Size(|_| 0);
        skip Pad(|lex| lex.extras += 1);
        error(|lex| lex.span().start);
    }
}

fn items(text: &str) -> Vec<Result<Token<'_>, Mistake>> {
    Token::lexer(text).collect()
}

fn slices<'s, T: Logos<'s, Extras: Default>>(
    source: &'s T::Source,
) -> Vec<<T::Source as Source>::Slice<'s>> {
    let mut lexer = T::lexer(source);
    std::iter::from_fn(|| lexer.next().map(|_| lexer.slice())).collect()
}

#[test]
fn a_callback_gives_a_value_or_a_token_in_any_wrapper() {
    for letter in "abcdejkl".chars() {
        assert_eq!(items(&format!("{letter}7")), [Ok(Token::Value(7))], "{letter}");
    }
    assert_eq!(items("f7 i7"), [Ok(Token::Checked), Ok(Token::Word("i7"))]);
}

#[test]
fn a_callback_can_skip() {
    let mut lexer = Token::lexer("d0 e0 g7 h7 k0 l0 #7\n\nA\n");
    assert_eq!((lexer.next(), lexer.span(), lexer.extras), (Some(Ok(Token::Word("A"))), 22..23, 2));
    assert_eq!((lexer.next(), lexer.span(), lexer.extras), (None, 24..24, 3));
}

#[test]
fn a_callbacks_error_is_converted() {
    for letter in "cehjl#".chars() {
        assert_eq!(items(&format!("{letter}256")), [Err(Mistake::TooLarge)], "{letter}");
    }
}

#[test]
fn the_error_callback_makes_each_error_that_has_no_value() {
    let expected = [0..4, 5..9, 10..12, 13..15].map(|span| Err(Mistake::At(span)));
    assert_eq!(items("b256 f256 .. é"), expected);
}

#[test]
fn a_run_of_skips_needs_no_stack() {
    assert_eq!(items(&"g1\n".repeat(200_000)), []);
}

#[test]
fn lexing_goes_on_after_a_bump_of_any_length() {
    for len in [0, 1, 63, 64, 65, 5000] {
        let body = "?".repeat(len);
        let text = format!("A {len}:{body}... ").repeat(40);
        let expected = [Token::Word("A"), Token::Raw(&body), Token::Dots].map(Ok);
        assert!(items(&text).chunks(3).eq([&expected[..]; 40]));
    }
}

#[test]
fn a_bump_into_a_character_or_past_the_end_panics() {
    for text in ["1:é", "3:ab", "18446744073709551615:a"] {
        let panic = std::panic::catch_unwind(|| items(text).len()).unwrap_err();
        assert!(panic.downcast_ref::<&str>().unwrap().starts_with("Invalid Lexer bump"));
    }
}

#[test]
fn morph_keeps_the_span_and_the_extras() {
    let mut first = Token::lexer_with_extras("\nA let\nÉ", 10);
    first.next();
    let mut second = first.morph::<Whole<'_>>();
    assert_eq!((second.slice(), second.remainder(), second.extras), ("A", " let\nÉ", 11));
    assert_eq!([second.next(), second.next()], [Some(Ok(Whole::Let)), Some(Ok(Whole::Line))]);
    let mut third = second.morph_map_extras::<Token<'_>, _>(|lines| lines * 2);
    assert_eq!((third.next(), third.extras), (Some(Ok(Token::Word("É"))), 24));
}

#[test]
fn a_clone_goes_its_own_way() {
    let text = "A a1 ...\n".repeat(100);
    let mut lexer = Token::lexer(&text).spanned();
    lexer.nth(100);
    let copy = lexer.clone();
    let rest: Vec<_> = lexer.by_ref().collect();
    assert_eq!((rest.len(), lexer.extras, copy.extras, copy.slice()), (199, 100, 33, "a1"));
    assert!(copy.eq(rest));
}

#[test]
fn a_partial_lexer_stops_before_a_token_that_may_go_on() {
    let mut lexer = Lexer::<Token<'_>>::new_partial("A...BC");
    assert_eq!(lexer.by_ref().collect::<Vec<_>>(), [Ok(Token::Word("A")), Ok(Token::Dots)]);
    assert_eq!(lexer.span(), 4..4);
}

#[test]
fn code_can_be_generic_over_the_enum_and_the_source() {
    assert_eq!(slices::<Token<'_>>("A ..É"), ["A", "..", "É"]);
    assert_eq!(slices::<Listed<'_>>(b"\x80\xFF;"), [&b"\x80\xFF"[..], b";"]);
}

#[test]
fn a_module_can_implement_the_trait_itself() {
    let mut lexer = Whole::lexer("let x 7 256\n?");
    let expected = [Ok(Whole::Let), Ok(Whole::Name("x")), Ok(Whole::Number(7)), Err(())];
    assert!(lexer.by_ref().eq(expected.into_iter().chain([Ok(Whole::Line), Err(())])));
    assert_eq!(lexer.extras, 1);
}

#[test]
fn bytes_are_lexed_with_every_line_of_the_macro() {
    let mut lexer = Listed::lexer(b"700-\x90?;");
    let sizes = [Ok(Listed::Size(7)), Ok(Listed::Size(0))];
    let rest = [Ok(Listed::Data(b"\x90")), Err(5), Ok(Listed::End)];
    assert!(lexer.by_ref().eq(sizes.into_iter().chain(rest)));
    assert_eq!(lexer.extras, 2);
}

#[test]
fn a_section_that_mixes_the_two_ways_is_refused() {
    let with = |section: &str| {
        marked(&format!(r#"(name: "T", rust: ({section}), rules: [(name: "A", literal: "a")])"#))
    };
    assert_eq!(with(r#"api: Logos, make: {"A": Text}"#), [""; 0]);
    assert_eq!(with(r#"api: Logos, state: "u8""#), ["missing-field state"]);
    assert_eq!(with(r#"api: Logos, make: {"A": Parse}"#), [r#"missing-field "A""#]);
    assert_eq!(with(r#"make: {"A": Callback}"#), [r#"bad-value "A""#]);
    assert_eq!(with(r#"api: Logos, token: "T", make: {"A": Callback}"#), [r#"bad-value "A""#]);
}

mod arrows {
    include!(concat!(env!("OUT_DIR"), "/arrows.rs"));
}

#[derive(Clone, Debug, PartialEq)]
enum Arrow {
    Eq,
    Long,
}

#[test]
fn morphing_after_each_token_is_linear() {
    let text = "=".repeat(20_000) + " ==>";
    for goes_away in [false, true] {
        let (mut lexer, mut steps, mut items) = (Arrow::lexer(&text), 0, Vec::new());
        while let Some(item) = lexer.next() {
            items.push(item);
            steps += lexer.steps();
            lexer = match goes_away {
                true => lexer.clone().morph_with_extras::<Whole>(0).morph_with_extras(()),
                false => lexer.morph(),
            };
        }
        assert_eq!(items.split_off(19_999), [Ok(Arrow::Eq), Err(()), Ok(Arrow::Long)]);
        assert!(steps < 300 * text.len(), "{steps}");
    }
}

#[test]
fn a_source_is_read_by_bytes_and_through_a_wrapper() {
    fn parts<S: Source + ?Sized>(source: &S) -> (Option<u8>, Option<&[u8; 2]>, Option<&[u8; 2]>) {
        (source.read(0), source.read(1), source.read(usize::MAX))
    }
    let expected = (Some(b'a'), Some(&[0xC3, 0xA9]), None);
    assert_eq!([parts("aé"), parts(&String::from("aé")), parts(&Vec::from("aé"))], [expected; 3]);
    assert_eq!(Source::slice_unchecked("aé", 1..3), "é");
    assert_eq!(String::from("aé").slice(1..2), None);
}
