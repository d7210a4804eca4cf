//! What the tests in `suite` stand on.

mod backtracker;
pub mod bitcoded;
pub mod corpus;
pub mod engines;
pub mod language;
pub mod model;
pub mod oracle;
pub mod skeleton;

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// The modules that the build script writes.
pub mod generated {
    use lexgen_core::runtime::{Grammar, Piece};

    use crate::engines::{Module, Subject};

    fn numbered<K>(piece: Piece<K>, index: fn(K) -> usize) -> Piece<usize> {
        match piece {
            Piece::Token(kind) => Piece::Token(index(kind)),
            Piece::Skipped(kind) => Piece::Skipped(kind.map(index)),
        }
    }

    macro_rules! erased {
        ($module:ident) => {
            Module {
                tables: $module::tables,
                kind_at: |index| $module::Grammar.kind_at(index).map(|kind| kind.index()),
                scan: |view| {
                    $module::Grammar.scan_view(view).map(|kind: $module::Kind| kind.index())
                },
                scan_pieces: |view| {
                    $module::Grammar
                        .scan_view(view)
                        .map(|piece| numbered(piece, |kind: $module::Kind| kind.index()))
                },
            }
        };
    }

    include!(concat!(env!("OUT_DIR"), "/modules.rs"));

    pub fn modules(name: &str) -> Vec<&'static dyn Subject> {
        let found: Vec<_> = ALL.iter().filter(|it| it.0 == name).map(|it| it.1).collect();
        assert!(!found.is_empty(), "{name}");
        found
    }
}

/// Whether `LEXGEN_THOROUGH` is set, as it is in CI.
pub fn is_thorough() -> bool {
    corpus::IS_THOROUGH
}

/// All of an amount of work in a thorough run, and otherwise a fifth.
pub fn share_of(amount: usize) -> usize {
    if is_thorough() { amount } else { amount.div_ceil(5) }
}

/// Checks a property on a [share](share_of) of `cases` values from a fixed seed. `LEXGEN_SEED`
/// chooses another.
pub fn for_all<S: Strategy>(cases: usize, strategy: S, property: impl Fn(S::Value)) {
    let seed = std::env::var("LEXGEN_SEED").map_or(1, |seed| seed.parse().unwrap());
    let config = Config {
        cases: share_of(cases).try_into().unwrap(),
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        max_shrink_iters: 2000,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        property(value);
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
}

/// As [`for_all`], for a property that gives `None` when its spec does not compile. It fails if
/// over a fifth do not, since it would then be checking little.
pub fn for_most<S: Strategy>(cases: usize, strategy: S, property: impl Fn(S::Value) -> Option<()>) {
    let left_out = std::cell::Cell::new(0);
    for_all(cases, strategy, |value| {
        left_out.set(left_out.get() + usize::from(property(value).is_none()));
    });
    let (left_out, tried) = (left_out.get(), share_of(cases));
    assert!(5 * left_out <= tried, "{left_out} of {tried} specs do not compile");
}
