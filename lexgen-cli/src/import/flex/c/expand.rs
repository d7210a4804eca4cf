//! Preprocesses code, once for each way in which the file's `#if`s can go.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use super::macros::{MOST_MEANINGS, Macro, Macros};
use super::tokens::{Code, Piece};
use crate::import::budget::Budget;
use crate::note::Note;

/// Of macros used in the arguments of others.
const DEEPEST_ARGUMENT: usize = 64;

/// What some code can come to.
pub struct Readings {
    /// At least one.
    pub all: Vec<Vec<String>>,
    /// False if there were too many, or if the code has directives that change later code.
    pub is_complete: bool,
}

/// `blamed` is where the code stands.
pub fn readings(
    code: &Code,
    macros: &Macros,
    budget: &mut Budget,
    blamed: &Range<usize>,
) -> Result<Readings, Note> {
    let mut expander =
        Expander { macros, budget, blamed, choices: Choices::default(), chosen: BTreeMap::new() };
    let mut all = Vec::new();
    loop {
        expander.chosen.clear();
        let words = expander.taken_branches(code);
        all.push(expander.expand(words, 0)?.into_iter().map(|word| word.text).collect());
        let has_more = expander.choices.advance();
        if !has_more || all.len() == MOST_MEANINGS {
            let includes = code.directives().any(|directive| directive.name() == "include");
            return Ok(Readings { all, is_complete: !has_more && !includes });
        }
    }
}

/// Counts through every sequence of choices, as an odometer does.
#[derive(Default)]
struct Choices {
    made: Vec<Choice>,
    /// How many of them this reading has come to.
    used: usize,
}

struct Choice {
    index: usize,
    count: usize,
}

impl Choices {
    fn choose(&mut self, count: usize) -> usize {
        if count == 1 {
            return 0;
        }
        if self.used == self.made.len() {
            self.made.push(Choice { index: 0, count });
        }
        self.used += 1;
        self.made[self.used - 1].index
    }

    /// Returns whether there is another sequence.
    fn advance(&mut self) -> bool {
        self.used = 0;
        while let Some(last) = self.made.last_mut() {
            last.index += 1;
            if last.index < last.count {
                return true;
            }
            self.made.pop();
        }
        false
    }
}

#[derive(Clone)]
struct Pending<'m> {
    text: String,
    /// The macros that it came out of, which are not expanded again.
    hidden: Rc<[&'m Macro]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Waiting,
    Taken,
    Over,
}

struct Expander<'e> {
    macros: &'e Macros,
    budget: &'e mut Budget,
    blamed: &'e Range<usize>,
    choices: Choices,
    /// A macro has one meaning all through a reading.
    chosen: BTreeMap<String, usize>,
}

