//! flex's `%option`s.

use std::ops::Range;

use super::input::{Input, is_blank};
use crate::note::Note;

/// Those that bear on no token: they are about the tables, the C interface, or reports.
const HARMLESS: &str = "7bit 8bit align always-interactive array backup batch bison-bridge \
    bison-locations c++ debug ecs extra-type fast full header header-file input interactive line \
    meta-ecs never-interactive outfile perf-report pointer prefix read reject stack stdinit \
    stdout tables-file tables-verify unistd unput verbose warn yy_pop_state yy_push_state \
    yy_scan_buffer yy_scan_bytes yy_scan_string yy_top_state yyalloc yyclass yyfree yyget_debug \
    yyget_extra yyget_in yyget_leng yyget_lineno yyget_lloc yyget_lval yyget_out yyget_text \
    yylineno yymore yyrealloc yyset_debug yyset_extra yyset_in yyset_lineno yyset_lloc yyset_lval \
    yyset_out";

/// What follows `yy` in those names that `prefix` changes, and that an import knows.
const PREFIXED_FUNCTIONS: &str = "wrap get_text get_leng get_lloc get_extra set_extra get_lineno \
    set_lineno get_column set_column";
/// A reentrant scanner has none of these.
const PREFIXED_VARIABLES: &str = "text leng lineno in out _flex_debug";

#[derive(Default)]
pub struct Options {
    pub folds: bool,
    /// `lex-compat`.
    pub is_like_lex: bool,
    /// `posix-compat`.
    pub is_like_posix: bool,
    pub has_no_default: bool,
    pub has_no_wrap: bool,
    is_reentrant: bool,
    prefix: Option<String>,
    /// The one that flex is to write.
    pub header: Option<String>,
    pub warnings: Vec<Note>,
}

impl Options {
    /// Reads the rest of a line that starts with `%option`.
    pub fn read(&mut self, input: &mut Input<'_>) {
        let mut word = String::new();
        loop {
            input.take_while(|byte| is_blank(byte) || byte == b'=');
            let start = input.pos;
            if input.peek().is_none_or(|byte| byte == b'\n') || input.sees("/*") {
                input.take_line();
                return;
            } else if input.eat("\"") {
                let value = input.take_while(|byte| byte != b'"' && byte != b'\n');
                match &*word {
                    "prefix" => self.prefix = Some(value),
                    "header" | "header-file" => self.header = Some(value),
                    _ => {}
                }
                input.eat("\"");
            } else {
                word = input.take_while(|byte| !is_blank(byte) && !b"\n=\"".contains(&byte));
                word.make_ascii_lowercase();
                self.set(&word, start..input.pos);
            }
        }
    }

    /// What flex calls this with no `prefix`, if it is one of its names.
    pub fn usual_name(&self, word: &str) -> Option<String> {
        let rest = word.strip_prefix(self.prefix.as_ref()?)?;
        let variables = PREFIXED_VARIABLES.split(' ').filter(|_| !self.is_reentrant);
        let mut names = PREFIXED_FUNCTIONS.split(' ').chain(variables);
        names.any(|name| name == rest).then(|| format!("yy{rest}"))
    }

    fn set(&mut self, word: &str, span: Range<usize>) {
        // Each `no` turns the option round.
        let name = word.trim_start_matches("no");
        let value = (word.len() - name.len()) % "nono".len() == 0;
        match name {
            "caseless" | "case-insensitive" => self.folds = value,
            "caseful" | "case-sensitive" => self.folds = !value,
            "default" => self.has_no_default = !value,
            "lex-compat" => self.is_like_lex = value,
            "posix-compat" => self.is_like_posix = value,
            "reentrant" => self.is_reentrant = value,
            "yywrap" => self.has_no_wrap = !value,
            "main" => self.has_no_wrap |= value,
            _ if HARMLESS.split(' ').any(|known| known == name) => {}
            _ => self
                .warnings
                .push(Note::new(span, "this is no option of flex 2.6, and is not followed")),
        }
    }
}
