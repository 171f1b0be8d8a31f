//! A stretch of network between a wallet and a service: it adds delay, and counts bytes.

use std::{
    io,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    time::Duration,
};

use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{
        TcpListener, TcpStream,
        tcp::{OwnedReadHalf, OwnedWriteHalf},
    },
    sync::mpsc,
    time::{Instant, sleep_until},
};
use tokio_util::task::AbortOnDropHandle;

#[derive(Default)]
pub struct Conditions {
    pub round_trip_millis: AtomicU64,
    /// In both directions, without the headers of TCP and IP.
    pub bytes: AtomicU64,
}

impl Conditions {
    fn round_trip(&self) -> Duration {
        Duration::from_millis(self.round_trip_millis.load(Relaxed))
    }
}

pub struct Link {
    pub url: String,
    _accepting: AbortOnDropHandle<()>,
}

impl Link {
    pub async fn to(service_url: &str, conditions: Arc<Conditions>) -> Self {
        let service = service_url.trim_start_matches("http://").to_owned();
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        let accepting = tokio::spawn(async move {
            while let Ok((wallet, _)) = listener.accept().await {
                tokio::spawn(relay(wallet, service.clone(), conditions.clone()));
            }
        });
        Self { url, _accepting: AbortOnDropHandle::new(accepting) }
    }
}

async fn relay(wallet: TcpStream, service: String, conditions: Arc<Conditions>) -> io::Result<()> {
    // Loopback connects at once, where TCP's handshake would take a round trip.
    let connected_at = Instant::now() + conditions.round_trip();
    let service = TcpStream::connect(service).await?;
    wallet.set_nodelay(true).and(service.set_nodelay(true))?;
    let ((from_wallet, to_wallet), (from_service, to_service)) =
        (wallet.into_split(), service.into_split());
    let up = carry(from_wallet, to_service, connected_at, &conditions);
    tokio::try_join!(up, carry(from_service, to_wallet, connected_at, &conditions)).map(drop)
}

async fn carry(
    mut from: OwnedReadHalf,
    mut to: OwnedWriteHalf,
    connected_at: Instant,
    conditions: &Conditions,
) -> io::Result<()> {
    let (sent, mut in_flight) = mpsc::unbounded_channel();
    let read = async move {
        let mut buffer = vec![0; 64 << 10];
        while let count @ 1.. = from.read(&mut buffer).await? {
            conditions.bytes.fetch_add(count as u64, Relaxed);
            let arrival = Instant::now().max(connected_at) + conditions.round_trip() / 2;
            let _ = sent.send((arrival, buffer[..count].to_vec()));
        }
        Ok(())
    };
    let write = async {
        while let Some((arrival, bytes)) = in_flight.recv().await {
            // A timer always waits for its next tick.
            if arrival > Instant::now() {
                sleep_until(arrival).await;
            }
            to.write_all(&bytes).await?;
        }
        to.shutdown().await
    };
    tokio::try_join!(read, write).map(drop)
}
