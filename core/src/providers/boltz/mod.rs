//! A server that speaks the Boltz API. Its answers are bounded here, and checked by the callers.

mod listings;
mod offers;
mod socket;
mod swaps;

use std::time::Duration;

use reqwest::{Method, StatusCode};
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::Value;
use url::{Position, Url};

pub use self::{
    offers::{InvoiceCall, OfferNews},
    socket::Socket,
};
use super::{Provider, contact::unreadable};
use crate::{
    Error, Result, Service,
    net::{Dialer, http, root_cause, scrub},
};

const TIMEOUT: Duration = Duration::from_secs(15);
const MAX_BODY_BYTES: usize = 1 << 20;
/// A restore's list has up to 9 KB for each invoice that anyone ever asked an offer for.
const MAX_LIST_BYTES: usize = 128 << 20;
const LIST_TIMEOUT: Duration = Duration::from_secs(60);
const LIST_PATH: &str = "swap/restore";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Boltz {
    url: String,
    dialer: Dialer,
}

impl Boltz {
    /// The API's root, with or without `/v2`.
    pub fn new(url: &str, dialer: Dialer) -> Self {
        Self { url: url.strip_suffix("/v2").unwrap_or(url).into(), dialer }
    }

    pub fn url(&self) -> &str {
        &self.url
    }

    /// As a swap stores it.
    pub fn provider(&self) -> Provider {
        Provider::Boltz { url: self.url.clone() }
    }

    pub fn name(&self) -> String {
        name_of(&self.url)
    }

    pub async fn get<T: DeserializeOwned>(&self, path: &str) -> Result<T> {
        self.call(Method::GET, path, None).await
    }

    pub async fn post<T: DeserializeOwned>(&self, path: &str, body: &Value) -> Result<T> {
        self.call(Method::POST, path, Some(body)).await
    }

    /// `path` is under `/v2`. A refusal is [`Error::Refused`], with the server's words in quotes.
    pub async fn call<T: DeserializeOwned>(
        &self,
        method: Method,
        path: &str,
        body: Option<&Value>,
    ) -> Result<T> {
        let (status, body) = self.exchange(method, path, body).await?;
        read(status, &body)
    }

    /// `None` if the server does not know what `path` names.
    async fn find<T: DeserializeOwned>(&self, path: &str) -> Result<Option<T>> {
        let (status, body) = self.exchange(Method::GET, path, None).await?;
        (status != StatusCode::NOT_FOUND).then(|| read(status, &body)).transpose()
    }

    async fn exchange(
        &self,
        method: Method,
        path: &str,
        body: Option<&Value>,
    ) -> Result<(StatusCode, Vec<u8>)> {
        let url = format!("{}/v2/{}", self.url, path.trim_start_matches('/'));
        let (limit, max_bytes) = if path == LIST_PATH {
            (LIST_TIMEOUT, MAX_LIST_BYTES)
        } else {
            (TIMEOUT, MAX_BODY_BYTES)
        };
        let mut request = self.dialer.http(Service::Provider)?.request(method, url).timeout(limit);
        if let Some(body) = body {
            request = request.json(body);
        }
        let failed = |error: reqwest::Error| unreachable(&root_cause(&error.without_url()));
        let response = request.send().await.map_err(failed)?;
        let status = response.status();
        let body = http::body(response, max_bytes).await.map_err(failed)?;
        Ok((status, body.ok_or_else(|| http::too_large(Service::Provider, max_bytes))?))
    }
}

/// A server's host and port.
pub(super) fn name_of(url: &str) -> String {
    let authority = |url: Url| url[Position::BeforeHost..Position::AfterPort].to_owned();
    Url::parse(url).map(authority).unwrap_or_default()
}

fn read<T: DeserializeOwned>(status: StatusCode, body: &[u8]) -> Result<T> {
    #[derive(Deserialize)]
    struct Refusal {
        error: String,
    }
    if status.is_success() {
        let body = if body.is_empty() { b"null" } else { body };
        return serde_json::from_slice(body).map_err(|_| unreadable());
    }
    Err(match serde_json::from_slice(body) {
        Ok(Refusal { error }) if status.is_client_error() => {
            Error::Refused { service: Service::Provider, detail: quoted(&error) }
        }
        // The calls for offers give their reasons under status 500.
        Ok(Refusal { error }) => unreachable(&quoted(&error)),
        Err(_) => unreachable(&format!("it answered {status}")),
    })
}

/// So that nothing a server writes reads as the wallet's advice.
fn quoted(words: &str) -> String {
    format!("it said \"{}\"", scrub(words).replace('"', "'"))
}

fn unreachable(detail: &str) -> Error {
    http::unreachable(Service::Provider, detail)
}
