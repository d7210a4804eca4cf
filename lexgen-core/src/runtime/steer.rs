//! One way to read and change the mode, for everything that lexes.

use super::cursor::control::{ControlError, Request};
use crate::automaton::ids::{ModeId, Then};

/// What [`Steer`] needs. It cannot be named outside the crate.
pub trait Steerable {
    fn current_mode(&self) -> ModeId;
    fn pushed_modes(&self) -> usize;
    fn carry_out(&mut self, request: Request) -> Result<(), ControlError>;
}

/// Reading and changing the mode between two items.
///
/// Lexers, streams, readers and indenters have these methods without it. It is for code that is to
/// steer any of them.
pub trait Steer: Steerable {
    /// The mode that the next match will use.
    #[inline]
    fn mode(&self) -> ModeId {
        self.current_mode()
    }

    /// How many modes are pushed.
    #[inline]
    fn depth(&self) -> usize {
        self.pushed_modes()
    }

    /// Replaces the current mode, as `Switch` does.
    ///
    /// # Errors
    /// [`ControlError::UnknownMode`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn switch_mode(&mut self, mode: ModeId) -> Result<(), ControlError> {
        self.carry_out(Request::ChangeMode(Then::Switch(mode.0)))
    }

    /// Enters a mode, as `Push` does.
    ///
    /// # Errors
    /// [`ControlError::UnknownMode`] or [`ControlError::TooDeep`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn push_mode(&mut self, mode: ModeId) -> Result<(), ControlError> {
        self.carry_out(Request::ChangeMode(Then::Push(mode.0)))
    }

    /// Leaves the current mode, as `Pop` does.
    ///
    /// # Errors
    /// [`ControlError::NothingToPop`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pop_mode(&mut self) -> Result<(), ControlError> {
        self.carry_out(Request::ChangeMode(Then::Pop))
    }
}

impl<T: Steerable + ?Sized> Steer for T {}

impl<T: Steerable + ?Sized> Steerable for &mut T {
    fn current_mode(&self) -> ModeId {
        (**self).current_mode()
    }

    fn pushed_modes(&self) -> usize {
        (**self).pushed_modes()
    }

    fn carry_out(&mut self, request: Request) -> Result<(), ControlError> {
        (**self).carry_out(request)
    }
}

/// Gives a type the methods of [`Steer`], so that its users need not import the trait.
macro_rules! steering_methods {
    () => {
        /// The mode that the next match will use.
        #[inline]
        pub fn mode(&self) -> ModeId {
            Steer::mode(self)
        }

        /// How many modes are pushed.
        #[inline]
        pub fn depth(&self) -> usize {
            Steer::depth(self)
        }

        /// Replaces the current mode, as `Switch` does.
        ///
        /// # Errors
        /// [`ControlError::UnknownMode`].
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn switch_mode(&mut self, mode: ModeId) -> Result<(), ControlError> {
            Steer::switch_mode(self, mode)
        }

        /// Enters a mode, as `Push` does.
        ///
        /// # Errors
        /// [`ControlError::UnknownMode`] or [`ControlError::TooDeep`].
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn push_mode(&mut self, mode: ModeId) -> Result<(), ControlError> {
            Steer::push_mode(self, mode)
        }

        /// Leaves the current mode, as `Pop` does.
        ///
        /// # Errors
        /// [`ControlError::NothingToPop`].
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn pop_mode(&mut self) -> Result<(), ControlError> {
            Steer::pop_mode(self)
        }
    };
}

pub(super) use steering_methods;
