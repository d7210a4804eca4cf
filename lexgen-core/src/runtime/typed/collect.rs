//! Own tokens from lanes, for a caller who collects all of them.
//!
//! They go into a `Vec` first. If that is what the caller wants, the standard library does not copy it.

use alloc::vec::Vec;
use core::ops::ControlFlow;

use super::context::Context;
use super::make::{Callbacks, Make};
use super::source::Typed;
use crate::automaton::ids::ModeId;
use crate::runtime::cursor::item::Token;
use crate::runtime::engine::grammar::Grammar;
use crate::runtime::engine::lanes::{Lanes, Turn};
use crate::runtime::token_list::TokenList;

/// It takes turns with the ordinary lexer, which reads every token that has a callback.
pub(super) struct Collector<'g, G: Grammar, T, E> {
    pub items: Vec<Result<Token<T>, E>>,
    has_error: bool,
    lanes: Option<Lanes<'g>>,
    /// Room for the kinds and places of one stretch.
    passed: TokenList<G::Kind>,
}

impl<'g, G: Typed, T, E> Collector<'g, G, T, E> {
    pub fn new<S>(grammar: &'g G, cx: &Context<'_, G, S>) -> Self {
        let fits_a_list = u32::try_from(cx.lexer.input().len()).is_ok();
        let lanes = cx.lexer.lanes(grammar.tables()).filter(|_| fits_a_list);
        let lanes = lanes.map(Lanes::without::<Callbacks<G>>);
        Self { items: Vec::new(), has_error: false, lanes, passed: TokenList::new() }
    }

    /// It breaks at an error.
    #[inline(always)]
    pub fn add(&mut self, item: Result<Token<T>, E>) -> ControlFlow<()> {
        match item {
            // It is made anew, or a token would be copied with all of an error's room.
            Ok(token) => self.items.push(Ok(token)),
            Err(error) => {
                self.items.push(Err(error));
                self.has_error = true;
                return ControlFlow::Break(());
            }
        }
        ControlFlow::Continue(())
    }

    /// Adds what lanes can read. Returns where the ordinary lexer's turn then ends, unless there has been an error.
    #[inline(never)]
    pub fn add_from_lanes<'s, S>(&mut self, cx: &mut Context<'s, G, S>) -> Option<usize>
    where
        G: Make<'s, T, E, S>,
    {
        while !self.has_error {
            self.passed.clear();
            match cx.lexer.leap(&mut self.lanes, usize::MAX) {
                Turn::Lanes(stretch) => self.passed.add(cx.lexer.grammar(), stretch),
                Turn::Lexer { until } => return Some(until),
            }
            let Self { items, has_error, lanes, passed } = self;
            items.extend(passed.tokens().map(
                #[inline(always)]
                |token| {
                    if let Some(plain) = G::plain(token.kind) {
                        return Ok(token.with_kind(plain));
                    }
                    cx.span = token.span();
                    if let Ok(Some(value)) = G::make(token.kind, cx) {
                        return Ok(token.with_kind(value));
                    }
                    *has_error = true;
                    make_again(token, lanes.as_ref(), cx)
                },
            ));
        }
        None
    }
}

/// For a value that has failed. The lexer is further on, so its error did not get the token's mode.
#[cold]
#[inline(never)]
fn make_again<'s, G: Make<'s, T, E, S>, T, E, S>(
    token: Token<G::Kind>,
    lanes: Option<&Lanes<'_>>,
    cx: &mut Context<'s, G, S>,
) -> Result<Token<T>, E> {
    let began_in = lanes.map_or(ModeId::MAIN, |lanes| lanes.began_in(token.end));
    cx.lexer.machine_mut().take_as_found_in(began_in);
    Ok(token.with_kind(G::make(token.kind, cx)?.expect("only a callback skips")))
}
