//! Writes what a `rust` section asks for: `tokens`, and how each kind becomes the user's token.
//!
//! It stands at the module's top level, since the section's paths start there. Each kind has a line
//! of its own, so that is what rustc shows when the user's enum does not fit.

use std::fmt::{self, Write};

use super::names::ALLOWED;
use crate::compiler::spec::{Make, RustSection, Spec};
use crate::runtime::KindId;

const RUNTIME: &str = "::lexgen_core::runtime";
const INLINE: &str = "#[cfg_attr(not(debug_assertions), inline(always))]";

const MAY_BE_PRIVATE: &str = "#[allow(private_interfaces, private_bounds, unused_lifetimes)]";
const DOCUMENT: &str = include_str!("document.rs.in");
const BYTES: &str = "(impl AsRef<[u8]> + ?Sized)";

struct Typed<'t> {
    spec: &'t Spec,
    rust: &'t RustSection,
    variants: &'t [String],
    token: &'t str,
    /// The token's type as the start of a variant's path.
    bare_token: &'t str,
    error: &'t str,
    state: &'t str,
}

pub(super) fn write(
    out: &mut String,
    spec: &Spec,
    rust: &RustSection,
    variants: &[String],
) -> fmt::Result {
    let typed = Typed {
        spec,
        rust,
        variants,
        token: rust.token.as_ref().map_or("Kind", |path| path.whole.as_str()),
        bare_token: rust.token.as_ref().map_or("Kind", |path| path.bare.as_str()),
        error: rust.error.as_ref().map_or("::lexgen_core::runtime::LexError", |it| it.as_str()),
        state: rust.state.as_ref().map_or("()", |it| it.as_str()),
    };
    typed.write_interface(out)?;
    typed.write_extras(out)?;
    typed.write_ways(out)?;
    typed.write_makers(out)
}

