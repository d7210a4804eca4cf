//! Writes a [`Draft`] as a person would lay a spec out. No text of the source can leave its string
//! or its comment.

use std::collections::BTreeSet;
use std::ops::Range;

use lexgen_core::report::printable;

use super::draft::{Case, Draft, Entry, Make, Matcher, Outcome, Rule, RuleId, RustSection, Step};

const WIDTH: usize = 100;
const INDENT: &str = "    ";

#[derive(Clone, Copy)]
pub enum Part {
    Rule(RuleId),
    /// An index into the fragments.
    Fragment(usize),
}

pub struct Written {
    pub text: String,
    /// In order.
    places: Vec<(Range<usize>, Part)>,
    /// A rule that stands in several modes has its comments in the first.
    commented: BTreeSet<RuleId>,
}

impl Written {
    pub fn new(draft: &Draft) -> Self {
        let mut out = Self { text: String::new(), places: Vec::new(), commented: BTreeSet::new() };
        out.comments(0, &draft.comments);
        out.line(0, "Lexer(");
        out.settings(draft);
        out.fragments(draft);
        let Some((main, others)) = draft.modes.split_first() else { return out };
        out.entries(1, "rules", draft, &main.entries);
        if !others.is_empty() {
            out.line(1, "modes: {");
            others
                .iter()
                .for_each(|mode| out.entries(2, &string(&mode.name), draft, &mode.entries));
            out.line(1, "},");
        }
        out.line(0, ")");
        out
    }

    pub fn part_at(&self, offset: usize) -> Option<Part> {
        let index = self.places.partition_point(|(span, _)| span.end <= offset);
        self.places.get(index).filter(|(span, _)| span.contains(&offset)).map(|&(_, part)| part)
    }

    fn line(&mut self, depth: usize, text: &str) {
        self.text.extend([&INDENT.repeat(depth), text, "\n"]);
    }

    fn part(&mut self, depth: usize, text: &str, part: Part) {
        let start = self.text.len();
        self.line(depth, text);
        self.places.push((start..self.text.len(), part));
    }

    fn comments(&mut self, depth: usize, lines: &[String]) {
        for line in lines {
            self.line(depth, format!("// {}", printable(line.as_bytes())).trim_end());
        }
    }

    /// `opener`, the items, and `closer`: on one line if they fit, and else on as few as do.
    fn list(&mut self, depth: usize, opener: &str, items: &[String], closer: &str) {
        let whole = format!("{opener}{}{closer}", items.join(", "));
        if items.is_empty() {
            return;
        } else if INDENT.len() * depth + whole.len() <= WIDTH {
            return self.line(depth, &whole);
        }
        self.line(depth, opener);
        let mut row = String::new();
        for item in items {
            if !row.is_empty() && INDENT.len() * (depth + 1) + row.len() + item.len() >= WIDTH {
                self.line(depth + 1, std::mem::take(&mut row).trim_end());
            }
            row.extend([item, ", "]);
        }
        self.line(depth + 1, row.trim_end());
        self.line(depth, closer);
    }

    fn settings(&mut self, draft: &Draft) {
        self.line(1, &format!("name: {},", string(&draft.name)));
        if draft.reads_bytes {
            self.line(1, "input: Bytes,");
        } else if draft.keeps_bom {
            self.line(1, "keep_bom: true,");
        }
        let allowed: Vec<String> = draft.allowed.iter().map(|code| string(code.as_str())).collect();
        self.list(1, "allow: [", &allowed, "],");
        if let Some(rust) = &draft.rust {
            self.rust(rust);
        }
        let kinds: Vec<String> = draft.kinds.iter().map(|kind| string(kind)).collect();
        self.list(1, "kinds: [", &kinds, "],");
    }

    fn rust(&mut self, rust: &RustSection) {
        self.line(1, "rust: (");
        let types = [
            ("token", Some(&rust.token)),
            ("error", rust.error.as_ref()),
            ("state", rust.state.as_ref()),
        ];
        for (field, path) in types {
            path.into_iter().for_each(|path| self.line(2, &format!("{field}: {},", string(path))));
        }
        let entry = |(kind, make): &(String, Make)| match make {
            Make::Text => format!("{}: Text", string(kind)),
            Make::Parse => format!("{}: Parse", string(kind)),
            Make::Call(function) => format!("{}: Call({})", string(kind), string(function)),
        };
        self.list(2, "make: {", &rust.make.iter().map(entry).collect::<Vec<String>>(), "},");
        self.line(1, "),");
    }

