//! What a lexer and a stream have in common: items, modes, and what becomes of a panic.

use lexgen_core::runtime::{self, KindId, LexError, Piece, Steer, Tables};

use crate::boundary::guarded;
use crate::item::{Item, Numbered};
use crate::status::Status;

pub enum Engine<T, P> {
    Tokens(T),
    /// It keeps skipped text.
    Pieces(P),
    /// It has panicked, so its invariants may not hold.
    Broken,
}

/// Evaluates `$work` for the engine in hand. A panic breaks the engine.
macro_rules! with_engine {
    ($engine:expr, |$inner:ident| $work:expr) => {
        $engine.guarded(
            #[inline(always)]
            |engine| match engine {
                $crate::engine::Engine::Tokens($inner) => Some($work),
                $crate::engine::Engine::Pieces($inner) => Some($work),
                $crate::engine::Engine::Broken => None,
            },
        )
    };
}

pub(crate) use with_engine;

impl<T, P> Engine<T, P> {
    #[inline(always)]
    pub fn guarded<R>(&mut self, work: impl FnOnce(&mut Self) -> Option<R>) -> Result<R, Status> {
        let outcome = guarded(
            #[inline(always)]
            || work(self),
        );
        if outcome.is_none() {
            self.abandon();
        }
        outcome.flatten().ok_or(Status::Fault)
    }

    /// After a panic. Dropping it could panic too.
    #[cold]
    fn abandon(&mut self) {
        std::mem::forget(std::mem::replace(self, Self::Broken));
    }
}

impl<T, P> Engine<T, P>
where
    T: Iterator<Item = runtime::Item<KindId>>,
    P: Iterator<Item = runtime::Item<Piece<KindId>>>,
{
    /// After a panic there is one more item, an error, so that the input does not seem to end well.
    #[inline(always)]
    pub fn next(&mut self, item: &mut Item, errors: &mut Vec<LexError>) -> bool {
        match self {
            Self::Tokens(tokens) => next_of(tokens, item, errors),
            Self::Pieces(pieces) => next_apart(pieces, item, errors),
            Self::Broken => None,
        }
        .unwrap_or_else(|| self.fail(item, errors))
    }

    #[cold]
    fn fail(&mut self, item: &mut Item, errors: &mut Vec<LexError>) -> bool {
        self.abandon();
        let fault = LexError::custom(Status::Fault.text(), 0..0);
        let is_news = errors.last() != Some(&fault);
        *item = Item::of_error(fault, errors);
        is_news
    }
}

/// `None` if it panics.
#[inline(always)]
fn next_of<L: Numbered>(
    items: &mut impl Iterator<Item = runtime::Item<L>>,
    item: &mut Item,
    errors: &mut Vec<LexError>,
) -> Option<bool> {
    guarded(
        #[inline(always)]
        || match items.next() {
            Some(found) => {
                *item = Item::new(found, errors);
                true
            }
            None => false,
        },
    )
}

/// Two scanners in one function would take each other's registers.
#[inline(never)]
fn next_apart(
    pieces: &mut impl Iterator<Item = runtime::Item<Piece<KindId>>>,
    item: &mut Item,
    errors: &mut Vec<LexError>,
) -> Option<bool> {
    next_of(pieces, item, errors)
}

impl<T: Steer, P: Steer> Engine<T, P> {
    pub fn mode(&self) -> i32 {
        match self {
            Self::Tokens(tokens) => tokens.mode().index() as i32,
            Self::Pieces(pieces) => pieces.mode().index() as i32,
            Self::Broken => -1,
        }
    }

    pub fn steer(&mut self, tables: &Tables, step: Step) -> Status {
        let id = |mode: i32| {
            usize::try_from(mode)
                .ok()
                .and_then(|index| tables.modes().nth(index))
                .ok_or(Status::BadId)
        };
        let take = |steered: &mut dyn Steer| -> Result<(), Status> {
            Ok(match step {
                Step::Switch(mode) => steered.switch_mode(id(mode)?),
                Step::Push(mode) => steered.push_mode(id(mode)?),
                Step::Pop => steered.pop_mode(),
            }?)
        };
        Status::of(|| with_engine!(self, |inner| take(inner))?)
    }
}

#[derive(Clone, Copy)]
pub enum Step {
    Switch(i32),
    Push(i32),
    Pop,
}

#[cfg(test)]
mod tests {
    use std::iter::{Empty, from_fn};

    use super::*;
    use crate::item::ERROR;

    #[test]
    fn a_panic_is_one_error_and_then_the_end() {
        let mut engine = Engine::<_, Empty<_>>::Tokens(from_fn(|| panic!("a fault")));
        let (mut item, mut errors) = (Item { kind: 0, start: 0, end: 0 }, Vec::new());
        assert!(engine.next(&mut item, &mut errors) && item.kind == ERROR);
        assert!(item.among(&errors).unwrap().to_string().contains("please report"));
        assert!(!engine.next(&mut item, &mut errors));
    }

    #[test]
    fn nothing_runs_on_an_engine_that_has_panicked() {
        let mut engine = Engine::<u8, u8>::Tokens(0);
        assert_eq!(with_engine!(engine, |number| 1 / *number), Err(Status::Fault));
        assert_eq!(with_engine!(engine, |number| *number), Err(Status::Fault));
    }
}
