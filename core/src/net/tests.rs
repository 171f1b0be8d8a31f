//! Web servers that send too much, or too slowly.

use std::time::Duration;

use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpListener,
};

use super::{Dialer, Explorer, http};
use crate::{Result, Servers, Service, providers::Boltz};

/// Answers one request with `pieces` of `piece_bytes` spaces, and a pause after each.
async fn serve(piece_bytes: usize, pieces: usize, pause: Duration) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(async move {
        let (mut stream, _) = listener.accept().await.ok()?;
        stream.read(&mut [0; 4096]).await.ok().filter(|bytes| *bytes > 0)?;
        stream.write_all(b"HTTP/1.1 200 OK\r\nconnection: close\r\n\r\n").await.ok()?;
        for _ in 0..pieces {
            stream.write_all(&vec![b' '; piece_bytes]).await.ok()?;
            tokio::time::sleep(pause).await;
        }
        Some(())
    });
    url
}

async fn endless() -> String {
    serve(1 << 20, usize::MAX, Duration::ZERO).await
}

async fn bytes_from(service: Service, url: String, limit: Duration) -> Result<usize> {
    let request = Dialer::DIRECT.http(service)?.get(url).timeout(limit);
    Ok(http::fetch(service, request).await?.1.len())
}

#[track_caller]
fn fails_with<T>(outcome: Result<T>, words: &str) {
    let error = outcome.err().expect("an error").to_string();
    assert!(error.contains(words), "{error}");
}

#[tokio::test]
async fn an_answer_is_read_up_to_its_servers_limit_and_no_further() {
    let limits = [
        (Service::Explorer, 16),
        (Service::Registry, 4),
        (Service::Provider, 1),
        (Service::Delegate, 1),
    ];
    for (service, mebibytes) in limits {
        let largest = serve(1 << 20, mebibytes, Duration::ZERO).await;
        assert_eq!(bytes_from(service, largest, http::TIMEOUT).await, Ok(mebibytes << 20));
        let outcome = bytes_from(service, endless().await, http::TIMEOUT).await;
        fails_with(outcome, &format!("too large, over {mebibytes} MiB"));
    }
    let boltz = Boltz::new(&endless().await, Dialer::DIRECT);
    fails_with(boltz.get::<()>("nodes").await, "too large, over 1 MiB");
    let explorer = Explorer::new(&Servers::new("", &serve(65 << 10, 1, Duration::ZERO).await));
    fails_with(explorer.unwrap().prices().await, "too large, over 64 KiB");
}

#[tokio::test]
async fn the_time_limit_covers_an_answer_that_drips_for_ever() {
    let url = serve(1, usize::MAX, Duration::from_millis(5)).await;
    fails_with(bytes_from(Service::Explorer, url, Duration::from_millis(200)).await, "timed out");
}
