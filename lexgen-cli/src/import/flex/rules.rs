//! The second section of a flex file.

use std::collections::BTreeSet;
use std::ops::Range;

use super::declarations::{add_line, comment_lines};
use super::input::{Input, is_blank, is_in_name, name_ahead};
use super::pattern::{Parser, Pattern};
use crate::note::Note;

/// A start condition's place among them all. `INITIAL` is the first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ConditionId(pub usize);

pub struct WrittenRule {
    pub comments: Vec<String>,
    /// Empty if it names none.
    pub conditions: BTreeSet<ConditionId>,
    /// `None` for `<<EOF>>`.
    pub pattern: Option<Pattern>,
    pub span: Range<usize>,
    pub action: Code,
    /// Where there is code between it and the rule before.
    pub code_before: Vec<Range<usize>>,
}

#[derive(Clone, Default)]
pub struct Code {
    pub text: String,
    /// Of the text, which has no `%{` around it.
    pub span: Range<usize>,
}

#[derive(Default)]
pub struct Rules {
    pub rules: Vec<WrittenRule>,
    /// Where there is code after the last rule.
    pub code_after: Vec<Range<usize>>,
}

struct Scope {
    start: usize,
    conditions: BTreeSet<ConditionId>,
}

/// `names` are those of all the start conditions.
pub fn read(input: &mut Input<'_>, parser: &mut Parser<'_>, names: &[&str]) -> Result<Rules, Note> {
    let mut found = Rules::default();
    let mut scopes: Vec<Scope> = Vec::new();
    let mut comments = Vec::new();
    // The rules from this one on have `|` for an action.
    let mut first_waiting = 0;
    let mut has_begun = false;
    while input.peek().is_some() && !input.sees("%%") {
        let line_start = input.pos;
        input.skip_blanks();
        let start = input.pos;
        if input.peek().is_none() || input.eat("\n") {
            continue;
        } else if input.eat("/*") {
            comments.extend(comment_lines(&input.take_through("*/", start)?));
            // To flex, what follows an indented comment on its line is code too.
            if start > line_start && !is_line_over(input) {
                found.code_after.push(code(input)?.span);
            }
            continue;
        } else if input.sees("%{") {
            found.code_after.push(code(input)?.span);
            continue;
        } else if start > line_start && !has_begun {
            input.take_line();
            add_line(&mut found.code_after, line_start..input.pos);
            continue;
        } else if !scopes.is_empty() && input.eat("}") {
            scopes.pop();
            continue;
        }
        has_begun = true;
        let mut conditions = conditions(input, names)?;
        // The conditions may stand alone on their line.
        if is_line_over(input) {
            input.take_while(|byte| byte.is_ascii_whitespace());
        }
        conditions.extend(scopes.last().iter().flat_map(|scope| &scope.conditions));
        if name_ahead(input).is_none() && input.eat("{") {
            scopes.push(Scope { start, conditions });
            continue;
        }
        let pattern = if input.eat("<<EOF>>") { None } else { Some(parser.pattern(input)?) };
        let span = start..input.pos;
        let comments = std::mem::take(&mut comments);
        found.rules.push(WrittenRule {
            comments,
            conditions,
            pattern,
            span,
            action: Code::default(),
            code_before: std::mem::take(&mut found.code_after),
        });
        input.skip_blanks();
        if input.sees("|") {
            input.take_line();
        } else {
            let action = code(input)?;
            for rule in &mut found.rules[first_waiting..] {
                parser.budget.spend(action.text.len() + names.len(), &rule.span)?;
                rule.action = action.clone();
            }
            first_waiting = found.rules.len();
        }
    }
    if let Some(rule) = found.rules.get(first_waiting) {
        return Err(Note::new(
            rule.span.clone(),
            "this rule's action is `|`, but no rule with one of its own follows",
        ));
    }
    match scopes.pop() {
        Some(Scope { start, .. }) => Err(Note::new(start..start + 1, "this scope is never closed")),
        None => Ok(found),
    }
}

fn is_line_over(input: &Input<'_>) -> bool {
    input.ahead().find(|&byte| !is_blank(byte)).is_none_or(|byte| byte == b'\n')
}

fn conditions(input: &mut Input<'_>, names: &[&str]) -> Result<BTreeSet<ConditionId>, Note> {
    let mut conditions = BTreeSet::new();
    if input.sees("<<EOF>>") || !input.eat("<") {
        return Ok(conditions);
    }
    loop {
        input.take_while(|byte| byte.is_ascii_whitespace());
        let start = input.pos;
        if input.eat("*") {
            conditions.extend((0..names.len()).map(ConditionId));
        } else {
            let name = input.take_while(is_in_name);
            let index = names.iter().position(|&known| known == name);
            conditions.insert(ConditionId(index.ok_or_else(|| {
                input.error(start, format!("there is no start condition `{name}`"))
            })?));
        }
        input.take_while(|byte| byte.is_ascii_whitespace());
        if input.eat(">") {
            return Ok(conditions);
        } else if !input.eat(",") {
            return Err(input.error(input.pos, "expected `,` or `>`"));
        }
    }
}

/// C code up to `%}` if it starts with `%{`, and else up to the end of a line outside all braces.
fn code(input: &mut Input<'_>) -> Result<Code, Note> {
    let start = input.pos;
    if input.eat("%{") {
        let text = input.take_through("%}", start)?;
        let span = start + "%{".len()..input.pos - "%}".len();
        input.take_line();
        return Ok(Code { text, span });
    }
    let mut depth: usize = 0;
    while let Some(byte) = input.peek().filter(|&byte| byte != b'\n' || depth > 0) {
        let at = input.pos;
        input.take();
        match byte {
            b'{' => depth += 1,
            b'}' => depth = depth.saturating_sub(1),
            b'/' if input.eat("*") => drop(input.take_through("*/", at)?),
            b'"' | b'\'' => skip_literal(input, byte),
            _ => {}
        }
    }
    if depth > 0 {
        return Err(Note::new(start..start + 1, "this action's braces are never closed"));
    }
    Ok(Code { text: input.text_since(start), span: start..input.pos })
}

fn skip_literal(input: &mut Input<'_>, quote: u8) {
    while let Some(byte) = input.peek().filter(|&byte| byte != b'\n') {
        input.skip(if byte == b'\\' { 2 } else { 1 });
        if byte == quote {
            return;
        }
    }
}
