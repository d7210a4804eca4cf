//! Bounds on what the compiler will take on.

/// Limits past which a spec or pattern is refused. The defaults lie well above real grammars, and
/// keep a refusal within a few seconds and 2 GiB.
///
/// ```
/// let mut limits = lexgen_core::Limits::default();
/// limits.states = 10;
/// let spec = r#"(name: "Long", rules: [(name: "A", regex: "a{20}")])"#;
/// assert!(lexgen_core::compile_with(spec, &limits).is_err());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes in a spec. Default 4 MiB.
    pub spec_bytes: usize,
    /// Depth of groups, repetitions and fragments in a pattern. Default 250, or 40 on WebAssembly.
    pub nesting: usize,
    /// The count in a repetition. Default 100,000.
    pub repetition: u32,
    /// Pieces in all patterns together, with fragments written out. Default 2,000,000.
    pub expansion: usize,
    /// States before minimisation. Default 250,000.
    pub states: usize,
    /// Bytes of terms and transitions. Default 256 MiB.
    pub memory: usize,
    /// Steps of work on terms. Default 40,000,000.
    pub work: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            spec_bytes: 4 << 20,
            // There the stack is small, and no other can be had.
            nesting: if cfg!(target_family = "wasm") { 40 } else { 250 },
            repetition: 100_000,
            expansion: 2_000_000,
            states: 250_000,
            memory: 256 << 20,
            work: 40_000_000,
        }
    }
}

/// One of the [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    SpecBytes,
    Nesting,
    Repetition,
    Expansion,
    States,
    Memory,
    Work,
}

impl Limit {
    /// Says what the limit is and how to raise it.
    pub fn advice(self, limits: &Limits) -> String {
        let (value, field) = match self {
            Self::SpecBytes => (limits.spec_bytes, "spec_bytes"),
            Self::Nesting => (limits.nesting, "nesting"),
            Self::Repetition => (limits.repetition as usize, "repetition"),
            Self::Expansion => (limits.expansion, "expansion"),
            Self::States => (limits.states, "states"),
            Self::Memory => (limits.memory, "memory"),
            Self::Work => (limits.work, "work"),
        };
        let flag = field.replace('_', "-");
        format!("the limit is {value}; raise it with `--max-{flag}` or `Limits::{field}`")
    }
}
