//! What each value that a callback may return comes to.

use super::callback::{Filter, FilterResult, Skip};
use super::lexer::Logos;

pub enum Outcome<Token, Error> {
    Token(Token),
    Error(Error),
    /// An error that the enum's error callback is to make.
    Rejected,
    Skip,
}

type OutcomeOf<'s, Token> = Outcome<Token, <Token as Logos<'s>>::Error>;

impl<Value, Error> Outcome<Value, Error> {
    #[inline(always)]
    fn map<Token>(self, variant: impl FnOnce(Value) -> Token) -> Outcome<Token, Error> {
        match self {
            Self::Token(value) => Outcome::Token(variant(value)),
            Self::Error(error) => Outcome::Error(error),
            Self::Rejected => Outcome::Rejected,
            Self::Skip => Outcome::Skip,
        }
    }
}

/// Chooses the rule of logos 0.16: every error that a callback returns is converted with `Into`.
pub struct Converting;

/// Chooses the earlier rule: the error callback, and one that returns a whole token, must give the
/// enum's own error type. It takes fewer programs, but lets rustc infer that type.
pub struct Exact;

pub trait ErrorRule<From, To> {
    fn convert(error: From) -> To;
}

impl<From: Into<To>, To> ErrorRule<From, To> for Converting {
    #[inline(always)]
    fn convert(error: From) -> To {
        error.into()
    }
}

impl<Error> ErrorRule<Error, Error> for Exact {
    #[inline(always)]
    fn convert(error: Error) -> Error {
        error
    }
}

/// What the callback of a variant that carries a `Value` may return. For a variant with no field,
/// that is `()`. `Rule` is an [`ErrorRule`].
#[diagnostic::on_unimplemented(
    message = "a callback for a variant that carries `{Value}` cannot return `{Self}`",
    note = "it may return the value: alone, or in an `Option`, `Result`, `Filter` or `FilterResult`",
    note = "for a variant with no field, it may also return `bool`, `Skip` or a whole token"
)]
pub trait Returned<'s, Value, Token: Logos<'s>, Rule> {
    fn outcome(self, variant: impl FnOnce(Value) -> Token) -> OutcomeOf<'s, Token>;
}

impl<'s, V, T: Logos<'s>, R> Returned<'s, V, T, R> for V {
    #[inline(always)]
    fn outcome(self, variant: impl FnOnce(V) -> T) -> OutcomeOf<'s, T> {
        Outcome::Token(variant(self))
    }
}

impl<'s, V, T: Logos<'s>, R> Returned<'s, V, T, R> for Option<V> {
    #[inline(always)]
    fn outcome(self, variant: impl FnOnce(V) -> T) -> OutcomeOf<'s, T> {
        self.map_or(Outcome::Rejected, Outcome::Token).map(variant)
    }
}

impl<'s, V, T: Logos<'s>, R, E: Into<T::Error>> Returned<'s, V, T, R> for Result<V, E> {
    #[inline(always)]
    fn outcome(self, variant: impl FnOnce(V) -> T) -> OutcomeOf<'s, T> {
        of_result(self, E::into).map(variant)
    }
}

impl<'s, V, T: Logos<'s>, R> Returned<'s, V, T, R> for Filter<V> {
    #[inline(always)]
    fn outcome(self, variant: impl FnOnce(V) -> T) -> OutcomeOf<'s, T> {
        of_filter(self).map(variant)
    }
}

impl<'s, V, T: Logos<'s>, R, E: Into<T::Error>> Returned<'s, V, T, R> for FilterResult<V, E> {
    #[inline(always)]
    fn outcome(self, variant: impl FnOnce(V) -> T) -> OutcomeOf<'s, T> {
        of_filter_result(self, E::into).map(variant)
    }
}

impl<'s, T: Logos<'s>, R> Returned<'s, (), T, R> for bool {
    #[inline(always)]
    fn outcome(self, variant: impl FnOnce(()) -> T) -> OutcomeOf<'s, T> {
        if self { Outcome::Token(variant(())) } else { Outcome::Rejected }
    }
}