impl<'e> Expander<'e> {
    fn taken_branches(&mut self, code: &Code) -> Vec<Pending<'e>> {
        let mut open: Vec<Branch> = Vec::new();
        let mut words = Vec::new();
        for piece in &code.pieces {
            let is_live = open.last().is_none_or(|&branch| branch == Branch::Taken);
            let directive = match piece {
                Piece::Directive(directive) => directive,
                Piece::Word(word) => {
                    let pending = || Pending { text: word.text.clone(), hidden: Rc::new([]) };
                    words.extend(is_live.then(pending));
                    continue;
                }
            };
            let is_reached = match directive.name() {
                "if" | "ifdef" | "ifndef" => is_live,
                "elif" | "else" => open.pop() == Some(Branch::Waiting),
                "endif" => {
                    open.pop();
                    continue;
                }
                _ => continue,
            };
            let is_taken = is_reached
                && self.macros.is_taken(directive).unwrap_or_else(|| self.choices.choose(2) == 0);
            open.push(match (is_reached, is_taken) {
                (false, _) => Branch::Over,
                (true, true) => Branch::Taken,
                (true, false) => Branch::Waiting,
            });
        }
        words
    }

    fn meaning(&mut self, word: &Pending<'e>) -> Option<&'e Macro> {
        let meanings = self.macros.meanings(&word.text);
        let index = match meanings {
            [_] => 0,
            _ => *(self.chosen.entry(word.text.clone()))
                .or_insert_with(|| self.choices.choose(meanings.len())),
        };
        let defined: &Macro = meanings[index].as_ref()?;
        let is_hidden = word.hidden.iter().any(|&other| std::ptr::eq(other, defined));
        (!is_hidden && !defined.is_constant()).then_some(defined)
    }

    fn expand(&mut self, words: Vec<Pending<'e>>, depth: usize) -> Result<Vec<Pending<'e>>, Note> {
        if depth > DEEPEST_ARGUMENT {
            let message = format!("macros can nest at most {DEEPEST_ARGUMENT} deep in arguments");
            return Err(Note::new(self.blamed.clone(), message));
        }
        let mut done = Vec::new();
        let mut ahead = words;
        ahead.reverse();
        while let Some(word) = ahead.pop() {
            self.budget.spend(1, self.blamed)?;
            let Some(defined) = self.meaning(&word) else {
                done.push(word);
                continue;
            };
            let arguments = match &defined.parameters {
                None => Vec::new(),
                Some(_) if ahead.last().is_some_and(|next| next.text == "(") => {
                    take_arguments(&mut ahead, defined)
                }
                Some(_) => {
                    done.push(word);
                    continue;
                }
            };
            let hidden: Rc<[&Macro]> = word.hidden.iter().copied().chain([defined]).collect();
            self.budget.spend(hidden.len() + defined.body.len(), self.blamed)?;
            let body = self.substitute(defined, &arguments, &hidden, depth)?;
            ahead.extend(body.into_iter().rev());
        }
        Ok(done)
    }

    /// The macro's body, with the arguments for its parameters.
    fn substitute(
        &mut self,
        defined: &Macro,
        arguments: &[Vec<Pending<'e>>],
        hidden: &Rc<[&'e Macro]>,
        depth: usize,
    ) -> Result<Vec<Pending<'e>>, Note> {
        let own = |text: &str| Pending { text: text.into(), hidden: hidden.clone() };
        let mut out: Vec<Pending<'e>> = Vec::new();
        // Where the left side of a `##` would start. It may be an empty argument.
        let mut operand_start = 0;
        for (index, text) in defined.body.iter().enumerate() {
            let before = index.checked_sub(1).map_or("", |last| &defined.body[last]);
            let is_pasted =
                before == "##" || defined.body.get(index + 1).is_some_and(|it| it == "##");
            let place = defined.parameters.iter().flatten().position(|name| name == text);
            let mut words = match place.map(|at| arguments.get(at).cloned().unwrap_or_default()) {
                None if text == "#" || text == "##" => continue,
                None => vec![own(text)],
                // What a string holds makes no difference to any token.
                Some(_) if before == "#" => vec![own("\"\"")],
                Some(argument) if is_pasted => argument,
                Some(argument) => self.expand(argument, depth + 1)?,
            };
            self.budget.spend(words.iter().map(|word| word.text.len()).sum(), self.blamed)?;
            if before != "##" {
                operand_start = out.len();
            } else if let Some(left) =
                out[operand_start..].last_mut().filter(|left| !words.is_empty() && left.text != ",")
            {
                *left = own(&(left.text.clone() + &words.remove(0).text));
            }
            out.extend(words);
        }
        Ok(out)
    }
}

/// Takes a `(`, and all up to its `)`, off the end of `ahead`.
fn take_arguments<'m>(ahead: &mut Vec<Pending<'m>>, defined: &Macro) -> Vec<Vec<Pending<'m>>> {
    let count = defined.parameters.as_ref().map_or(0, Vec::len);
    let mut arguments = Vec::new();
    let mut argument = Vec::new();
    let mut depth: usize = 0;
    ahead.pop();
    while let Some(word) = ahead.pop() {
        let takes_commas = defined.is_variadic && arguments.len() + 1 == count;
        match &*word.text {
            ")" if depth == 0 => break,
            "," if depth == 0 && !takes_commas => {
                arguments.push(std::mem::take(&mut argument));
                continue;
            }
            "(" => depth += 1,
            ")" => depth -= 1,
            _ => {}
        }
        argument.push(word);
    }
    arguments.push(argument);
    arguments
}
