//! Verifying a long history, from fetching it to storing it, and then one payment more.

use ararat_protocol::VtxoScript;
use ararat_sandbox::client::random_key;

use super::receive::{PAYMENT, Receiver};
use crate::{
    bare,
    payer::{Held, Owner},
    report::{self, Runs},
    stage::Stage,
};

/// Each is a checkpoint and an Ark transaction, signed by its owner and by the operator.
const PAYMENTS: usize = 500;
const SIGNATURES_PER_PAYMENT: usize = 4;
const RUNS: usize = 9;

pub async fn run(stage: &Stage) {
    report::heading("Verify an ancestry of 1,000 transactions");
    let draw = || stage.payer.draw(&stage.sandbox, PAYMENT * 1_000);
    let (mut old, mut young) = (draw().await, draw().await);
    // The faucet's own payment and the one to the wallet are the other two.
    for _ in 0..PAYMENTS - 2 {
        old = pass_on(stage, old).await;
    }

    let (mut receivers, mut runs, mut checks) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..RUNS {
        let mut receiver = Receiver::start(stage).await;
        runs.push(receiver.pay(stage, &mut old).await);
        checks.push(bare::signature_checks(PAYMENTS * SIGNATURES_PER_PAYMENT));
        receivers = vec![receiver];
    }
    let (whole, bare) = (Runs(runs).show("the whole history"), report::median(checks));

    receivers.push(Receiver::start(stage).await);
    receivers[1].pay(stage, &mut young).await;
    let (mut after_long, mut after_short) = (Vec::new(), Vec::new());
    for _ in 0..RUNS * 2 {
        after_long.push(receivers[0].pay(stage, &mut old).await);
        after_short.push(receivers[1].pay(stage, &mut young).await);
    }
    let after_long = Runs(after_long).show("one more, after that");
    let after_short = Runs(after_short).show("one more, after a short history");

    report::figure("bare signature checks, CPU ms", bare);
    let taproot = (0..RUNS).map(|_| bare::taproot_checks(PAYMENTS * 2));
    report::figure("bare taproot checks, CPU ms", report::median(taproot));
    report::at_most("CPU against the signatures", whole.cpu_millis / bare, 1.5);
    report::at_most(
        "one more, CPU long against short",
        after_long.cpu_millis / after_short.cpu_millis,
        1.2,
    );
}

/// To a new key each time, as between strangers, so that no check can be reused.
async fn pass_on(stage: &Stage, coin: Held) -> Held {
    let (key, terms, amount) = (random_key(), &stage.payer.client.terms, coin.amount());
    let script = VtxoScript::standard(key.x_only_public_key().0, terms.signer, terms.exit_delay);
    stage.payer.send(&[coin], &[(&Owner { key, script }, amount)]).await.remove(0)
}
