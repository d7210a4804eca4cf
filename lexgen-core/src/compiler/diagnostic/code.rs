//! The stable code of each diagnostic.

use std::fmt;

/// How bad a [`Diagnostic`](super::Diagnostic) is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The spec cannot be built.
    Error,
    /// The spec builds, but probably not as meant.
    Warning,
    /// A fact that was asked for.
    Note,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}

macro_rules! codes {
    ($($(#[$doc:meta])* $variant:ident = $name:literal, $severity:ident;)*) => {
        /// What a [`Diagnostic`](super::Diagnostic) is about. It displays as its stable name, such
        /// as `shadowed-rule`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $($(#[$doc])* $variant,)*
        }

        impl Code {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name used in output and in a spec's `allow` lists.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// The severity of diagnostics with this code.
            pub fn severity(self) -> Severity {
                match self {
                    $(Self::$variant => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    /// The spec is not UTF-8, nor UTF-16 with a byte-order mark.
    BadEncoding = "bad-encoding", Error;
    /// The spec is not well-formed RON.
    BadSyntax = "bad-syntax", Error;
    /// A field that specs do not have.
    UnknownField = "unknown-field", Error;
    /// A field, fragment, mode or kind is given twice.
    Duplicate = "duplicate", Error;
    /// A required field is absent.
    MissingField = "missing-field", Error;
    /// Two fields of a rule exclude each other.
    ConflictingFields = "conflicting-fields", Error;
    /// A field's value has the wrong type or form.
    BadValue = "bad-value", Error;
    /// A pattern is not well-formed.
    BadPattern = "bad-pattern", Error;
    /// Look-behind, a backreference, or a lazy quantifier where it has no meaning.
    UnsupportedSyntax = "unsupported-syntax", Error;
    /// A Unicode property that does not exist.
    UnknownProperty = "unknown-property", Error;
    /// A fragment that is not defined.
    UnknownFragment = "unknown-fragment", Error;
    /// A fragment uses itself.
    FragmentCycle = "fragment-cycle", Error;
    /// Lookahead anywhere but at the end of a rule's pattern.
    MisplacedLookahead = "misplaced-lookahead", Error;
    /// A mode that is not defined.
    UnknownMode = "unknown-mode", Error;
    /// A mode includes itself.
    IncludeCycle = "include-cycle", Error;
    /// A rule matches no non-empty text.
    EmptyRule = "empty-rule", Error;
    /// One of the [`Limits`](crate::Limits), or of the table format's.
    LimitExceeded = "limit-exceeded", Error;
    /// A rule never wins.
    ShadowedRule = "shadowed-rule", Warning;
    /// A rule also matches the empty string.
    NullableRule = "nullable-rule", Warning;
    /// No rule uses a fragment.
    UnusedFragment = "unused-fragment", Warning;
    /// No rule enters or includes a mode.
    UnreachableMode = "unreachable-mode", Warning;
    /// A pushed mode can never be left.
    InescapableMode = "inescapable-mode", Warning;
    /// A `^` or `$` that means the start or end of the whole input.
    BareAnchor = "bare-anchor", Warning;
    /// Two rules match the same text.
    Overlap = "overlap", Note;
    /// The shortest input that no rule of a mode matches.
    UnmatchedInput = "unmatched-input", Note;
    /// The lexer may read any distance past the end of a token before it backs up.
    UnboundedBackup = "unbounded-backup", Note;
    /// `make` names a kind that no rule yields, or `called` one that the spec does not have.
    UnknownKind = "unknown-kind", Error;
    /// The strings of a `trailing` pattern differ in length.
    UnevenTrailing = "uneven-trailing", Error;
    /// `on` rules switch from mode to mode for ever.
    SwitchCycle = "switch-cycle", Error;
    /// One of a rule's `examples` is not one match of it.
    FailedExample = "failed-example", Error;
    /// A `\<` or `\>`, which is an assertion and no character.
    WordAssertion = "word-assertion", Warning;
    /// In `(?~r)r`, a match can go past the first `r`.
    OverlappingCloser = "overlapping-closer", Warning;
    /// Without the `alloc` feature, some input may take more than linear time.
    NeedsAlloc = "needs-alloc", Note;
    /// No pattern of the spec has the group that a `\k<name>` asks for.
    UnknownGroup = "unknown-group", Error;
    /// A pattern has `(?i)`, which does not reach the letters of its rule's `until`.
    ExactCloser = "exact-closer", Warning;
    /// A file under `files` cannot be read.
    UnknownFile = "unknown-file", Error;
    /// Files name each other in a ring.
    FileCycle = "file-cycle", Error;
    /// A mode holds nearly any text with `more`, but no rule of it takes a newline.
    UnmatchedNewline = "unmatched-newline", Warning;
    /// An `until`, which is plain text, looks like a pattern.
    PatternInCloser = "pattern-in-closer", Warning;
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
