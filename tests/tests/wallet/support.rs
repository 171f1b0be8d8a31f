use std::{
    collections::HashMap,
    ops::Deref,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use ararat_core::{
    Error, Location, Servers, Settings, Wallet,
    keys::{Protection, Secret, SecretStore, StoreError},
    view::*,
};
use ararat_protocol::fees::FeePrograms;
use ararat_tests::{Proxy, Sandbox, eventually};
use bitcoin::OutPoint;
use tempfile::TempDir;
use zeroize::Zeroizing;

pub const BUDGET: Duration = Duration::from_secs(170);

#[derive(Default)]
pub struct Keychain {
    pub entries: Mutex<HashMap<String, String>>,
    pub is_locked: AtomicBool,
}

impl Keychain {
    fn unlocked(&self) -> Result<(), StoreError> {
        let is_locked = self.is_locked.load(Ordering::Relaxed);
        if is_locked { Err(StoreError { detail: "locked".into() }) } else { Ok(()) }
    }
}

impl SecretStore for Keychain {
    fn get(&self, name: &str) -> Result<Option<Zeroizing<String>>, StoreError> {
        self.unlocked().map(|()| self.entries.lock().unwrap().get(name).cloned().map(Into::into))
    }

    fn set(&self, name: &str, secret: &str) -> Result<(), StoreError> {
        self.unlocked()?;
        self.entries.lock().unwrap().insert(name.into(), secret.into());
        Ok(())
    }
}

pub struct Device {
    pub dir: TempDir,
    pub keychain: Arc<Keychain>,
}

impl Device {
    pub fn new() -> Self {
        Self { dir: TempDir::new().unwrap(), keychain: Arc::default() }
    }

    pub fn location(&self) -> Location {
        Location {
            dir: self.dir.path().into(),
            protection: Protection::Store(self.keychain.clone()),
        }
    }
}

pub fn servers(operator: &str, esplora: &str) -> Servers {
    Servers::new(operator, esplora)
}

pub fn direct(sandbox: &Sandbox) -> Servers {
    servers(sandbox.operator_url(), sandbox.esplora_url())
}

pub fn fee_programs(
    offchain_in: &str,
    offchain_out: &str,
    onchain_in: &str,
    onchain_out: &str,
) -> FeePrograms {
    FeePrograms {
        offchain_input: offchain_in.into(),
        offchain_output: offchain_out.into(),
        onchain_input: onchain_in.into(),
        onchain_output: onchain_out.into(),
    }
}

pub fn exact(destination: impl ToString, sat: u64) -> Order {
    Order::to(destination.to_string(), SendAmount::Exact { sat })
}

pub fn max(destination: impl ToString) -> Order {
    Order::to(destination.to_string(), SendAmount::Max)
}

/// An address outside every wallet under test.
pub async fn onchain_address(sandbox: &Sandbox) -> String {
    sandbox.client().await.boarding_address().to_string()
}

pub async fn onchain_values(sandbox: &Sandbox, address: &str) -> Vec<u64> {
    let utxos = sandbox.esplora(&format!("/address/{address}/utxo")).await;
    utxos.as_array().unwrap().iter().map(|utxo| utxo["value"].as_u64().unwrap()).collect()
}

/// A wallet with its device.
pub struct User {
    pub wallet: Wallet,
    pub device: Device,
}

impl Deref for User {
    type Target = Wallet;

    fn deref(&self) -> &Wallet {
        &self.wallet
    }
}

impl User {
    pub async fn new(sandbox: &Sandbox) -> Self {
        Self::with(&direct(sandbox)).await
    }

    pub async fn with(servers: &Servers) -> Self {
        let device = Device::new();
        Self { wallet: Wallet::create(device.location(), servers, None).await.unwrap(), device }
    }

    /// With a proxy between the wallet and the operator.
    pub async fn behind_proxy(sandbox: &Sandbox) -> (Proxy, Self) {
        let proxy = Proxy::start(sandbox.operator_url()).await;
        let user = Self::with(&servers(proxy.url(), sandbox.esplora_url())).await;
        (proxy, user)
    }

    pub async fn restored(servers: &Servers, secret: &str) -> Self {
        let (device, secret) = (Device::new(), Secret::parse(secret, None).unwrap());
        let wallet = Wallet::restore(device.location(), servers, None, secret).await.unwrap();
        wallet.finish_scan().await.unwrap();
        Self { wallet, device }
    }

    pub async fn restart(&mut self) {
        self.wallet.close().await;
        self.wallet = Wallet::open(self.device.location()).await.unwrap();
    }

    pub fn run_in_background(&self) {
        let wallet = self.wallet.clone();
        tokio::spawn(async move { wallet.run().await });
    }

    pub fn configure(&self, change: impl FnOnce(&mut Settings)) {
        let mut settings = self.settings().unwrap();
        change(&mut settings);
        self.set_settings(&settings).unwrap();
    }

    pub fn ask(&self, amount_sat: Option<u64>) -> PaymentRequest {
        self.request_payment(&NewRequest { amount_sat, ..NewRequest::default() }).unwrap()
    }

    pub fn address(&self) -> String {
        self.ask(None).ark_address
    }

    pub async fn sync(&self) -> Report {
        self.maintain(BUDGET).await.unwrap()
    }

    pub async fn sync_until(&self, what: &str, holds: impl Fn(&Balance) -> bool) {
        eventually(what, async || {
            self.sync().await;
            holds(&self.checked_balance())
        })
        .await;
    }

    pub async fn fund(&self, sandbox: &Sandbox, sats: u64) -> OutPoint {
        let outpoint = sandbox.faucet(self.address(), sats).await;
        eventually("the faucet's coin shows", async || {
            self.refresh().await.unwrap();
            self.coins().unwrap().iter().any(|coin| coin.outpoint == outpoint.to_string())
        })
        .await;
        outpoint
    }

    pub async fn deposit(&self, sandbox: &Sandbox, sats: u64) -> OutPoint {
        sandbox.faucet(self.ask(None).boarding_address.unwrap(), sats).await
    }

    /// Pays, and insists that it works and costs what was quoted.
    pub async fn send(&self, order: &Order) -> Entry {
        let quote = self.quote(order).await.unwrap();
        let entry = self.complete(&quote).await;
        assert_eq!(entry.status, Status::Completed, "{entry:?}");
        assert_eq!((entry.fee_sat, -entry.change_sat), (quote.fee_sat, quote.total_sat as i64));
        entry
    }

    pub async fn complete(&self, quote: &Quote) -> Entry {
        let pending = self.pay(quote.id).await.unwrap();
        self.wait_for_payment(pending.id).await.unwrap()
    }

    pub async fn refusal(&self, order: &Order) -> Error {
        self.quote(order).await.unwrap_err()
    }

    pub async fn renew_all(&self) -> RenewalQuote {
        let quote = self.quote_renewal(&[]).await.unwrap();
        self.renew(&[], quote.fee_sat).await.unwrap()
    }

    pub fn entries(&self) -> Vec<Entry> {
        self.history(&HistoryQuery { limit: u32::MAX, ..HistoryQuery::default() }).unwrap()
    }

    pub fn notices(&self) -> Vec<Notice> {
        self.snapshot().unwrap().notices
    }

    pub async fn events(&self) -> Vec<EventKind> {
        self.events_after(0).await.unwrap().into_iter().map(|event| event.kind).collect()
    }

    pub fn only_coin(&self) -> CoinInfo {
        let [coin] = self.coins().unwrap().try_into().expect("exactly one coin");
        coin
    }

    /// The balance, after checking that its parts and the history both add up to its total.
    pub fn checked_balance(&self) -> Balance {
        loop {
            let (before, entries) = (self.snapshot().unwrap(), self.entries());
            if before.revision != self.snapshot().unwrap().revision {
                continue;
            }
            let b = before.balance;
            let free = b.spendable_sat + b.with_assets_sat + b.recoverable_sat + b.sub_dust_sat;
            let held = b.boarding_sat + b.unverified_sat + b.exiting_sat + b.swapping_sat;
            assert_eq!(free + held + b.locked_sat + b.stuck_sat, b.total_sat, "{b:?}");
            let history: i64 = entries.iter().map(|entry| entry.change_sat).sum();
            assert_eq!(history, b.total_sat as i64, "{entries:#?}");
            let held = b.assets.iter().map(|held| (&held.id, i128::from(held.amount)));
            assert_eq!(assets_by_history(&entries), held.collect(), "{entries:#?}");
            return b;
        }
    }
}

/// A payment to us has its coin from the start; any other row counts once it has completed.
fn assets_by_history(entries: &[Entry]) -> HashMap<&String, i128> {
    let mut sums = HashMap::new();
    for entry in entries {
        for AssetChange { effect, asset } in &entry.assets {
            if entry.status == Status::Completed || *effect == AssetEffect::Received {
                let sign = if effect.is_gain() { 1 } else { -1 };
                *sums.entry(&asset.id).or_default() += sign * i128::from(asset.amount);
            }
        }
    }
    sums.retain(|_, sum| *sum != 0);
    sums
}
