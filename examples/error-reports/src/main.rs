//! One error, drawn by lexgen, by miette and by ariadne. An `Explanation` has all that such a library needs.

use ariadne::{CharSet, Config, IndexType, Label, ReportKind, Source};
use lexgen_core::runtime::Explanation;
use miette::{GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, NamedSource};

mod words {
    include!(concat!(env!("OUT_DIR"), "/words.rs"));
}

const NAME: &str = "input.txt";
const TEXT: &str = "say hello\nsay \"goodbye\n";

fn main() {
    let reporter = words::reporter(NAME, TEXT);
    for error in words::lex(TEXT).filter_map(Result::err) {
        println!("{}", reporter.report(&error));
        let explanation = words::tables().explain(TEXT, &error);
        with_miette(&explanation);
        with_ariadne(&explanation);
    }
}

fn with_miette(explanation: &Explanation) {
    let labels = explanation.labels().map(|(span, message)| LabeledSpan::at(span, message));
    let diagnostic = MietteDiagnostic::new(&explanation.message).with_labels(labels);
    let report = miette::Report::new(diagnostic).with_source_code(NamedSource::new(NAME, TEXT));
    let mut drawn = String::new();
    let handler = GraphicalReportHandler::new_themed(GraphicalTheme::none());
    handler.render_report(&mut drawn, report.as_ref()).unwrap();
    println!("{drawn}");
}

fn with_ariadne(explanation: &Explanation) {
    // Our offsets count bytes, and by default ariadne's count characters.
    let config = Config::new().with_index_type(IndexType::Byte);
    let label = |(span, message)| Label::new((NAME, span)).with_message(message);
    let place = explanation.began.clone().unwrap_or(explanation.failed.clone());
    ariadne::Report::build(ReportKind::Error, (NAME, place))
        .with_config(config.with_color(false).with_char_set(CharSet::Ascii))
        .with_message(&explanation.message)
        .with_labels(explanation.labels().map(label))
        .finish()
        .print((NAME, Source::from(TEXT)))
        .unwrap();
}
