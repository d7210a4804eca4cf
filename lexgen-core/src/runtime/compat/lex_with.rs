//! The macros that write `Logos::lex`.
//!
//! `lex_with!` has the callbacks. It passes them to the module's `with_kinds!`, which adds what the
//! spec says of each kind, and calls `logos_items!`.

/// Fills an `impl Logos` from a generated module, and gives its rules their callbacks.
///
/// The module's spec must have `rust: (api: Logos)` with no `token`. A kind that its `make` does not
/// list is the variant of that name, and one listed as `Text` carries its text. Each that is listed
/// as `Callback` has a line here.
///
/// ```text
/// impl<'s> Logos<'s> for Token<'s> {
///     type Extras = usize;
///     type Error = Mistake;
///
///     lexgen_core::compat::lex_with! {
///         module token_lexer;
///         token Int(|lex| lex.slice().parse());
///         token HexInt as Int(parse_hex);
///         skip Newline(|lex| lex.extras += 1);
///         error(|lex| Mistake::At(lex.span()));
///     }
/// }
/// ```
///
/// | Line, in this order | Meaning |
/// | --- | --- |
/// | `module path;` | The generated module |
/// | `source Type;` | The source's type, if it is one that derefs to the spec's, such as `String` |
/// | `lifetime 'a;` | The source's lifetime, if it is not called `'s` |
/// | `exact_errors;` | As before logos 0.16, the error of a callback that returns a whole token, and that of the error callback, are not converted with `Into`. So their type can be inferred |
/// | `mode expression;` | The mode to start in. It is a constant, with the module's `modes` in scope, so `cfg!` can choose it |
/// | `token Kind(callback);` | Makes the variant `Kind` |
/// | `token Kind as Variant(callback);` | Makes another variant, which so can have several callbacks |
/// | `skip Kind(callback);` | Runs the callback, and skips the text. It returns `()` or `Skip`, alone or in a `Result` |
/// | `error(callback);` | Makes the error where no rule matches, or a callback returns `None` or `false` |
///
/// A `token` or a `skip` may end in `if cfg(..)`, for a variant or a callback that only some builds have.
/// The mode of the others must not yield its kind.
///
/// A callback is a function or a closure that takes a `&mut Lexer`. For a variant that carries a `V`,
/// it returns `V`, `Option<V>`, `Result<V, E>`, `Filter<V>` or `FilterResult<V, E>`, where `E` converts
/// into the error type. For a variant with no field, `V` is `()`. That callback may also return
/// `bool`, `Skip` or `Result<Skip, E>`; or a whole token, alone or in any of the last three wrappers.
#[doc(hidden)]
#[macro_export]
macro_rules! __lex_with {
    (module $($module:ident)::+; $($lines:tt)*) => {
        $($module)::+::with_kinds! { module $($module)::+; $($lines)* }
    };
}

