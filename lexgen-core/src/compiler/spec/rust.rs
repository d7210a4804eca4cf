//! The `rust` section: how a generated module makes the user's own tokens.

use indexmap::IndexSet;
use ron::value::RawValue;
use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::outline::{Entries, Key, RustFields};
use super::reader::{Reader, given};
use super::rust_syntax::{self, Mistake, Place, RustCode, RustPath};
use crate::compiler::syntax::{Located, did_you_mean};
use crate::runtime::KindId;
use crate::{Code, Diagnostic};

const FIELDS: &[&str] = &["api", "token", "error", "state", "make", "derive"];
/// A path that starts with one of these would name the module's own item, and not the user's.
const MODULE_ITEMS: &[&str] = &[
    "Token",
    "Tokens",
    "Context",
    "Spanned",
    "Lexer",
    "Grammar",
    "lex",
    "lex_bytes",
    "tokens",
    "tables",
    "kinds",
    "modes",
    "groups",
    "engine",
];

/// `K` stands for a kind: as written, and then resolved.
pub(crate) struct RustSection<K = KindId> {
    pub api: Api,
    /// `None` for the module's `Kind`, or under `Logos` for an enum that calls `lex_with!`.
    pub token: Option<RustPath>,
    pub error: Option<RustCode>,
    pub state: Option<RustCode>,
    pub make: Vec<(K, Make<RustPath>)>,
    pub derive: Vec<RustPath>,
}

/// How the user's tokens are read.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
pub(crate) enum Api {
    /// From the module's `tokens`.
    Tokens,
    /// From `compat::Logos`.
    Logos,
}

#[derive(Clone, Deserialize)]
pub(crate) enum Make<F> {
    Text,
    Parse,
    Call(F),
    /// By a line of the user's `lex_with!`.
    Callback,
}

