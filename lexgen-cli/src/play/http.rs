//! Listens on the loopback address.

use std::io;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::sync::Arc;

use oxhttp::Server;
use oxhttp::model::header::{self, HeaderValue};
use oxhttp::model::{Body, Request, Response, StatusCode};

use super::routes::{Refusal, Reply, Site};
use super::{LONGEST_INPUT, too_long};
use crate::console::Failure;
use crate::files::read_bounded;

/// JSON may take six bytes for one of the text, and has the query too.
const LONGEST_BODY: usize = 6 * LONGEST_INPUT + (64 << 10);
const MOST_CONNECTIONS: usize = 256;
/// The server cannot tell which port it got. So we find a free one first, which another program may
/// take in between.
const TRIES_FOR_A_FREE_PORT: usize = 5;
/// The editor writes its own style sheet.
const CONTENT_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; \
                              img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; \
                              frame-ancestors 'none'";

/// Serves `site` from other threads. A port of 0 is any, as is none.
pub fn listen(port: Option<u16>, site: Arc<Site>) -> Result<SocketAddr, Failure> {
    let Some(port @ 1..) = port else {
        let attempt = || serve(free_port()?, Arc::clone(&site));
        let outcome = (1..TRIES_FOR_A_FREE_PORT).fold(attempt(), |it, _| it.or_else(|_| attempt()));
        return outcome
            .map_err(|error| Failure::Message(format!("cannot listen on 127.0.0.1: {error}")));
    };
    serve(port, site).map_err(|error| {
        let problem = match error.kind() {
            io::ErrorKind::AddrInUse => format!("port {port} is already in use"),
            _ => format!("cannot listen on port {port}: {error}"),
        };
        Failure::Message(format!("{problem}; choose another, or leave `--port` out for a free one"))
    })
}

fn free_port() -> io::Result<u16> {
    Ok(TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?.local_addr()?.port())
}

fn serve(port: u16, site: Arc<Site>) -> io::Result<SocketAddr> {
    let address = SocketAddr::from((Ipv4Addr::LOCALHOST, port));
    let server = Server::new(move |request| respond(answer(request, &site)));
    server.bind(address).with_max_concurrent_connections(MOST_CONNECTIONS).spawn()?;
    Ok(address)
}

fn answer(request: &mut Request<Body>, site: &Site) -> Result<Reply, Refusal> {
    let route = site.route(request.method(), request.uri().path())?;
    let too_large = || Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, too_long());
    if request.body().len().is_some_and(|len| len > LONGEST_BODY as u64) {
        return Err(too_large());
    }
    let body = read_bounded(request.body_mut(), LONGEST_BODY).map_err(Refusal::malformed)?;
    if body.len() > LONGEST_BODY {
        return Err(too_large());
    }
    site.answer(route, &body)
}

fn respond(answer: Result<Reply, Refusal>) -> Response<Body> {
    let (status, reply) = match answer {
        Ok(reply) => (StatusCode::OK, reply),
        Err(Refusal { status, reason }) => {
            (status, Reply { media_type: "text/plain; charset=utf-8", body: reason.into_bytes() })
        }
    };
    let mut response = Response::new(Body::from(reply.body));
    *response.status_mut() = status;
    let headers = [
        (header::CONTENT_TYPE, reply.media_type),
        (header::CACHE_CONTROL, "no-store"),
        (header::REFERRER_POLICY, "no-referrer"),
        (header::CONTENT_SECURITY_POLICY, CONTENT_POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    response
        .headers_mut()
        .extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
    response
}
