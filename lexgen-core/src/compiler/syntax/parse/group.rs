//! What stands in parentheses: groups, flags, complement, absence and lookahead.

use std::sync::Arc;

use super::{Abandoned, Cursor, Obstacle, Parsed};
use crate::compiler::recursion::deeper;
use crate::compiler::syntax::{Expr, Folding, Form, is_identifier};
use crate::{Code, Diagnostic};

enum Opening {
    Plain,
    Capture(Option<Arc<str>>),
    Absence,
    Lookahead { negated: bool },
}

impl<'c> Cursor<'c, '_> {
    pub(super) fn complement(&mut self, start: usize) -> Result<Parsed, Abandoned> {
        self.mark_obstacle(Obstacle::Operator("{~}"), start);
        self.skip_blanks();
        let group = if self.rest().starts_with('(') { self.group()? } else { None };
        let Some(mut group) = group else {
            return Err(self.report(
                Code::BadPattern,
                start,
                "`{~}` needs a group after it",
                "write `{~}(..)`",
            ));
        };
        self.forbid_lookahead(&mut group, "lookahead cannot be inside `{~}(..)`");
        Ok(group.wrapped(Form::Not))
    }

    pub(super) fn group(&mut self) -> Result<Option<Parsed>, Abandoned> {
        let (start, outer_flags) = (self.at, self.flags);
        self.at += 1;
        self.check_depth(1, start)?;
        self.skip_blanks();
        let Some(opening) = self.opening(start)? else { return Ok(None) };
        let opened = self.since(start);
        self.depth += 1;
        let mut body = deeper(|| self.either())?;
        (self.depth, self.flags) = (self.depth - 1, outer_flags);
        if !self.eat(")") {
            let unclosed = Diagnostic::new(Code::BadPattern, "this group is never closed", opened);
            return Err(self.emit(unclosed.with_help(r"add `)`, or write `\(` for the character")));
        }
        body.depth += 1;
        Ok(Some(match opening {
            Opening::Plain => body,
            Opening::Capture(name) => body.wrapped(|body| Form::Group(body, name)),
            Opening::Absence => {
                self.forbid_lookahead(&mut body, "lookahead cannot be inside `(?~..)`");
                Parsed { expr: Expr::absence(body.expr, self.parser.utf8), ..body }
            }
            Opening::Lookahead { negated } => {
                self.forbid_lookahead(&mut body, "lookahead cannot be inside lookahead");
                body.lookahead = Some(self.since(start));
                body.wrapped(|body| Form::Lookahead { body, negated })
            }
        }))
    }

    /// Reads what follows `(`. Returns `None` after `(?flags)`, which has no body.
    fn opening(&mut self, start: usize) -> Result<Option<Opening>, Abandoned> {
        Ok(Some(if !self.eat("?") {
            Opening::Capture(None)
        } else if self.eat("~") {
            self.mark_obstacle(Obstacle::Operator("(?~..)"), start);
            Opening::Absence
        } else if self.eat("=") {
            Opening::Lookahead { negated: false }
        } else if self.eat("!") {
            Opening::Lookahead { negated: true }
        } else if self.eat("<=") || self.eat("<!") {
            let help = r"enter a mode after the text that must come first, or use `\b` or `(?m:^)`";
            self.report(Code::UnsupportedSyntax, start, "look-behind is not supported", help);
            Opening::Plain
        } else if self.eat("<") || self.eat("P<") {
            Opening::Capture(Some(self.group_name(start)?))
        } else if self.eat("&") {
            self.subpattern(start);
            Opening::Plain
        } else {
            return self.set_flags(start);
        }))
    }

    /// Refuses `(?&name)`, by which logos and PCRE use a named pattern.
    fn subpattern(&mut self, start: usize) {
        let rest = self.rest();
        let name = &rest[..rest.find([')', '(']).unwrap_or(0)];
        let name = if is_identifier(name) { name } else { "" };
        self.at += name.len();
        self.parser.used_fragments.extend(self.parser.fragments.find(self.file, name));
        let shown = if name.is_empty() { "name" } else { name };
        let help = format!("write `{{{shown}}}`, and define it under `fragments`");
        self.report(
            Code::UnsupportedSyntax,
            start,
            "`(?&..)` is not how a fragment is used",
            &help,
        );
    }

    /// Reads a group's name and the `>` after it. `None` if they are not that.
    pub(super) fn name_and_bracket(&mut self) -> Option<&'c str> {
        let rest = self.rest();
        let end = rest.find(|c: char| !(c.is_alphanumeric() || "_.[]".contains(c)));
        let name = &rest[..end.unwrap_or(rest.len())];
        self.at += name.len();
        (self.eat(">") && name.starts_with(|c: char| c.is_alphabetic() || c == '_')).then_some(name)
    }

    fn group_name(&mut self, start: usize) -> Result<Arc<str>, Abandoned> {
        let Some(name) = self.name_and_bracket() else {
            let message = "this is not a valid group name";
            return Err(self.report(Code::BadPattern, start, message, "write `(?<name>..)`"));
        };
        if !self.group_names.insert(name) {
            self.report(
                Code::BadPattern,
                start,
                "another group has this name",
                "rename one of them",
            );
        }
        self.mark_obstacle(Obstacle::NamedGroup, start);
        Ok(name.into())
    }

    fn set_flags(&mut self, start: usize) -> Result<Option<Opening>, Abandoned> {
        let first = self.at;
        loop {
            let seen = &self.pattern.text[first..self.at];
            let next = self.rest().chars().next();
            self.at += next.map_or(0, char::len_utf8);
            let (on, complete) = (!seen.contains('-'), !seen.ends_with('-'));
            match next.filter(|&c| !seen.contains(c)) {
                Some('i') => self.flags.folding = if on { Folding::All } else { Folding::None },
                Some('m') => self.flags.multi_line = on,
                Some('s') => self.flags.dot_all = on,
                Some('R') => {
                    self.flags.crlf = on;
                    self.flags.ends_before_cr = false;
                }
                Some('x') => self.flags.verbose = on,
                Some('u') => self.flags.unicode = on,
                Some('U') => {
                    self.flags.swaps_greed = on;
                    if on {
                        self.mark_lazy(self.at - 1);
                    }
                }
                Some('-') => {}
                Some(':') if complete => return Ok(Some(Opening::Plain)),
                Some(')') if complete && !seen.is_empty() => return Ok(None),
                _ => {
                    let help = "the flags are `i`, `m`, `s`, `R`, `U`, `u` and `x`, each at most once, as in `(?i-u:..)`";
                    return Err(self.report(
                        Code::BadPattern,
                        start,
                        "this is not a valid way to open a group",
                        help,
                    ));
                }
            }
        }
    }
}
