//! Data that is either compiled into the program or loaded at run time, behind one type.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, string::String, sync::Arc};
use core::{fmt, ops::Deref};

#[derive(Clone)]
pub(crate) enum Store<T: 'static> {
    Static(&'static [T]),
    #[cfg(feature = "alloc")]
    Owned(Box<[T]>),
}

impl<T> Store<T> {
    #[inline]
    pub const fn as_slice(&self) -> &[T] {
        match self {
            Self::Static(items) => items,
            #[cfg(feature = "alloc")]
            Self::Owned(items) => items,
        }
    }
}

impl<T> Deref for Store<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        self.as_slice()
    }
}

impl<T: PartialEq> PartialEq for Store<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: Eq> Eq for Store<T> {}

impl<T: fmt::Debug> fmt::Debug for Store<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

#[cfg(feature = "alloc")]
impl<T> FromIterator<T> for Store<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::Owned(items.into_iter().collect())
    }
}

/// A thin pointer, which keeps a [`Message`], and so every item, small.
#[cfg(feature = "alloc")]
type SharedText = Arc<String>;

/// Texts side by side, and where each ends. A list of pointers would take ten times the room.
#[derive(Clone, Copy)]
pub struct Joined(pub &'static str, pub &'static [u32]);

impl Joined {
    fn get(self, index: usize) -> Option<&'static str> {
        let Self(text, ends) = self;
        let start = ends.get(index.wrapping_sub(1)).copied().unwrap_or(0);
        text.get(start as usize..*ends.get(index)? as usize)
    }
}

#[derive(Clone)]
pub(crate) enum Texts {
    Static(Joined),
    #[cfg(feature = "alloc")]
    Owned(Box<[SharedText]>),
}

impl Texts {
    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Static(Joined(_, ends)) => ends.len(),
            #[cfg(feature = "alloc")]
            Self::Owned(texts) => texts.len(),
        }
    }

    pub fn get(&self, index: usize) -> Option<&str> {
        match self {
            Self::Static(texts) => texts.get(index),
            #[cfg(feature = "alloc")]
            Self::Owned(texts) => texts.get(index).map(|text| text.as_str()),
        }
    }

    pub fn position(&self, text: &str) -> Option<usize> {
        (0..self.len()).find(|&index| self.get(index) == Some(text))
    }

    pub fn message(&self, index: usize) -> Message {
        Message(match self {
            Self::Static(texts) => Text::Static(texts.get(index).unwrap_or_default()),
            #[cfg(feature = "alloc")]
            Self::Owned(texts) => Text::Shared(Arc::clone(&texts[index])),
        })
    }
}

#[derive(Clone)]
enum Text {
    Static(&'static str),
    #[cfg(feature = "alloc")]
    Shared(SharedText),
}

/// The text of an `error` rule, or of a caller's own error. It borrows nothing, so errors are
/// `'static`.
#[derive(Clone)]
pub struct Message(Text);

impl Message {
    /// The text.
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Text::Static(text) => text,
            #[cfg(feature = "alloc")]
            Text::Shared(text) => text,
        }
    }
}

impl From<&'static str> for Message {
    fn from(text: &'static str) -> Self {
        Self(Text::Static(text))
    }
}

#[cfg(feature = "alloc")]
impl From<String> for Message {
    fn from(text: String) -> Self {
        Self(Text::Shared(Arc::new(text)))
    }
}

/// Drops by value, out of line. If the address of an item escaped to its destructor, the compiler
/// would keep every item, tokens too, in memory and not in registers.
#[cfg(feature = "alloc")]
impl Drop for Message {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn release(_: SharedText) {}

        if let Text::Shared(text) = core::mem::replace(&mut self.0, Text::Static("")) {
            release(text);
        }
    }
}

impl PartialEq for Message {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Eq for Message {}

impl fmt::Debug for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
