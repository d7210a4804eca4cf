//! What the page can ask for. `page/protocol.js` has the same shapes.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{SystemTime, UNIX_EPOCH};

use oxhttp::model::{Method, StatusCode};
use serde::{Deserialize, Serialize};

use super::field_text::{Decoded, FieldText};
use super::last_text::{LastText, Update};
use super::sample::Sample;
use super::view::{Query, View};
use super::watch::Builds;
use super::{LONGEST_INPUT, status, too_long};

const SCRIPT: &str = "text/javascript; charset=utf-8";

/// Each with its path and media type. No other file is ever served.
const PAGE_FILES: &[(&str, &str, &str)] = &[
    ("/", "text/html; charset=utf-8", include_str!("page/index.html")),
    ("/icon.svg", "image/svg+xml", include_str!("page/icon.svg")),
    ("/style.css", "text/css; charset=utf-8", include_str!("page/style.css")),
    ("/backdrop.js", SCRIPT, include_str!("page/backdrop.js")),
    ("/dom.js", SCRIPT, include_str!("page/dom.js")),
    ("/editor.js", SCRIPT, include_str!("page/editor.js")),
    ("/findings.js", SCRIPT, include_str!("page/findings.js")),
    ("/main.js", SCRIPT, include_str!("page/main.js")),
    ("/protocol.js", SCRIPT, include_str!("page/protocol.js")),
    ("/steps.js", SCRIPT, include_str!("page/steps.js")),
    ("/tokens.js", SCRIPT, include_str!("page/tokens.js")),
    ("/why.js", SCRIPT, include_str!("page/why.js")),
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

pub struct Site {
    spec: PathBuf,
    sample: Sample,
    builds: Arc<Builds>,
    last_text: Mutex<LastText>,
    /// Tells this run from an earlier one on the same port, whose page may still be open.
    run: String,
}

impl Site {
    pub fn new(spec: PathBuf, sample: Sample, builds: Arc<Builds>) -> Self {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        Self { spec, sample, builds, last_text: Mutex::default(), run: now.as_nanos().to_string() }
    }

    pub fn answer(&self, method: &Method, path: &str, body: &[u8]) -> Result<Reply, Refusal> {
        let file = PAGE_FILES.iter().find(|&&(served_at, ..)| served_at == path);
        match (method, path, file) {
            (&Method::GET, _, Some(&(_, media_type, text))) => {
                Ok(Reply { media_type, body: text.into() })
            }
            (&Method::GET, "/pulse", _) => json(&status::pulse(&self.run, &self.builds.latest())),
            (&Method::GET, "/spec", _) => json(&status::spec(&self.spec, &self.builds.latest())),
            (&Method::GET, "/sample", _) => json(&self.sample()),
            (&Method::POST, "/view", _) => self.view(body),
            _ => Err(Refusal::new(StatusCode::NOT_FOUND, "there is no such page")),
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
