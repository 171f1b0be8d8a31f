//! One Ararat wallet, driven by JSON lines as the official clients are. See docs/benchmarks.md.

use std::{fs, path::PathBuf, sync::Arc, time::Duration};

use anyhow::{Context, Result, ensure};
use ararat_core::{
    Location, Servers, Settings, Wallet,
    keys::{Protection, Secret, SecretStore, StoreError},
    view::{HistoryQuery, Order, SendAmount, Status},
};
use serde::Deserialize;
use serde_json::{Value, json};
use tokio::io::{AsyncBufReadExt, BufReader, stdin};
use zeroize::Zeroizing;

const BUDGET: Duration = Duration::from_secs(170);
/// As on mainnet.
const POLL_SECONDS: u64 = 30;

#[derive(Deserialize)]
#[serde(tag = "command", rename_all = "snake_case")]
enum Command {
    Ready,
    Open(Opening),
    Restore,
    Address,
    Overview { rows: u32 },
    Send { address: String, sats: u64 },
    Settle,
    Sync,
    Watch,
    AwaitVerified { sats: u64 },
}

#[derive(Deserialize)]
struct Opening {
    operator: String,
    esplora: String,
    dir: PathBuf,
    secret: String,
    passphrase: Option<String>,
}

/// Stands in for a keychain, which like it stretches no key.
struct PlainFiles(PathBuf);

impl SecretStore for PlainFiles {
    fn get(&self, name: &str) -> Result<Option<Zeroizing<String>>, StoreError> {
        Ok(fs::read_to_string(self.0.join(name)).ok().map(Zeroizing::new))
    }

    fn set(&self, name: &str, secret: &str) -> Result<(), StoreError> {
        fs::write(self.0.join(name), secret).map_err(|e| StoreError { detail: e.to_string() })
    }
}

#[tokio::main]
async fn main() -> Result<()> {
    let (mut wallet, mut lines) = (None, BufReader::new(stdin()).lines());
    while let Some(line) = lines.next_line().await? {
        let answer = match execute(&mut wallet, &line).await {
            Ok(value) => json!({ "ok": value }),
            Err(error) => json!({ "error": format!("{error:#}") }),
        };
        println!("{answer}");
    }
    Ok(())
}

async fn open(Opening { operator, esplora, dir, secret, passphrase }: Opening) -> Result<Wallet> {
    let protection = match passphrase {
        Some(passphrase) => Protection::Passphrase(passphrase.into()),
        None => Protection::Store(Arc::new(PlainFiles(dir.clone()))),
    };
    let location = Location { dir, protection };
    if Wallet::exists(&location.dir)? {
        return Ok(Wallet::open(location).await?);
    }
    let (servers, secret) = (Servers::new(&operator, &esplora), Secret::parse(&secret, None)?);
    let wallet = Wallet::restore(location, &servers, None, secret).await?;
    // The benchmark decides when to join a batch.
    let usual = wallet.settings()?;
    wallet.set_settings(&Settings { auto_renew: false, poll_seconds: POLL_SECONDS, ..usual })?;
    Ok(wallet)
}

async fn execute(opened: &mut Option<Wallet>, line: &str) -> Result<Value> {
    let wallet = opened.clone().context("no wallet is open");
    Ok(match serde_json::from_str(line)? {
        Command::Ready => Value::Null,
        Command::Open(opening) => {
            *opened = Some(open(opening).await?);
            Value::Null
        }
        Command::Restore => json!(wallet?.finish_scan().await?),
        Command::Address => json!(wallet?.request_payment(&Default::default())?.ark_address),
        Command::Overview { rows } => {
            let (wallet, page) = (wallet?, HistoryQuery { limit: rows, ..Default::default() });
            json!({ "sats": wallet.balance()?.spendable_sat, "rows": wallet.history(&page)?.len() })
        }
        Command::Send { address, sats } => {
            let (wallet, order) = (wallet?, Order::to(address, SendAmount::Exact { sat: sats }));
            let started = wallet.pay(wallet.quote(&order).await?.id).await?;
            let entry = wallet.wait_for_payment(started.id).await?;
            ensure!(entry.status == Status::Completed, "{:?}", entry.problem);
            json!(entry.txid)
        }
        Command::Settle => json!(wallet?.renew(&[], 0).await?.amount_sat),
        Command::Sync => {
            let report = wallet?.maintain(BUDGET).await?;
            ensure!(report.finished && report.problems.is_empty(), "{:?}", report.problems);
            json!(report.events.len())
        }
        Command::Watch => {
            let wallet = wallet?;
            tokio::spawn(async move { wallet.run().await });
            Value::Null
        }
        Command::AwaitVerified { sats } => {
            let wallet = wallet?;
            let mut shown = wallet.snapshot()?;
            while shown.balance.spendable_sat < sats {
                shown = wallet.snapshot_after(shown.revision).await?;
            }
            json!(shown.balance.spendable_sat)
        }
    })
}
