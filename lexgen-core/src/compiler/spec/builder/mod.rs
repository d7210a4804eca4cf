//! Specs built in code. A builder writes spec text, so it is checked, and its mistakes are shown,
//! exactly as a file's are.

mod importing;
mod layout;
mod ron;

use std::fmt;

use self::layout::Layout;
use crate::{Code, Compiled, Diagnostics};

/// A spec built in code. It displays as the `.ron` file that means the same.
///
/// ```
/// use lexgen_core::{RuleBuilder, SpecBuilder};
///
/// let tables = SpecBuilder::new("Words")
///     .rule(RuleBuilder::literal("let").name("Let"))
///     .rule(RuleBuilder::regex(r"\w+").name("Word"))
///     .rule(RuleBuilder::regex(r"\s+").skip())
///     .compile()?
///     .into_tables();
/// let kinds: Vec<_> = tables.lex("let x").flatten().map(|it| tables.kind_name(it.kind)).collect();
/// assert_eq!(kinds, ["Let", "Word"]);
/// # Ok::<(), lexgen_core::Diagnostics>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct SpecBuilder {
    comments: Vec<String>,
    name: String,
    bytes: bool,
    keep_bom: bool,
    prefix_errors: bool,
    /// Whether rules that differ only in their `name` and `literal` are written as `literals`.
    joins_literals: bool,
    allowed: Vec<Code>,
    /// Fields of the `rust` section, with their values as RON.
    rust_types: Vec<(&'static str, String)>,
    /// The entries of its `make`, as RON.
    makers: Vec<String>,
    kinds: Vec<String>,
    /// The entries of `called`, as RON.
    called: Vec<String>,
    fragments: Vec<Fragment>,
    within_literals: Option<String>,
    rules: Vec<RuleBuilder>,
    modes: Vec<(String, Vec<RuleBuilder>)>,
}

/// A rule of a [`SpecBuilder`]. Each method sets the spec field of the same name.
#[derive(Clone, Debug)]
#[must_use]
pub struct RuleBuilder {
    comments: Vec<String>,
    is_left_out: bool,
    /// Each field's name, and its value as RON.
    fields: Vec<(&'static str, String)>,
    /// As RON, like `examples`.
    steps: Vec<String>,
    examples: Vec<String>,
    allowed: Vec<Code>,
}

#[derive(Clone, Debug)]
struct Fragment {
    comments: Vec<String>,
    name: String,
    pattern: String,
}

impl SpecBuilder {
    /// A spec with no rules yet.
    pub fn new(name: &str) -> Self {
        Self {
            comments: Vec::new(),
            name: name.into(),
            bytes: false,
            keep_bom: false,
            prefix_errors: false,
            joins_literals: false,
            allowed: Vec::new(),
            rust_types: Vec::new(),
            makers: Vec::new(),
            kinds: Vec::new(),
            called: Vec::new(),
            fragments: Vec::new(),
            within_literals: None,
            rules: Vec::new(),
            modes: Vec::new(),
        }
    }

    /// Sets `input: Bytes`.
    pub fn bytes(self) -> Self {
        Self { bytes: true, ..self }
    }

    /// Sets `keep_bom: true`: a byte-order mark is an ordinary character.
    pub fn keep_bom(self) -> Self {
        Self { keep_bom: true, ..self }
    }

    /// Sets `error_span: Prefix`: an error covers all that was read while a match was possible.
    pub fn prefix_errors(self) -> Self {
        Self { prefix_errors: true, ..self }
    }

    /// Adds to `kinds`: those that come first, whether or not a rule yields them.
    pub fn kinds(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.kinds.extend(names.into_iter().map(Into::into));
        self
    }

    /// Adds to `called`: what messages to end users call this kind or mode.
    pub fn called(mut self, kind_or_mode: &str, everyday_name: &str) -> Self {
        self.called.push(format!("{}: {}", ron::string(kind_or_mode), ron::string(everyday_name)));
        self
    }

    /// Adds a fragment.
    pub fn fragment(mut self, name: &str, pattern: &str) -> Self {
        self.fragments.push(Fragment {
            comments: Vec::new(),
            name: name.into(),
            pattern: pattern.into(),
        });
        self
    }

    /// Sets `within_literals`: a pattern that may stand between the characters of each literal.
    pub fn within_literals(self, pattern: &str) -> Self {
        Self { within_literals: Some(pattern.into()), ..self }
    }

    /// Adds a rule to the start mode.
    pub fn rule(mut self, rule: RuleBuilder) -> Self {
        self.rules.push(rule);
        self
    }

    /// Adds a mode.
    pub fn mode(mut self, name: &str, rules: impl IntoIterator<Item = RuleBuilder>) -> Self {
        self.modes.push((name.into(), rules.into_iter().collect()));
        self
    }

