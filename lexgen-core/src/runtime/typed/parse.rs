//! `Parse`, which keeps why a value did not parse.
//!
//! `FromStr` asks nothing of its error. So the macro, which sees the actual type, chooses among three
//! traits by how many `&` a method call must take off.

#[cfg(feature = "alloc")]
use alloc::string::ToString;
use core::any::Any;
use core::error::Error;
use core::fmt::Display;
use core::num::{ParseFloatError, ParseIntError};
use core::str::FromStr;

use super::context::Context;
use super::source::Typed;
use crate::runtime::cursor::detail::Detail;
use crate::runtime::cursor::item::LexError;

/// Gives `Result<Token, LexError>`, for a context and the variant that is to carry the value.
#[doc(hidden)]
#[macro_export]
macro_rules! parsed_token {
    ($cx:ident, $variant:path) => {{
        use $crate::runtime::generated::parse::{KeepError as _, KeepNothing as _, KeepText as _};
        match $crate::runtime::generated::parse::parse($cx, $variant) {
            ::core::result::Result::Ok(token) => ::core::result::Result::Ok(token),
            ::core::result::Result::Err(failure) => {
                ::core::result::Result::Err((&&&failure).keeper()(failure))
            }
        }
    }};
}

pub struct Failure<R> {
    error: LexError,
    /// `None` if the text is not UTF-8.
    reason: Option<R>,
}

#[inline(always)]
pub fn parse<G: Typed, S, V: FromStr, T>(
    cx: &Context<'_, G, S>,
    variant: impl FnOnce(V) -> T,
) -> Result<T, Failure<V::Err>> {
    cx.parse_with_reason()
        .map(variant)
        .map_err(|reason| Failure { error: cx.invalid_value(), reason })
}

type Keeper<R> = fn(Failure<R>) -> LexError;

pub trait KeepError<R> {
    fn keeper(&self) -> Keeper<R>;
}

pub trait KeepText<R> {
    fn keeper(&self) -> Keeper<R>;
}

pub trait KeepNothing<R> {
    fn keeper(&self) -> Keeper<R>;
}

impl<R: Error + Send + Sync + 'static> KeepError<R> for &&Failure<R> {
    fn keeper(&self) -> Keeper<R> {
        |Failure { error, reason }| {
            let Some(reason) = reason else { return error };
            let mode = error.mode();
            let any: &dyn Any = &reason;
            if let Some(reason) = any.downcast_ref::<ParseIntError>() {
                return error.with_detail(Detail::BadInt(reason.clone(), mode));
            }
            if let Some(reason) = any.downcast_ref::<ParseFloatError>() {
                return error.with_detail(Detail::BadFloat(reason.clone(), mode));
            }
            #[cfg(feature = "alloc")]
            let error = error.with_detail(Detail::bad_value(reason, mode));
            error
        }
    }
}

impl<R: Display> KeepText<R> for &Failure<R> {
    fn keeper(&self) -> Keeper<R> {
        |failure| match failure.reason {
            #[cfg(feature = "alloc")]
            Some(reason) => {
                let detail = Detail::bad_value(reason.to_string(), failure.error.mode());
                failure.error.with_detail(detail)
            }
            _ => failure.error,
        }
    }
}

impl<R> KeepNothing<R> for Failure<R> {
    fn keeper(&self) -> Keeper<R> {
        |failure| failure.error
    }
}