    fn fragments(&mut self, draft: &Draft) {
        if draft.fragments.is_empty() {
            return;
        }
        self.line(1, "fragments: {");
        for (index, fragment) in draft.fragments.iter().enumerate() {
            self.comments(2, &fragment.comments);
            let text = format!("{}: {},", string(&fragment.name), pattern(&fragment.pattern));
            self.part(2, &text, Part::Fragment(index));
        }
        self.line(1, "},");
    }

    fn entries(&mut self, depth: usize, key: &str, draft: &Draft, entries: &[Entry]) {
        self.line(depth, &format!("{key}: ["));
        for entry in entries {
            match *entry {
                Entry::Include(ref mode) => {
                    self.line(depth + 1, &format!("(include: {}),", string(mode)))
                }
                Entry::Rule(id) => {
                    let rule = &draft.rules[id.0];
                    if self.commented.insert(id) {
                        self.comments(depth + 1, &rule.comments);
                    }
                    let text = format!("({}),", fields(rule).join(", "));
                    if rule.is_left_out {
                        self.comments(depth + 1, &[text]);
                    } else {
                        self.part(depth + 1, &text, Part::Rule(id));
                    }
                }
            }
        }
        self.line(depth, "],");
    }
}

fn fields(rule: &Rule) -> Vec<String> {
    let mut fields = Vec::from_iter(rule.name.iter().map(|name| format!("name: {}", string(name))));
    let matcher = match &rule.matcher {
        Matcher::Literal(bytes) => match str::from_utf8(bytes) {
            Ok(text) => format!("literal: {}", string(text)),
            Err(_) => format!("literal: b\"{}\"", bytes.escape_ascii()),
        },
        Matcher::Regex(text) => format!("regex: {}", pattern(text)),
        Matcher::End => "on: End".into(),
        Matcher::NoMatch => "on: NoMatch".into(),
        Matcher::Other => "on: Other".into(),
    };
    fields.insert(if rule.has_pattern() { fields.len() } else { 0 }, matcher);
    fields.extend(rule.trailing.iter().map(|text| format!("trailing: {}", pattern(text))));
    let flags = [
        ("ignore_ascii_case", rule.case == Case::AnyAscii),
        ("ignore_case", rule.case == Case::Any),
        ("shortest", rule.is_shortest),
        ("skip", rule.outcome == Outcome::Skip),
        ("more", rule.outcome == Outcome::More),
    ];
    fields.extend(
        flags.iter().filter(|(_, is_set)| *is_set).map(|(name, _)| format!("{name}: true")),
    );
    let steps: Vec<String> = rule.steps.iter().map(step).collect();
    match &steps[..] {
        [] => {}
        [only] => fields.push(format!("then: {only}")),
        _ => fields.push(format!("then: [{}]", steps.join(", "))),
    }
    fields.extend(rule.doc.iter().map(|doc| format!("doc: {}", string(doc))));
    fields.extend(rule.is_shadowed.then(|| r#"allow: ["shadowed-rule"]"#.into()));
    fields
}

fn step(step: &Step) -> String {
    match step {
        Step::Push(mode) => format!("Push({})", string(mode)),
        Step::Pop => "Pop".into(),
        Step::Switch(mode) => format!("Switch({})", string(mode)),
    }
}

/// Rust's escapes are all RON's too.
fn string(text: &str) -> String {
    format!("{text:?}")
}

/// A raw string, unless it holds what would not show.
fn pattern(text: &str) -> String {
    if printable(text.as_bytes()) != text || text.contains('\t') {
        return string(text);
    }
    let hashes_after =
        |(at, _): (usize, &str)| text[at + 1..].bytes().take_while(|&it| it == b'#').count();
    let fence =
        "#".repeat(text.match_indices('"').map(hashes_after).max().map_or(0, |most| most + 1));
    format!("r{fence}\"{text}\"{fence}")
}