impl Typed<'_> {
    fn write_interface(&self, out: &mut String) -> fmt::Result {
        let Self { token, error, state, .. } = self;
        let (parameter, input) = self.text_parameter();
        let attributes = format!("{ALLOWED}\n{MAY_BE_PRIVATE}");
        let mut about = "Lexes into your own tokens. After an error, lexing goes on.";
        let (result, start) = self.start(&format!("Text({input})"));
        if self.rust.state.is_some() {
            writeln!(
                out,
                "{ALLOWED}
#[allow(unused_imports)]
const STATE_HAS_DEFAULT: bool = {{
    use {RUNTIME}::generated::LacksDefault as _;
    <Tokens<'static>>::STATE_HAS_DEFAULT
}};
"
            )?;
            about = "Lexes into your own [`Tokens`]. A state with no `Default` is given by `with_state`.";
        }
        writeln!(
            out,
            "/// What [`tokens`] returns: an iterator of `Result<Token<YourToken>, YourError>`.
///
/// Each token has your value as its `kind`, and its place as `start` and `end`. `'s` is the input's
/// lifetime. A parser can also `peek`, `seek` and change modes with it.
{attributes}
pub type Tokens<'s> = {RUNTIME}::Tokens<'s, Grammar, {token}, {error}, {state}>;

/// What a callback is given: the token's `text` and `span`, your `state`, and ways to steer.
{attributes}
pub type Context<'s> = {RUNTIME}::Context<'s, Grammar, {state}>;

/// {about}
{attributes}
{INLINE}
#[must_use]
pub fn tokens<'s>(input: &'s {parameter}) -> {result} {{
    {start}
}}
"
        )
    }

    /// The type of an `input` that is text, and that as the runtime takes it.
    fn text_parameter(&self) -> (&'static str, &'static str) {
        if self.spec.utf8 { ("str", "input") } else { (BYTES, "input.as_ref()") }
    }

    /// The type and the value of the tokens for a variant of `Given`.
    fn start(&self, given: &str) -> (String, String) {
        let input = format!("{RUNTIME}::generated::Given::{given}");
        if self.rust.state.is_none() {
            return ("Tokens<'s>".into(), format!("Tokens::new(Grammar, {input}, ())"));
        }
        let starter =
            format!("<Tokens<'s> as {RUNTIME}::generated::Start<'s, Grammar, STATE_HAS_DEFAULT>>");
        (format!("{starter}::Started"), format!("{starter}::start(Grammar, {input})"))
    }

    /// The names that a user may have for something else. They come by a glob, which gives way to those.
    fn write_extras(&self, out: &mut String) -> fmt::Result {
        let Self { token, error, state, .. } = self;
        let (result, start) = self.start("Bytes(input.as_ref())");
        let attributes = format!("{ALLOWED}\n{MAY_BE_PRIVATE}");
        for (alias, meaning) in [("__Token", token), ("__Error", error), ("__State", state)] {
            writeln!(out, "{attributes}\ntype {alias}<'s> = {meaning};")?;
        }
        writeln!(
            out,
            "
{ALLOWED}
#[allow(unused_imports)]
pub use self::with_own_tokens::*;

{attributes}
#[allow(unused_imports)]
mod with_own_tokens {{
    use super::*;

    /// As [`tokens`], for bytes that need not be valid UTF-8. A token with an invalid byte in it is an error.
    {INLINE}
    #[must_use]
    pub fn tokens_bytes<'s>(input: &'s {BYTES}) -> {result} {{
        {start}
    }}"
        )?;
        // A document outlives its text.
        if ![error, state].iter().any(|it| it.replace("'static", "").contains('\'')) {
            let (parameter, input) = self.text_parameter();
            let document = DOCUMENT.replace("$Text", parameter).replace("$input", input);
            write!(out, "\n{document}")?;
        }
        writeln!(out, "}}\n")
    }

    fn write_ways(&self, out: &mut String) -> fmt::Result {
        let text = if self.spec.utf8 { "str" } else { "[u8]" };
        let is_call = |make: &Make<_>| matches!(make, Make::Call(_));
        let has_callbacks = self.rust.make.iter().any(|(_, make)| is_call(make));
        let way = format!("{RUNTIME}::generated::Way");
        writeln!(
            out,
            "{ALLOWED}
impl {RUNTIME}::generated::Typed for Grammar {{
    type Text = {text};

    const HAS_CALLBACKS: bool = {has_callbacks};

    #[inline]
    fn way(kind: usize) -> {way} {{
        match {RUNTIME}::Grammar::kind_at(&Self, kind) {{"
        )?;
        for (kind, make) in &self.rust.make {
            let name = if is_call(make) { "Callback" } else { "Value" };
            writeln!(
                out,
                "            Some(Kind::{}) => {way}::{name},",
                self.variants[kind.index()]
            )?;
        }
        writeln!(out, "            _ => {way}::Plain,\n        }}\n    }}\n}}\n")
    }

    fn write_makers(&self, out: &mut String) -> fmt::Result {
        let Self { token, error, state, .. } = self;
        writeln!(out, "{ALLOWED}\n#[allow(unused, unused_lifetimes, unused_qualifications)]")?;
        writeln!(
            out,
            "impl<'s> {RUNTIME}::generated::Make<'s, {token}, {error}, {state}> for Grammar {{"
        )?;
        self.write_plain(out)?;
        self.write_make(out)?;
        writeln!(out, "}}\n")
    }

    fn write_plain(&self, out: &mut String) -> fmt::Result {
        let Self { token, bare_token, .. } = self;
        let mut plain = self.spec.yielded.clone();
        for (kind, _) in &self.rust.make {
            plain.remove(kind);
        }
        writeln!(out, "    {INLINE}\n    fn plain(kind: Kind) -> Option<{token}> {{")?;
        writeln!(out, "        const fn token_of<'s>(kind: Kind) -> Option<{token}> {{")?;
        writeln!(out, "            Some(match kind {{")?;
        for (index, variant) in self.variants.iter().enumerate() {
            if plain.contains(&KindId(index as u16)) {
                writeln!(out, "                Kind::{variant} => {bare_token}::{variant},")?;
            }
        }
        writeln!(out, "                _ => return None,\n            }})\n        }}")?;
        let count = self.variants.len();
        writeln!(
            out,
            "        ::lexgen_core::plain_token!(token_of, kind, engine::KINDS, {count})"
        )?;
        writeln!(out, "    }}\n")
    }

    fn write_make(&self, out: &mut String) -> fmt::Result {
        let Self { token, bare_token, error, .. } = self;
        let result = format!("::core::result::Result<Option<{token}>, {error}>");
        writeln!(
            out,
            "    {INLINE}\n    fn make(kind: Kind, cx: &mut Context<'s>) -> {result} {{"
        )?;
        writeln!(out, "        Ok(Some(match kind {{")?;
        for (kind, make) in &self.rust.make {
            let variant = &self.variants[kind.index()];
            let made = match make {
                Make::Text => format!("{bare_token}::{variant}(cx.text())"),
                Make::Parse => {
                    format!("::lexgen_core::parsed_token!(cx, {bare_token}::{variant})?")
                }
                Make::Call(function) => format!("return {}(cx)", function.whole.as_str()),
                // A spec that has one does not get here.
                Make::Callback => continue,
            };
            writeln!(out, "            Kind::{variant} => {made},")?;
        }
        writeln!(out, "            _ => ::core::unreachable!(),\n        }}))\n    }}")
    }
}
