//! Running a lexer. This module is `no_std`, and imports nothing from the compiler.
//!
//! | To | Use | Needs feature |
//! | --- | --- | --- |
//! | Lex a whole input | [`Lexer`], from a generated module or from [`Tables`] | |
//! | Get your own tokens | [`Tokens`], from a module whose spec has a `rust` section | |
//! | Lex chunk by chunk | [`Stream`] | |
//! | Get indents and dedents | [`Indenter`] | |
//! | Turn offsets into lines and columns, and back | [`Locator`] | |
//! | Load a `.lxt` file | `Tables::from_bytes` | `alloc` |
//! | Show an error, or say why it arose | `Reporter`, `Tables::explain` | `alloc` |
//! | Lex a whole input into arrays | `TokenList` | `alloc` |
//! | Relex after edits | `Document` | `alloc` |
//! | Lex an `io::Read` | `Reader` | `std` |
//!
//! Inside, each floor uses only those below it: `text`, `cursor`, `engine`,
//! and then what users hold.

#[cfg(feature = "alloc")]
mod batches;
pub(crate) mod compat;
pub(crate) mod cursor;
#[cfg(feature = "alloc")]
mod document;
pub(crate) mod engine;
#[cfg(feature = "alloc")]
pub(crate) mod explain;
#[doc(hidden)]
pub mod generated;
mod indent;
mod lexer;
mod pieces;
#[cfg(feature = "std")]
mod reader;
#[cfg(feature = "alloc")]
pub(crate) mod report;
mod steer;
mod stream;
pub(crate) mod text;
#[cfg(feature = "alloc")]
mod token_list;
pub(crate) mod typed;
mod with_skipped;

#[cfg(feature = "alloc")]
pub use self::report::reporter::Reporter;
#[cfg(feature = "alloc")]
pub use crate::automaton::format::LoadError;
pub use crate::automaton::ids::{KindId, ModeId, UnknownKind};
pub use crate::automaton::store::Message;
pub use crate::automaton::tables::Tables;
pub use cursor::control::ControlError;
pub use cursor::item::{ErrorKind, Item, LexError, Token};
pub use cursor::modes::MAX_MODE_DEPTH;
#[cfg(feature = "alloc")]
pub use document::{Document, EditError, change::Change, keep::Kinds, keep::Own};
pub use engine::grammar::Grammar;
#[cfg(feature = "internals")]
pub use engine::simd::Simd;
#[cfg(feature = "alloc")]
pub use explain::Explanation;
pub use indent::{ByRef, Indenter, Layout, MAX_INDENT_DEPTH, Role};
pub use lexer::{Checkpoint, Lexer, Resize};
pub use pieces::{AllPieces, Piece, TokensOnly};
#[cfg(feature = "std")]
pub use reader::{ReadError, Reader};
pub use steer::Steer;
pub use stream::{Stream, StreamError, Tally};
pub use text::locator::Locator;
pub use text::position::{Column, Position};
#[cfg(feature = "alloc")]
pub use token_list::{InputTooLong, TokenList};
pub use typed::context::Context;
pub use typed::spanned::Spanned;
pub use typed::start::NeedsState;
pub use typed::tokens::{Saved, Tokens};
pub use with_skipped::WithSkipped;
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub use {batches::Batches, engine::lanes::stretch::Columns};
