//! Taking a token apart by the named groups of its rule.

use std::fmt;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Captures, Regex};
use crate::limits::deeper;
use crate::runtime::tables::ids::Outcome;
use crate::spec::Spec;
use crate::syntax::{Count, Expr, Form};

/// Finds the groups inside tokens, from [`Compiled::token_groups`](crate::Compiled::token_groups).
/// It matches a token's text again, so lexing that does not ask pays nothing.
///
/// ```
/// let spec = r#"(name: "Sizes", rules: [(name: "Size", regex: "(?<count>[0-9]+)(?<unit>[a-z]+)")])"#;
/// let compiled = lexgen_core::compile(spec)?;
/// let token = compiled.tables().lex("12px").next().unwrap()?;
/// let groups = compiled.token_groups().find("12px", "Size", token.span()).unwrap();
/// assert_eq!(groups.name("unit"), Some(2..4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct TokenGroups {
    /// The rules of each kind that has groups with names, in file order.
    kinds: FxHashMap<String, Vec<Candidate>>,
}

struct Candidate {
    whole: Regex,
    /// Each lookahead's identity, body, and whether it is negated.
    lookaheads: Vec<(usize, Expr, bool)>,
    /// The pattern with its lookaheads settled, for each way that they have gone.
    settled: FxHashMap<Vec<bool>, Regex>,
}

impl TokenGroups {
    pub(crate) fn new(spec: &Spec) -> Self {
        let mut kinds: FxHashMap<String, Vec<Candidate>> = FxHashMap::default();
        for rule in spec.rule_ids().filter(|&rule| matches!(spec.action(rule).0, Outcome::Token(_)))
        {
            if let (Some(name), Some(pattern)) = (&spec.rule(rule).name, &spec.rule(rule).pattern) {
                kinds.entry(name.clone()).or_default().push(Candidate::new(pattern, spec.utf8));
            }
        }
        kinds.retain(|_, rules| {
            rules.iter().any(|rule| rule.whole.group_names().iter().any(Option::is_some))
        });
        Self { kinds }
    }

    /// The groups of the token at `span` of `input`, whose kind has the name `kind`.
    ///
    /// They are those of the first rule of that kind, in the whole file, that matches the span
    /// and whose lookahead holds. `None` if the kind has no named groups or no rule matches, as
    /// when the token was joined by `more` or extended.
    pub fn find(
        &mut self,
        input: &(impl AsRef<[u8]> + ?Sized),
        kind: &str,
        span: Range<usize>,
    ) -> Option<Captures> {
        let input = input.as_ref();
        input.get(span.clone())?;
        self.kinds.get_mut(kind)?.iter_mut().find_map(|rule| rule.captures(input, span.clone()))
    }
}

impl Candidate {
    fn new(pattern: &Expr, utf8: bool) -> Self {
        let (mut lookaheads, mut pending) = (Vec::new(), vec![pattern]);
        while let Some(expr) = pending.pop() {
            match expr.form() {
                Form::Lookahead { body, negated } => {
                    lookaheads.push((expr.identity(), body.clone(), *negated))
                }
                form => pending.extend(form.parts()),
            }
        }
        Self {
            whole: Regex::over(pattern.clone(), utf8),
            lookaheads,
            settled: FxHashMap::default(),
        }
    }

    fn captures(&mut self, input: &[u8], span: Range<usize>) -> Option<Captures> {
        let holds = |(_, body, negated): &(usize, Expr, bool)| {
            self.whole.cache().matches_from(body, input, span.end) != *negated
        };
        let verdicts: Vec<bool> = self.lookaheads.iter().map(holds).collect();
        let regex = self.settled.entry(verdicts).or_insert_with_key(|verdicts| {
            let verdicts =
                self.lookaheads.iter().map(|it| it.0).zip(verdicts.iter().copied()).collect();
            Regex::over(settle(&self.whole.0.expr, &verdicts), self.whole.0.utf8)
        });
        regex.captures_in_bytes(input, span)
    }
}

/// Replaces each lookahead by the empty string or by nothing, keeping the numbers of groups.
fn settle(expr: &Expr, verdicts: &FxHashMap<usize, bool>) -> Expr {
    let parts =
        |parts: &[Expr]| parts.iter().map(|part| deeper(|| settle(part, verdicts))).collect();
    match expr.form() {
        Form::Lookahead { body, .. } => {
            let verdict = if verdicts[&expr.identity()] { Expr::sequence } else { Expr::either };
            Expr::sequence(vec![
                Expr::new(Form::Repeat(body.clone(), Count { min: 0, max: 0 })),
                verdict(Vec::new()),
            ])
        }
        Form::Sequence(all) => Expr::sequence(parts(all)),
        Form::Either(all) => Expr::either(parts(all)),
        Form::Group(body, name) => {
            Expr::new(Form::Group(deeper(|| settle(body, verdicts)), name.clone()))
        }
        _ => expr.clone(),
    }
}

impl fmt::Debug for TokenGroups {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TokenGroups").finish_non_exhaustive()
    }
}
