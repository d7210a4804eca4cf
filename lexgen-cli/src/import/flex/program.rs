//! Reads a scanner's C code in order, with its macros, and the hooks that flex puts around actions.

use std::ops::Range;

use super::action::{Action, Doubt, Owner, Returned};
use super::c::expand::readings;
use super::c::headers::Reader;
use super::c::macros::Macros;
use super::c::names::Names;
use super::c::tokens::{Code, Piece, texts};
use super::c::values::Values;
use super::skeleton::{self, STEERING};
use crate::import::budget::Budget;
use crate::import::draft::Step;
use crate::note::Note;

pub struct Program<'p> {
    reader: Reader<'p>,
    budget: Budget,
    macros: Macros,
    names: Names,
    pub warnings: Vec<Note>,
}

/// A rule's action, and the comments in it.
pub struct Commented {
    pub action: Action,
    pub comments: Vec<String>,
}

impl<'p> Program<'p> {
    /// `all` is all of the file's code, and `first` that of its first section.
    pub fn new(
        mut reader: Reader<'p>,
        all: &[Range<usize>],
        first: &[Range<usize>],
        mut budget: Budget,
    ) -> Result<Self, Note> {
        let all = reader.read(all)?;
        let mut all_macros = Macros::default();
        all_macros.absorb(&all)?;
        let mut macros = Macros::default();
        macros.absorb(&reader.read(first)?)?;
        let mut values = Values::new(&all, &mut budget)?;
        reader.end_tokens.iter().for_each(|name| values.add(name, Some(0)));
        let names = Names::new(&all, &all_macros, values);
        let unread = all_macros.includes.iter().filter_map(|start| reader.unread.get(start));
        let warnings = unread.cloned().collect();
        Ok(Self { reader, budget, macros, names, warnings })
    }

    fn warn(&mut self, span: Range<usize>, message: impl Into<String>) {
        self.warnings.push(Note::new(span, message));
    }

    fn read(&mut self, code: &Code, blamed: &Range<usize>, owner: Owner) -> Result<Action, Note> {
        let readings = readings(code, &self.macros, &mut self.budget, blamed)?;
        Ok(Action::new(&readings, &self.names, owner))
    }

    /// Where the file defines a macro, if it does.
    pub fn definition(&self, name: &str) -> Option<Range<usize>> {
        self.macros.meanings(name).iter().flatten().next().map(|defined| defined.span.clone())
    }

    /// What the hook `name` does, and where it is defined. `tail` follows it in flex's code.
    fn hook(&mut self, name: &str, tail: &str) -> Result<Option<(Action, Range<usize>)>, Note> {
        let Some(span) = self.definition(name) else { return Ok(None) };
        let code = Code::implied(&format!("{name} {tail}"));
        let mut readings = readings(&code, &self.macros, &mut self.budget, &span)?;
        // Where the file leaves it undefined, flex's own stands in.
        for words in
            readings.all.iter_mut().filter(|words| words.first().is_some_and(|it| it == name))
        {
            words[0] = if name == "YY_BREAK" { "break" } else { ";" }.into();
        }
        Ok(Some((Action::new(&readings, &self.names, Owner::Hook), span)))
    }

    /// The condition that `YY_USER_INIT` begins in, if `is_condition` knows it.
    pub fn start(&mut self, is_condition: impl Fn(&str) -> bool) -> Result<Option<String>, Note> {
        let Some((mut action, span)) = self.hook("YY_USER_INIT", ";")? else { return Ok(None) };
        let start = match &std::mem::take(&mut action.steps)[..] {
            [] => Some(None),
            [Step::Switch(name)] if is_condition(name) => Some(Some(name.clone())),
            _ => None,
        };
        if start.is_none() || action != Action::default() {
            self.warn(span, "this runs before the first match, and does more than choose a mode");
        }
        Ok(start.flatten())
    }

    /// Takes in code of the second section that belongs to no rule.
    pub fn read_loose(&mut self, spans: &[Range<usize>]) -> Result<(), Note> {
        let code = self.reader.read(spans)?;
        self.macros.absorb(&code)?;
        let mut words = code.words().map(|word| &word.span);
        if let Some(first) = words.next() {
            let span = first.start..words.last().unwrap_or(first).end.max(first.end);
            if self.read(&code, &span, Owner::Hook)? != Action::default() {
                self.warn(span, "this code belongs to no rule, and does more than count positions");
            }
        }
        Ok(())
    }

