//! The `rust` section: how a generated module makes the user's own tokens.

use indexmap::IndexSet;
use ron::value::RawValue;
use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::outline::{Entries, RustFields};
use super::reader::{Reader, given};
use super::rust_syntax::{self, Mistake, Place, RustCode, RustPath};
use crate::runtime::KindId;
use crate::syntax::{Located, did_you_mean};
use crate::{Code, Diagnostic};

const FIELDS: &[&str] = &["token", "error", "state", "make", "derive"];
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
    /// `None` for the module's `Kind`.
    pub token: Option<RustPath>,
    pub error: Option<RustCode>,
    pub state: Option<RustCode>,
    pub make: Vec<(K, Make<RustPath>)>,
    pub derive: Vec<RustPath>,
}

#[derive(Clone, Deserialize)]
pub(crate) enum Make<F> {
    Text,
    Parse,
    Call(F),
}

impl Reader<'_, '_> {
    pub(super) fn rust_section(&mut self, value: &RawValue) -> Option<RustSection<Located>> {
        let reported = self.diagnostics.len();
        let fields: RustFields<'_> =
            self.value(value, r#"fields, as in `(token: "crate::Token")`"#)?;
        let mut section =
            RustSection { token: None, error: None, state: None, make: vec![], derive: vec![] };
        for (key, value) in self.known_fields(fields.0, FIELDS).0 {
            let Some(value) = given(value) else { continue };
            match key.name.as_str() {
                "token" => section.token = self.path(value, Place::Type),
                "error" => section.error = self.code(value, "type", rust_syntax::check_type),
                "state" => section.state = self.code(value, "type", rust_syntax::check_type),
                "make" => section.make = self.makes(value),
                _ => section.derive = self.derives(value),
            }
        }
        let carrier = section.make.iter().find(|(_, make)| !matches!(make, Make::Call(_)));
        let lacks_token = section.token.is_none() && self.diagnostics.len() == reported;
        if let Some((kind, _)) = carrier.filter(|_| lacks_token) {
            self.report(
                Code::MissingField,
                format!("`{}` is to carry a value, but there is no `token`", kind.text),
                kind.span.clone(),
                r#"name your enum, as in `token: "crate::Token<'s>"`"#,
            );
        }
        Some(section)
    }

    fn makes(&mut self, value: &RawValue) -> Vec<(Located, Make<RustPath>)> {
        let entries: Option<Entries<&RawValue, &RawValue>> =
            self.value(value, r#"a map, as in `{"Name": Text}`"#);
        let entry = |(kind, make): (&RawValue, &RawValue)| {
            let kind = self.string(kind);
            let make = match self.value(make, r#"`Text`, `Parse` or `Call("crate::function")`"#)? {
                Make::Text => Make::Text,
                Make::Parse => Make::Parse,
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
            token: self.token.clone(),
            error: self.error.clone(),
            state: self.state.clone(),
            make,
            derive: self.derive.clone(),
        }
    }
}
