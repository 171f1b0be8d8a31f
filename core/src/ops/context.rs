use std::{
    collections::HashMap,
    path::PathBuf,
    sync::{Arc, Mutex, PoisonError},
    time::{Duration, Instant},
};

use ararat_protocol::{Network, Terms, Timestamp};
use ararat_wire::ErrorCode;
use bitcoin::{OutPoint, ScriptBuf};
use tokio::sync::Notify;
use tokio_util::{sync::CancellationToken, task::TaskTracker};

use super::{Inputs, Outlook, Way, addresses, ledger::Ledger};
use crate::{
    Error, Result, Servers, Service,
    clock::Clock,
    keys::{Keyring, Secret},
    net::{Dialer, Failure, Links},
    store::{CheckedExplorer, Db, Store},
};

/// Terms this fresh are quoted from without asking again; the digest catches a change anyway.
const TERMS_ARE_FRESH_FOR: Duration = Duration::from_secs(10);

/// Everything that one open wallet's tasks share.
pub struct Context {
    pub dir: PathBuf,
    pub network: Network,
    pub store: Store,
    pub secret: Arc<Secret>,
    pub keys: Keyring,
    pub clock: Clock,
    pub tasks: TaskTracker,
    pub closing: CancellationToken,
    /// Asks the background task for a pass now.
    pub wake: Notify,
    /// Held while coins are verified, so that two tasks do not fetch the same ancestors.
    pub verifying: tokio::sync::Mutex<()>,
    /// When each swap's provider was last asked about it.
    pub providers_asked: Mutex<HashMap<ScriptBuf, Timestamp>>,
    links: Mutex<Option<Arc<Links>>>,
    terms_fetched: Mutex<Option<Instant>>,
}

impl Context {
    pub fn new(dir: PathBuf, network: Network, store: Store, secret: Arc<Secret>) -> Self {
        Self {
            dir,
            network,
            store,
            keys: Keyring::new(&secret, network),
            secret,
            clock: Clock::default(),
            tasks: TaskTracker::new(),
            closing: CancellationToken::new(),
            wake: Notify::new(),
            verifying: tokio::sync::Mutex::default(),
            providers_asked: Mutex::default(),
            links: Mutex::default(),
            terms_fetched: Mutex::default(),
        }
    }

    /// Connections to the stored servers, which another process may have changed.
    pub fn links(&self) -> Result<Arc<Links>> {
        let (servers, terms, checked) =
            self.store.read(|db| Ok((db.get()?, db.get()?, db.find()?)))?;
        let mut cached = self.links.lock().unwrap_or_else(PoisonError::into_inner);
        let links = match cached.take().filter(|links| links.servers == servers) {
            Some(links) => links,
            None => Arc::new(Links::new(servers)?),
        };
        links.operator.work_under(&terms);
        links.explorer.work_on(self.network);
        if let Some(CheckedExplorer(url)) = checked {
            links.explorer.recognise(&url);
        }
        Ok(cached.insert(links).clone())
    }

    pub fn dialer(&self) -> Result<Dialer> {
        self.store.read(|db| db.get::<Servers>())?.dialer()
    }

    pub fn outlook(&self, db: &Db) -> Result<Outlook> {
        Outlook::load(db, self.clock.now())
    }

    /// Runs `record` as one write, with the books open.
    pub fn with_ledger<T>(
        &self,
        is_scanning: bool,
        record: impl FnOnce(&Ledger) -> Result<T>,
    ) -> Result<T> {
        self.store.write(|db| {
            let is_single_key = self.keys.is_single_key();
            let value =
                record(&Ledger { db, outlook: &self.outlook(db)?, is_single_key, is_scanning })?;
            addresses::watch_ahead(db, &self.keys).map(|()| value)
        })
    }

    pub fn is_past(&self, deadline: Option<Timestamp>) -> Result<bool> {
        let Some(deadline) = deadline else { return Ok(false) };
        Ok(self.store.read(|db| self.outlook(db))?.now >= deadline)
    }

    pub fn terms(&self) -> Result<Terms> {
        self.store.read(|db| db.get())
    }

    /// Fetches the operator's terms. Unsafe ones are never stored, so they are never used.
    pub async fn refresh_terms(&self) -> Result<Terms> {
        let links = self.links()?;
        let terms = links.operator.terms().await?;
        if terms.network != self.network {
            let network = self.network.to_string();
            return Err(Error::ServerOnOtherNetwork { service: Service::Operator, network });
        }
        self.store.write(|db| {
            db.put(&terms)?;
            addresses::watch_ahead(db, &self.keys)
        })?;
        links.operator.work_under(&terms);
        *self.terms_fetched.lock().unwrap_or_else(PoisonError::into_inner) = Some(Instant::now());
        Ok(terms)
    }

    pub async fn ensure_fresh_terms(&self) -> Result<()> {
        let fetched = *self.terms_fetched.lock().unwrap_or_else(PoisonError::into_inner);
        if fetched.is_none_or(|at| at.elapsed() > TERMS_ARE_FRESH_FOR) {
            self.refresh_terms().await?;
        }
        Ok(())
    }

    /// Makes a call that does not depend on the terms, once more if they have changed.
    pub async fn ask<T, Call>(&self, call: impl Fn() -> Call) -> Result<T, Failure>
    where
        Call: Future<Output = Result<T, Failure>>,
    {
        match call().await {
            Err(failure) if failure.code() == Some(ErrorCode::DigestMismatch) => {
                self.refresh_terms().await.map_err(Failure::Unknown)?;
                call().await
            }
            answer => answer,
        }
    }

    /// Gives up on `work` when the wallet is closed. It is boxed so that the futures of the wallet's
    /// calls stay small: a caller may hold many on a small stack.
    pub fn while_open<T>(
        &self,
        work: impl Future<Output = Result<T>>,
    ) -> impl Future<Output = Result<T>> {
        let work = Box::pin(work);
        async { self.closing.run_until_cancelled(work).await.unwrap_or(Err(Error::Closed)) }
    }

    /// Stored coins, to be spent together with the operator.
    pub fn inputs(&self, outpoints: &[OutPoint]) -> Result<Inputs> {
        let load = |db: &Db| outpoints.iter().map(|at| db.coin(*at)).collect::<Result<Option<_>>>();
        let coins = self.store.read(load)?.ok_or_else(|| Error::not_found("coin"))?;
        Inputs::new(coins, &self.keys, Way::WithOperator)
    }
}
