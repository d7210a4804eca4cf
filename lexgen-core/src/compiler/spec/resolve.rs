//! Resolves the names in a spec, and gives each rule its action.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::captures::NamedGroup;
use super::echoes::{AskedNames, EchoPattern};
use super::fields::{ErrorSpan, WrittenSpec};
use super::files::SpecFile;
use super::mode_list::{ModeList, WrittenIndex};
use super::patterns::{PatternReader, Patterns};
use super::rule_fields::{Entry, Step, WrittenRule};
use super::{Mode, Rule, RuleId, Spec, called};
use crate::automaton::description::GivenNames;
use crate::automaton::echoes::{Echo, EchoId, Echoes, MAX_ECHOES, Memo};
use crate::automaton::extras::{Duties, Extras, Scripts};
use crate::automaton::format::MAX_MODES;
use crate::automaton::ids::{Action, ActionId, MAX_ACTIONS, Outcome, Then};
use crate::compiler::syntax::{Expr, FileId, Located};
use crate::runtime::KindId;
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
    modes: ModeList<'w>,
    /// Also collects the diagnostics.
    patterns: PatternReader<'w>,
    kinds: IndexSet<&'w str>,
    messages: IndexSet<ErrorRule<'w>>,
    actions: IndexSet<Action>,
    scripts: Scripts,
    /// By the characters given back and the steps, so that rules which do the same share an action.
    known_scripts: FxHashMap<(u32, Vec<Then>), Then>,
    echoes: Vec<Echo>,
}

