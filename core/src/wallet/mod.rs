//! The front door.

mod assets;
mod backup;
mod chain_swaps;
mod contacts;
mod delegation;
mod exit;
mod export;
mod fee_money;
mod leads;
mod lists;
mod maximum;
mod notes;
mod notices;
mod offers;
mod overview;
mod pay;
mod receive;
mod routes;
mod scan;
mod setup;
mod swaps;

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
    time::Duration,
};

use ararat_protocol::Network;
use zeroize::Zeroizing;

pub use self::setup::Location;
pub(crate) use self::setup::database_files;
pub use crate::ops::addresses::RESTORE_GAP;
use crate::{
    Error, Result, Servers, Settings,
    background::{self, Reach, deposits, sync, verify},
    ops::Context,
    store::Operation,
    view::{Event, Phase, Report},
};

const MAX_LABEL_CHARACTERS: usize = 255;

/// One open wallet. Clones share it, and other processes may have it open too.
///
/// It needs a Tokio runtime. Methods that are not `async` only touch the database, and work offline.
#[derive(Clone)]
pub struct Wallet {
    context: Arc<Context>,
    quotes: Arc<Mutex<pay::Quotes>>,
}

impl Wallet {
    pub fn network(&self) -> Network {
        self.context.network
    }

    /// The recovery words, or the single key, that this wallet was made from.
    pub fn reveal_secret(&self) -> Zeroizing<String> {
        self.context.secret.reveal()
    }

    pub fn is_single_key(&self) -> bool {
        self.context.secret.is_single_key()
    }

    /// Whether the words restore this wallet only together with a BIP 39 passphrase.
    pub fn has_bip39_passphrase(&self) -> bool {
        self.context.secret.has_passphrase()
    }

    pub fn servers(&self) -> Result<Servers> {
        self.context.store.read(|db| db.get())
    }

    /// Takes effect at once, without contacting them. An operator on another network is refused
    /// when it first answers.
    pub fn set_servers(&self, servers: &Servers) -> Result<()> {
        let servers = servers.checked(Some(self.network()))?;
        self.context.store.write(|db| db.put(&servers))?;
        self.context.wake.notify_one();
        Ok(())
    }

    pub fn settings(&self) -> Result<Settings> {
        self.context.store.read(|db| db.get())
    }

    pub fn set_settings(&self, settings: &Settings) -> Result<()> {
        settings.check()?;
        self.context.store.write(|db| db.put(settings))?;
        self.context.wake.notify_one();
        Ok(())
    }

    /// Moves this wallet's clock away from the device's, to follow a sandbox. Regtest only.
    pub fn set_clock_offset(&self, seconds: i64) -> Result<()> {
        if self.network() != Network::Regtest {
            return Err(Error::ClockIsFixed);
        }
        self.context.clock.set_offset(seconds);
        self.context.wake.notify_one();
        Ok(())
    }

    /// One background pass: syncs, finishes what is unfinished, boards, renews and watches the
    /// chain. It returns within
    /// `budget`, and joins no batch if that is under two of the operator's cycles. A server that is
    /// down is not an error; it is in the report.
    pub async fn maintain(&self, budget: Duration) -> Result<Report> {
        self.context.while_open(background::maintain(&self.context, Reach::Open, budget)).await
    }

    /// As [`maintain`](Self::maintain), asking about every address that the wallet ever had.
    pub async fn maintain_fully(&self, budget: Duration) -> Result<Report> {
        self.context.while_open(background::maintain(&self.context, Reach::Full, budget)).await
    }

    /// Learns the operator's terms and our off-chain coins, verifies them, and starts nothing.
    pub async fn refresh(&self) -> Result<()> {
        let both = async {
            tokio::try_join!(self.context.refresh_terms(), sync::poll(&self.context, Reach::Open))?;
            verify::awaited_coins(&self.context, true).await
        };
        self.context.while_open(both).await
    }

    /// Learns the chain's tip and our deposits, and starts nothing.
    pub async fn refresh_deposits(&self) -> Result<()> {
        let both = async {
            deposits::refresh_tip(&self.context).await?;
            deposits::poll(&self.context, Reach::Open).await
        };
        self.context.while_open(both).await
    }

    /// The background task: listens for payments and runs a pass on every timer, until
    /// [`close`](Self::close).
    pub async fn run(&self) {
        let _ = background::run(&self.context).await;
    }

    /// The price of one bitcoin in whole units, by currency code. It comes from the explorer, so that
    /// no further server learns of this wallet, and is empty if that has none.
    pub async fn prices(&self) -> Result<HashMap<String, u64>> {
        self.context.while_open(self.context.links()?.explorer.prices()).await
    }

    /// The id to pass to [`events_after`](Self::events_after) to hear only of what happens from now.
    pub fn last_event_id(&self) -> Result<i64> {
        self.context.store.read(|db| db.last_event_id())
    }

    /// Waits until there are events newer than `id`, from any process, and gives them in order.
    pub async fn events_after(&self, id: i64) -> Result<Vec<Event>> {
        let newer =
            self.context.store.until(|db| Ok(Some(db.events_after(id)?).filter(|e| !e.is_empty())));
        self.context.while_open(newer).await
    }

    /// Waits, for at most `limit`, until no batch is in the middle of being signed. Call it before
    /// [`close`](Self::close): operators ban coins whose owner keeps walking out of batches.
    pub async fn finish_signing(&self, limit: Duration) {
        let is_signing = |operation: &Operation| {
            matches!(operation.phase, Phase::Signing | Phase::Finishing)
                && operation.problem.is_none()
        };
        let calm = self.context.store.until_in_time(|db| {
            let is_busy = !self.context.tasks.is_empty()
                && db.unfinished_operations()?.iter().any(is_signing);
            Ok((!is_busy).then_some(()))
        });
        let _ = tokio::time::timeout(limit, calm).await;
    }

    /// Stops every task and ends every wait. Unfinished work is stored, and goes on at the next pass.
    pub async fn close(&self) {
        self.context.closing.cancel();
        self.context.tasks.close();
        self.context.tasks.wait().await;
        crate::backup::keep_current(&self.context).await;
    }
}

/// A payee's words, as a label.
fn clipped(text: &str) -> String {
    text.chars().take(MAX_LABEL_CHARACTERS).collect()
}

/// Trims a label, and takes an empty one for none.
fn checked_label(label: Option<&str>) -> Result<Option<String>> {
    match label.map(str::trim).filter(|label| !label.is_empty()) {
        Some(label) if label.chars().count() > MAX_LABEL_CHARACTERS => {
            Err(Error::TextTooLong { max_characters: MAX_LABEL_CHARACTERS as u32 })
        }
        label => Ok(label.map(str::to_owned)),
    }
}
