//! Resolves the names in a spec, parses its patterns and writes out its includes.

use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use super::fields::WrittenSpec;
use super::rule_fields::{Entry, WrittenRule, WrittenThen};
use super::{Mode, Rule, RuleId, Spec};
use crate::limits::Limit;
use crate::runtime::tables::format::{MAX_ACTIONS, MAX_MODES};
use crate::runtime::tables::ids::{Action, ActionId, Outcome, Then};
use crate::runtime::{KindId, ModeId};
use crate::syntax::{Expr, Located, Parser, did_you_mean};
use crate::{Code, Diagnostic, Limits};

/// And kinds. Each rule may have an action of its own, and each kind has a plain one.
const MAX_RULES: usize = MAX_ACTIONS / 2;

/// Error rules that differ in either get a message each, by which their errors are told apart.
#[derive(PartialEq, Eq, Hash)]
struct ErrorRule<'w> {
    kind: Option<u16>,
    message: &'w str,
}

struct Resolver<'w> {
    written: &'w WrittenSpec,
    limits: &'w Limits,
    /// Also collects the diagnostics.
    parser: Parser<'w>,
    kinds: IndexSet<&'w str>,
    messages: IndexSet<ErrorRule<'w>>,
    actions: IndexSet<Action>,
    expansion: usize,
}

