//! Reads a rule's `until`.

use std::ops::Range;

use super::captures::{NamedGroup, case_for, characters};
use super::reader::Text;
use crate::automaton::capture::Capture;
use crate::automaton::closer::{Closer, MOST_HOLES};
use crate::compiler::syntax::{CharSet, Expr, Folding, did_you_mean};
use crate::{Code, Diagnostic, Limits};

/// `until` as written.
#[derive(Default)]
struct Template {
    text: Vec<u8>,
    holes: Vec<u32>,
    group: Option<String>,
}

/// The closer, and at least the characters that it can have.
pub(super) fn closer(
    until: &Text,
    (pattern, pattern_span): (&Expr, &Range<usize>),
    folding: Folding,
    utf8: bool,
    budget: &mut Limits,
) -> Result<(Closer, CharSet), Box<Diagnostic>> {
    let Template { text, holes, group } = template(until)?;
    let mut capture = Capture::Margins(0, 0);
    let mut all =
        CharSet::new(String::from_utf8_lossy(&text).chars().map(|c| (c.into(), c.into())));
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
        let group = NamedGroup { name: &name, utf8 };
        capture = group
            .capture(pattern, pattern_span, budget)
            .map_err(|error| error.with_label(until.span.clone(), "it is used here"))?;
        all = all.union(&characters(&group.body(pattern), utf8));
    }
    let (text, holes) = (text.into_iter().collect(), holes.into_iter().collect());
    Ok((Closer { text, holes, capture, case: case_for(&all, folding, utf8) }, all))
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
            return Err(fault(Code::BadValue, until, "`until` can use only one group", help));
        }
        if self.holes.len() == MOST_HOLES {
            let message = format!("`until` can use its group at most {MOST_HOLES} times");
            return Err(fault(Code::LimitExceeded, until, &message, "repeat it less often"));
        }
        self.holes.push(self.text.len() as u32);
        Ok(())
    }
}
