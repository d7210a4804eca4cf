//! What keeps other users of the machine, and other sites, from the input and the spec.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::console::{Failure, Hex};

/// The first part of each path.
pub struct Secret(String);

impl Secret {
    pub fn new() -> Result<Self, Failure> {
        let mut bytes = [0; 16];
        getrandom::fill(&mut bytes)
            .map_err(|error| Failure::Message(format!("cannot get random numbers: {error}")))?;
        Ok(Self(Hex(&bytes).to_string()))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// It takes as long however much of the guess is right.
    pub fn is(&self, guess: &str) -> bool {
        let differences = self.0.bytes().zip(guess.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
        differences == 0 && guess.len() == self.0.len()
    }
}

/// Gives the browser that we start its way in, once. Anyone can read a program's arguments, so
/// those must not hold the secret.
pub struct Ticket {
    pub secret: Secret,
    is_used: AtomicBool,
}

impl Ticket {
    pub fn new() -> Result<Self, Failure> {
        Ok(Self { secret: Secret::new()?, is_used: AtomicBool::new(false) })
    }

    pub fn redeem(&self, guess: &str) -> bool {
        self.secret.is(guess) && !self.is_used.swap(true, Ordering::Relaxed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ticket_works_once_and_only_whole() {
        let Ok(ticket) = Ticket::new() else { panic!() };
        let whole = ticket.secret.as_str();
        let outcomes = ["", &whole[..31], whole, whole].map(|guess| ticket.redeem(guess));
        assert_eq!(outcomes, [false, false, true, false]);
    }
}
