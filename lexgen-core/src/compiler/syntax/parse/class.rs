//! Bracketed classes, in which a fragment that matches single characters stands for its set.

use std::ops::Range;

use super::{Abandoned, Cursor};
use crate::compiler::syntax::{CharSet, Expr, atom, extent};
use crate::{Code, Diagnostic};

impl Cursor<'_, '_> {
    /// `text` is the class, which starts at `start` and has just been passed.
    pub(super) fn class(&mut self, text: &str, start: usize) -> Result<Expr, Abandoned> {
        let mut written_out = String::new();
        let mut cost = atom::cost(text, self.flags);
        let mut done = 0;
        for Range { start: open, end } in extent::names_in_class(text, self.flags.verbose) {
            if self.parser.fragments.find(self.file, &text[open + 1..end - 1]).is_some() {
                let set = self.set_of_fragment(start + open)?;
                self.at = start + text.len();
                self.charge(set.ranges().len(), start)?;
                cost += atom::cost(r"\w", self.flags);
                written_out += &text[done..open];
                written_out += &as_nested_class(&set, self.flags.unicode);
                done = end;
            }
        }
        if done == 0 {
            return self.atom(text, start);
        }
        written_out += &text[done..];
        Ok(self.interpreted(&written_out, cost, start)?.unwrap_or_else(|fault| {
            let help = match text.contains("-{") {
                true => Some(r"a fragment cannot end a range; write `\-` for a hyphen".into()),
                false => fault.help,
            };
            let error = Diagnostic::new(fault.code, fault.message, self.since(start));
            self.emit(Diagnostic { help, ..error });
            Expr::either(Vec::new())
        }))
    }

    /// Reads the `{name}` at `start`. After an error, the set is empty.
    fn set_of_fragment(&mut self, start: usize) -> Result<CharSet, Abandoned> {
        self.at = start;
        // A set has no order, whichever operators made it.
        let marks = self.marks.clone();
        let expr = self.fragment()?.expr;
        self.marks = marks;
        self.charge(expr.size(), start)?;
        // Past ASCII, a set of bytes is none of characters, nor the other way round.
        let is_of_class = |set: &CharSet| {
            self.flags.unicode == self.parser.utf8 || set.ranges().iter().all(|it| it.1 < 0x80)
        };
        Ok(expr.as_set(self.parser.utf8).filter(is_of_class).unwrap_or_else(|| {
            let name = &self.pattern.text[start..self.at];
            let message = format!(
                "a class cannot hold `{name}`, which does not match just single characters"
            );
            let help = format!(
                r"write `(?:{name}|[..])` for either of the two, or `\{name}` for these characters"
            );
            self.report(Code::BadPattern, start, &message, &help);
            CharSet::new([])
        }))
    }
}

fn as_nested_class(set: &CharSet, unicode: bool) -> String {
    let range = |(low, high): (char, char)| match (u32::from(low), u32::from(high)) {
        (low, high) if unicode => format!(r"\x{{{low:X}}}-\x{{{high:X}}}"),
        (low, high) => format!(r"\x{low:02X}-\x{high:02X}"),
    };
    let ranges: String = set.char_ranges().map(range).collect();
    if ranges.is_empty() { "[0&&1]".into() } else { format!("[{ranges}]") }
}
