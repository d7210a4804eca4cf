//! Changes to parts of a text, which leave the rest byte for byte.

use std::ops::Range;

const BLANKS: [char; 2] = [' ', '\t'];

#[derive(Clone)]
struct Edit {
    span: Range<usize>,
    /// `None` takes the text out, with the blanks or the line that it leaves over.
    replacement: Option<String>,
}

/// An edit that lies inside another has no effect.
#[derive(Clone)]
pub struct Edits<'t> {
    text: &'t str,
    edits: Vec<Edit>,
}

impl<'t> Edits<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, edits: Vec::new() }
    }

    pub fn text(&self) -> &'t str {
        self.text
    }

    pub fn replace(&mut self, span: Range<usize>, replacement: impl Into<String>) {
        self.edits.push(Edit { span, replacement: Some(replacement.into()) });
    }

    pub fn insert(&mut self, at: usize, addition: impl Into<String>) {
        self.replace(at..at, addition);
    }

    /// Takes `span` out, and its line too if nothing else is on that.
    pub fn remove(&mut self, span: Range<usize>) {
        self.edits.push(Edit { span, replacement: None });
    }

    /// Takes parts out of a list with commas. `is_removed` is given a part's index.
    pub fn remove_listed(&mut self, parts: &[Range<usize>], is_removed: impl Fn(usize) -> bool) {
        let last_kept = (0..parts.len()).rfind(|&index| !is_removed(index));
        for (index, part) in parts.iter().enumerate().filter(|&(index, _)| is_removed(index)) {
            let gap_before = index.checked_sub(1).map(|before| parts[before].end..part.start);
            let is_at_end = last_kept.is_some_and(|kept| kept < index);
            let after_blanks = self.text[part.end..].trim_start_matches(BLANKS);
            match gap_before {
                Some(gap) if is_at_end && self.text[gap.clone()].trim() == "," => {
                    self.replace(gap.start..part.end, "");
                }
                _ if after_blanks.starts_with(',') => {
                    self.remove(part.start..self.text.len() - after_blanks.len() + 1);
                }
                _ => self.remove(part.clone()),
            }
        }
    }

    /// The text's own, or else LF.
    pub fn line_end(&self) -> &'static str {
        let first_line = self.text.split_inclusive('\n').next().unwrap_or_default();
        if first_line.ends_with("\r\n") { "\r\n" } else { "\n" }
    }

    /// Where the line that has this offset starts, after any byte-order mark.
    pub fn line_start(&self, at: usize) -> usize {
        let mark = self.text.len() - self.text.trim_start_matches('\u{FEFF}').len();
        self.text[..at].rfind('\n').map_or(mark.min(at), |end| end + 1)
    }

    /// The rest of that line, without its end.
    pub fn rest_of_line(&self, at: usize) -> &'t str {
        self.text[at..].lines().next().unwrap_or_default()
    }

    /// The blanks that it starts with.
    pub fn indent_at(&self, at: usize) -> &'t str {
        let line = &self.text[self.line_start(at)..];
        &line[..line.len() - line.trim_start_matches(BLANKS).len()]
    }

    pub fn apply(&self) -> String {
        self.apply_within(0..self.text.len())
    }

    /// A part of the text, with the edits that lie inside it.
    pub fn apply_within(&self, part: Range<usize>) -> String {
        let is_inside = |edit: &&Edit| part.start <= edit.span.start && edit.span.end <= part.end;
        let mut edits: Vec<Edit> = self.edits.iter().filter(is_inside).cloned().collect();
        edits.sort_by_key(|edit| {
            (edit.span.start, !edit.span.is_empty(), usize::MAX - edit.span.end)
        });
        edits.dedup_by(|next, last| self.absorbs(last, next));

        let mut out = String::new();
        let mut done = part.start;
        for Edit { span, replacement } in edits {
            let span = if replacement.is_some() { span } else { self.with_leftovers(span) };
            out += &self.text[done..span.start.max(done)];
            out += replacement.as_deref().unwrap_or_default();
            done = span.end.clamp(done, part.end);
        }
        out + &self.text[done..part.end]
    }

    /// Removals with only blanks between them count as one, so that their line can go.
    fn absorbs(&self, last: &mut Edit, next: &Edit) -> bool {
        let Some(gap) = self.text.get(last.span.end..next.span.start) else { return true };
        let are_removals = last.replacement.is_none() && next.replacement.is_none();
        let is_joined = are_removals && gap.trim_matches(BLANKS).is_empty();
        if is_joined {
            last.span.end = next.span.end;
        }
        is_joined
    }

    fn with_leftovers(&self, span: Range<usize>) -> Range<usize> {
        let start = self.text[..span.start].trim_end_matches(BLANKS).len();
        let after = self.text[span.end..].trim_start_matches(BLANKS);
        let end = self.text.len() - after.len();
        let next_line = after.strip_prefix('\n').or_else(|| after.strip_prefix("\r\n"));
        match next_line {
            Some(next) if start == self.line_start(start) => start..self.text.len() - next.len(),
            Some(_) => start..end,
            None => span.start..end,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spans_of(text: &str, signs: &str) -> Vec<Range<usize>> {
        text.match_indices(|c| signs.contains(c)).map(|(at, _)| at..at + 1).collect()
    }

    #[test]
    fn a_removal_leaves_no_blanks_behind() {
        for (text, expected) in [
            ("a\n  X\nb", "a\nb"),
            ("a\r\n\tX X \r\n  X\r\nb", "a\r\nb"),
            ("\u{FEFF}X\nb", "\u{FEFF}b"),
            ("  X X b\n", "  b\n"),
            ("a X\nb", "a\nb"),
            ("  X // c\n", "  // c\n"),
        ] {
            let mut edits = Edits::new(text);
            spans_of(text, "X").into_iter().for_each(|span| edits.remove(span));
            assert_eq!(edits.apply(), expected);
        }
    }

    #[test]
    fn a_list_keeps_its_commas_right() {
        for (text, expected) in [
            ("(X, a, X, b)", "(a, b)"),
            ("( a, X, X )", "( a )"),
            ("(X, X)", "()"),
            ("(\n  X,\n  a,\n  X,\n)", "(\n  a,\n)"),
            ("(\n  a, // c\n  X\n)", "(\n  a, // c\n)"),
        ] {
            let mut edits = Edits::new(text);
            let parts = spans_of(text, "Xab");
            edits.remove_listed(&parts, |index| &text[parts[index].clone()] == "X");
            assert_eq!(edits.apply(), expected);
        }
    }
}