    /// Compiles the spec, as [`compile`](crate::compile) does.
    ///
    /// # Errors
    /// If the spec has errors. They point into the text that the builder displays as.
    pub fn compile(&self) -> Result<Compiled, Diagnostics> {
        crate::compile(self.to_string())
    }
}

impl RuleBuilder {
    fn starting(field: &'static str, value: impl Into<String>) -> Self {
        let fields = vec![(field, value.into())];
        Self {
            comments: Vec::new(),
            is_left_out: false,
            fields,
            steps: Vec::new(),
            examples: Vec::new(),
            allowed: Vec::new(),
        }
    }

    fn then(mut self, step: String) -> Self {
        self.steps.push(step);
        self
    }

    fn with(mut self, field: &'static str, value: impl Into<String>) -> Self {
        self.fields.push((field, value.into()));
        self
    }

    /// A rule that matches exactly this text.
    pub fn literal(text: &str) -> Self {
        Self::starting("literal", ron::string(text))
    }

    /// One rule for each of these kinds and texts, with the fields that this one is given.
    pub fn literals<'t>(entries: impl IntoIterator<Item = (&'t str, &'t str)>) -> Self {
        let entry = |(kind, text)| format!("{}: {}", ron::string(kind), ron::string(text));
        let entries: Vec<String> = entries.into_iter().map(entry).collect();
        Self::starting("literals", format!("{{{}}}", entries.join(", ")))
    }

    /// A rule that matches exactly these bytes, in a spec that reads [`bytes`](SpecBuilder::bytes).
    pub fn byte_literal(bytes: &[u8]) -> Self {
        Self::starting("literal", ron::bytes(bytes))
    }

    /// A rule that matches this pattern.
    pub fn regex(pattern: &str) -> Self {
        Self::starting("regex", ron::pattern(pattern))
    }

    /// A rule that matches the empty text at the end of the input.
    pub fn on_end() -> Self {
        Self::starting("on", "End")
    }

    /// A rule that matches the empty text where no other does. It must pop or switch.
    pub fn on_no_match() -> Self {
        Self::starting("on", "NoMatch")
    }

    /// A rule that matches a run of characters at which no other does.
    pub fn on_other() -> Self {
        Self::starting("on", "Other")
    }

    /// Another mode's rules, at this place in the order.
    pub fn include(mode: &str) -> Self {
        Self::starting("include", ron::string(mode))
    }

    /// The kind of its tokens.
    pub fn name(self, kind: &str) -> Self {
        self.with("name", ron::string(kind))
    }

    /// Documents its kind in a generated module.
    pub fn doc(self, text: &str) -> Self {
        self.with("doc", ron::string(text))
    }

    /// Yields nothing.
    pub fn skip(self) -> Self {
        self.with("skip", "true")
    }

    /// Joins the text to the next match.
    pub fn more(self) -> Self {
        self.with("more", "true")
    }

    /// Yields an error with this message.
    pub fn error(self, message: &str) -> Self {
        self.with("error", ron::string(message))
    }

    /// Folds case.
    pub fn ignore_case(self) -> Self {
        self.with("ignore_case", "true")
    }

    /// Folds the case of `A-Z` and `a-z` alone.
    pub fn ignore_ascii_case(self) -> Self {
        self.with("ignore_ascii_case", "true")
    }

    /// A pattern that must follow, counts in the length of the match, and is then given back.
    pub fn trailing(self, pattern: &str) -> Self {
        self.with("trailing", ron::pattern(pattern))
    }

    /// The match goes on to the end of this text, in which `{name}` is what that group matched.
    pub fn until(self, closer: &str) -> Self {
        self.with("until", ron::string(closer))
    }

    /// Adds texts that must each lex as one match of this rule.
    pub fn examples(mut self, texts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let written = |bytes: &[u8]| {
            std::str::from_utf8(bytes).map_or_else(|_| ron::bytes(bytes), ron::string)
        };
        self.examples.extend(texts.into_iter().map(|text| written(text.as_ref())));
        self
    }

    /// Ends at the first possible end.
    pub fn shortest(self) -> Self {
        self.with("shortest", "true")
    }

    /// Adds `Push(mode)` to the steps of `then`.
    pub fn push(self, mode: &str) -> Self {
        self.then(format!("Push({})", ron::string(mode)))
    }

    /// Adds `Pop` to the steps of `then`.
    pub fn pop(self) -> Self {
        self.then("Pop".into())
    }

    /// Adds `Switch(mode)` to the steps of `then`.
    pub fn switch(self, mode: &str) -> Self {
        self.then(format!("Switch({})", ron::string(mode)))
    }

    /// Silences a warning about this rule.
    pub fn allow(mut self, warning: Code) -> Self {
        self.allowed.push(warning);
        self
    }
}

impl fmt::Display for SpecBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Layout::of(self).text)
    }
}
