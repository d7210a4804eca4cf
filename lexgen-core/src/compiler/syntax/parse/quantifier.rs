//! `*`, `+`, `?` and counts.

use super::{Abandoned, Cursor, Parsed};
use crate::Code;
use crate::compiler::limits::Limit;
use crate::compiler::syntax::extent::significant;
use crate::compiler::syntax::{Count, Form};

impl Cursor<'_, '_> {
    pub(super) fn quantified(
        &mut self,
        mut item: Parsed,
        item_start: usize,
    ) -> Result<Parsed, Abandoned> {
        let mut repeated = false;
        loop {
            self.skip_blanks();
            let start = self.at;
            let Some(count) = self.quantifier()? else { return Ok(item) };
            // As in the `regex` crate, blanks may part a count from its `?`, but not a sign.
            if self.pattern.text[start..].starts_with('{') {
                self.skip_blanks();
            }
            let is_marked = self.eat("?");
            if is_marked {
                self.mark_lazy(start);
            }
            let repeat =
                if is_marked == self.flags.swaps_greed { Form::Repeat } else { Form::LazyRepeat };
            self.forbid_lookahead(&mut item, "lookahead cannot be repeated or optional");
            item = item.wrapped(|body| repeat(body, count));
            item.depth += usize::from(std::mem::replace(&mut repeated, true));
            self.check_depth(item.depth, item_start)?;
        }
    }

    pub(super) fn quantifier(&mut self) -> Result<Option<Count>, Abandoned> {
        let start = self.at;
        let signs = [("*", Count::STAR), ("+", Count::PLUS), ("?", Count::OPTIONAL)];
        if let Some((_, count)) = signs.into_iter().find(|(sign, _)| self.eat(sign)) {
            return Ok(Some(count));
        }
        let Some(rest) = self.rest().strip_prefix('{') else { return Ok(None) };
        let mut inside = String::new();
        let mut len = 0;
        for (c, end) in significant(rest, self.flags.verbose) {
            len = end - c.len_utf8();
            if !(c.is_ascii_digit() || c == ',' || c.is_whitespace()) {
                break;
            }
            inside.push(c);
            len = end;
        }
        if inside.trim().is_empty() {
            return Ok(None);
        }
        self.at += 1 + len;
        // Digits that overflow are past any limit.
        let number = |text: &str| {
            let digits = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
            digits.then(|| text.parse().unwrap_or(u64::MAX))
        };
        let bounds = match inside.split_once(',').map(|(min, max)| (min.trim(), max.trim())) {
            None => number(inside.trim()).map(|count| (count, Some(count))),
            Some(("", max)) => number(max).map(|max| (0, Some(max))),
            Some((min, "")) => number(min).map(|min| (min, None)),
            Some((min, max)) => number(min).zip(number(max).map(Some)),
        };
        let closed = self.eat("}");
        let Some((min, max)) = bounds.filter(|_| closed) else {
            let help = r"write `{n}`, `{m,n}`, `{m,}` or `{,n}`; or `\{` for the character";
            return Err(self.report(Code::BadPattern, start, "this is not a valid count", help));
        };
        if min.max(max.unwrap_or(0))
            > u64::from(self.parser.limits.repetition.min(Count::UNBOUNDED - 1))
        {
            let advice = Limit::Repetition.advice(self.parser.limits);
            self.report(Code::LimitExceeded, start, "this count is too large", &advice);
        } else if max.is_some_and(|max| max < min) {
            self.report(
                Code::BadPattern,
                start,
                "this count runs backwards",
                "put the smaller number first",
            );
        }
        Ok(Some(Count { min: min as u32, max: max.map_or(Count::UNBOUNDED, |max| max as u32) }))
    }
}
