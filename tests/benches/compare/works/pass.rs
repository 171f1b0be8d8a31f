//! A pass with nothing due, as a phone's scheduler runs it: in a new process, on new connections.

use ararat_tests::Peer;

use crate::{
    contender::{Contender, Kind, measure, order},
    report::{self, Runs},
    stage::{DELAYS, Stage},
};

/// More than a pass asks about, so that every slice that it takes is full.
const PAID_REQUESTS: usize = 150;
const OPEN_REQUESTS: usize = 2;
const LIVE_COINS: usize = 3;

pub async fn run(stage: &Stage) {
    report::heading("A background pass with nothing due");
    let wallet = Contender::new(Kind::Ararat);
    let mut peer = wallet.open(stage).await;
    order(&mut peer, "restore").await;
    let mut addresses = Vec::new();
    for _ in 0..PAID_REQUESTS + OPEN_REQUESTS {
        addresses.push(peer.address().await);
    }
    for (index, address) in addresses[..PAID_REQUESTS].iter().enumerate() {
        stage.give(address, 10_000).await;
        if index + LIVE_COINS == PAID_REQUESTS - 1 {
            spend_all(stage, &mut peer, index as u64 + 1).await;
        }
    }
    order(&mut peer, "sync").await;
    peer.close().await;

    let (mut medians, mut bytes) = (Vec::new(), Vec::new());
    for delay in DELAYS {
        stage.delay(delay);
        let pass = async || {
            let mut peer = wallet.kind.launch().await;
            stage.take_bytes();
            let usage = measure(&mut peer, async |peer| {
                wallet.open_in(peer, stage).await;
                assert_eq!(order(peer, "sync").await, 0, "something was due");
            })
            .await;
            bytes.push(stage.take_bytes() as f64);
            peer.close().await;
            usage
        };
        medians.push(Runs::of(11, pass).await.show(&format!("Ararat, {delay} ms")));
    }
    report::round_trips("round trips", [medians[0], medians[1]], 3.0);
    report::at_most("KB", report::median(bytes) / 1e3, 20.0);
}

async fn spend_all(stage: &Stage, peer: &mut Peer, coins: u64) {
    const COINS_PER_SEND: u64 = 49;
    order(peer, "sync").await;
    for first in (0..coins).step_by(COINS_PER_SEND as usize) {
        let sats = COINS_PER_SEND.min(coins - first) * 10_000;
        peer.send(&stage.payer.client.address().to_string(), sats).await;
    }
}
