//! Writes patterns as text that parses back to the same language.

use std::fmt::{self, Display, Formatter, Write};
use std::sync::LazyLock;

use super::atom::{self, Flags};
use super::{CharSet, Count, Expr, Form};
use crate::compiler::recursion::deeper;

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Either,
    Both,
    Sequence,
    Repeat,
    Primary,
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut printer = Printer { out: String::new(), names: Vec::new(), most: usize::MAX };
        printer.write(self, Binding::Either)?;
        f.write_str(&printer.out)
    }
}

impl Expr {
    /// As it displays, but cut after `most` bytes, and empty for the empty string. Shared parts can
    /// make the whole far longer than the pattern is in memory.
    pub fn abridged(&self, most: usize) -> String {
        if matches!(self.form(), Form::Sequence(parts) if parts.is_empty()) {
            return String::new();
        }
        let mut printer = Printer { out: String::new(), names: Vec::new(), most };
        if printer.write(self, Binding::Either).is_err() || printer.out.len() > most {
            let cut = (0..=most).rfind(|&at| printer.out.is_char_boundary(at));
            printer.out.truncate(cut.unwrap_or(0));
            printer.out.push('…');
        }
        printer.out
    }
}

struct Printer<'p> {
    out: String,
    /// Combinators can bring a name in twice, which a pattern may not.
    names: Vec<&'p str>,
    /// Past this many bytes it gives up.
    most: usize,
}

impl<'p> Printer<'p> {
    fn write(&mut self, expr: &'p Expr, needed: Binding) -> fmt::Result {
        if self.out.len() > self.most {
            return Err(fmt::Error);
        }
        let binding = match expr.form() {
            Form::Either(parts) if !parts.is_empty() => Binding::Either,
            Form::Both(_) => Binding::Both,
            Form::Sequence(parts) if !parts.is_empty() => Binding::Sequence,
            Form::Repeat(..) | Form::LazyRepeat(..) => Binding::Repeat,
            _ => Binding::Primary,
        };
        if binding < needed { self.enclose("(?:", expr) } else { deeper(|| self.write_bare(expr)) }
    }

    fn enclose(&mut self, opening: &str, body: &'p Expr) -> fmt::Result {
        self.out.write_str(opening)?;
        self.write(body, Binding::Either)?;
        self.out.write_char(')')
    }

    fn join(&mut self, parts: &'p [Expr], separator: &str, needed: Binding) -> fmt::Result {
        parts.iter().enumerate().try_for_each(|(index, part)| {
            self.out.write_str(if index > 0 { separator } else { "" })?;
            self.write(part, needed)
        })
    }

    fn write_bare(&mut self, expr: &'p Expr) -> fmt::Result {
        match expr.form() {
            Form::Set(set) => write!(self.out, "{set}"),
            Form::Assert(contexts) => {
                self.out.write_str(contexts.as_pattern().unwrap_or("(?#context)"))
            }
            Form::Sequence(parts) if parts.is_empty() => self.out.write_str("(?:)"),
            Form::Either(parts) if parts.is_empty() => write!(self.out, "{}", CharSet::new([])),
            Form::Sequence(parts) => self.join(parts, "", Binding::Sequence),
            Form::Either(parts) => self.join(parts, "|", Binding::Either),
            Form::Both(parts) => self.join(parts, "{&}", Binding::Both),
            Form::Not(body) if matches!(body.form(), Form::Group(..)) => {
                self.out.write_str("{~}").and_then(|()| self.write(body, Binding::Primary))
            }
            Form::Not(body) => self.enclose("{~}(?:", body),
            Form::Group(body, Some(name)) if !self.names.contains(&&**name) => {
                self.names.push(name);
                self.enclose(&format!("(?<{name}>"), body)
            }
            Form::Group(body, _) => self.enclose("(", body),
            Form::Lookahead { body, negated } => {
                self.enclose(if *negated { "(?!" } else { "(?=" }, body)
            }
            Form::InOrder(body) => self.enclose("(?:", body),
            Form::Repeat(body, count) | Form::LazyRepeat(body, count) => {
                self.write(body, Binding::Primary)?;
                match *count {
                    Count::STAR => self.out.write_char('*'),
                    Count::PLUS => self.out.write_char('+'),
                    Count::OPTIONAL => self.out.write_char('?'),
                    Count { min, max: Count::UNBOUNDED } => write!(self.out, "{{{min},}}"),
                    Count { min, max } if min == max => write!(self.out, "{{{min}}}"),
                    Count { min, max } => write!(self.out, "{{{min},{max}}}"),
                }?;
                self.out.write_str(if matches!(expr.form(), Form::Repeat(..)) { "" } else { "?" })
            }
        }
    }
}

