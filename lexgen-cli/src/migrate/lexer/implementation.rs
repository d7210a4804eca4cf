//! Writes the `mod` and the `impl Logos` that follow an enum. Types and callbacks stay in the scope
//! that they were in, so they are copied as they are.

use proc_macro2::Group;

use super::attributes::Derive;
use super::header::{Header, USUAL_LIFETIME, type_text};
use super::location::Location;
use super::spec::{Called, Wiring};
use crate::args::LogosVersion;
use crate::import::logos::bindings::Resolved;
use crate::import::logos::source::Enum;
use crate::migrate::rust::COMPAT;
use crate::note::Note;
use crate::project::edits::Edits;
use crate::rust_source::tokens::words;

/// A closure with one of these may leave the type of its error to be inferred.
const INFERRING_WORDS: [&str; 4] = ["Ok", "Emit", "Skip", "into"];

pub struct Implementation<'i> {
    pub source: &'i Enum,
    pub derive: &'i Derive,
    pub location: &'i Location,
    pub wiring: Wiring<'i>,
    pub version: LogosVersion,
}

/// Each line with how deep it is indented.
type Lines = Vec<(usize, String)>;

impl Implementation<'_> {
    pub fn insert_after(
        &self,
        body: &Group,
        has_macro_use: bool,
        edits: &mut Edits<'_>,
    ) -> Result<(), Note> {
        let header = Header::new(self.source, edits)?;
        let conditions = self.derive.conditions.iter();
        let conditions: Lines = conditions
            .map(|it| (0, format!("#[cfg({})]", &edits.text()[it.span.clone()])))
            .collect();
        let spec = self.location.seen_from_enum(&self.location.spec);
        let blank = (0, String::new());

        let mut lines =
            vec![blank.clone(), (0, format!("// Generated from {}.", spec.escape_debug()))];
        lines.extend(conditions.clone());
        lines.extend(self.declaration());
        lines.push(blank.clone());
        lines.extend(conditions);
        let Header { lifetime, parameters, token } = &header;
        let (parameters, logos) = (parameters.join(", "), self.trait_path(has_macro_use, edits));
        lines.push((0, format!("impl<{parameters}> {logos}<{lifetime}> for {token} {{")));
        for (name, code) in [("Extras", &self.source.extras), ("Error", &self.source.error)] {
            let given = code.as_ref().map(|code| type_text(code, edits));
            lines.push((1, format!("type {name} = {};", given.as_deref().unwrap_or("()"))));
        }
        lines.push(blank);
        lines.push((1, format!("{COMPAT}::lex_with! {{")));
        lines.extend(
            self.macro_lines(lifetime, edits).into_iter().map(|(depth, line)| (2 + depth, line)),
        );
        lines.push((1, "}".into()));
        lines.push((0, "}".into()));
        insert_lines(&lines, self.source.head.span.start, body, edits);
        Ok(())
    }

    /// `include!` starts from the file that it is in, wherever it stands and however that is reached.
    fn declaration(&self) -> Lines {
        let Location { name, module, is_found_by_name, .. } = self.location;
        let path = match module {
            Some(_) if *is_found_by_name => return vec![(0, format!("mod {name};"))],
            Some(module) => format!("{:?}", self.location.seen_from_enum(module)),
            None => format!("concat!(env!(\"OUT_DIR\"), \"/{name}.rs\")"),
        };
        vec![(0, format!("mod {name} {{")), (1, format!("include!({path});")), (0, "}".into())]
    }

    /// The derive's, so that its import is still used. But a derive's name need not be the trait's too.
    fn trait_path(&self, has_macro_use: bool, edits: &Edits<'_>) -> String {
        let path = &self.derive.path;
        let names_trait = match self.source.head.bindings.resolve(&words(&path.tokens)) {
            Resolved::Own { .. } => false,
            Resolved::Unknown { .. } => !has_macro_use,
            Resolved::Outside(_) => true,
        };
        if names_trait { edits.apply_within(path.span.clone()) } else { format!("{COMPAT}::Logos") }
    }

    fn macro_lines(&self, lifetime: &str, edits: &Edits<'_>) -> Lines {
        let mut head = vec![format!("module {};", self.location.name)];
        head.extend(
            self.source.wrapper.iter().map(|it| format!("source {};", type_text(it, edits))),
        );
        head.extend((lifetime != USUAL_LIFETIME).then(|| format!("lifetime {lifetime};")));
        head.extend(self.needs_exact_errors().then(|| "exact_errors;".into()));

        let (tokens, skips): (Vec<&Called<'_>>, Vec<&Called<'_>>) =
            self.wiring.called.iter().partition(|called| called.variant.is_some());
        let callbacks = tokens.into_iter().chain(skips).flat_map(|it| callback_lines(it, edits));
        let error = self.source.error_callback.iter();
        let error = error.map(|it| format!("error({});", edits.apply_within(it.span.clone())));
        let flush = |line: String| (0, line);
        let head = head.into_iter().map(flush);
        head.chain(self.mode_lines()).chain(callbacks.chain(error).map(flush)).collect()
    }

    fn mode_lines(&self) -> Lines {
        let Wiring { conditions, builds, .. } = &self.wiring;
        if builds.is_empty() {
            return Lines::new();
        }
        let tests: Vec<String> = conditions.iter().map(|it| format!("cfg!({it})")).collect();
        let arms =
            builds.iter().map(|it| format!("{:?} => {},", it.is_open, it.mode.to_uppercase()));
        let mut lines = vec![(0, format!("mode match [{}] {{", tests.join(", ")))];
        lines.extend(arms.chain(["_ => MAIN,".into()]).map(|arm| (1, arm)));
        lines.push((0, "};".into()));
        lines
    }

    /// It would be right for every enum of an older logos, but few need it.
    fn needs_exact_errors(&self) -> bool {
        let may_infer = |called: &Called<'_>| {
            let is_unit = called.variant.is_some_and(|variant| variant.field.is_none());
            let mut words = called.definition.callback.iter().flat_map(|it| words(&it.tokens));
            is_unit && words.any(|it| INFERRING_WORDS.contains(&&*it))
        };
        self.version < LogosVersion::V16
            && (self.source.error_callback.is_some() || self.wiring.called.iter().any(may_infer))
    }
}

