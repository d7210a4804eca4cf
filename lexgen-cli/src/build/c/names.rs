//! The C names of a header. All start with its prefix, so that two headers can meet.

use std::collections::BTreeSet;
use std::path::Path;
use std::str::FromStr;

use lexgen_core::runtime::Tables;

use crate::import::names::{claim, is_identifier};

/// The library's own names start with it.
const RESERVED: &str = "lexgen";

#[derive(Clone)]
pub struct Prefix(String);

impl Prefix {
    /// The name of the file, as far as C allows.
    pub fn of_file(path: &Path) -> Self {
        let stem = in_c(&path.file_stem().unwrap_or_default().to_string_lossy());
        stem.parse().unwrap_or_else(|_| Self(format!("lexer_{}", stem.trim_start_matches('_'))))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn in_capitals(&self) -> String {
        self.0.to_ascii_uppercase()
    }
}

impl FromStr for Prefix {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let is_usable = is_identifier(text) && !text.starts_with('_');
        match is_usable && !text.eq_ignore_ascii_case(RESERVED) {
            true => Ok(Self(text.into())),
            false => {
                Err(format!("it must be a C name that starts with a letter, and not `{RESERVED}`"))
            }
        }
    }
}

/// The enumerators, by number. Their case stays, since two kinds may differ only in that.
pub struct Names {
    pub kinds: Vec<String>,
    pub modes: Vec<String>,
}

impl Names {
    pub fn new(prefix: &Prefix, tables: &Tables) -> Self {
        let prefix = prefix.in_capitals();
        let mut taken = BTreeSet::from(["KIND_COUNT", "MODE_COUNT"].map(String::from));
        let mut constant = |name: &str| format!("{prefix}_{}", claim(in_c(name), &mut taken));
        Self {
            kinds: tables.kinds().map(|kind| constant(tables.kind_name(kind))).collect(),
            modes: tables
                .modes()
                .map(|it| constant(&format!("MODE_{}", tables.mode_name(it))))
                .collect(),
        }
    }
}

fn in_c(name: &str) -> String {
    name.replace(|c: char| !c.is_ascii_alphanumeric(), "_")
}
