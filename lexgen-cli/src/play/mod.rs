//! `lexgen-cli play`: a page that shows a spec's tokens. The command lexes, and the page only shows.
//!
//! [`watch`] compiles the spec whenever it is saved. [`http`] listens, and [`routes`] answers
//! the page, whose files are in `page/`, if it knows the [`secret`]. The page owns the input, so each tab
//! has its own.

mod field_text;
mod http;
mod last_text;
mod routes;
mod sample;
mod secret;
mod status;
mod view;
mod watch;

use std::io::Write;
use std::sync::Arc;

use lexgen_core::Limits;

use self::routes::Site;
use self::sample::Sample;
use self::secret::{Secret, Ticket};
use self::watch::Builds;
use crate::args::PlayArgs;
use crate::console::{Answer, Console, Failure};
use crate::files;

/// The most bytes of input.
const LONGEST_INPUT: usize = 4 << 20;

pub fn run(args: &PlayArgs, limits: &Limits, console: &mut Console) -> Result<Answer, Failure> {
    files::expect_spec(&args.spec)?;
    if !args.spec.is_file() {
        return Err(Failure::about(&args.spec, "only a regular file can be watched"));
    }
    let sample = args.input.as_deref().map(Sample::read).transpose()?.unwrap_or_default();
    let builds = Arc::new(Builds::default());
    let site =
        Site::new(args.spec.clone(), sample, Arc::clone(&builds), Secret::new()?, Ticket::new()?);
    let site = Arc::new(site);
    let address = http::listen(args.port, Arc::clone(&site))?;

    let url = |secret: &Secret| format!("http://{address}/{}/", secret.as_str());
    writeln!(console.out, "{}", url(&site.secret))?;
    console.out.flush()?;
    console.tell("Save the spec, and the page follows. Ctrl+C stops this.\n");
    if !args.no_open && open::that_detached(url(&site.ticket.secret)).is_err() {
        console.tell("No browser could be started; open that address in one.\n");
    }
    watch::forever(&args.spec, limits, &builds)
}

/// What to say about an input that is past the limit.
fn too_long() -> String {
    format!(
        "the input is over {} MiB, which is the most that `play` takes; `lexgen-cli lex` takes any size",
        LONGEST_INPUT >> 20
    )
}
