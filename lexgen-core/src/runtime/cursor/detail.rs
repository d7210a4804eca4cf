//! The private part of an error, in 16 bytes: its mode, and what lies behind it.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, sync::Arc};
use core::error::Error;
use core::num::{ParseFloatError, ParseIntError};
#[cfg(feature = "alloc")]
use core::panic::AssertUnwindSafe;

use super::cause::PackedCause;
use crate::runtime::tables::ids::ModeId;

/// Each variant has the mode, since beside the enum it would take 8 bytes more.
#[derive(Clone, Debug)]
pub(crate) enum Detail {
    Lexing(PackedCause, ModeId),
    BadInt(ParseIntError, ModeId),
    BadFloat(ParseFloatError, ModeId),
    #[cfg(feature = "alloc")]
    BadValue(SharedError),
}

impl Detail {
    #[inline]
    pub fn mode(&self) -> ModeId {
        match *self {
            Self::Lexing(_, mode) | Self::BadInt(_, mode) | Self::BadFloat(_, mode) => mode,
            #[cfg(feature = "alloc")]
            Self::BadValue(ref shared) => shared.0.as_ref().map_or(ModeId::MAIN, |it| it.mode),
        }
    }

    /// Why a value did not parse.
    pub fn reason(&self) -> Option<&(dyn Error + 'static)> {
        match self {
            Self::Lexing(..) => None,
            Self::BadInt(error, _) => Some(error),
            Self::BadFloat(error, _) => Some(error),
            #[cfg(feature = "alloc")]
            Self::BadValue(shared) => shared.0.as_ref().map(|it| &*it.error.0 as _),
        }
    }
}

#[cfg(feature = "alloc")]
#[derive(Debug)]
struct Shared {
    /// It is only ever read, so no panic can leave it half changed.
    error: AssertUnwindSafe<Box<dyn Error + Send + Sync>>,
    mode: ModeId,
}

/// Any error and its mode, behind a thin pointer. It is `None` only while it is dropped.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug)]
pub(crate) struct SharedError(Option<Arc<Shared>>);

#[cfg(feature = "alloc")]
impl SharedError {
    pub fn new(error: impl Into<Box<dyn Error + Send + Sync>>, mode: ModeId) -> Self {
        Self(Some(Arc::new(Shared { error: AssertUnwindSafe(error.into()), mode })))
    }
}

/// Drops by value and out of line, as a `Message` does, to let items stay in registers.
#[cfg(feature = "alloc")]
impl Drop for SharedError {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn release(_: Option<Arc<Shared>>) {}

        release(self.0.take());
    }
}
