//! Every way to lex an input, behind one interface.

use std::ops::Range;

use lexgen_core::internals::with_lanes_of;
use lexgen_core::runtime::generated::{Found, Label, View};
use lexgen_core::runtime::{
    Document, Grammar, Item, KindId, LexError, Lexer, ModeId, Piece, Simd, Stream, Tables, Token,
    TokenList,
};

/// All that can be told of an error, but for its span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The name of its `ErrorKind`.
    pub kind: String,
    pub message: String,
    pub mode: usize,
    pub opener: Option<Range<usize>>,
}

impl Fault {
    fn of(error: &LexError) -> Self {
        let mut kind = format!("{:?}", error.kind);
        kind.truncate(kind.find('(').unwrap_or(kind.len()));
        Self {
            kind,
            message: error.to_string(),
            mode: error.mode().index(),
            opener: error.opener(),
        }
    }
}

/// Each item's kind or fault, and its span.
pub type Items = Vec<(Result<String, Fault>, usize, usize)>;

/// Something for a parser to do to a lexer.
#[derive(Clone, Copy, Debug)]
pub enum Control {
    Take(usize),
    Peek,
    Save,
    Restore,
    Extend(usize),
    Shrink(usize),
    Push,
    Pop,
    Switch,
}

/// A grammar, with its type erased.
pub trait Subject: Sync {
    fn tables(&self) -> &Tables;
    fn lex(&self, input: &[u8]) -> Items;
    /// The items from plain lexing, and from each other way of running it that differs, by name.
    fn lex_every_way(&self, input: &[u8], chunks: &[usize]) -> Vec<(String, Items)>;
    /// Each fast path on which the input gives other items than by the plain loop. It is quicker
    /// than `lex_every_way`.
    fn wrong_paths(&self, mode: ModeId, input: &[u8]) -> Vec<String>;
    /// Each use of lanes of this width in which the input gives other items than by the plain loop.
    fn wrong_lanes(&self, mode: ModeId, input: &[u8], width: usize) -> Vec<String>;
    /// All that a parser sees if it does these things.
    fn drive(&self, input: &[u8], controls: &[Control], plain: bool) -> Vec<String>;
    fn steps(&self, input: &[u8]) -> usize;
}

/// A generated module behind function pointers, so that the code which drives hundreds of them is
/// compiled once and not once for each.
#[derive(Clone, Copy)]
pub struct Module {
    pub tables: fn() -> &'static Tables,
    pub kind_at: fn(usize) -> Option<usize>,
    pub scan: fn(&mut View) -> Found<usize>,
    pub scan_pieces: fn(&mut View) -> Found<Piece<usize>>,
}

impl Grammar for Module {
    type Kind = usize;

    fn tables(&self) -> &Tables {
        (self.tables)()
    }

    fn kind_at(&self, index: usize) -> Option<usize> {
        (self.kind_at)(index)
    }

    fn index_of(&self, kind: usize) -> usize {
        kind
    }

    fn scan_view<L: Label<usize>>(&self, view: &mut View) -> Found<L> {
        if !L::KEEPS_SKIPPED {
            return (self.scan)(view).map(L::token);
        }
        (self.scan_pieces)(view).map(|piece| match piece {
            Piece::Token(kind) => L::token(kind),
            Piece::Skipped(kind) => L::skipped(kind).unwrap(),
        })
    }
}

pub fn items<G: Grammar>(grammar: &G, all: impl IntoIterator<Item = Item<G::Kind>>) -> Items {
    let tables = grammar.tables();
    let kinds: Vec<(G::Kind, KindId)> =
        tables.kinds().map(|id| (grammar.kind_at(id.index()).unwrap(), id)).collect();
    let name = |kind: G::Kind| {
        tables.kind_name(kinds.iter().find(|it| it.0 == kind).unwrap().1).to_owned()
    };
    let plain = |item: Item<G::Kind>| {
        item.map_or_else(
            |error| (Err(Fault::of(&error)), error.start, error.end),
            |it| (Ok(name(it.kind)), it.start, it.end),
        )
    };
    all.into_iter().map(plain).collect()
}

/// The reference for the other engines on inputs too long for the oracle.
pub fn by_plain_loop(tables: &Tables, input: &[u8]) -> Items {
    let mut lexer = tables.lex_bytes(input);
    lexer.force_plain();
    items(&tables, lexer)
}

/// Pushes `input` in chunks of the given lengths, over and over.
pub fn streamed<G: Grammar>(
    stream: &mut Stream<'_, G>,
    mut input: &[u8],
    chunks: &[usize],
) -> Vec<Item<G::Kind>> {
    let (mut all, mut chunks) = (Vec::new(), chunks.iter().cycle());
    while !input.is_empty() {
        let len = input.len().min(*chunks.next().unwrap());
        input = &input[stream.push(&input[..len]).unwrap()..];
        all.extend(stream.by_ref());
    }
    stream.finish();
    all.extend(stream);
    all
}

