//! The brackets that are open.

/// Of the outermost this many it is known where they were opened.
const REMEMBERED: usize = 32;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bracket {
    pub start: usize,
    /// How many modes were pushed there, or 0 if that is not known.
    pub pushed_modes: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Brackets {
    outermost: [Bracket; REMEMBERED],
    count: usize,
}

impl Brackets {
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn open(&mut self, bracket: Bracket) {
        if let Some(slot) = self.outermost.get_mut(self.count) {
            *slot = bracket;
        }
        self.count += 1;
    }

    pub fn close_one(&mut self) {
        self.count = self.count.saturating_sub(1);
    }

    /// Closes the outermost bracket that `has_ended`, and all inside it.
    pub fn close_from(&mut self, has_ended: impl Fn(&Bracket) -> bool) {
        let open = &self.outermost[..self.count.min(REMEMBERED)];
        self.count = open.iter().position(has_ended).unwrap_or(self.count);
    }
}
