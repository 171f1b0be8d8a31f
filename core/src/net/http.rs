//! Plain HTTP calls, bounded in time and size.

use std::{sync::Arc, time::Duration};

use reqwest::{RequestBuilder, Response, StatusCode};

use super::{failure::root_cause, scrub};
use crate::{Error, Result, Service};

pub(super) const TIMEOUT: Duration = Duration::from_secs(20);

/// Parsed JSON can take many times its size, so each server gets only what it needs.
fn max_body_bytes(service: Service) -> usize {
    match service {
        // The largest transaction, in hex, is 8 MB.
        Service::Explorer => 16 << 20,
        Service::Registry => 4 << 20,
        _ => 1 << 20,
    }
}

pub fn too_large(service: Service, max_bytes: usize) -> Error {
    let (count, unit) =
        if max_bytes >= 1 << 20 { (max_bytes >> 20, "MiB") } else { (max_bytes >> 10, "KiB") };
    Error::bad_answer(service, format!("the answer is too large, over {count} {unit}"))
}

pub fn unreachable(service: Service, detail: &str) -> Error {
    Error::Unreachable { service, detail: scrub(detail) }
}

pub fn tls(service: Service) -> Result<rustls::ClientConfig> {
    let roots = rustls::RootCertStore { roots: webpki_roots::TLS_SERVER_ROOTS.to_vec() };
    #[expect(deprecated, reason = "ring is what gRPC uses too, and needs no CMake to build")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    Ok(rustls::ClientConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .map_err(|error| unreachable(service, &error.to_string()))?
        .with_root_certificates(roots)
        .with_no_client_auth())
}

pub async fn fetch(service: Service, request: RequestBuilder) -> Result<(StatusCode, Vec<u8>)> {
    // The URL may hold an address, so it stays out of the message.
    let failed = |error: reqwest::Error| unreachable(service, &root_cause(&error.without_url()));
    let response = request.send().await.map_err(failed)?;
    let (status, max_bytes) = (response.status(), max_body_bytes(service));
    let body = body(response, max_bytes).await.map_err(failed)?;
    Ok((status, body.ok_or_else(|| too_large(service, max_bytes))?))
}

/// `None` as soon as it passes `max_bytes`.
pub async fn body(mut response: Response, max_bytes: usize) -> reqwest::Result<Option<Vec<u8>>> {
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await? {
        if body.len() + chunk.len() > max_bytes {
            return Ok(None);
        }
        body.extend_from_slice(&chunk);
    }
    Ok(Some(body))
}