impl<'s, T: Logos<'s>, R> Returned<'s, (), T, R> for Skip {
    #[inline(always)]
    fn outcome(self, _: impl FnOnce(()) -> T) -> OutcomeOf<'s, T> {
        Outcome::Skip
    }
}

impl<'s, T: Logos<'s>, R, E: Into<T::Error>> Returned<'s, (), T, R> for Result<Skip, E> {
    #[inline(always)]
    fn outcome(self, _: impl FnOnce(()) -> T) -> OutcomeOf<'s, T> {
        ReturnedBySkip::<T>::outcome(self)
    }
}

impl<'s, T: Logos<'s>, R> Returned<'s, (), T, R> for T {
    #[inline(always)]
    fn outcome(self, _: impl FnOnce(()) -> T) -> OutcomeOf<'s, T> {
        Outcome::Token(self)
    }
}

impl<'s, T: Logos<'s>, R: ErrorRule<E, T::Error>, E> Returned<'s, (), T, R> for Result<T, E> {
    #[inline(always)]
    fn outcome(self, _: impl FnOnce(()) -> T) -> OutcomeOf<'s, T> {
        of_result(self, R::convert)
    }
}

impl<'s, T: Logos<'s>, R> Returned<'s, (), T, R> for Filter<T> {
    #[inline(always)]
    fn outcome(self, _: impl FnOnce(()) -> T) -> OutcomeOf<'s, T> {
        of_filter(self)
    }
}

impl<'s, T: Logos<'s>, R: ErrorRule<E, T::Error>, E> Returned<'s, (), T, R> for FilterResult<T, E> {
    #[inline(always)]
    fn outcome(self, _: impl FnOnce(()) -> T) -> OutcomeOf<'s, T> {
        of_filter_result(self, R::convert)
    }
}

/// What the callback of a `skip` may return.
#[diagnostic::on_unimplemented(
    message = "the callback of a `skip` cannot return `{Self}`",
    note = "it may return `()` or `Skip`, alone or in a `Result`"
)]
pub trait ReturnedBySkip<'s, Token: Logos<'s>>: Sized {
    #[inline(always)]
    fn outcome(self) -> OutcomeOf<'s, Token> {
        Outcome::Skip
    }
}

impl<'s, T: Logos<'s>> ReturnedBySkip<'s, T> for () {}

impl<'s, T: Logos<'s>> ReturnedBySkip<'s, T> for Skip {}

impl<'s, T: Logos<'s>, E: Into<T::Error>> ReturnedBySkip<'s, T> for Result<(), E> {
    #[inline(always)]
    fn outcome(self) -> OutcomeOf<'s, T> {
        self.err().map_or(Outcome::Skip, |error| Outcome::Error(error.into()))
    }
}

impl<'s, T: Logos<'s>, E: Into<T::Error>> ReturnedBySkip<'s, T> for Result<Skip, E> {
    #[inline(always)]
    fn outcome(self) -> OutcomeOf<'s, T> {
        ReturnedBySkip::<T>::outcome(self.map(drop))
    }
}

#[inline(always)]
fn of_result<V, E, To>(result: Result<V, E>, convert: impl FnOnce(E) -> To) -> Outcome<V, To> {
    match result {
        Ok(value) => Outcome::Token(value),
        Err(error) => Outcome::Error(convert(error)),
    }
}

#[inline(always)]
fn of_filter<V, To>(filter: Filter<V>) -> Outcome<V, To> {
    match filter {
        Filter::Emit(value) => Outcome::Token(value),
        Filter::Skip => Outcome::Skip,
    }
}

#[inline(always)]
fn of_filter_result<V, E, To>(
    result: FilterResult<V, E>,
    convert: impl FnOnce(E) -> To,
) -> Outcome<V, To> {
    match result {
        FilterResult::Emit(value) => Outcome::Token(value),
        FilterResult::Skip => Outcome::Skip,
        FilterResult::Error(error) => Outcome::Error(convert(error)),
    }
}