fn callback_lines(called: &Called<'_>, edits: &Edits<'_>) -> Vec<String> {
    let Called { kind, variant, definition, condition } = called;
    let callback = match &definition.callback {
        Some(callback) => edits.apply_within(callback.span.clone()),
        None if variant.is_some_and(|it| it.field.is_some()) => "|lex| lex.slice()".into(),
        None => "|_| ()".into(),
    };
    let cfg = condition.as_ref().map(|it| format!(" if cfg({it})")).unwrap_or_default();
    let pattern = edits.text()[definition.text.span.clone()].lines().next().unwrap_or_default();
    let which = format!("// {pattern}");
    match variant {
        Some(it) if it.name == *kind => vec![format!("token {}({callback}){cfg};", it.written)],
        Some(it) => vec![which, format!("token {kind} as {}({callback}){cfg};", it.written)],
        None if definition.function(edits.text()).is_some() => {
            vec![format!("skip {kind}({callback}){cfg};")]
        }
        None => vec![which, format!("skip {kind}({callback}){cfg};")],
    }
}

/// Indents them as the enum is, whose name is at `name_at`.
fn insert_lines(lines: &Lines, name_at: usize, body: &Group, edits: &mut Edits<'_>) {
    let body = body.span().byte_range();
    let margin = edits.indent_at(name_at);
    let has_tabs = edits.text()[body.clone()].contains("\n\t");
    let step = if has_tabs { "\t" } else { "    " };
    let mut text = String::new();
    for (depth, line) in lines {
        text += edits.line_end();
        if !line.is_empty() {
            text += &[margin, &step.repeat(*depth), line].concat();
        }
    }
    // A comment after the closing brace stays there.
    let rest = edits.rest_of_line(body.end);
    let is_comment = rest.trim().is_empty() || rest.trim_start().starts_with("//");
    edits.insert(body.end + if is_comment { rest.len() } else { 0 }, text);
}
