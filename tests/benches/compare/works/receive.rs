//! From a sender's last answer until a running wallet shows the payment verified. The peers verify
//! nothing, so they have no figure.

use std::time::Duration;

use ararat_tests::Peer;
use bitcoin::Amount;
use serde_json::json;

use crate::{
    contender::{Contender, Kind, measure, order},
    meter::Usage,
    payer::{Held, Owner},
    report::{self, Runs},
    stage::{DELAYS, Stage},
};

pub const PAYMENT: Amount = Amount::from_sat(1_000);

/// A wallet that is running and subscribed, with its first address.
pub struct Receiver {
    peer: Peer,
    owner: Owner,
    balance: Amount,
    _wallet: Contender,
}

impl Receiver {
    pub async fn start(stage: &Stage) -> Self {
        let wallet = Contender::new(Kind::Ararat);
        let mut peer = wallet.open(stage).await;
        order(&mut peer, "restore").await;
        order(&mut peer, "watch").await;
        tokio::time::sleep(Duration::from_secs(1)).await;
        let owner = wallet.owners(&stage.payer.client.terms, 1).remove(0);
        Self { peer, owner, balance: Amount::ZERO, _wallet: wallet }
    }

    /// Pays it from `coin`, which becomes the change.
    pub async fn pay(&mut self, stage: &Stage, coin: &mut Held) -> Usage {
        let outputs = [(&self.owner, PAYMENT), (&stage.payer.owner, coin.amount() - PAYMENT)];
        *coin = stage.payer.send_unindexed(std::slice::from_ref(coin), &outputs).await.remove(1);
        self.balance += PAYMENT;
        let wait = json!({ "command": "await_verified", "sats": self.balance.to_sat() });
        measure(&mut self.peer, async |peer| peer.call::<u64>(wait).await).await
    }
}

pub async fn run(stage: &Stage) {
    report::heading("Receive from a stranger, until shown verified");
    let (mut receiver, mut medians) = (Receiver::start(stage).await, Vec::new());
    for delay in DELAYS {
        stage.delay(delay);
        let from_new_batch = async || {
            let mut coin = stage.payer.draw(&stage.sandbox, PAYMENT * 10).await;
            let mut usage = receiver.pay(stage, &mut coin).await;
            // The payer is beside the operator. A sender's answer would have travelled too.
            usage.millis -= delay as f64 / 2.0;
            usage
        };
        medians.push(Runs::of(11, from_new_batch).await.show(&format!("Ararat, {delay} ms")));
    }
    report::round_trips("round trips", [medians[0], medians[1]], 3.0);
}
