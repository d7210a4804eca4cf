//! The fragments that a pattern can name: those of its file, and of the files that this names.

use indexmap::IndexMap;

use super::{Located, MOST_CANDIDATES};

/// A spec or one of its files, by its place among them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(pub usize);

impl FileId {
    /// The spec itself.
    pub const SPEC: Self = Self(0);
}

#[derive(Default)]
pub(crate) struct Scope<'s> {
    pub fragments: IndexMap<&'s str, &'s Located>,
    pub files: IndexMap<&'s str, FileId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FragmentId<'s> {
    pub file: FileId,
    /// Its name there.
    pub name: &'s str,
}

/// A scope for each file.
pub(crate) struct Fragments<'s>(pub Vec<Scope<'s>>);

impl<'s> Fragments<'s> {
    /// What `file` means by `name`, which may be as in `js.digits`.
    pub(super) fn find(&self, file: FileId, name: &str) -> Option<FragmentId<'s>> {
        let (file, name) = self.follow(file, name);
        let (name, _) = self.0[file.0].fragments.get_key_value(name)?;
        Some(FragmentId { file, name })
    }

    /// The names that `file` may have meant by `name`.
    pub(super) fn near(&self, file: FileId, name: &str) -> Vec<String> {
        let (file, rest) = self.follow(file, name);
        let prefix = &name[..name.len() - rest.len()];
        self.names_in(file).take(MOST_CANDIDATES).map(|name| format!("{prefix}{name}")).collect()
    }

    pub(super) fn names_in(&self, file: FileId) -> impl Iterator<Item = &'s str> {
        self.0[file.0].fragments.keys().copied()
    }

    pub(super) fn pattern(&self, id: FragmentId<'_>) -> &'s Located {
        self.0[id.file.0].fragments[id.name]
    }

    /// The file that the prefixes of `name` lead to, and the rest of the name.
    fn follow<'n>(&self, mut file: FileId, mut name: &'n str) -> (FileId, &'n str) {
        while let Some((prefix, rest)) = name.split_once('.') {
            let Some(&next) = self.0[file.0].files.get(prefix) else { break };
            file = next;
            name = rest;
        }
        (file, name)
    }
}
