//! The invariants, held against the operator's index, the chain and Lightning.

use ararat_core::{
    Wallet,
    view::{Balance, CoinInfo, CoinState, Entry, Notice, Snapshot},
};
use bitcoin::OutPoint;

use crate::{
    accounts,
    lull::BETWEEN_LULLS,
    owner::history,
    world::{HOUR, World},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Invariant {
    EverySatIsAccountedFor,
    NothingIsPaidTwice,
    NothingStaysLocked,
    HistoryAddsUp,
    NothingExpiresNeedlessly,
}

pub type Verdict = Result<(), (Invariant, String)>;

impl Invariant {
    pub fn demand(self, holds: bool, breach: impl FnOnce() -> String) -> Verdict {
        if holds { Ok(()) } else { Err((self, breach())) }
    }
}

/// Once all is at rest.
pub async fn all(world: &World) -> Verdict {
    histories(world)?;
    expiries(world).await?;
    stuck_coins(world).await?;
    accounts::check(world).await
}

/// Holds at every instant, so wallets may be at work.
pub fn histories(world: &World) -> Verdict {
    for device in &world.devices {
        let wallet = device.wallet().expect("it opens once its disk has room");
        let (balance, rows) = loop {
            let (before, rows) = (wallet.snapshot().unwrap(), history(&wallet));
            if before.revision == wallet.snapshot().unwrap().revision {
                break (before.balance, rows);
            }
        };
        adds_up(device.name, &balance, &rows)?;
    }
    Ok(())
}

pub fn adds_up(name: &str, balance: &Balance, rows: &[Entry]) -> Verdict {
    let b = balance;
    let free = b.spendable_sat + b.with_assets_sat + b.recoverable_sat + b.sub_dust_sat;
    let held = b.boarding_sat + b.unverified_sat + b.exiting_sat + b.swapping_sat;
    let parts = free + held + b.locked_sat + b.stuck_sat;
    let sum: i64 = rows.iter().map(|row| row.change_sat).sum();
    Invariant::HistoryAddsUp.demand(sum == b.total_sat as i64 && parts == b.total_sat, || {
        format!("{name}'s history comes to {sum}, beside {balance:?}")
    })
}

/// B11: a deposit whose intent the operator will not delete.
pub fn is_shown_as_held(deposit: &CoinInfo, snapshot: &Snapshot) -> bool {
    snapshot.notices.iter().any(|notice| {
        matches!(notice, Notice::DepositWaiting { reclaim_at, problem: Some(problem), .. }
            if problem.code == "deposit_held" && Some(*reclaim_at) <= deposit.expires_at)
    }) && deposit.problem.as_ref().is_some_and(|problem| problem.code == "deposit_held")
}

/// B10: a coin is stuck only if the operator took it and never made the outputs, after a garbled
/// message or an exit that the owner asked for, and a notice says so.
async fn stuck_coins(world: &World) -> Verdict {
    for (index, device) in world.devices.iter().enumerate() {
        let wallet = device.wallet().unwrap();
        let mut stuck = wallet.coins().unwrap();
        stuck.retain(|coin| coin.state == CoinState::Stuck);
        let notice = Notice::Stuck { amount_sat: stuck.iter().map(|coin| coin.amount_sat).sum() };
        let is_shown = wallet.snapshot().unwrap().notices.contains(&notice);
        let was_cancelled = history(&wallet)
            .iter()
            .any(|row| row.problem.as_ref().is_some_and(|it| it.code == "taken_by_exit"));
        for coin in stuck {
            if is_shown && was_swept_during_exit(world, &wallet, &coin).await {
                world.journal.count("coins left stuck by a sweep during their exit, and shown so");
                continue;
            }
            let send = world.listed(&coin.outpoint).await.map(|listed| listed.ark_txid);
            let is_refused = match send.filter(|txid| !txid.is_empty()) {
                Some(txid) => world.listed(&format!("{txid}:0")).await.is_none(),
                None => false,
            };
            let has_cause = was_cancelled || world.books.borrow().garbled.contains(&index);
            Invariant::NothingStaysLocked.demand(is_shown && is_refused && has_cause, || {
                format!("{} is stuck with {coin:?}", device.name)
            })?;
            world.journal.count("coins left stuck, and shown so (B10)");
        }
    }
    Ok(())
}

/// The operator never recovers a coin that it once saw published, even if the chain then lost it. A
/// lull sees every exit through its publishing, so this one expired while its wallet was off.
async fn was_swept_during_exit(world: &World, wallet: &Wallet, coin: &CoinInfo) -> bool {
    let has_failed = wallet.exit_status().unwrap().coins.iter().any(|exit| {
        exit.outpoint == coin.outpoint
            && exit.problem.as_ref().is_some_and(|problem| problem.code == "history_spent")
    });
    let txid = coin.outpoint.parse::<OutPoint>().unwrap().txid;
    let listed = world.listed(&coin.outpoint).await;
    has_failed
        && world.chain().transaction(txid).is_none()
        && listed.is_some_and(|it| it.is_unrolled && (it.expires_at as u64) < world.now())
}

/// At the end of a lull. The operator says when a coin expires, whatever the wallet believes.
pub async fn note_coins_passed_over(world: &World) {
    let last_chance = world.now()..world.now() + BETWEEN_LULLS + HOUR;
    for coin in world.devices.iter().flat_map(|device| device.wallet().unwrap().coins().unwrap()) {
        if coin.state.is_spendable()
            && let Some(listed) = world.listed(&coin.outpoint).await
            && last_chance.contains(&(listed.expires_at as u64))
        {
            world.books.borrow_mut().passed_over.insert(coin.outpoint);
        }
    }
}

pub async fn expiries(world: &World) -> Verdict {
    let passed_over = world.books.borrow().passed_over.clone();
    for outpoint in passed_over {
        let coin = world.listed(&outpoint).await.expect("the index forgets nothing");
        let is_safe = coin.is_spent || coin.is_unrolled || coin.expires_at as u64 > world.now();
        Invariant::NothingExpiresNeedlessly
            .demand(is_safe, || format!("{outpoint} was due in a lull, and has expired"))?;
    }
    Ok(())
}
