//! A wallet with its disk, clock and lines, on a runtime of its own so that it can be killed.

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    rc::Rc,
    sync::{Arc, Mutex},
    time::Duration,
};

use ararat_core::{
    Error, Location, Servers, Settings, Wallet,
    keys::{Protection, SecretStore, StoreError},
};
use ararat_tests::Proxy;
use tokio::runtime::{Builder, Runtime};
use tokio_util::task::AbortOnDropHandle;
use zeroize::Zeroizing;

use crate::{disk::Disk, http_line::HttpLine, journal::Journal, plan::Provider, world::World};

/// The least with which a pass joins batches: two of the operator's cycles.
const BUDGET: Duration = Duration::from_secs(12);

pub struct Device {
    pub name: &'static str,
    life: RefCell<Option<Life>>,
    pub disk: Disk,
    pub operator: Proxy,
    pub explorer: HttpLine,
    pub provider: HttpLine,
    /// In seconds.
    pub clock_error: Cell<i64>,
    keychain: Arc<Keychain>,
    journal: Rc<Journal>,
}

struct Life {
    runtime: Runtime,
    wallet: Wallet,
}

fn runtime() -> Runtime {
    Builder::new_multi_thread().worker_threads(1).enable_all().build().unwrap()
}

impl Device {
    pub async fn create(
        world: &World,
        name: &'static str,
        provider: Provider,
        has_own_disk: bool,
    ) -> Self {
        let urls = world.sandbox.urls();
        let http = reqwest::Client::builder().no_proxy().tls_certs_only([]).build().unwrap();
        let provider_url = if provider == Provider::Boltz { &urls.boltz } else { &urls.solver };
        let device = Self {
            name,
            life: RefCell::default(),
            disk: Disk::new(has_own_disk),
            operator: Proxy::start(&urls.operator).await,
            explorer: HttpLine::start(&urls.esplora, http.clone()).await,
            provider: HttpLine::start(provider_url, http).await,
            clock_error: Cell::default(),
            keychain: Arc::default(),
            journal: world.journal.clone(),
        };
        let mut servers = Servers::new(device.operator.url(), &device.explorer.url);
        match provider {
            Provider::Boltz => servers.boltz = Some(device.provider.url.clone()),
            Provider::Solver => servers.solvers.push(device.provider.url.clone()),
        }
        let wallet = Wallet::create(device.location(), &servers, None).await.unwrap();
        wallet.set_settings(&Settings::default()).unwrap();
        drop(wallet);
        device.switch_on(world).await;
        device
    }

    fn location(&self) -> Location {
        let protection = Protection::Store(self.keychain.clone());
        Location { dir: self.disk.path().join("wallet"), protection }
    }

    /// On a full disk it may stay off.
    pub async fn switch_on(&self, world: &World) {
        if self.life.borrow().is_some() {
            return;
        }
        match Wallet::open(self.location()).await {
            Ok(wallet) => drop(self.life.replace(Some(Life { runtime: runtime(), wallet }))),
            Err(error @ Error::Storage { .. }) => self.note_error("open", &error),
            Err(error) => panic!("{} does not open: {error:?}", self.name),
        }
        self.set_clock(world);
    }

    /// Drops every task where it stands, with no call to `close`.
    pub async fn kill(&self) {
        let life = self.life.take();
        tokio::task::spawn_blocking(move || drop(life)).await.unwrap();
    }

    pub fn set_clock(&self, world: &World) {
        if let Some(wallet) = self.wallet() {
            wallet.set_clock_offset(world.clock_offset() + self.clock_error.get()).unwrap();
        }
    }

    /// For the calls that need no runtime.
    pub fn wallet(&self) -> Option<Wallet> {
        self.life.borrow().as_ref().map(|life| life.wallet.clone())
    }

    /// Nothing if it fails, or the wallet is off or killed meanwhile.
    pub async fn call<T, Call>(&self, what: &str, call: impl FnOnce(Wallet) -> Call) -> Option<T>
    where
        T: Send + 'static,
        Call: Future<Output = Result<T, Error>> + Send + 'static,
    {
        let spawn = |life: &Life| life.runtime.spawn(call(life.wallet.clone()));
        let task = self.life.borrow().as_ref().map(spawn)?;
        AbortOnDropHandle::new(task).await.ok()?.inspect_err(|e| self.note_error(what, e)).ok()
    }

    pub async fn pass(&self) {
        self.journal.count("background passes");
        self.call("pass", async |wallet| wallet.maintain(BUDGET).await).await;
    }

    pub fn note(&self, text: impl std::fmt::Display) {
        self.journal.note(format_args!("{}: {text}", self.name));
    }

    fn note_error(&self, what: &str, error: &Error) {
        self.note(format_args!("{what} gives {error:?}"));
        if matches!(error, Error::Storage { .. }) {
            self.journal.count("calls that failed on a full disk");
        }
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        if let Some(life) = self.life.take() {
            life.runtime.shutdown_background();
        }
    }
}

#[derive(Default)]
struct Keychain(Mutex<HashMap<String, String>>);

impl SecretStore for Keychain {
    fn get(&self, name: &str) -> Result<Option<Zeroizing<String>>, StoreError> {
        Ok(self.0.lock().unwrap().get(name).cloned().map(Into::into))
    }

    fn set(&self, name: &str, secret: &str) -> Result<(), StoreError> {
        self.0.lock().unwrap().insert(name.into(), secret.into());
        Ok(())
    }
}
