//! The private part of an error, in 16 bytes: its mode, and what lies behind it.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, sync::Arc};
use core::error::Error;
use core::num::{ParseFloatError, ParseIntError};
#[cfg(feature = "alloc")]
use core::panic::AssertUnwindSafe;

use super::cause::PackedCause;
#[cfg(feature = "alloc")]
use super::wording::Worded;
use crate::automaton::ids::ModeId;

/// Each variant has the mode, since beside the enum it would take 8 bytes more.
#[derive(Clone, Debug)]
pub(crate) enum Detail {
    Lexing(PackedCause, ModeId),
    BadInt(ParseIntError, ModeId),
    BadFloat(ParseFloatError, ModeId),
    #[cfg(feature = "alloc")]
    Boxed(Boxed),
}

impl Detail {
    #[cfg(feature = "alloc")]
    pub fn bad_value(reason: impl Into<Box<dyn Error + Send + Sync>>, mode: ModeId) -> Self {
        Self::boxed(Large::BadValue(AssertUnwindSafe(reason.into())), mode)
    }

    #[cfg(feature = "alloc")]
    pub fn with_words(cause: PackedCause, worded: Worded, mode: ModeId) -> Self {
        Self::boxed(Large::Worded(cause, worded), mode)
    }

    #[cfg(feature = "alloc")]
    #[cold]
    fn boxed(large: Large, mode: ModeId) -> Self {
        Self::Boxed(Boxed(Some(Arc::new((large, mode)))))
    }

    #[inline]
    pub fn mode(&self) -> ModeId {
        match *self {
            Self::Lexing(_, mode) | Self::BadInt(_, mode) | Self::BadFloat(_, mode) => mode,
            #[cfg(feature = "alloc")]
            Self::Boxed(ref boxed) => boxed.0.as_deref().map_or(ModeId::MAIN, |&(_, mode)| mode),
        }
    }

    /// `None` if the error is about a value.
    #[inline]
    pub fn cause(&self) -> Option<PackedCause> {
        #[cfg(feature = "alloc")]
        if let Some(&Large::Worded(cause, _)) = self.large() {
            return Some(cause);
        }
        if let Self::Lexing(cause, _) = *self { Some(cause) } else { None }
    }

    /// It keeps its words, if it has any.
    #[inline]
    pub fn set_cause(&mut self, cause: PackedCause) {
        #[cfg(feature = "alloc")]
        if let Some(worded) = self.worded() {
            *self = Self::with_words(cause, worded.clone(), self.mode());
            return;
        }
        *self = Self::Lexing(cause, self.mode());
    }

    /// Why a value did not parse.
    pub fn reason(&self) -> Option<&(dyn Error + 'static)> {
        match self {
            Self::Lexing(..) => None,
            Self::BadInt(error, _) => Some(error),
            Self::BadFloat(error, _) => Some(error),
            #[cfg(feature = "alloc")]
            Self::Boxed(_) => match self.large()? {
                Large::BadValue(reason) => Some(&*reason.0),
                Large::Worded(..) => None,
            },
        }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    pub fn worded(&self) -> Option<&Worded> {
        if let Large::Worded(_, worded) = self.large()? { Some(worded) } else { None }
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn large(&self) -> Option<&Large> {
        let Self::Boxed(boxed) = self else { return None };
        boxed.0.as_deref().map(|(large, _)| large)
    }
}

/// What does not fit in an error.
#[cfg(feature = "alloc")]
#[derive(Debug)]
enum Large {
    /// It is only ever read, so no panic can leave it half changed.
    BadValue(AssertUnwindSafe<Box<dyn Error + Send + Sync>>),
    Worded(PackedCause, Worded),
}

/// That and the mode, behind a thin pointer. It is `None` only while it is dropped.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug)]
pub(crate) struct Boxed(Option<Arc<(Large, ModeId)>>);

/// Drops by value and out of line, as a `Message` does, to let items stay in registers.
#[cfg(feature = "alloc")]
impl Drop for Boxed {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn release(_: Option<Arc<(Large, ModeId)>>) {}

        release(self.0.take());
    }
}