/// The first of the `files` has the modes of all.
pub(super) fn resolve(
    files: &[SpecFile],
    limits: &Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Spec> {
    let written = &files[FileId::SPEC.0].written;
    let mut rules: Vec<&WrittenRule> =
        written.modes.iter().flat_map(|(_, entries)| own_rules(entries)).collect();
    rules.sort_by_key(|rule| rule.span.start);
    let mut named: Vec<&Located> = written.kinds.iter().collect();
    named.extend(rules.iter().filter_map(|rule| rule.name.as_ref()));
    let kinds: IndexSet<&str> = named.iter().map(|name| name.text.as_str()).collect();
    let modes = ModeList::new(written);
    let extra_mode = modes.numbered.get(MAX_MODES).map(|&index| &written.modes[index].0);
    let extra_mode = extra_mode.map(|name| (MAX_MODES, "modes that can be entered", &name.span));
    let extra_rule = rules.get(MAX_RULES).map(|rule| (MAX_RULES, "rules", &rule.span));
    let extra_kind = kinds
        .get_index(MAX_RULES)
        .and_then(|extra| named.iter().find(|name| name.text == *extra))
        .map(|name| (MAX_RULES, "kinds", &name.span));
    if let Some((most, what, span)) = extra_mode.or(extra_rule).or(extra_kind) {
        let message = format!("tables hold at most {most} {what}");
        diagnostics.push(Diagnostic::new(Code::LimitExceeded, message, span.clone()));
        return None;
    }

    let plain = |kind: u16| Action { outcome: Outcome::Token(kind), then: Then::Stay };
    let mut resolver = Resolver {
        modes,
        patterns: PatternReader::new(files, limits),
        actions: (0..kinds.len() as u16).map(plain).collect(),
        kinds,
        messages: IndexSet::new(),
        scripts: Scripts::default(),
        known_scripts: FxHashMap::default(),
        echoes: Vec::new(),
    };
    let mut resolved = resolver.rules(&rules, !written.bytes);
    let gate = (!resolver.echoes.is_empty()).then(|| resolver.gate());
    resolver.patterns.report_unused_fragments(&rules);
    diagnostics.append(&mut resolver.patterns.parser.diagnostics);
    resolver.modes.check_includes(diagnostics);
    let modes = place_rules(written, &resolver.modes, &rules, &mut resolved);

    let yielded_kind = |rule: &Rule| match resolver.actions[rule.action.index()].outcome {
        Outcome::Token(kind) => Some(KindId(kind)),
        _ => None,
    };
    let yielded: FxHashSet<KindId> = resolved.iter().filter_map(yielded_kind).collect();
    let sure_yielded = Some(&yielded).filter(|_| !rules.iter().any(|rule| rule.broken));
    let mut spec = Spec {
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
        extras: Extras::NONE,
        everyday: GivenNames::default(),
        rules: resolved,
        modes,
        allowed: written.allowed.clone(),
    };
    let on_rules = spec.gather_on_rules(diagnostics);
    // Under `Bytes`, a byte-order mark is ordinary anyway.
    spec.extras = resolver.scripts.into_extras(written.keep_bom && spec.utf8, on_rules);
    spec.extras.errors_span_prefix = written.error_span == ErrorSpan::Prefix;
    if let Some(gate) = gate {
        let of_mode = |mode: &Mode| mode.rules.iter().filter_map(|&id| spec.echo_id(id)).collect();
        let lists: Vec<Vec<EchoId>> = spec.modes.iter().map(of_mode).collect();
        spec.extras.echoes = Echoes::new(resolver.echoes, &lists, gate);
    }
    spec.report_ring(diagnostics);
    spec.everyday = called::resolve(&spec, files);
    called::check(&spec, files, diagnostics);
    Some(spec)
}

fn own_rules(entries: &[Entry]) -> impl Iterator<Item = &WrittenRule> {
    entries.iter().filter_map(|it| if let Entry::Rule(rule) = it { Some(&**rule) } else { None })
}

/// Makes the modes, and tells each rule which is its own. `rules` and `resolved` are in file order.
fn place_rules(
    written: &WrittenSpec,
    list: &ModeList<'_>,
    rules: &[&WrittenRule],
    resolved: &mut [Rule],
) -> Vec<Mode> {
    let id_of = |rule: &WrittenRule| {
        RuleId(rules.partition_point(|it| it.span.start < rule.span.start) as u32)
    };
    let mode = |&index: &WrittenIndex| {
        let (name, entries) = &written.modes[index];
        let on_rules = own_rules(entries).filter(|rule| rule.on.is_some() && !rule.broken);
        Mode {
            name: name.text.clone(),
            span: name.span.clone(),
            rules: list.write_out(index).into_iter().map(id_of).collect(),
            on_rules: on_rules.map(id_of).collect(),
            is_own: index < written.own_mode_count,
            is_included: list.usage(index).is_included,
            is_only_included: list.usage(index).is_only_included(),
        }
    };
    for (index, (_, entries)) in written.modes.iter().enumerate() {
        for rule in own_rules(entries) {
            resolved[id_of(rule).index()].mode = list.id(index);
        }
    }
    list.numbered.iter().map(mode).collect()
}

/// Bytes that are not UTF-8, as the pattern that matches them.
fn bytes_as_pattern(bytes: &[u8]) -> String {
    let piece = |&byte: &u8| match byte.is_ascii_alphanumeric() {
        true => char::from(byte).to_string(),
        false => format!(r"\x{byte:02X}"),
    };
    bytes.iter().map(piece).collect()
}

/// A rule's text as a `literal`, or else as a `regex`.
fn texts_of(rule: &WrittenRule) -> (Option<String>, Option<String>) {
    match rule.literal.as_ref().map(|text| (std::str::from_utf8(&text.bytes), text)) {
        Some((Ok(literal), _)) => (Some(literal.into()), None),
        Some((Err(_), text)) => (None, Some(bytes_as_pattern(&text.bytes))),
        None => (None, rule.regex.as_ref().map(|it| it.text.clone())),
    }
}

fn label_of(rule: &WrittenRule) -> String {
    let name = rule.name.as_ref().map(|name| name.text.clone());
    name.or(rule.on.as_ref().map(|(on, _)| on.to_string())).unwrap_or_else(|| {
        let (literal, regex) = texts_of(rule);
        regex.or(literal).unwrap_or_default().chars().take(40).collect()
    })
}

impl<'w> Resolver<'w> {
    /// All patterns are read first, since a group is remembered only if some `\k<name>` asks for it.
    fn rules(&mut self, rules: &[&'w WrittenRule], utf8: bool) -> Vec<Rule> {
        let read = |rule: &&WrittenRule| {
            self.patterns.read(rule, &label_of(rule)).filter(|_| !rule.broken)
        };
        let all: Vec<Option<Patterns>> = rules.iter().map(read).collect();
        // The group may be in a pattern that could not be read.
        let in_doubt =
            rules.iter().zip(&all).any(|(rule, it)| rule.regex.is_some() && it.is_none());
        let asked = AskedNames::new(all.iter().flatten(), utf8);
        let resolve = |(&rule, mut patterns): (&&'w WrittenRule, Option<Patterns>)| {
            let echo = self.echo(&mut patterns, &asked, in_doubt);
            self.rule(rule, patterns, echo, &asked)
        };
        rules.iter().zip(all).map(resolve).collect()
    }

    /// After an error, no `patterns` are left.
    fn echo(
        &mut self,
        patterns: &mut Option<Patterns>,
        asked: &AskedNames,
        in_doubt: bool,
    ) -> Option<EchoPattern> {
        let mark = patterns.as_mut()?.echo.take()?;
        let rest = patterns.take()?;
        if self.echoes.len() == MAX_ECHOES {
            let message = format!(r"tables hold at most {MAX_ECHOES} rules with `\k<name>`");
            self.patterns.report(
                Code::LimitExceeded,
                message,
                mark.span,
                "share them with `include`",
            );
            return None;
        }
        match asked.resolve(&rest.head, &mark) {
            Ok((echo, head)) => {
                *patterns = Some(Patterns { head, ..rest });
                return Some(echo);
            }
            Err(error) if error.code == Code::UnknownGroup && in_doubt => {}
            Err(error) => self.patterns.parser.diagnostics.push(*error),
        }
        None
    }

    /// What a rule with this `pattern`, written at `span`, remembers.
    fn memo(
        &mut self,
        rule: &WrittenRule,
        (pattern, span): (&Expr, &Range<usize>),
        asked: &AskedNames,
    ) -> Option<Memo> {
        rule.steps.iter().find(|step| !matches!(step, Step::Pop))?;
        let mut groups = asked.groups_in(pattern).into_iter();
        let (group, name) = groups.next()?;
        if let Some((other, _)) = groups.next() {
            let message = format!(
                r"a rule can remember one group, but `\k` asks for both `{group}` and `{other}`"
            );
            let help = "put one group around all that is repeated, or enter a mode for each with two rules";
            self.patterns.report(Code::ConflictingFields, message, span.clone(), help);
        }
        let group = NamedGroup { name: group, utf8: asked.utf8 };
        let capture = group.capture(pattern, span, &mut self.patterns.budget);
        Some(Memo {
            name,
            capture: capture.map_err(|it| self.patterns.parser.diagnostics.push(*it)).ok()?,
        })
    }

    /// It comes after the actions of all the rules.
    fn gate(&mut self) -> ActionId {
        let then = self.scripts.add_script(Duties::default(), &[]);
        ActionId(self.actions.insert_full(Action { outcome: Outcome::Skip(None), then }).0 as u16)
    }

    fn rule(
        &mut self,
        rule: &'w WrittenRule,
        patterns: Option<Patterns>,
        echo: Option<EchoPattern>,
        asked: &AskedNames,
    ) -> Rule {
        let name = rule.name.as_ref().map(|name| name.text.clone());
        let kind = name
            .as_ref()
            .and_then(|name| self.kinds.get_index_of(name.as_str()))
            .map(|index| index as u16);
        let ((literal, regex), label) = (texts_of(rule), label_of(rule));
        let on = rule.on.as_ref().map(|&(on, _)| on);
        let span = rule.regex.as_ref().map(|it| &it.span);
        let span = span.or(rule.literal.as_ref().map(|it| &it.span));
        let span = span.or(rule.on.as_ref().map(|(_, span)| span)).unwrap_or(&rule.span);

        let closer = patterns.as_ref().and_then(|it| self.patterns.closer(rule, it, span, &label));
        let memo = patterns.as_ref().and_then(|it| self.memo(rule, (&it.head, span), asked));
        let (pattern, trailing, angle_escape) = match patterns {
            Some(it) => (Some(it.head), it.trailing, it.angle_escape),
            None => (None, None, None),
        };
        // Without its closer, the rule would only cause more errors.
        let pattern = pattern.filter(|_| closer.is_some() == rule.until.is_some());
        let duties = Duties { gives_back: trailing.as_ref().map_or(0, |it| it.len), closer, memo };
        let action =
            Action { outcome: self.outcome(rule, kind), then: self.then(&rule.steps, duties) };
        let action = ActionId(self.actions.insert_full(action).0 as u16);
        let echo = echo.map(|pattern| {
            let (name, case) = (pattern.name, pattern.case.clone());
            self.echoes.push(Echo { name, case, is_shortest: rule.shortest, action });
            (EchoId((self.echoes.len() - 1) as u8), pattern)
        });
        Rule {
            file: rule.file,
            name,
            kind: kind.map(KindId),
            label,
            span: span.clone(),
            mode: None,
            pattern,
            echo,
            trailing,
            until: rule.until.clone(),
            on: on.filter(|_| !rule.broken),
            literal,
            regex,
            angle_escape,
            doc: rule.doc.as_ref().map(|it| it.text.clone()),
            examples: rule
                .examples
                .iter()
                .filter(|it| self.patterns.is_readable(it))
                .cloned()
                .collect(),
            folding: rule.folding,
            shortest: rule.shortest,
            action,
            then_span: rule.then_span.clone().unwrap_or(rule.span.clone()),
            allowed: rule.allowed.clone(),
        }
    }

    fn outcome(&mut self, rule: &'w WrittenRule, kind: Option<u16>) -> Outcome {
        match (&rule.error, kind) {
            (Some(message), _) => {
                let error_rule = ErrorRule { kind, message: &message.text };
                Outcome::Error(self.messages.insert_full(error_rule).0 as u16)
            }
            _ if rule.more => Outcome::More,
            (_, Some(kind)) if !rule.skip => Outcome::Token(kind),
            _ => Outcome::Skip(kind),
        }
    }

    fn then(&mut self, steps: &[Step<Located>], duties: Duties) -> Then {
        let diagnostics = &mut self.patterns.parser.diagnostics;
        let mut mode = |name: &Located| Some(self.modes.id(self.modes.find(name, diagnostics)?)?.0);
        let resolve = |step: &Step<Located>| match step {
            Step::Push(name) => mode(name).map(Then::Push),
            Step::Pop => Some(Then::Pop),
            Step::Switch(name) => mode(name).map(Then::Switch),
        };
        let steps: Vec<Then> = steps.iter().filter_map(resolve).collect();
        if duties.closer.is_some() || duties.memo.is_some() {
            return self.scripts.add(duties, &steps);
        }
        let known = self.known_scripts.entry((duties.gives_back, steps));
        *known.or_insert_with_key(|(_, steps)| self.scripts.add(duties, steps))
    }
}