/// Large classes that read better by name, largest first.
static NAMED: LazyLock<Vec<(&str, CharSet)>> = LazyLock::new(|| {
    let names = [
        r"\w",
        r"\p{XID_Continue}",
        r"\p{Alphabetic}",
        r"\p{XID_Start}",
        r"\p{L}",
        r"\p{Ll}",
        r"\p{Lu}",
        r"\p{N}",
        r"\d",
        r"\s",
    ];
    let flags = Flags { unicode: true, ..Flags::default() };
    let set = |name| match atom::interpret(name, flags, true).ok()?.form() {
        Form::Set(set) => Some((name, set.clone())),
        _ => None,
    };
    names.into_iter().filter_map(set).collect()
});

fn write_char(out: &mut String, c: char, special: &str) {
    match c {
        '\n' | '\r' | '\t' => out.extend(c.escape_default()),
        _ if special.contains(c) => out.extend(['\\', c]),
        _ if c.is_ascii_graphic() || c == ' ' || c.is_alphanumeric() => out.push(c),
        _ => out.push_str(&format!(r"\x{{{:X}}}", u32::from(c))),
    }
}

fn list_ranges(set: &CharSet) -> String {
    let mut out = String::new();
    for (low, high) in set.char_ranges() {
        write_char(&mut out, low, r"\[]^-&~");
        if u32::from(high) > u32::from(low) + 1 {
            out.push('-');
        }
        if high > low {
            write_char(&mut out, high, r"\[]^-&~");
        }
    }
    out
}

/// The shortest way found to write a set between brackets.
fn class_items(set: &CharSet) -> String {
    const WORTH_NAMING: usize = 8;
    let by_name = |(name, named): &(&str, CharSet)| {
        let extra = list_ranges(&set.intersection(&named.complement(true)));
        match list_ranges(&named.intersection(&set.complement(true))) {
            missing if missing.is_empty() => format!("{name}{extra}"),
            missing => format!("{name}{extra}--[{missing}]"),
        }
    };
    let named = (set.ranges().len() >= WORTH_NAMING).then(|| NAMED.iter().map(by_name));
    [list_ranges(set)]
        .into_iter()
        .chain(named.into_iter().flatten())
        .min_by_key(String::len)
        .unwrap_or_default()
}

impl Display for CharSet {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let others = self.complement(true);
        match (&self.char_ranges().take(2).collect::<Vec<_>>()[..], others.ranges()) {
            ([], _) => f.write_str(r"[^\s\S]"),
            (_, []) => f.write_str("(?s:.)"),
            (_, [(0x0A, 0x0A)]) => f.write_char('.'),
            (&[(low, high)], _) if low == high => {
                let mut out = String::new();
                write_char(&mut out, low, r"\.+*?()|[]{}^$");
                f.write_str(&out)
            }
            _ => match (class_items(self), class_items(&others)) {
                (items, _)
                    if items.starts_with('\\')
                        && self.ranges().len() > 2
                        && NAMED.iter().any(|it| it.0 == items) =>
                {
                    f.write_str(&items)
                }
                (items, others) if others.len() < items.len() => write!(f, "[^{others}]"),
                (items, _) => write!(f, "[{items}]"),
            },
        }
    }
}