/// Puts in what the optional lines leave out.
#[doc(hidden)]
#[macro_export]
macro_rules! logos_items {
    (
        { source: $usual:ty, $($kinds:tt)* }
        module $($module:ident)::+; source $source:ty; $($lines:tt)*
    ) => {
        $crate::logos_items! { { source: $source, $($kinds)* } module $($module)::+; $($lines)* }
    };
    ($kinds:tt module $($module:ident)::+; lifetime $s:lifetime; exact_errors; $($lines:tt)*) => {
        $crate::__logos_items! { $kinds [$($module)::+] $s Exact $($lines)* }
    };
    ($kinds:tt module $($module:ident)::+; lifetime $s:lifetime; $($lines:tt)*) => {
        $crate::__logos_items! { $kinds [$($module)::+] $s Converting $($lines)* }
    };
    ($kinds:tt module $($module:ident)::+; $($lines:tt)*) => {
        $crate::logos_items! { $kinds module $($module)::+; lifetime 's; $($lines)* }
    };
}

/// Its own items have odd names, since callbacks see them in place of the user's.
#[doc(hidden)]
#[macro_export]
macro_rules! __logos_items {
    (
        {
            source: $source:ty,
            count: $count:literal,
            plain: [$($plain:ident),* $(,)?],
            text: [$($text:ident),* $(,)?],
            called: [$($called:ident),* $(,)?],
        }
        [$($module:tt)*] $s:lifetime $rule:ident
        $(mode $mode:expr;)?
        $(token $token:ident $(as $variant:ident)? ($($make_token:tt)+) $(if $token_cfg:meta)?;)*
        $(skip $skip:ident ($($run_skip:tt)+) $(if $skip_cfg:meta)?;)*
        $(error ($($make_error:tt)+);)?
    ) => {
        type Source = $source;

        #[allow(unreachable_patterns, unused_imports)]
        const LEXGEN_MODE: ::core::option::Option<$crate::runtime::ModeId> = {
            use $($module)*::modes::*;
            $crate::__first!($(::core::option::Option::Some($mode),)? ::core::option::Option::None)
        };

        #[inline(always)]
        fn lexgen_tables() -> &'static $crate::runtime::Tables {
            $crate::runtime::Grammar::tables(&$($module)*::Grammar)
        }

        #[allow(deprecated, unreachable_code, unreachable_patterns)]
        #[allow(unused_braces, unused_imports, unused_mut, unused_parens)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn lex(
            lexer: &mut $crate::compat::Lexer<$s, Self>,
        ) -> ::core::option::Option<
            ::core::result::Result<Self, <Self as $crate::compat::Logos<$s>>::Error>,
        > {
            use ::core::option::Option as __Option;
            use ::core::result::Result as __Result;
            use $crate::compat::{Logos as _, generated as __compat};
            use $($module)*::{Grammar as __Grammar, Kind as __Kind};

            const _: () = {
                const fn is_called(kind: __Kind) -> bool {
                    match kind {
                        $(__Kind::$called => true,)*
                        _ => false,
                    }
                }
                const fn has_line(kind: __Kind) -> bool {
                    match kind {
                        $(__Kind::$token => true,)*
                        $(__Kind::$skip => true,)*
                        _ => false,
                    }
                }
                $($crate::__assert_of_kind!(has_line, $called, "needs a line in `lex_with!`");)*
                $($crate::__assert_of_kind!(is_called, $token, "is no `Callback` in the spec");)*
                $($crate::__assert_of_kind!(is_called, $skip, "is no `Callback` in the spec");)*
            };

            loop {
                let outcome = match __compat::read(lexer, &__Grammar) {
                    __compat::Read::Token(kind) => {
                        // As in `plain_token!`, a table takes the place of a jump.
                        #[cfg(not(debug_assertions))]
                        if let __Option::Some(token) = $crate::runtime::generated::take_one(
                            const {
                                let mut table = [const { __Option::<Self>::None }; $count];
                                $(::core::mem::forget(::core::mem::replace(
                                    &mut table[__Kind::$plain.index()],
                                    __Option::Some(Self::$plain),
                                ));)*
                                ::core::mem::ManuallyDrop::new(table)
                            },
                            kind.index(),
                        ) {
                            return __Option::Some(__Result::Ok(token));
                        }
                        match kind {
                            $(#[cfg(debug_assertions)]
                            __Kind::$plain => __compat::Outcome::Token(Self::$plain),)*
                            $(__Kind::$text => {
                                __compat::Outcome::Token(Self::$text(lexer.slice()))
                            })*
                            $($(#[$token_cfg])? __Kind::$token => __compat::make_token(
                                lexer,
                                __compat::$rule,
                                $crate::__first!($(Self::$variant,)? Self::$token),
                                $crate::__closure!($($make_token)+),
                            ),)*
                            $($(#[$skip_cfg])? __Kind::$skip => {
                                __compat::run_skip(lexer, $crate::__closure!($($run_skip)+))
                            })*
                            _ => ::core::unreachable!(),
                        }
                    }
                    __compat::Read::NoMatch => __compat::Outcome::Rejected,
                    __compat::Read::End => return __Option::None,
                };
                let error = match outcome {
                    __compat::Outcome::Token(token) => return __Option::Some(__Result::Ok(token)),
                    __compat::Outcome::Skip => continue,
                    __compat::Outcome::Error(error) => error,
                    __compat::Outcome::Rejected => $crate::__first!(
                        $(__compat::make_error(
                            lexer,
                            __compat::$rule,
                            $crate::__closure!($($make_error)+),
                        ),)?
                        ::core::default::Default::default()
                    ),
                };
                return __Option::Some(__Result::Err(error));
            }
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __assert_of_kind {
    ($holds:ident, $kind:ident, $otherwise:literal) => {
        if !$holds(__Kind::$kind) {
            ::core::panic!("{}", ::core::concat!("`", ::core::stringify!($kind), "` ", $otherwise));
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __first {
    ($first:expr $(, $other:expr)?) => {
        $first
    };
}

/// A function is called from a closure, so that it may take a `&Lexer` too.
#[doc(hidden)]
#[macro_export]
macro_rules! __closure {
    (| $($rest:tt)+) => {
        | $($rest)+
    };
    ($($function:tt)+) => {
        |lexer| $($function)+(lexer)
    };
}
