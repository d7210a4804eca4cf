//! Running a lexer. This module is `no_std`, and imports nothing from the compiler.
//!
//! | To | Use | Needs feature |
//! | --- | --- | --- |
//! | Lex a whole input | [`Lexer`], from a generated module or from [`Tables`] | |
//! | Lex chunk by chunk | [`Stream`] | |
//! | Get indents and dedents | [`Indenter`] | |
//! | Turn offsets into lines and columns | [`Locator`] | |
//! | Load a `.lxt` file | `Tables::from_bytes` | `alloc` |
//! | Say why an error arose | `Tables::explain` | `alloc` |
//! | Relex after edits | `Document` | `alloc` |
//! | Lex an `io::Read` | `Reader` | `std` |

#[cfg(feature = "alloc")]
pub(crate) mod automaton;
pub(crate) mod block;
#[cfg(feature = "alloc")]
mod document;
#[cfg(feature = "alloc")]
pub(crate) mod explain;
#[cfg(feature = "alloc")]
pub(crate) mod format;
#[doc(hidden)]
pub mod generated;
pub(crate) mod guard;
pub(crate) mod ids;
mod indent;
#[cfg(feature = "alloc")]
mod layout;
mod lexer;
pub(crate) mod lines;
mod machine;
mod pace;
mod pieces;
mod place;
#[cfg(feature = "std")]
mod reader;
mod runs;
mod scan;
mod store;
mod stream;
mod tables;
mod token;
pub(crate) mod utf8;

#[cfg(feature = "internals")]
pub use block::Simd;
#[cfg(feature = "alloc")]
pub use document::{Change, Document, EditError};
#[cfg(feature = "alloc")]
pub use explain::Explanation;
#[cfg(feature = "alloc")]
pub use format::LoadError;
pub use ids::{KindId, ModeId};
pub use indent::{Indenter, Layout, MAX_INDENT_DEPTH, Role};
pub use lexer::{Checkpoint, ControlError, Grammar, Lexer};
pub use lines::{Locator, Position};
pub use pieces::{Piece, WithSkipped};
pub use place::MAX_MODE_DEPTH;
#[cfg(feature = "std")]
pub use reader::{ReadError, Reader};
pub use store::Message;
pub use stream::{Stream, StreamError};
pub use tables::Tables;
pub use token::{ErrorKind, Item, LexError, Token};
