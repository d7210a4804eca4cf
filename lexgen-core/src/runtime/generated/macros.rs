//! The macros that generated modules call. They follow the features of the runtime, which the
//! generator cannot know.

/// Holds a whole module, so that one of another format is a single error. Every format starts its
/// input with the format and the command.
#[doc(hidden)]
#[macro_export]
macro_rules! module {
    (format 10, $command:literal; $($items:tt)*) => { $($items)* };
    (format $other:literal, $command:literal; $($items:tt)*) => {
        ::core::compile_error!(::core::concat!(
            "this lexer was generated for another version of lexgen-core. ",
            "With the lexgen-cli that matches it, run: ",
            $command
        ));
    };
}

/// Modules up to format 8 have no frame, but they call this.
#[doc(hidden)]
#[macro_export]
macro_rules! serde_for_kind {
    ($($ignored:tt)*) => {
        $crate::module! { format 8, "lexgen-cli build SPEC.ron -o THIS_FILE.rs"; }
    };
}

/// Those with logos's API call this too, which must not add an error.
#[doc(hidden)]
#[macro_export]
macro_rules! logos_items_v6 {
    ($($input:tt)*) => { $crate::logos_items! { $($input)* } };
}

/// Keeps the items that it is given, if the `alloc` feature is on.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! if_alloc {
    ($($item:item)*) => { $($item)* };
}

/// Keeps the items that it is given, if the `alloc` feature is on.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! if_alloc {
    ($($item:item)*) => {};
}

/// An error, unless the `alloc` feature is on.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! require_alloc {
    () => {};
}

/// An error, unless the `alloc` feature is on.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! require_alloc {
    () => {
        ::core::compile_error!(
            "hostile input can make this lexer take quadratic time unless it has an allocator. Turn \
             on the `alloc` feature of lexgen-core; or add `allow: [\"needs-alloc\"]` to the spec, \
             and generate the module again"
        );
    };
}

/// Implements serde's traits for a generated `Kind`, by name, if the `serde` feature is on.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! impl_serde {
    ($kind:ty, $kind_named:expr) => {
        const _: () = {
            use ::core::{fmt, result::Result};
            use $crate::runtime::generated::serde::{self, de};

            impl serde::Serialize for $kind {
                fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                    out.serialize_str(self.name())
                }
            }

            struct ByName;

            impl de::Visitor<'_> for ByName {
                type Value = $kind;

                fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    f.write_str("the name of a kind of token")
                }

                fn visit_str<E: de::Error>(self, name: &str) -> Result<$kind, E> {
                    let unknown = || E::invalid_value(de::Unexpected::Str(name), &self);
                    $kind_named(name).ok_or_else(unknown)
                }
            }

            impl<'de> de::Deserialize<'de> for $kind {
                fn deserialize<D: de::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                    from.deserialize_str(ByName)
                }
            }
        };
    };
}

/// Implements serde's traits for a generated `Kind`, by name, if the `serde` feature is on.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! impl_serde {
    ($kind:ty, $kind_named:expr) => {};
}
