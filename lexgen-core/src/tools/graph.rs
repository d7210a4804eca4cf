//! Draws the minimal automaton as DOT or Mermaid.

use std::fmt;

use indexmap::{IndexMap, IndexSet};

use crate::automaton::description::{Automaton, Choice, StateId};
use crate::automaton::ids::{Action, ActionId, ClassId, Outcome, Then};
use crate::compiler::dfa::{Dfa, Minimal};
use crate::compiler::spec::{RuleId, Spec};
use crate::compiler::syntax::{CharSet, did_you_mean};
use crate::runtime::report::printable::printable;

const LONGEST_LABEL: usize = 48;
const MOST_DERIVATIVES: usize = 6;

/// A language for graphs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphFormat {
    /// Graphviz's.
    #[default]
    Dot,
    /// Mermaid's flowcharts. By default, Mermaid refuses to draw more than 500 edges.
    Mermaid,
}

/// What [`Compiled::graph`](crate::Compiled::graph) draws.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GraphOptions {
    /// The language to write.
    pub format: GraphFormat,
    /// Only the states of this mode.
    pub mode: Option<String>,
    /// Only the states from which a rule with this name can still win.
    pub rule: Option<String>,
    /// Whether to show in each state what is left of each rule.
    pub derivatives: bool,
}

/// [`GraphOptions`] named a mode or rule that the spec does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownName(String);

impl fmt::Display for UnknownName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for UnknownName {}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Entry,
    Plain,
    Accepting,
}

#[derive(Default)]
struct Drawing {
    /// Each node's id, shape and lines of text.
    nodes: Vec<(String, Shape, Vec<String>)>,
    edges: Vec<(String, String, String)>,
}

fn find(what: &str, name: Option<&String>, names: &[String]) -> Result<Option<usize>, UnknownName> {
    let Some(name) = name else { return Ok(None) };
    names.iter().position(|it| it == name).map(Some).ok_or_else(|| {
        let help = did_you_mean(name, names.iter().map(String::as_str))
            .map_or(String::new(), |help| format!("; {help}"));
        UnknownName(printable(format!("the spec has no {what} `{name}`{help}").as_bytes()))
    })
}

pub(crate) fn graph(
    spec: &Spec,
    dfa: &Dfa,
    minimal: &Minimal,
    options: &GraphOptions,
) -> Result<String, UnknownName> {
    let automaton = &minimal.automaton;
    let (mode, kind) = (
        find("mode", options.mode.as_ref(), &automaton.modes)?,
        find("rule", options.rule.as_ref(), &automaton.kinds)?,
    );
    let is_wanted = |rule| kind.is_none() || spec.rule(rule).name == options.rule;
    let wanted_actions: IndexSet<_> =
        spec.rule_ids().filter(|&rule| is_wanted(rule)).map(|rule| spec.action(rule)).collect();
    let shown =
        leading_to(automaton, |it| wanted_actions.contains(&automaton.actions[it.action.index()]));

    let (mut drawing, mut states) = (Drawing::default(), IndexSet::new());
    let modes = automaton.ungated_starts().chunks(automaton.context_count()).enumerate();
    for (index, starts) in modes.filter(|&(index, _)| mode.is_none_or(|it| it == index)) {
        // These have no states in their mode.
        let mut apart: Vec<RuleId> = spec.modes[index].all_rules().collect();
        apart.retain(|&id| is_wanted(id) && (spec.rule(id).on.is_some() || dfa.is_echo(id)));
        if apart.is_empty() && !starts.iter().any(|it| shown[it.index()]) {
            continue;
        }
        drawing.nodes.push((
            format!("m{index}"),
            Shape::Entry,
            vec![automaton.modes[index].clone()],
        ));
        for id in apart {
            let rule = spec.rule(id);
            let node = if rule.on.is_some() {
                format!("r{}", id.index())
            } else {
                format!("m{index}r{}", id.index())
            };
            let label = rule.on.map(|on| on.to_string()).or(rule.regex.clone()).unwrap_or_default();
            drawing.nodes.push((
                node.clone(),
                Shape::Accepting,
                vec![describe(automaton, rule.action)],
            ));
            drawing.edges.push((format!("m{index}"), node, label));
        }
        let distinct: IndexSet<StateId> = starts.iter().copied().collect();
        for &start in distinct.iter().filter(|it| shown[it.index()]) {
            let leads_here =
                |class: ClassId| starts[usize::from(automaton.contexts[class.index()])] == start;
            let at_start = if leads_here(ClassId::END) { " or at the start" } else { "" };
            let label = if distinct.len() == 1 {
                String::new()
            } else {
                format!("after {}{at_start}", members(automaton, leads_here))
            };
            drawing.edges.push((
                format!("m{index}"),
                format!("s{}", states.insert_full(start).0),
                label,
            ));
        }
    }
    let mut index = 0;
    while let Some(&state) = states.get_index(index) {
        let choices = &automaton.accepts[state.index()];
        let mut lines = vec![index.to_string()];
        lines.extend(choices.iter().map(|choice| {
            let condition =
                if choice.probe == StateId::HOLDS { "" } else { " (if its lookahead holds)" };
            describe(automaton, choice.action) + condition
        }));
        if let Some(origin) = minimal.origins[state.index()].filter(|_| options.derivatives) {
            let live: Vec<_> =
                dfa.states[origin.index()].live.iter().filter(|it| is_wanted(it.rule)).collect();
            let derivatives = live
                .iter()
                .map(|it| format!("{}: {}", spec.rule(it.rule).label, dfa.terms.raise(it.term)));
            lines.extend(derivatives.take(MOST_DERIVATIVES));
            lines.extend(
                (live.len() > MOST_DERIVATIVES)
                    .then(|| format!("and {} more", live.len() - MOST_DERIVATIVES)),
            );
        }
        drawing.nodes.push((
            format!("s{index}"),
            if choices.is_empty() { Shape::Plain } else { Shape::Accepting },
            lines,
        ));
        let row = automaton.row(state);
        for next in row.iter().copied().filter(|it| shown[it.index()]).collect::<IndexSet<_>>() {
            let label = members(automaton, |class| row[class.index()] == next);
            drawing.edges.push((
                format!("s{index}"),
                format!("s{}", states.insert_full(next).0),
                label,
            ));
        }
        index += 1;
    }
    Ok(match options.format {
        GraphFormat::Dot => dot(&automaton.name, &drawing),
        GraphFormat::Mermaid => mermaid(&drawing),
    })
}

