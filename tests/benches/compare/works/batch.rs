//! Renewing one coin in a full batch, which all three clients share.

use futures::future::join_all;

use crate::{
    bare,
    contender::{Contender, Kind, measure, order},
    report::{self, Runs},
    stage::Stage,
};

const PARTICIPANTS: usize = 128;
const SATS: u64 = 100_000;
const RUNS: usize = 3;

pub async fn run(stage: &Stage) {
    report::heading("Renew in a batch of 128");
    let (mut wallets, mut crowd) = (Vec::new(), Vec::new());
    for wallet in Kind::ALL.map(Contender::new) {
        wallets.push((wallet.funded(stage, SATS).await, wallet, Vec::new()));
    }
    for _ in wallets.len()..PARTICIPANTS {
        let client = stage.sandbox.client().await;
        stage.give(&client.address().to_string(), SATS).await;
        crowd.push(client);
    }
    stage.sandbox.set_min_participants(PARTICIPANTS).await;

    let mut bare = Vec::new();
    for _ in 0..RUNS {
        let renew = |client: ararat_sandbox::client::Client| {
            tokio::spawn(async move { client.renew().await })
        };
        let others: Vec<_> = crowd.iter().cloned().map(renew).collect();
        join_all(wallets.iter_mut().map(async |(peer, _, runs)| {
            runs.push(measure(peer, async |peer| order(peer, "settle").await).await);
        }))
        .await;
        for renewed in join_all(others).await {
            renewed.unwrap().expect("the crowd renews");
        }
        stage.sandbox.mine(1).await;
        order(&mut wallets[0].0, "sync").await;
        bare.push(bare::part_in_batch(PARTICIPANTS));
    }
    let medians: Vec<_> =
        wallets.into_iter().map(|(_, wallet, runs)| Runs(runs).show(wallet.kind.name())).collect();
    let bare = report::median(bare);
    report::figure("bare MuSig2 and signatures, CPU ms", bare);
    report::at_most("CPU against those", medians[0].cpu_millis / bare, 2.0);
}
