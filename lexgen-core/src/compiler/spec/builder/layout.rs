//! Writes a built spec as a person would lay it out.

use std::ops::Range;

use super::{RuleBuilder, SpecBuilder, ron};
use crate::Code;
use crate::runtime::report::printable::printable;

const WIDTH: usize = 100;
const INDENT: &str = "    ";
/// Fewer rules than this read as well apart.
const LEAST_JOINED: usize = 4;

/// A spec's text, and where its parts stand in it.
#[derive(Default)]
pub struct Layout {
    pub text: String,
    pub fragments: Vec<Range<usize>>,
    /// Those of the start mode, and then those of each other.
    pub rules: Vec<Range<usize>>,
}

impl Layout {
    pub(super) fn of(spec: &SpecBuilder) -> Self {
        let mut out = Self::default();
        out.comments(0, &spec.comments);
        out.line(0, "Lexer(");
        out.settings(spec);
        out.rust(spec);
        let kinds: Vec<String> = spec.kinds.iter().map(|kind| ron::string(kind)).collect();
        out.list(1, "kinds: [", &kinds, "],");
        out.list(1, "called: {", &spec.called, "},");
        out.fragments(spec);
        if let Some(pattern) = &spec.within_literals {
            out.line(1, &format!("within_literals: {},", ron::pattern(pattern)));
        }
        out.rules(1, "rules", &spec.rules, spec.joins_literals);
        if !spec.modes.is_empty() {
            out.line(1, "modes: {");
            for (name, rules) in &spec.modes {
                out.rules(2, &ron::string(name), rules, spec.joins_literals);
            }
            out.line(1, "},");
        }
        out.line(0, ")");
        out
    }

    /// Returns where the line stands.
    fn line(&mut self, depth: usize, text: &str) -> Range<usize> {
        let start = self.text.len();
        self.text.extend([&INDENT.repeat(depth), text, "\n"]);
        start..self.text.len()
    }

    fn comments(&mut self, depth: usize, lines: &[String]) {
        for line in lines {
            self.line(depth, &comment(line));
        }
    }

    /// `opener`, the items, and `closer`: on one line if they fit, and else on as few as do.
    fn list(&mut self, depth: usize, opener: &str, items: &[String], closer: &str) {
        let whole = format!("{opener}{}{closer}", items.join(", "));
        if items.is_empty() {
            return;
        } else if INDENT.len() * depth + whole.len() <= WIDTH {
            self.line(depth, &whole);
            return;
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

    fn settings(&mut self, spec: &SpecBuilder) {
        self.line(1, &format!("name: {},", ron::string(&spec.name)));
        let settings = [
            (spec.bytes, "input: Bytes,"),
            (spec.keep_bom, "keep_bom: true,"),
            (spec.prefix_errors, "error_span: Prefix,"),
        ];
        for (_, setting) in settings.into_iter().filter(|&(is_set, _)| is_set) {
            self.line(1, setting);
        }
        self.list(1, "allow: [", &codes(&spec.allowed), "],");
    }

    fn rust(&mut self, spec: &SpecBuilder) {
        if spec.rust_types.is_empty() {
            return;
        }
        self.line(1, "rust: (");
        for (field, path) in &spec.rust_types {
            self.line(2, &format!("{field}: {path},"));
        }
        self.list(2, "make: {", &spec.makers, "},");
        self.line(1, "),");
    }

    fn fragments(&mut self, spec: &SpecBuilder) {
        if spec.fragments.is_empty() {
            return;
        }
        self.line(1, "fragments: {");
        for fragment in &spec.fragments {
            self.comments(2, &fragment.comments);
            let (name, pattern) = (ron::string(&fragment.name), ron::pattern(&fragment.pattern));
            let place = self.line(2, &format!("{name}: {pattern},"));
            self.fragments.push(place);
        }
        self.line(1, "},");
    }

    fn rules(&mut self, depth: usize, key: &str, rules: &[RuleBuilder], joins_literals: bool) {
        self.line(depth, &format!("{key}: ["));
        let are_alike = |one: &RuleBuilder, next: &RuleBuilder| {
            let [one, other] = [one, next].map(|rule| Some(Joinable::of(rule)?.case));
            joins_literals && next.comments.is_empty() && one.is_some() && one == other
        };
        for run in rules.chunk_by(are_alike) {
            self.comments(depth + 1, &run[0].comments);
            if run.len() >= LEAST_JOINED {
                self.literals(depth + 1, &Vec::from_iter(run.iter().filter_map(Joinable::of)));
            } else {
                run.iter().for_each(|rule| self.rule(depth + 1, rule));
            }
        }
        self.line(depth, "],");
    }

    fn rule(&mut self, depth: usize, rule: &RuleBuilder) {
        let text = format!("({}),", fields(rule).join(", "));
        let place = self.line(depth, &if rule.is_left_out { comment(&text) } else { text });
        self.rules.push(place);
    }

    fn literals(&mut self, depth: usize, rules: &[Joinable<'_>]) {
        let case = rules[0].case.map_or(String::new(), |field| format!("{field}: true, "));
        let entries: Vec<String> =
            rules.iter().map(|rule| format!("{}: {}", rule.name, rule.literal)).collect();
        let mut end = self.text.len();
        self.list(depth, &format!("({case}literals: {{"), &entries, "}),");
        for entry in &entries {
            let start = end + self.text[end..].find(entry).unwrap_or(0);
            end = start + entry.len();
            self.rules.push(start..end);
        }
    }
}

/// A rule with no more than a `name`, a `literal` and a field for its case. The first two are RON.
struct Joinable<'r> {
    name: &'r str,
    literal: &'r str,
    case: Option<&'static str>,
}

impl<'r> Joinable<'r> {
    fn of(rule: &'r RuleBuilder) -> Option<Self> {
        let (name, literal, case) = match &rule.fields[..] {
            [("literal", literal), ("name", name)] => (name, literal, None),
            [("literal", literal), ("name", name), (case, _)] if case.starts_with("ignore_") => {
                (name, literal, Some(*case))
            }
            _ => return None,
        };
        let is_plain = rule.steps.is_empty() && rule.examples.is_empty() && rule.allowed.is_empty();
        (is_plain && !rule.is_left_out).then_some(Self { name, literal, case })
    }
}

/// No text can leave its comment.
fn comment(line: &str) -> String {
    format!("// {}", printable(line.as_bytes())).trim_end().into()
}

fn codes(warnings: &[Code]) -> Vec<String> {
    warnings.iter().map(|code| ron::string(code.as_str())).collect()
}

fn fields(rule: &RuleBuilder) -> Vec<String> {
    let mut named: Vec<&(&str, String)> = rule.fields.iter().collect();
    named.sort_by_key(|&&(field, _)| (field != "on", field != "name"));
    let mut fields: Vec<String> =
        named.into_iter().map(|(field, value)| format!("{field}: {value}")).collect();
    match &rule.steps[..] {
        [] => {}
        [only] => fields.push(format!("then: {only}")),
        steps => fields.push(format!("then: [{}]", steps.join(", "))),
    }
    for (field, items) in [("examples", &rule.examples), ("allow", &codes(&rule.allowed))] {
        if !items.is_empty() {
            fields.push(format!("{field}: [{}]", items.join(", ")));
        }
    }
    fields
}
