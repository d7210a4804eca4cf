//! Writes a built spec as a person would lay it out.

use std::ops::Range;

use super::{RuleBuilder, SpecBuilder, ron};
use crate::Code;
use crate::runtime::report::printable::printable;

const WIDTH: usize = 100;
const INDENT: &str = "    ";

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
        out.rules(1, "rules", &spec.rules);
        if !spec.modes.is_empty() {
            out.line(1, "modes: {");
            spec.modes.iter().for_each(|(name, rules)| out.rules(2, &ron::string(name), rules));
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

    fn rules(&mut self, depth: usize, key: &str, rules: &[RuleBuilder]) {
        self.line(depth, &format!("{key}: ["));
        for rule in rules {
            self.comments(depth + 1, &rule.comments);
            let text = format!("({}),", fields(rule).join(", "));
            let place = self.line(depth + 1, &if rule.is_left_out { comment(&text) } else { text });
            self.rules.push(place);
        }
        self.line(depth, "],");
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