pub(super) fn resolve(
    written: &WrittenSpec,
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Spec> {
    let entries = written.modes.iter().flat_map(|(_, entries)| entries);
    let mut rules: Vec<&WrittenRule> = entries
        .filter_map(|it| if let Entry::Rule(rule) = it { Some(&**rule) } else { None })
        .collect();
    rules.sort_by_key(|rule| rule.span.start);
    let mut named: Vec<&Located> = written.kinds.iter().collect();
    named.extend(rules.iter().filter_map(|rule| rule.name.as_ref()));
    let kinds: IndexSet<&str> = named.iter().map(|name| name.text.as_str()).collect();
    let extra_mode = written.modes.get(MAX_MODES).map(|(name, _)| (MAX_MODES, "modes", &name.span));
    let extra_rule = rules.get(MAX_RULES).map(|rule| (MAX_RULES, "rules", &rule.span));
    let extra_kind = kinds
        .get_index(MAX_RULES)
        .and_then(|extra| named.iter().find(|name| name.text == *extra))
        .map(|name| (MAX_RULES, "kinds", &name.span));
    if let Some((most, what, span)) = extra_mode.or(extra_rule).or(extra_kind) {
        diagnostics.push(Diagnostic::new(
            Code::LimitExceeded,
            format!("tables hold at most {most} {what}"),
            span.clone(),
        ));
        return None;
    }

    let fragments =
        written.fragments.iter().map(|(name, pattern)| (name.text.as_str(), pattern)).collect();
    let actions = (0..kinds.len() as u16)
        .map(|kind| Action { outcome: Outcome::Token(kind), then: Then::Stay })
        .collect();
    let parser = Parser::new(!written.bytes, limits, fragments);
    let mut resolver = Resolver {
        written,
        limits,
        parser,
        kinds,
        messages: IndexSet::new(),
        actions,
        expansion: 0,
    };

    let resolved: Vec<Rule> = rules.iter().map(|rule| resolver.rule(rule)).collect();
    resolver.report_unused_fragments(&rules);
    let mut modes = vec![None; written.modes.len()];
    for mode in 0..modes.len() {
        resolver.write_out(ModeId(mode as u8), &rules, &mut modes, &mut Vec::new());
    }
    diagnostics.append(&mut resolver.parser.diagnostics);
    let yielded_kind = |rule: &Rule| match resolver.actions[rule.action.index()].outcome {
        Outcome::Token(kind) => Some(KindId(kind)),
        _ => None,
    };
    let yielded: FxHashSet<KindId> = resolved.iter().filter_map(yielded_kind).collect();
    let sure_yielded = Some(&yielded).filter(|_| !rules.iter().any(|rule| rule.broken));
    Some(Spec {
        rust: written
            .rust
            .as_ref()
            .map(|it| it.resolve(&resolver.kinds, sure_yielded, diagnostics)),
        yielded,
        name: written.name.clone(),
        utf8: !written.bytes,
        kinds: resolver.kinds.into_iter().map(String::from).collect(),
        messages: resolver.messages.iter().map(|rule| rule.message.into()).collect(),
        error_kinds: resolver.messages.iter().map(|rule| rule.kind.map(KindId)).collect(),
        actions: resolver.actions.into_iter().collect(),
        rules: resolved,
        modes: modes.into_iter().flatten().collect(),
        allowed: written.allowed.clone(),
    })
}

impl<'w> Resolver<'w> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.parser.diagnostics.push(diagnostic);
    }

    fn mode(&mut self, name: &Located) -> Option<ModeId> {
        let names = || self.written.modes.iter().map(|(name, _)| name.text.as_str());
        let index = names().position(|other| other == name.text);
        if index.is_none() {
            let help = did_you_mean(&name.text, names())
                .unwrap_or_else(|| "define it under `modes`".into());
            let message = format!("there is no mode `{}`", name.text);
            self.report(
                Diagnostic::new(Code::UnknownMode, message, name.span.clone()).with_help(help),
            );
        }
        index.map(|index| ModeId(index as u8))
    }

    fn rule(&mut self, rule: &'w WrittenRule) -> Rule {
        let name = rule.name.as_ref().map(|name| name.text.clone());
        let kind = name
            .as_ref()
            .and_then(|name| self.kinds.get_index_of(name.as_str()))
            .map(|index| index as u16);
        let outcome = match (&rule.error, kind) {
            (Some(message), _) => {
                let error_rule = ErrorRule { kind, message: &message.text };
                Outcome::Error(self.messages.insert_full(error_rule).0 as u16)
            }
            _ if rule.more => Outcome::More,
            (_, Some(kind)) if !rule.skip => Outcome::Token(kind),
            _ => Outcome::Skip(kind),
        };
        let then = match &rule.then {
            None => None,
            Some((WrittenThen::Pop, _)) => Some(Then::Pop),
            Some((WrittenThen::Push(mode), _)) => self.mode(mode).map(|mode| Then::Push(mode.0)),
            Some((WrittenThen::Switch(mode), _)) => {
                self.mode(mode).map(|mode| Then::Switch(mode.0))
            }
        };
        let text = rule.regex.as_ref().or(rule.literal.as_ref());
        let label = name
            .clone()
            .unwrap_or_else(|| text.map_or("", |it| &it.text).chars().take(40).collect());
        Rule {
            pattern: self.pattern(rule, &label).filter(|_| !rule.broken),
            name,
            kind: kind.map(KindId),
            label,
            span: text.map_or(&rule.span, |text| &text.span).clone(),
            literal: rule.literal.as_ref().map(|it| it.text.clone()),
            regex: rule.regex.as_ref().map(|it| it.text.clone()),
            doc: rule.doc.as_ref().map(|it| it.text.clone()),
            ignore_case: rule.ignore_case,
            shortest: rule.shortest,
            action: ActionId(
                self.actions.insert_full(Action { outcome, then: then.unwrap_or(Then::Stay) }).0
                    as u16,
            ),
            then_span: rule.then.as_ref().map_or(&rule.span, |(_, span)| span).clone(),
            allowed: rule.allowed.clone(),
        }
    }

    fn pattern(&mut self, rule: &WrittenRule, label: &str) -> Option<Expr> {
        let (parsed, text) = match (&rule.regex, &rule.literal) {
            (Some(regex), _) => (self.parser.pattern(regex, rule.ignore_case)?, regex),
            (_, literal) => {
                (self.parser.literal(&literal.as_ref()?.text, rule.ignore_case), literal.as_ref()?)
            }
        };
        if let Some(span) = parsed.bare_anchor.filter(|_| !self.allows(Code::BareAnchor, rule)) {
            let help = r"write `(?m:^)` or `(?m:$)` for the start or end of a line, and `\A` or `\z` for those of the input";
            let message = "a bare `^` or `$` matches only at the start or end of the whole input";
            self.report(Diagnostic::new(Code::BareAnchor, message, span).with_help(help));
        }
        if parsed.expr.size() > self.limits.expansion - self.expansion {
            let message = format!("rule `{label}` is too large with its fragments written out");
            let advice = Limit::Expansion.advice(self.limits);
            self.report(
                Diagnostic::new(Code::LimitExceeded, message, text.span.clone()).with_help(advice),
            );
            return None;
        }
        self.expansion += parsed.expr.size();
        Some(parsed.expr)
    }

    fn allows(&self, code: Code, rule: &WrittenRule) -> bool {
        self.written.allowed.contains(&code) || rule.allowed.contains(&code)
    }

    fn report_unused_fragments(&mut self, rules: &[&WrittenRule]) {
        // A rule that could not be read to its end may have used any of them.
        let in_doubt = self.parser.abandoned || rules.iter().any(|rule| rule.broken);
        let allowed = rules.iter().any(|rule| self.allows(Code::UnusedFragment, rule));
        let unused: IndexSet<&str> = self.parser.unused_fragments().into_iter().collect();
        for (name, _) in &self.written.fragments {
            if unused.contains(name.text.as_str()) && !in_doubt && !allowed {
                let message = format!("no rule uses fragment `{}`", name.text);
                let help = format!("use it as `{{{}}}` in a `regex`, or remove it", name.text);
                self.report(
                    Diagnostic::new(Code::UnusedFragment, message, name.span.clone())
                        .with_help(help),
                );
            }
        }
    }

    /// Fills in `modes[id]`, after the modes that it includes. `open` holds those under way.
    fn write_out(
        &mut self,
        id: ModeId,
        rules: &[&WrittenRule],
        modes: &mut [Option<Mode>],
        open: &mut Vec<ModeId>,
    ) {
        if modes[id.index()].is_some() {
            return;
        }
        open.push(id);
        let (name, entries) = &self.written.modes[id.index()];
        let (mut in_order, mut includes) = (IndexSet::new(), Vec::new());
        for entry in entries {
            match entry {
                Entry::Rule(rule) => {
                    in_order.insert(RuleId(
                        rules.partition_point(|it| it.span.start < rule.span.start) as u32,
                    ));
                }
                Entry::Include(included) => {
                    let Some(other) = self.mode(included).filter(|other| !includes.contains(other))
                    else {
                        continue;
                    };
                    includes.push(other);
                    if let Some(first) = open.iter().position(|&it| it == other) {
                        self.report_cycle(&open[first..], included);
                        continue;
                    }
                    self.write_out(other, rules, modes, open);
                    in_order.extend(modes[other.index()].iter().flat_map(|mode| &mode.rules));
                }
            }
        }
        open.pop();
        let rules = in_order.into_iter().collect();
        modes[id.index()] =
            Some(Mode { name: name.text.clone(), span: name.span.clone(), rules, includes });
    }

    fn report_cycle(&mut self, cycle: &[ModeId], include: &Located) {
        let names: Vec<&str> =
            cycle.iter().map(|mode| self.written.modes[mode.index()].0.text.as_str()).collect();
        let message =
            format!("mode `{0}` includes itself: {1} -> {0}", include.text, names.join(" -> "));
        let help = "move the shared rules to a mode of their own, and include that";
        self.report(
            Diagnostic::new(Code::IncludeCycle, message, include.span.clone()).with_help(help),
        );
    }
}
