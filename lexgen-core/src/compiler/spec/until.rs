//! Reads a rule's `until`, and finds where its group lies in a match.

use std::ops::Range;

use super::reader::Text;
use crate::automaton::closer::{Closer, MOST_HOLES};
use crate::compiler::recursion::deeper;
use crate::compiler::syntax::{CharSet, Count, Expr, Folding, Form, did_you_mean, folds_for};
use crate::{Code, Diagnostic};

/// `until` as written.
#[derive(Default)]
struct Template {
    text: Vec<u8>,
    holes: Vec<u32>,
    group: Option<String>,
}

/// How many bytes of each match come before the group, and after it.
#[derive(Clone, Copy, Default, PartialEq)]
struct Margins {
    before: u32,
    after: u32,
}

/// Why the group's place is not always the same.
enum Uneven {
    Before,
    After,
    NotOnce,
}

pub(super) fn closer(
    until: &Text,
    pattern: &Expr,
    pattern_span: &Range<usize>,
    folding: Folding,
    utf8: bool,
) -> Result<Closer, Box<Diagnostic>> {
    let Template { text, holes, group } = template(until)?;
    let mut margins = Margins::default();
    let own = String::from_utf8_lossy(&text);
    let mut characters = CharSet::new(own.chars().map(|c| (c.into(), c.into())));
    if let Some(name) = group {
        let names = pattern.group_names();
        if !names.iter().flatten().any(|it| **it == *name) {
            let help = did_you_mean(&name, names.iter().flatten().map(|it| &**it));
            let help = help.unwrap_or_else(|| {
                format!("write `(?<{name}>..)` in the pattern; or `{{{{` and `}}}}` for braces")
            });
            let message = format!("the pattern has no group `{name}`");
            return Err(fault(Code::BadValue, until, &message, &help));
        }
        let finder = Finder { name: &name, utf8 };
        margins = finder.margins(pattern).map_err(|uneven| {
            uneven.error(&name, pattern_span).with_label(until.span.clone(), "it is used here")
        })?;
        characters = characters.union(&finder.characters(pattern, false));
    }
    let folds = if folding == Folding::All && utf8 { folds_for(&characters) } else { Vec::new() };
    let has_ascii_letter = ('A'..='Z').chain('a'..='z').any(|c| characters.contains(c.into()));
    Ok(Closer {
        text: text.into_iter().collect(),
        holes: holes.into_iter().collect(),
        before_group: margins.before,
        after_group: margins.after,
        ignores_case: folding != Folding::None && (has_ascii_letter || !folds.is_empty()),
        folds: folds.into_iter().collect(),
    })
}

/// The first thing in `until` that would mean more in a pattern than it does there. An opener with a
/// backslash, as in TeX, is a sign that the closer's are meant too.
pub(super) fn pattern_syntax(until: &str, opener_has_backslash: bool) -> Option<&str> {
    const SIGNS: [&str; 4] = [".*", ".+", "(?", "[^"];
    let is_escape = |text: &&str| {
        let escapes = |c: char| "sSdDwWbnrtz".contains(c) || r".*+?|()[]^$/".contains(c);
        !opener_has_backslash && text.strip_prefix('\\').is_some_and(|it| it.starts_with(escapes))
    };
    let mut pairs = (0..until.len()).filter_map(|at| until.get(at..at + 2));
    let is_anchored = until.len() > 2 && until.starts_with('^') && until.ends_with('$');
    pairs.find(|pair| is_escape(pair) || SIGNS.contains(pair)).or(is_anchored.then_some("^"))
}

fn fault(code: Code, until: &Text, message: &str, help: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::new(code, message, until.span.clone()).with_help(help))
}

fn template(until: &Text) -> Result<Template, Box<Diagnostic>> {
    let lone_brace = || {
        let help = "write `{name}` for a group's text, and `{{` or `}}` for a brace";
        fault(Code::BadValue, until, "`until` has a brace that is around no name", help)
    };
    if until.bytes.is_empty() {
        return Err(fault(
            Code::BadValue,
            until,
            "`until` is empty",
            "give the text that ends the match",
        ));
    }
    let mut template = Template::default();
    let mut rest = &until.bytes[..];
    loop {
        rest = match rest {
            [] => return Ok(template),
            [brace @ b'{', b'{', rest @ ..] | [brace @ b'}', b'}', rest @ ..] => {
                template.text.push(*brace);
                rest
            }
            [b'}', ..] => return Err(lone_brace()),
            [b'{', rest @ ..] => {
                let len = rest.iter().position(|&byte| byte == b'}').filter(|&len| len > 0);
                let (name, rest) = rest.split_at(len.ok_or_else(lone_brace)?);
                template.add_hole(&String::from_utf8_lossy(name), until)?;
                &rest[1..]
            }
            [byte, rest @ ..] => {
                template.text.push(*byte);
                rest
            }
        };
    }
}

