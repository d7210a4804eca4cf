//! `\k<name>`, which stands for remembered text.

use super::{Abandoned, Cursor, EchoMark, Parsed};
use crate::Code;
use crate::compiler::syntax::{Expr, Folding};

impl Cursor<'_, '_> {
    /// Reads what follows the `\k` at `start`.
    pub(super) fn echo(&mut self, start: usize) -> Result<Parsed, Abandoned> {
        let Some(name) = self.eat("<").then(|| self.name_and_bracket()).flatten() else {
            let message = r"`\k` needs the name of a group";
            return Err(self.report(Code::BadPattern, start, message, r"write `\k<name>`"));
        };
        if !self.parser.is_for_spec {
            let message = r"`\k<name>` is only for the rules of a spec";
            self.report(Code::UnsupportedSyntax, start, message, "write a pattern for each case");
        }
        let is_ascii_only = self.flags.folding == Folding::All && !self.flags.unicode;
        let folding = if is_ascii_only { Folding::Ascii } else { self.flags.folding };
        let placeholder = Expr::sequence(Vec::new());
        let parsed = Parsed::leaf(placeholder.clone());
        let mark = EchoMark { name: name.into(), span: self.since(start), folding, placeholder };
        self.mark_echo(mark, start);
        Ok(parsed)
    }

    /// The text from `start` to here is, or holds, this echo.
    pub(super) fn mark_echo(&mut self, echo: EchoMark, start: usize) {
        if self.marks.echo.replace(echo).is_some() {
            let message = r"a pattern can have only one `\k<name>`";
            let help = "write a rule for each, and join them with `more: true` and a mode";
            self.report(Code::UnsupportedSyntax, start, message, help);
        }
    }
}
