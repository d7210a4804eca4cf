//! What `lexgen-cli import` and `migrate` need beyond the public builder. None of it is a promise.

use super::layout::Layout;
use super::{RuleBuilder, SpecBuilder, ron};
use crate::Code;

#[doc(hidden)]
impl SpecBuilder {
    /// Sets the comment at the top.
    pub fn commented(self, lines: &[String]) -> Self {
        Self { comments: lines.into(), ..self }
    }

    pub fn commented_fragment(self, name: &str, pattern: &str, lines: &[String]) -> Self {
        let mut spec = self.fragment(name, pattern);
        spec.fragments.last_mut().into_iter().for_each(|last| last.comments = lines.into());
        spec
    }

    /// Has several plain `literal` rules in a row written as one with `literals`.
    pub fn joining_literals(self) -> Self {
        Self { joins_literals: true, ..self }
    }

    pub fn allowing(self, warnings: &[Code]) -> Self {
        Self { allowed: warnings.into(), ..self }
    }

    /// Sets `token`, `error` or `state` in the `rust` section.
    pub fn rust_type(mut self, field: &'static str, path: &str) -> Self {
        self.rust_types.push((field, ron::string(path)));
        self
    }

    /// Sets `api: Logos` in the `rust` section.
    pub fn logos_api(mut self) -> Self {
        self.rust_types.push(("api", "Logos".into()));
        self
    }

    /// Adds to `make` in the `rust` section. `function` is for `Call`.
    pub fn rust_make(mut self, kind: &str, how: &'static str, function: Option<&str>) -> Self {
        let argument = function.map_or(String::new(), |path| format!("({})", ron::string(path)));
        self.makers.push(format!("{}: {how}{argument}", ron::string(kind)));
        self
    }

    pub fn layout(&self) -> Layout {
        Layout::of(self)
    }
}

#[doc(hidden)]
impl RuleBuilder {
    /// Sets the comment above it.
    pub fn commented(self, lines: &[String]) -> Self {
        Self { comments: lines.into(), ..self }
    }

    /// Has it written as a comment.
    pub fn left_out(self) -> Self {
        Self { is_left_out: true, ..self }
    }
}