/// For each state, whether it can reach a wanted choice.
fn leading_to(automaton: &Automaton, wanted: impl Fn(&Choice) -> bool) -> Vec<bool> {
    let mut sources: IndexMap<StateId, Vec<StateId>> = IndexMap::new();
    let mut pending = Vec::new();
    for (state, _) in automaton.by_depth() {
        automaton.row(state).iter().for_each(|&next| sources.entry(next).or_default().push(state));
        pending.extend(automaton.accepts[state.index()].iter().any(&wanted).then_some(state));
    }
    let mut reaches = vec![false; automaton.state_count()];
    while let Some(state) = pending.pop() {
        reaches[state.index()] = true;
        pending.extend(sources.swap_remove(&state).into_iter().flatten());
    }
    reaches
}

/// The characters of the chosen classes, as a pattern writes them.
fn members(automaton: &Automaton, chosen: impl Fn(ClassId) -> bool) -> String {
    let ranges = automaton.alphabet.ranges().filter(|&(_, class)| chosen(class));
    let set = CharSet::new(ranges.map(|(range, _)| range.into_inner()));
    let text = set.to_string().replace(' ', "␣");
    let as_byte = |c: char| {
        if c.is_ascii() || c == '␣' {
            c.to_string()
        } else {
            format!(r"\x{{{:X}}}", u32::from(c))
        }
    };
    match text
        .strip_prefix('\\')
        .filter(|rest| rest.len() == 1 && rest.starts_with(|c: char| c.is_ascii_punctuation()))
    {
        Some(plain) => format!("'{plain}'"),
        None if automaton.alphabet.utf8 => text,
        None => text.chars().map(as_byte).collect(),
    }
}

fn describe(automaton: &Automaton, action: ActionId) -> String {
    let Action { outcome, then } = automaton.actions[action.index()];
    let mut text = match outcome {
        Outcome::Token(kind) => automaton.kinds[usize::from(kind)].clone(),
        Outcome::Skip(_) => "skip".into(),
        Outcome::More => "more".into(),
        Outcome::Error(message) => format!("error: {}", automaton.messages[usize::from(message)]),
    };
    if let count @ 1.. = automaton.extras.gives_back(then) {
        text += &format!(", give back {count}");
    }
    if let Some(closer) = automaton.extras.closer(then) {
        text += &format!(", until {}", printable(&closer.around(b"{..}").to_vec()));
    }
    if automaton.extras.memo(then).is_some() {
        text += ", remember";
    }
    let name = |mode: u8| &automaton.modes[usize::from(mode)];
    for &step in automaton.extras.steps(&then) {
        match step {
            Then::Push(mode) => text += &format!(", push {}", name(mode)),
            Then::Pop => text += ", pop",
            Then::Switch(mode) => text += &format!(", switch to {}", name(mode)),
            Then::Stay | Then::Script(_) => {}
        }
    }
    text
}

fn shortened(text: &str) -> String {
    let cut = text.char_indices().nth(LONGEST_LABEL).map_or(text.len(), |(at, _)| at);
    printable(&text.as_bytes()[..cut]) + if cut < text.len() { "…" } else { "" }
}

fn dot(name: &str, drawing: &Drawing) -> String {
    let escape = |text: &str| {
        shortened(text).replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    let mut out = format!("digraph \"{}\" {{\n    rankdir=LR;\n", escape(name));
    out += "    node [shape=box, style=rounded, fontname=monospace];\n    edge [fontname=monospace];\n";
    for (id, shape, lines) in &drawing.nodes {
        let style = match shape {
            Shape::Entry => ", shape=plaintext",
            Shape::Plain => "",
            Shape::Accepting => ", peripheries=2",
        };
        let lines: Vec<String> = lines.iter().map(|line| escape(line)).collect();
        out += &format!("    {id} [label=\"{}\"{style}];\n", lines.join(r"\n"));
    }
    for (from, to, label) in &drawing.edges {
        out += &format!("    {from} -> {to} [label=\"{}\"];\n", escape(label));
    }
    out + "}\n"
}

fn mermaid(drawing: &Drawing) -> String {
    let entity = |c: char| {
        if c.is_ascii_punctuation() { format!("#{};", u32::from(c)) } else { c.to_string() }
    };
    let escape = |text: &str| shortened(text).chars().map(entity).collect::<String>();
    let mut out = String::from("flowchart LR\n");
    for (id, shape, lines) in &drawing.nodes {
        let (open, close) = match shape {
            Shape::Entry => (">", "]"),
            Shape::Plain => ("(", ")"),
            Shape::Accepting => ("[[", "]]"),
        };
        let lines: Vec<String> = lines.iter().map(|line| escape(line)).collect();
        out += &format!("    {id}{open}\"{} \"{close}\n", lines.join("<br>"));
    }
    for (from, to, label) in &drawing.edges {
        let label =
            if label.is_empty() { String::new() } else { format!("|\"{}\"|", escape(label)) };
        out += &format!("    {from} -->{label} {to}\n");
    }
    out
}