    /// Of the action at `span`.
    pub fn action(&mut self, span: &Range<usize>) -> Result<Commented, Note> {
        let mut code = self.reader.read([span])?;
        let comments = std::mem::take(&mut code.comments);
        let defines = code.directives().any(|it| matches!(it.name(), "define" | "undef"));
        self.macros.absorb(&code)?;
        let mut action = self.with_hooks(code, span)?;
        if defines {
            action.doubt.get_or_insert(Doubt::DoesMore);
        }
        if self.macros.open_if().is_some() {
            action.doubt = Some(Doubt::DependsOnIf);
        }
        Ok(Commented { action, comments })
    }

    /// What flex does with a byte that no rule matches.
    pub fn default_action(&mut self) -> Result<Action, Note> {
        self.with_hooks(Code::implied("ECHO;"), &(0..0))
    }

    /// What flex does at the end of the input if there is no rule for that, unless it just stops.
    pub fn default_end(&mut self) -> Result<Option<Action>, Note> {
        let Some(span) = self.definition("yyterminate") else { return Ok(None) };
        let action = self.read(&Code::implied("yyterminate();"), &span, Owner::Rule)?;
        let stops = Action { returned: Some(Returned::End), ends: true, ..Action::default() };
        Ok(Some(action).filter(|action| *action != stops))
    }

    /// An action as flex runs it: after `YY_USER_ACTION`, and before `YY_BREAK`.
    fn with_hooks(&mut self, mut code: Code, blamed: &Range<usize>) -> Result<Action, Note> {
        // The `BEGIN` stands for an action, to show whether the hook is sure to let that run.
        let prelude = self.hook("YY_USER_ACTION", "BEGIN(action);")?;
        let harmless = Action { steps: vec![Step::Switch("action".into())], ..Action::default() };
        if let Some((_, span)) = prelude.filter(|(hook, _)| *hook != harmless) {
            self.warn(span, "this runs before every action, and does more than count positions");
        }
        let breaks = Action { ends: true, ..Action::default() };
        let own_ending = self.hook("YY_BREAK", ";")?.filter(|(hook, _)| *hook != breaks);
        let ending = match own_ending {
            _ if code.hides_next_line => ";",
            Some(_) => "; YY_BREAK",
            None => "; break;",
        };
        code.pieces.extend::<Vec<Piece>>(Code::implied(ending).pieces);
        let mut action = self.read(&code, blamed, Owner::Rule)?;
        if let Some((hook, span)) = own_ending.filter(|(hook, _)| hook.doubt.is_some()) {
            action.may_pop |= hook.may_pop;
            self.warn(span, "this ends every action, and does more than a spec's rule can");
        }
        if !action.ends {
            action.doubt.get_or_insert(if code.hides_next_line {
                Doubt::HidesBreak
            } else {
                Doubt::FallsThrough
            });
        }
        Ok(action)
    }

    /// Warns of what bears on tokens in `outside`, the code of the first and third sections, and
    /// among the macros. Returns whether that code may change the start condition.
    pub fn check_outside(&mut self, outside: &[Range<usize>], wraps: bool) -> Result<bool, Note> {
        let outside = self.reader.read(outside)?;
        for (name, defined) in &self.macros.all {
            let warning = skeleton::redefining(name).map(|it| Note::new(defined.span.clone(), it));
            self.warnings.extend(warning);
        }
        if wraps {
            self.check_wrap()?;
        }
        let macros = self.macros.leading_to(&STEERING);
        let words: Vec<_> = outside.words().collect();
        let mut steers = false;
        for (index, word) in words.iter().enumerate() {
            let is_called = words.get(index + 1).is_some_and(|next| next.text == "(");
            let is_steering = STEERING.contains(&&*word.text)
                && (is_called || matches!(&*word.text, "BEGIN" | "yy_start"));
            if is_steering || macros.contains(&word.text) {
                let message = "this steers the scanner from outside its rules";
                let help =
                    "a lexer has `switch_mode`, `push_mode`, `pop_mode`, `shrink` and `extend`";
                self.warnings.push(Note::new(word.span.clone(), message).with_help(help));
                steers = true;
            }
        }
        Ok(steers)
    }

    fn check_wrap(&mut self) -> Result<(), Note> {
        const MESSAGE: &str = "this may go on to more input at the end, and a lexer reads one";
        if let Some(span) = self.definition("yywrap") {
            let all =
                readings(&Code::implied("yywrap()"), &self.macros, &mut self.budget, &span)?.all;
            if !all.iter().all(|words| skeleton::is_true(&texts(words))) {
                self.warn(span, MESSAGE);
            }
        }
        // `-P` on flex's command line gives it another name.
        for (_, function) in self.names.functions.iter().filter(|(name, _)| name.ends_with("wrap"))
        {
            if !skeleton::only_returns_true(&texts(&function.body)) {
                self.warnings.push(Note::new(function.span.clone(), MESSAGE));
            }
        }
        Ok(())
    }
}
