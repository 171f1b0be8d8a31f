//! Several Esplora servers as one: when one fails, the next is asked.

use std::{
    sync::{
        OnceLock,
        atomic::{AtomicBool, AtomicUsize, Ordering},
    },
    time::Duration,
};

use ararat_protocol::Network;
use bitcoin::{BlockHash, constants::genesis_block};
use reqwest::{Client, StatusCode};
use tokio::sync::OnceCell;

use super::{Explorer, NEWEST_BLOCKS, refused, unreadable};
use crate::{
    Error, Result, Service,
    net::{Dialer, http},
};

/// Pauses after the last server left says that we ask too fast.
const RATE_LIMIT_PAUSES_MS: &[u64] = &[250, 1_000, 2_000, 4_000];

pub struct Sources {
    client: Client,
    servers: Vec<Server>,
    /// The one that answered last.
    preferred: AtomicUsize,
    network: OnceLock<Network>,
    was_rate_limited: AtomicBool,
}

impl Explorer {
    /// The server that is asked first, if it has shown itself to be of our chain.
    pub fn checked_first(&self) -> Option<&str> {
        let first = self.0.servers.first()?;
        first.chain_checked.get().map(|()| first.root.as_str())
    }

    /// For a server that was of our chain when an earlier process asked.
    pub fn recognise(&self, url: &str) {
        for server in self.0.servers.iter().filter(|server| server.root == url) {
            server.was_checked.store(true, Ordering::Relaxed);
        }
    }

    /// Whether a server has ever said that we ask too fast.
    pub fn was_rate_limited(&self) -> bool {
        self.0.was_rate_limited.load(Ordering::Relaxed)
    }
}

struct Server {
    root: String,
    chain_checked: OnceCell<()>,
    was_checked: AtomicBool,
}

fn unexpected(status: StatusCode) -> Error {
    http::unreachable(Service::Explorer, &format!("it answered {status}"))
}

impl Sources {
    pub fn new<'a>(roots: impl Iterator<Item = &'a String>, dialer: Dialer) -> Result<Self> {
        let server = |root: &String| Server {
            root: root.clone(),
            chain_checked: OnceCell::new(),
            was_checked: AtomicBool::new(false),
        };
        Ok(Self {
            client: dialer.http(Service::Explorer)?,
            servers: roots.map(server).collect(),
            preferred: AtomicUsize::new(0),
            network: OnceLock::new(),
            was_rate_limited: AtomicBool::new(false),
        })
    }

    pub fn work_on(&self, network: Network) {
        self.network.get_or_init(|| network);
    }

    /// `read` gets `None` only when a server says that there is no such thing: a failure is never
    /// "unused".
    pub async fn get<T>(&self, path: &str, read: impl Fn(Option<&[u8]>) -> Result<T>) -> Result<T> {
        let mut first_error = None;
        for (index, is_last) in self.turns() {
            let server = &self.servers[index];
            let pauses = if is_last { RATE_LIMIT_PAUSES_MS } else { &[] };
            match self.ask(server, path, pauses).await.and_then(|body| read(body.as_deref())) {
                Ok(value) => {
                    self.preferred.store(index, Ordering::Relaxed);
                    return Ok(value);
                }
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
        Err(first_error.unwrap_or_else(|| unexpected(StatusCode::NOT_FOUND)))
    }

    /// Offers `body` to one server after another until one takes it. A refusal says more than an
    /// outage, so it is the error if there was one.
    pub async fn post(
        &self,
        path: &str,
        body: String,
        judge: impl Fn(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let mut outcome = Ok(());
        for (index, _) in self.turns() {
            let request = self.client.post(format!("{}/{path}", self.servers[index].root));
            let verdict = match http::fetch(Service::Explorer, request.body(body.clone())).await {
                Ok((status, answer)) if status.is_success() => judge(&answer),
                Ok((StatusCode::BAD_REQUEST, words)) => {
                    Err(refused(&String::from_utf8_lossy(&words)))
                }
                Ok((status, _)) => Err(unexpected(status)),
                Err(error) => Err(error),
            };
            if verdict.is_ok() {
                return verdict;
            }
            if !matches!(outcome, Err(Error::Refused { .. })) {
                outcome = verdict;
            }
        }
        outcome
    }

    /// Each server's index, and whether it is the last.
    fn turns(&self) -> Vec<(usize, bool)> {
        let (first, count) = (self.preferred.load(Ordering::Relaxed), self.servers.len());
        (0..count).map(|turn| ((first + turn) % count, turn + 1 == count)).collect()
    }

    /// A server that may be a stranger's, of another chain, is shown no address and no txid.
    async fn ask(&self, server: &Server, path: &str, pauses: &[u64]) -> Result<Option<Vec<u8>>> {
        if path != NEWEST_BLOCKS && !server.was_checked.load(Ordering::Relaxed) {
            self.check_chain(server).await?;
        }
        Ok(tokio::try_join!(self.check_chain(server), self.fetch(server, path, pauses))?.1)
    }

    /// An explorer of another chain would call all that we ask about unknown.
    async fn check_chain(&self, server: &Server) -> Result<()> {
        let Some(network) = self.network.get() else { return Ok(()) };
        let check = || async {
            let body = self.fetch(server, "block-height/0", RATE_LIMIT_PAUSES_MS).await?;
            match String::from_utf8_lossy(&body.unwrap_or_default()).trim().parse::<BlockHash>() {
                Ok(hash) if hash == genesis_block(network.bitcoin()).block_hash() => Ok(()),
                Ok(_) => Err(Error::ServerOnOtherNetwork {
                    service: Service::Explorer,
                    network: network.to_string(),
                }),
                Err(_) => Err(unreadable("the first block's hash")),
            }
        };
        server.chain_checked.get_or_try_init(check).await.copied()
    }

    async fn fetch(&self, server: &Server, path: &str, pauses: &[u64]) -> Result<Option<Vec<u8>>> {
        let mut pauses = pauses.iter();
        loop {
            let request = self.client.get(format!("{}/{path}", server.root));
            let answer = http::fetch(Service::Explorer, request).await?;
            if answer.0 == StatusCode::TOO_MANY_REQUESTS {
                self.was_rate_limited.store(true, Ordering::Relaxed);
            }
            match (answer, pauses.next()) {
                ((StatusCode::OK, body), _) => return Ok(Some(body)),
                ((StatusCode::NOT_FOUND, _), _) => return Ok(None),
                ((StatusCode::TOO_MANY_REQUESTS, _), Some(pause)) => {
                    tokio::time::sleep(Duration::from_millis(*pause)).await;
                }
                ((status, _), _) => return Err(unexpected(status)),
            }
        }
    }
}