impl Reader<'_, '_> {
    pub(super) fn rust_section(&mut self, value: &RawValue) -> Option<RustSection<Located>> {
        let reported = self.diagnostics.len();
        let fields: RustFields<'_> =
            self.value(value, r#"fields, as in `(token: "crate::Token")`"#)?;
        let mut section = RustSection {
            api: Api::Tokens,
            token: None,
            error: None,
            state: None,
            make: Vec::new(),
            derive: Vec::new(),
        };
        let mut type_keys: Vec<Key> = Vec::new();
        for (key, value) in self.known_fields(fields.0, FIELDS).0 {
            let Some(value) = given(value) else { continue };
            match key.name.as_str() {
                "api" => {
                    section.api = self.value(value, "`Tokens` or `Logos`").unwrap_or(section.api)
                }
                "token" => section.token = self.path(value, Place::Type),
                "error" => section.error = self.code(value, "type", rust_syntax::check_type),
                "state" => section.state = self.code(value, "type", rust_syntax::check_type),
                "make" => section.make = self.makes(value),
                _ => section.derive = self.derives(value),
            }
            if matches!(key.name.as_str(), "error" | "state") {
                type_keys.push(key);
            }
        }
        if self.diagnostics.len() == reported {
            match (section.api, &section.token) {
                (Api::Logos, None) => self.check_for_lex_with(&section, &type_keys),
                _ => self.check_for_module(&section),
            }
        }
        Some(section)
    }

    /// The user's `impl Logos` has the types and the functions.
    fn check_for_lex_with(&mut self, section: &RustSection<Located>, type_keys: &[Key]) {
        for key in type_keys {
            self.report(
                Code::MissingField,
                format!("`{}` is given, but there is no `token`", key.name),
                key.span(self.source),
                "name your enum in `token`, or give this type in your own `impl Logos`",
            );
        }
        for (kind, make) in &section.make {
            if matches!(make, Make::Parse | Make::Call(_)) {
                self.report(
                    Code::MissingField,
                    format!("the module is to make `{}`, but there is no `token`", kind.text),
                    kind.span.clone(),
                    "name your enum in `token`, or write `Callback` and add a line to `lex_with!`",
                );
            }
        }
    }

    /// The module makes every token itself.
    fn check_for_module(&mut self, section: &RustSection<Located>) {
        for (kind, _) in section.make.iter().filter(|(_, make)| matches!(make, Make::Callback)) {
            self.report(
                Code::BadValue,
                format!("`{}` is a `Callback`, which is only for `lex_with!`", kind.text),
                kind.span.clone(),
                r#"write `Call("crate::function")`; or `api: Logos`, with no `token`"#,
            );
        }
        let carrier =
            section.make.iter().find(|(_, make)| matches!(make, Make::Text | Make::Parse));
        if let Some((kind, _)) = carrier.filter(|_| section.token.is_none()) {
            self.report(
                Code::MissingField,
                format!("`{}` is to carry a value, but there is no `token`", kind.text),
                kind.span.clone(),
                r#"name your enum, as in `token: "crate::Token<'s>"`"#,
            );
        }
    }

    fn makes(&mut self, value: &RawValue) -> Vec<(Located, Make<RustPath>)> {
        let entries: Option<Entries<&RawValue, &RawValue>> =
            self.value(value, r#"a map, as in `{"Name": Text}`"#);
        let entry = |(kind, make): (&RawValue, &RawValue)| {
            let kind = self.string(kind);
            let expected = r#"`Text`, `Parse`, `Call("crate::function")` or `Callback`"#;
            let make = match self.value(make, expected)? {
                Make::Text => Make::Text,
                Make::Parse => Make::Parse,
                Make::Callback => Make::Callback,
                Make::Call(function) => Make::Call(self.path(function, Place::Function)?),
            };
            Some((kind?, make))
        };
        let mut makes = entries.into_iter().flat_map(|it| it.0).filter_map(entry).collect();
        self.drop_repeats(&mut makes, "kind", |(kind, _)| (kind.text.clone(), kind.span.clone()));
        makes
    }

    fn derives(&mut self, value: &RawValue) -> Vec<RustPath> {
        let paths: Vec<&RawValue> =
            self.value(value, r#"a list, such as `["strum::EnumIter"]`"#).unwrap_or_default();
        paths.into_iter().filter_map(|path| self.path(path, Place::Derive)).collect()
    }

    fn path(&mut self, value: &RawValue, place: Place) -> Option<RustPath> {
        self.code(value, "path", |text| rust_syntax::check_path(text, place))
    }

    fn code<T>(
        &mut self,
        value: &RawValue,
        what: &str,
        check: impl Fn(&str) -> Result<T, Mistake>,
    ) -> Option<T> {
        let written = self.string(value)?;
        let text = written.text.trim();
        let first_word = text.split(|c: char| c != '_' && !c.is_alphanumeric()).next()?;
        match check(&written.text) {
            Ok(_) if MODULE_ITEMS.contains(&first_word) => self.report(
                Code::BadValue,
                format!("`{first_word}` is an item of the generated module"),
                written.span.clone(),
                format!("paths start from that module: write `crate::{text}` or `super::{text}`"),
            ),
            Ok(code) => return Some(code),
            Err(Mistake { expected, span }) => self.report(
                Code::BadValue,
                format!("this is not a Rust {what}: expected {expected}"),
                written.source_span(span),
                "write a path, such as `crate::Token<'s>`; for anything more, define an alias or a \
                 function in your crate, and name that",
            ),
        }
        None
    }
}

impl RustSection<Located> {
    /// `yielded` has the kinds that some rule gives a token of, or is `None` if that is in doubt.
    pub(super) fn resolve(
        &self,
        kinds: &IndexSet<&str>,
        yielded: Option<&FxHashSet<KindId>>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> RustSection {
        let mut make = Vec::new();
        for (name, recipe) in &self.make {
            let kind = kinds.get_index_of(name.text.as_str()).map(|index| KindId(index as u16));
            let (message, help) = match (kind, yielded) {
                (_, None) => continue,
                (Some(kind), Some(yielded)) if yielded.contains(&kind) => {
                    make.push((kind, recipe.clone()));
                    continue;
                }
                (Some(_), _) => (
                    format!("no rule yields a token of kind `{}`", name.text),
                    "a rule with `skip`, `more` or `error` makes no token".into(),
                ),
                (None, _) => (
                    format!("there is no kind `{}`", name.text),
                    did_you_mean(&name.text, kinds.iter().copied())
                        .unwrap_or_else(|| "give a rule this `name`".into()),
                ),
            };
            diagnostics.push(
                Diagnostic::new(Code::UnknownKind, message, name.span.clone()).with_help(help),
            );
        }
        RustSection {
            api: self.api,
            token: self.token.clone(),
            error: self.error.clone(),
            state: self.state.clone(),
            make,
            derive: self.derive.clone(),
        }
    }
}
