//! What the page can ask for. `page/protocol.js` has the same shapes.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use oxhttp::model::{Method, StatusCode};
use serde::{Deserialize, Serialize};

use super::field_text::{Decoded, FieldText};
use super::last_text::{LastText, Update};
use super::sample::Sample;
use super::secret::{Secret, Ticket};
use super::view::{Query, View};
use super::watch::Builds;
use super::{LONGEST_INPUT, status, too_long};

const HTML: &str = "text/html; charset=utf-8";
const SCRIPT: &str = "text/javascript; charset=utf-8";

/// Each with its path after the secret, and its media type. No other file is ever served.
const PAGE_FILES: &[(&str, &str, &str)] = &[
    ("", HTML, include_str!("page/index.html")),
    ("icon.svg", "image/svg+xml", include_str!("page/icon.svg")),
    ("style.css", "text/css; charset=utf-8", include_str!("page/style.css")),
    ("bundled/codemirror.js", SCRIPT, include_str!("page/bundled/codemirror.js")),
    ("colours.js", SCRIPT, include_str!("page/colours.js")),
    ("dom.js", SCRIPT, include_str!("page/dom.js")),
    ("drafts.js", SCRIPT, include_str!("page/drafts.js")),
    ("editor.js", SCRIPT, include_str!("page/editor.js")),
    ("findings.js", SCRIPT, include_str!("page/findings.js")),
    ("main.js", SCRIPT, include_str!("page/main.js")),
    ("protocol.js", SCRIPT, include_str!("page/protocol.js")),
    ("splice.js", SCRIPT, include_str!("page/splice.js")),
    ("stand-ins.js", SCRIPT, include_str!("page/stand-ins.js")),
    ("steps.js", SCRIPT, include_str!("page/steps.js")),
    ("storage.js", SCRIPT, include_str!("page/storage.js")),
    ("tokens.js", SCRIPT, include_str!("page/tokens.js")),
    ("why.js", SCRIPT, include_str!("page/why.js")),
];

pub struct Reply {
    pub media_type: &'static str,
    pub body: Vec<u8>,
}

pub struct Refusal {
    pub status: StatusCode,
    /// The page shows it.
    pub reason: String,
}

impl Refusal {
    pub fn new(status: StatusCode, reason: impl Into<String>) -> Self {
        Self { status, reason: reason.into() }
    }

    pub fn malformed(error: impl Display) -> Self {
        Self::new(StatusCode::BAD_REQUEST, format!("the request is malformed: {error}"))
    }
}

#[derive(Deserialize)]
struct ViewRequest {
    text: Update,
    query: Query,
}

/// What a request that may be answered asks for.
pub enum Route {
    File {
        media_type: &'static str,
        text: &'static str,
    },
    /// The browser that we started is sent on to the address with the secret.
    Entrance,
    Pulse,
    Spec,
    Sample,
    View,
}

pub struct Site {
    spec: PathBuf,
    sample: Sample,
    builds: Arc<Builds>,
    last_text: Mutex<LastText>,
    pub secret: Secret,
    pub ticket: Ticket,
}

impl Site {
    pub fn new(
        spec: PathBuf,
        sample: Sample,
        builds: Arc<Builds>,
        secret: Secret,
        ticket: Ticket,
    ) -> Self {
        Self { spec, sample, builds, last_text: Mutex::default(), secret, ticket }
    }

    /// The page's own files hold nothing of the user's, and are served whatever stands in the secret's
    /// place. So a tab of an earlier run can be reloaded, and still has its text.
    pub fn route(&self, method: &Method, path: &str) -> Result<Route, Refusal> {
        let forbidden = || {
            Refusal::new(
                StatusCode::FORBIDDEN,
                "open the whole address that `lexgen-cli play` printed",
            )
        };
        let (guess, name) = path.trim_start_matches('/').split_once('/').ok_or_else(forbidden)?;
        let file = PAGE_FILES.iter().find(|&&(served_at, ..)| served_at == name);
        match (method, name, file) {
            (&Method::GET, "", _) if self.ticket.redeem(guess) => Ok(Route::Entrance),
            (&Method::GET, _, Some(&(_, media_type, text))) => Ok(Route::File { media_type, text }),
            _ if !self.secret.is(guess) => Err(forbidden()),
            (&Method::GET, "pulse", _) => Ok(Route::Pulse),
            (&Method::GET, "spec", _) => Ok(Route::Spec),
            (&Method::GET, "sample", _) => Ok(Route::Sample),
            (&Method::POST, "view", _) => Ok(Route::View),
            _ => Err(Refusal::new(StatusCode::NOT_FOUND, "there is no such page")),
        }
    }

    pub fn answer(&self, route: Route, body: &[u8]) -> Result<Reply, Refusal> {
        match route {
            Route::File { media_type, text } => Ok(Reply { media_type, body: text.into() }),
            Route::Entrance => {
                let secret = self.secret.as_str();
                let page = format!(r#"<meta http-equiv="refresh" content="0; url=../{secret}/">"#);
                Ok(Reply { media_type: HTML, body: page.into() })
            }
            Route::Pulse => json(&status::pulse(&self.builds.latest())),
            Route::Spec => json(&status::spec(&self.spec, &self.builds.latest())),
            Route::Sample => json(&self.sample()),
            Route::View => self.view(body),
        }
    }

    fn sample(&self) -> FieldText {
        let reads_utf8 = || self.builds.first().last_good.is_none_or(|it| it.tables().is_utf8());
        FieldText::new(&self.sample.bytes(reads_utf8))
    }

    fn view(&self, body: &[u8]) -> Result<Reply, Refusal> {
        let ViewRequest { text, query } =
            serde_json::from_slice(body).map_err(Refusal::malformed)?;
        let text = self.last_text.lock().unwrap_or_else(PoisonError::into_inner).update(text);
        let resend = || Refusal::new(StatusCode::PRECONDITION_FAILED, "send the whole text");
        let input = Decoded::new(&text.ok_or_else(resend)?, query.line_ends);
        if input.bytes.len() > LONGEST_INPUT {
            return Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, too_long()));
        }
        let conflict = |reason: &str| Refusal::new(StatusCode::CONFLICT, reason);
        let compiled =
            self.builds.latest().last_good.ok_or_else(|| conflict("no spec has compiled yet"))?;
        let mode = compiled.tables().mode(&query.mode);
        let mode = mode.ok_or_else(|| conflict("the spec has no such mode"))?;
        json(&View::new(&compiled, mode, &input, &query))
    }
}

fn json(value: &impl Serialize) -> Result<Reply, Refusal> {
    let body = serde_json::to_vec(value)
        .map_err(|error| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, error.to_string()))?;
    Ok(Reply { media_type: "application/json", body })
}
