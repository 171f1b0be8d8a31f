//! Opening a wallet with a long past, and what a ten times longer one costs.

use std::env;

use ararat_tests::Peer;

use super::send::pay;
use crate::{
    contender::{Contender, Kind, Overview, measure, order, overview},
    meter::Usage,
    report::{self, Runs},
    stage::{DELAYS, Stage},
};

const BALANCE: u64 = 1_000_000;
const PAGE: usize = 20;
/// For Ararat, which hands out many. The peers get their cheapest case, a single address.
const PAYMENTS_PER_ADDRESS: usize = 10;
const RUNS: usize = 31;

pub async fn run(stage: &Stage) {
    let payments = env::var("ARARAT_BENCH_PAYMENTS").map_or(10_000, |text| {
        text.parse().ok().filter(|count| *count >= 100).expect("a number of payments, from 100")
    });
    let mut wallets = Vec::new();
    for kind in Kind::ALL {
        wallets.push(with_past(stage, kind, payments).await);
    }
    report::heading(&format!("Open a wallet of {payments} payments: balance and first page"));
    for delay in DELAYS {
        stage.delay(delay);
        let mut millis = Vec::new();
        for wallet in &wallets {
            let runs = Runs::of(7, async || open(stage, wallet).await).await;
            millis.push(runs.show(&format!("{}, {delay} ms", wallet.kind.name())).millis);
        }
        report::at_least("times faster", millis[1].min(millis[2]) / millis[0], 100.0);
    }
    stage.delay(0);
    let older = with_past(stage, Kind::Ararat, payments * 10).await;
    compare_ages(stage, [(&wallets[0], payments), (&older, payments * 10)]).await;
    stretch_key(stage).await;
}

async fn with_past(stage: &Stage, kind: Kind, payments: usize) -> Contender {
    let wallet = Contender::new(kind);
    let addresses = if kind == Kind::Ararat { payments / PAYMENTS_PER_ADDRESS } else { 1 };
    let owners = wallet.owners(&stage.payer.client.terms, addresses as u32);
    let paid: Vec<_> = (0..payments).map(|index| &owners[index * addresses / payments]).collect();
    stage.payer.make_past(&stage.sandbox, &paid).await;
    // The index pages coins of one second in no fixed order, and could then hide the new one.
    tokio::time::sleep(std::time::Duration::from_secs(1)).await;
    let mut peer = wallet.funded(stage, BALANCE).await;
    overview(&mut peer, PAGE).await;
    peer.close().await;
    wallet
}

async fn open(stage: &Stage, wallet: &Contender) -> Usage {
    let mut peer = wallet.kind.launch().await;
    let usage = measure(&mut peer, async |peer| {
        wallet.open_in(peer, stage).await;
        assert_eq!(overview(peer, PAGE).await, Overview { sats: BALANCE, rows: PAGE });
    })
    .await;
    peer.close().await;
    usage
}

async fn compare_ages(stage: &Stage, wallets: [(&Contender, usize); 2]) {
    report::heading("The same wallet, ten times as old");
    let compare = |work: &str, runs: [Vec<Usage>; 2]| {
        let mut counts = wallets.iter().map(|(_, payments)| payments);
        let [young, old] =
            runs.map(|runs| Runs(runs).show(&format!("{work}, {}", counts.next().unwrap())));
        report::at_most(&format!("{work}, time"), old.millis / young.millis, 1.2);
        report::at_most(&format!("{work}, memory"), old.peak_megabytes / young.peak_megabytes, 1.2);
    };
    // In turn, so that whatever else slows the machine slows both.
    let mut runs = [Vec::new(), Vec::new()];
    for age in [0, 1].repeat(RUNS) {
        runs[age].push(open(stage, wallets[age].0).await);
    }
    compare("open", runs);

    let mut peers: [Peer; 2] = [wallets[0].0.open(stage).await, wallets[1].0.open(stage).await];
    let [mut syncs, mut sends] = [(); 2].map(|()| [Vec::new(), Vec::new()]);
    for age in [0, 1].repeat(RUNS) {
        let sync = async |peer: &mut Peer| assert_eq!(order(peer, "sync").await, 0);
        syncs[age].push(measure(&mut peers[age], sync).await);
    }
    compare("sync", syncs);
    for age in [0, 1].repeat(RUNS) {
        sends[age].push(pay(stage, &mut peers[age]).await);
    }
    compare("send", sends);
}

async fn stretch_key(stage: &Stage) {
    report::heading("Key stretching, which a passphrase adds to opening");
    let mut wallet = Contender::new(Kind::Ararat);
    wallet.passphrase = Some("a passphrase to stretch");
    wallet.open(stage).await.close().await;
    let unlock = async || {
        measure(&mut wallet.kind.launch().await, async |peer| wallet.open_in(peer, stage).await)
            .await
    };
    Runs::of(5, unlock).await.show("Ararat");
}
