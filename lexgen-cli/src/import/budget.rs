//! Bounds the work that a small source can ask for before its spec is compiled.

use std::ops::Range;

use lexgen_core::Limits;

use crate::note::Note;

/// No spec can enter more.
const MOST_MODES: usize = 256;

pub struct Budget {
    /// About a byte that is written out for each.
    left: usize,
}

impl Budget {
    pub fn new(limits: &Limits) -> Self {
        Self { left: limits.expansion }
    }

    pub fn spend(&mut self, amount: usize, blamed: &Range<usize>) -> Result<(), Note> {
        let message =
            "written out, the lexer is too large here; `--max-expansion` raises the limit";
        self.left =
            self.left.checked_sub(amount).ok_or_else(|| Note::new(blamed.clone(), message))?;
        Ok(())
    }

    /// For working out a pattern's classes, which takes long if they are of Unicode, and far longer
    /// if their case `folds`.
    pub fn spend_on_classes(
        &mut self,
        pattern: &str,
        folds: bool,
        blamed: &Range<usize>,
    ) -> Result<(), Note> {
        let openers = ["[", r"\p", r"\P", r"\w", r"\W"];
        let classes: usize = openers.iter().map(|opener| pattern.matches(opener).count()).sum();
        let each = if folds || super::regex::mentions_flag(pattern, 'i') { 3000 } else { 20 };
        self.spend(classes.saturating_mul(each), blamed)
    }
}

/// `count` includes the start mode.
pub fn check_mode_count(count: usize, blamed: Range<usize>) -> Result<(), Note> {
    match count {
        ..=MOST_MODES => Ok(()),
        _ => Err(Note::new(blamed, format!("a spec can have at most {MOST_MODES} modes"))),
    }
}
