//! A dependency, as a `Cargo.toml` spells it.

use std::ops::Range;

use toml_edit::{Item, TableLike};

pub const CORE: &str = "lexgen-core";

/// One dependency, in one table.
pub struct Entry<'m> {
    pub key: &'m str,
    pub key_span: Range<usize>,
    pub item: &'m Item,
}

impl Entry<'_> {
    fn says(&self, setting: &str) -> bool {
        self.item.get(setting).and_then(Item::as_bool) == Some(true)
    }

    pub fn is_inherited(&self) -> bool {
        self.says("workspace")
    }

    pub fn is_optional(&self) -> bool {
        self.says("optional")
    }

    /// `shared` has the dependencies of the workspace.
    pub fn package<'p>(&'p self, shared: Option<&'p dyn TableLike>) -> &'p str {
        let inherited = shared.and_then(|it| it.get(self.key)).filter(|_| self.is_inherited());
        inherited.unwrap_or(self.item).get("package").and_then(Item::as_str).unwrap_or(self.key)
    }
}

/// A JSON string is a TOML one too, if it has no DEL.
pub fn string(text: &str) -> String {
    serde_json::Value::from(text).to_string().replace('\x7F', r"\u007F")
}