fn listed<K: Copy>(list: &TokenList<K>) -> Vec<Item<K>> {
    let mut errors = list.errors().iter().cloned();
    let item = |(index, kind): (usize, &Option<K>)| {
        let Range { start, end } = list.span(index);
        kind.map(|kind| Token { kind, start, end }).ok_or_else(|| errors.next().unwrap())
    };
    list.kinds().iter().enumerate().map(item).collect()
}

/// An item, with the parts of an error that its `==` leaves out.
fn in_full<K: PartialEq>(item: &Item<K>) -> impl PartialEq {
    (item, item.as_ref().err().map(|error| (error.mode(), error.opener())))
}

fn are_same<K: PartialEq>(these: &[Item<K>], those: &[Item<K>]) -> bool {
    these.iter().map(in_full).eq(those.iter().map(in_full))
}

/// How many items `count_tokens` finds, and each error with its index.
pub fn counted<G: Grammar>(
    mut stream: Stream<'_, G>,
    mut input: &[u8],
    chunk: usize,
) -> (usize, Vec<(usize, LexError)>) {
    let (mut count, mut errors) = (0, Vec::new());
    loop {
        let is_last = input.is_empty();
        if is_last {
            stream.finish();
        } else {
            input = &input[stream.push(&input[..chunk.min(input.len())]).unwrap()..];
        }
        loop {
            let tally = stream.count_tokens();
            count += tally.tokens;
            let Some(error) = tally.error else { break };
            errors.push((count, error));
            count += 1;
        }
        if is_last {
            return (count, errors);
        }
    }
}

fn without_skipped<K>(input: &[u8], pieces: impl Iterator<Item = Item<Piece<K>>>) -> Vec<Item<K>> {
    let mut covered = 0;
    let tokens = pieces.filter_map(|piece| {
        let span = piece.as_ref().map_or_else(|error| error.span(), Token::span);
        assert_eq!(std::mem::replace(&mut covered, span.end), span.start);
        match piece {
            Ok(Token { kind: Piece::Token(kind), start, end }) => {
                Some(Ok(Token { kind, start, end }))
            }
            Ok(_) => None,
            Err(error) => Some(Err(error)),
        }
    });
    let tokens = tokens.collect();
    assert_eq!(covered, input.len());
    tokens
}

impl<G: Grammar + Copy + Sync> Subject for G {
    fn tables(&self) -> &Tables {
        Grammar::tables(self)
    }

    fn lex(&self, input: &[u8]) -> Items {
        items(self, Lexer::from_bytes(*self, input))
    }

    fn lex_every_way(&self, input: &[u8], chunks: &[usize]) -> Vec<(String, Items)> {
        let lexer = || Lexer::from_bytes(*self, input);
        let (whole, document): (Vec<_>, _) = (lexer().collect(), Document::new(*self, input));
        let mut ways: Vec<(String, Vec<Item<G::Kind>>)> = vec![
            ("with skipped".into(), without_skipped(input, lexer().with_skipped())),
            ("stream".into(), streamed(&mut Stream::new(*self), input, chunks)),
            ("document".into(), document.items(0..document.len()).collect()),
        ];
        ways.extend(
            std::str::from_utf8(input)
                .map(|text| ("text".into(), Lexer::new(*self, text).collect())),
        );
        let portable = Simd::available().next().unwrap();
        let without_vectors = || {
            let mut lexer = lexer();
            lexer.force_simd(portable);
            lexer
        };
        ways.push(("no vectors".into(), without_vectors().collect()));
        let pieces = without_vectors().with_skipped();
        ways.push(("no vectors, with skipped".into(), without_skipped(input, pieces)));
        let mut stream = Stream::new(*self);
        stream.force_simd(portable);
        ways.push(("no vectors, stream".into(), streamed(&mut stream, input, chunks)));
        let mut list = TokenList::new();
        lexer().collect_into(&mut list).unwrap();
        ways.push(("list".into(), listed(&list)));
        let mut list = TokenList::new();
        lexer().with_skipped().collect_into(&mut list).unwrap();
        let mut plain = lexer();
        plain.force_plain();
        assert!(plain.with_skipped().eq(listed(&list)));
        assert_eq!(self.wrong_lanes(ModeId::MAIN, input, 1 + input.len() % 97), [""; 0]);
        ways.retain(|(_, all)| !are_same(all, &whole));
        ways.push(("whole".into(), whole));
        ways.into_iter().map(|(name, all)| (name, items(self, all))).collect()
    }

