//! From the secret alone to the balance, with each client's own default gap.

use std::time::Duration;

use ararat_tests::Peer;
use tokio::time::timeout;

use crate::{
    contender::{Contender, Kind, measure, order, overview},
    report::{self, Runs},
    stage::{DELAYS, ROUND_TRIP_MILLIS, Stage},
};

const ADDRESSES: u32 = 1_000;
/// On the last addresses, so that only a whole search gives the balance.
const LIVE_COINS: usize = 5;
const SATS: u64 = 10_000;
/// A peer is stopped after this, which then counts as its time.
const LIMIT: Duration = Duration::from_secs(150);

pub async fn run(stage: &Stage) {
    report::heading("Restore 1,000 used addresses");
    let (terms, mut wallets) = (&stage.payer.client.terms, Kind::ALL.map(Contender::new));
    for wallet in &mut wallets {
        wallet.rotates = true;
        let owners = wallet.owners(terms, ADDRESSES);
        stage.payer.make_past(&stage.sandbox, &owners.iter().collect::<Vec<_>>()).await;
        for owner in owners.iter().rev().take(LIVE_COINS) {
            let address = owner.script.ark_address(terms.network, terms.signer);
            stage.give(&address.to_string(), SATS).await;
        }
    }
    for delay in DELAYS {
        stage.delay(delay);
        let mut millis = Vec::new();
        for wallet in &mut wallets {
            let mut was_stopped = false;
            let afresh = async || {
                wallet.lose_data();
                measure(&mut wallet.kind.launch().await, async |peer| {
                    was_stopped |= timeout(LIMIT, restore(stage, wallet, peer)).await.is_err();
                })
                .await
            };
            let runs = Runs::of(3, afresh).await;
            assert!(!was_stopped || wallet.kind != Kind::Ararat, "the restore did not end");
            let (name, note) =
                (wallet.kind.name(), if was_stopped { ", stopped unfinished" } else { "" });
            millis.push(runs.show(&format!("{name}, {delay} ms{note}")).millis);
        }
        let ratio = millis[1].min(millis[2]) / millis[0];
        match delay {
            ROUND_TRIP_MILLIS => report::at_least("times faster", ratio, 10.0),
            _ => report::figure("times faster", ratio),
        }
    }
}

async fn restore(stage: &Stage, wallet: &Contender, peer: &mut Peer) {
    wallet.open_in(peer, stage).await;
    order(peer, "restore").await;
    assert_eq!(overview(peer, 0).await.sats, SATS * LIVE_COINS as u64);
}
