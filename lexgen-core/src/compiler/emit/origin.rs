//! What a committed module says of where it came from.

use std::fmt::{self, Write};

use super::names::string_literal;
use crate::runtime::generated::spec_print;

/// Where a committed module comes from. Paths start from the module's folder, and have slashes.
/// For `lexgen-cli`, and no promise.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Origin {
    pub spec: String,
    /// Those of `lexgen-cli build` that bear on the module.
    pub flags: Vec<String>,
    /// The path and the contents of each file that must not change.
    pub watched: Vec<(String, Vec<u8>)>,
}

impl Origin {
    /// It is followed by a string literal.
    pub const SPEC_LINE: &str = "// Spec: ";
    pub const FLAGS_LINE: &str = "// Flags: ";
    pub(super) const COMMAND: &str = "lexgen-cli build --all";

    pub(super) fn write_header(&self, out: &mut String) -> fmt::Result {
        writeln!(out, "// Edit the spec, not this file, and then run `{}`.", Self::COMMAND)?;
        writeln!(out, "{}{}", Self::SPEC_LINE, string_literal(&self.spec))?;
        if !self.flags.is_empty() {
            writeln!(out, "{}{}", Self::FLAGS_LINE, self.flags.join(" "))?;
        }
        Ok(())
    }

    pub(super) fn write_checks(&self, out: &mut String) -> fmt::Result {
        for (path, contents) in &self.watched {
            let message = format!(
                "{path} has changed since this lexer was generated. Run: {}",
                Self::COMMAND
            );
            writeln!(out, "    #[allow(long_running_const_eval)]")?;
            writeln!(
                out,
                "    const _: () = if spec_print(::core::include_bytes!({})) != {:#X} {{",
                string_literal(path),
                spec_print(contents)
            )?;
            writeln!(
                out,
                "        ::core::panic!(\"{{}}\", {})\n    }};\n",
                string_literal(&message)
            )?;
        }
        Ok(())
    }
}