    fn wrong_paths(&self, mode: ModeId, input: &[u8]) -> Vec<String> {
        let mut plain = Lexer::from_bytes(*self, input);
        plain.force_plain();
        plain.switch_mode(mode).unwrap();
        let pieces: Vec<_> = plain.with_skipped().collect();
        let expected = without_skipped(input, pieces.iter().cloned());
        let (mut wrong, mut list) = (Vec::new(), TokenList::new());
        for simd in Simd::available() {
            let mut lexer = Lexer::from_bytes(*self, input);
            lexer.force_simd(simd);
            lexer.switch_mode(mode).unwrap();
            lexer.clone().collect_into(&mut list).unwrap();
            let outcomes = [
                ("list", listed(&list) == expected),
                ("with skipped", lexer.clone().with_skipped().eq(pieces.iter().cloned())),
                ("iterator", lexer.eq(expected.iter().cloned())),
            ];
            wrong.extend(outcomes.iter().filter(|it| !it.1).map(|it| format!("{} {simd:?}", it.0)));
        }
        wrong
    }

    fn wrong_lanes(&self, mode: ModeId, input: &[u8], width: usize) -> Vec<String> {
        let lexer = |simd: Option<Simd>| {
            let mut lexer = Lexer::from_bytes(*self, input);
            match simd {
                Some(simd) => lexer.force_simd(simd),
                None => lexer.force_plain(),
            }
            lexer.switch_mode(mode).unwrap();
            lexer
        };
        let pieces: Vec<_> = lexer(None).with_skipped().collect();
        let expected = without_skipped(input, pieces.iter().cloned());
        let (mut list, mut piece_list) = (TokenList::new(), TokenList::new());
        let mut outcomes = Vec::new();
        with_lanes_of(width, || {
            for simd in Simd::available().map(Some) {
                lexer(simd).collect_into(&mut list).unwrap();
                lexer(simd).with_skipped().collect_into(&mut piece_list).unwrap();
                outcomes.push(("list", are_same(&listed(&list), &expected)));
                outcomes.push(("list with skipped", are_same(&listed(&piece_list), &pieces)));
            }
            let best = Simd::available().last();
            let document = Document::with_mode(*self, input, mode).unwrap();
            let stored: Vec<_> = document.items(0..document.len()).collect();
            let mut stream = Stream::new(*self);
            stream.switch_mode(mode).unwrap();
            let errors =
                expected.iter().enumerate().filter_map(|(at, it)| Some((at, it.clone().err()?)));
            let tally = (expected.len(), errors.collect());
            outcomes.extend([
                ("count", lexer(best).count() == expected.len()),
                ("count with skipped", lexer(best).with_skipped().count() == pieces.len()),
                ("document", are_same(&stored, &expected)),
                ("stream's count", counted(stream, input, 11 * width + 2) == tally),
            ]);
        });
        outcomes.iter().filter(|it| !it.1).map(|it| format!("{}, {width} wide", it.0)).collect()
    }

    fn drive(&self, input: &[u8], controls: &[Control], plain: bool) -> Vec<String> {
        let mut lexer = Lexer::from_bytes(*self, input);
        if plain {
            lexer.force_plain();
        }
        let other = Grammar::tables(self).mode("m1").unwrap_or(ModeId::MAIN);
        let (mut checkpoint, mut seen) = (lexer.save(), Vec::new());
        for control in controls {
            seen.push(match *control {
                Control::Take(count) => format!("{:?}", items(self, lexer.by_ref().take(count))),
                Control::Peek => {
                    let (peeked, next) = (lexer.peek(), lexer.clone().next());
                    assert_eq!(items(self, peeked.clone()), items(self, next));
                    format!("{:?}", items(self, peeked))
                }
                Control::Save => {
                    format!("{:?}", std::mem::replace(&mut checkpoint, lexer.save()) == checkpoint)
                }
                Control::Restore => format!("{:?}", lexer.restore(&checkpoint)),
                Control::Extend(len) => match lexer.next() {
                    Some(Ok(mut token)) => {
                        format!("{:?}", (lexer.extend(&mut token, len), token.span()))
                    }
                    Some(Err(mut error)) => {
                        format!("{:?}", (lexer.extend(&mut error, len), error.span()))
                    }
                    None => String::new(),
                },
                Control::Shrink(len) => match lexer.next() {
                    Some(Ok(mut token)) => {
                        format!("{:?}", (lexer.shrink(&mut token, len), token.span()))
                    }
                    Some(Err(mut error)) => {
                        format!("{:?}", (lexer.shrink(&mut error, len), error.span()))
                    }
                    None => String::new(),
                },
                Control::Push => format!("{:?}", lexer.push_mode(other)),
                Control::Pop => format!("{:?}", lexer.pop_mode()),
                Control::Switch => format!("{:?}", lexer.switch_mode(other)),
            });
            seen.push(format!("{lexer:?}"));
        }
        seen
    }

    fn steps(&self, input: &[u8]) -> usize {
        let mut lexer = Lexer::from_bytes(*self, input);
        lexer.by_ref().for_each(drop);
        lexer.steps()
    }
}
