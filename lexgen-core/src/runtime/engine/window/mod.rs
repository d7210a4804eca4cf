//! The window scanner. It knows where the slices of the next 64 bytes start, so blanks cost nothing
//! and the end of a name takes no branch. What a slice means is in the plan of the mode's family.
//!
//! [`state`] is what it keeps between matches, and [`view`] has the steps of reading one. A generated
//! module strings those together in its own code, and [`by_tables`] does so for any tables.
//! [`batch`] reads many at a time, and `outline` reads strings and numbers where there is no code for them.

mod by_tables;
#[cfg(feature = "alloc")]
mod outline;
pub(crate) mod state;
pub(crate) mod view;