impl Template {
    fn add_hole(&mut self, name: &str, until: &Text) -> Result<(), Box<Diagnostic>> {
        if self.group.get_or_insert_with(|| name.into()) != name {
            let help = "put one group around all that the closer repeats";
            return Err(fault(Code::UnevenGroup, until, "`until` can use only one group", help));
        }
        if self.holes.len() == MOST_HOLES {
            let message = format!("`until` can use its group at most {MOST_HOLES} times");
            return Err(fault(Code::LimitExceeded, until, &message, "repeat it less often"));
        }
        self.holes.push(self.text.len() as u32);
        Ok(())
    }
}

impl Uneven {
    fn error(self, name: &str, span: &Range<usize>) -> Diagnostic {
        let by_length = |side: &str| {
            let message = format!("the text {side} group `{name}` must have one length in bytes");
            (message, "write a rule for each length, or move what varies into the group")
        };
        let (message, help) = match self {
            Self::Before => by_length("before"),
            Self::After => by_length("after"),
            Self::NotOnce => (
                format!("every match must have group `{name}` exactly once"),
                "put a `?`, `*` or `|` inside the group, or write a rule for each case",
            ),
        };
        Diagnostic::new(Code::UnevenGroup, message, span.clone()).with_help(help)
    }
}

struct Finder<'f> {
    name: &'f str,
    utf8: bool,
}

impl Finder<'_> {
    fn has_group(&self, expr: &Expr) -> bool {
        matches!(expr.form(), Form::Group(_, Some(name)) if **name == *self.name)
            || expr.groups() > 0
                && expr.form().parts().iter().any(|it| deeper(|| self.has_group(it)))
    }

    /// At least the characters that the group can match in `expr`, which may be `inside` it.
    fn characters(&self, expr: &Expr, inside: bool) -> CharSet {
        let inside =
            inside || matches!(expr.form(), Form::Group(_, Some(name)) if **name == *self.name);
        match expr.form() {
            Form::Set(set) if inside => set.clone(),
            Form::Not(_) if inside => CharSet::any(self.utf8),
            form => {
                let parts = form.parts().iter().filter(|part| inside || part.groups() > 0);
                let sets: Vec<CharSet> =
                    parts.map(|it| deeper(|| self.characters(it, inside))).collect();
                CharSet::new(sets.iter().flat_map(|set| set.ranges().iter().copied()))
            }
        }
    }

    fn margins(&self, expr: &Expr) -> Result<Margins, Uneven> {
        deeper(|| match expr.form() {
            Form::Group(body, Some(name)) if **name == *self.name && !self.has_group(body) => {
                Ok(Margins::default())
            }
            Form::Group(_, Some(name)) if **name == *self.name => Err(Uneven::NotOnce),
            Form::Group(body, _) | Form::Repeat(body, Count::ONCE) => self.margins(body),
            Form::Both(parts) => self.margins(&parts[self.only_holder(parts)?]),
            Form::Either(parts) => {
                let first = self.margins(parts.first().ok_or(Uneven::NotOnce)?)?;
                for part in &parts[1..] {
                    match self.margins(part)? {
                        other if other.before != first.before => return Err(Uneven::Before),
                        other if other.after != first.after => return Err(Uneven::After),
                        _ => {}
                    }
                }
                Ok(first)
            }
            Form::Sequence(parts) => {
                let index = self.only_holder(parts)?;
                let inner = self.margins(&parts[index])?;
                let before = self.length(&parts[..index]).ok_or(Uneven::Before)?;
                let after = self.length(&parts[index + 1..]).ok_or(Uneven::After)?;
                Ok(Margins {
                    before: inner.before.saturating_add(before),
                    after: inner.after.saturating_add(after),
                })
            }
            _ => Err(Uneven::NotOnce),
        })
    }

    /// The index of the one part that has the group.
    fn only_holder(&self, parts: &[Expr]) -> Result<usize, Uneven> {
        let mut holders = (0..parts.len()).filter(|&index| self.has_group(&parts[index]));
        holders.next().filter(|_| holders.next().is_none()).ok_or(Uneven::NotOnce)
    }

    fn length(&self, parts: &[Expr]) -> Option<u32> {
        let Count { min, max } = Expr::sequence(parts.to_vec()).lengths(&|set| self.widths(set));
        (min == max).then_some(min)
    }

    fn widths(&self, set: &CharSet) -> Count {
        if !self.utf8 {
            return Count::ONCE;
        }
        let width = |c: char| c.len_utf8() as u32;
        let min = set.char_ranges().next().map_or(1, |(low, _)| width(low));
        let max = set.char_ranges().last().map_or(1, |(_, high)| width(high));
        Count { min, max }
    }
}
