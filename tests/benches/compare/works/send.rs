//! An off-chain payment from one coin, with change.

use std::time::Duration;

use ararat_tests::Peer;

use crate::{
    contender::{Contender, Kind, measure},
    meter::Usage,
    report::{self, Runs},
    stage::{DELAYS, Stage},
};

/// The change must be listed before `ark-client` can spend it.
const INDEX_LAG: Duration = Duration::from_millis(150);
/// Enough for Node's compiler to have warmed up in most of them.
const RUNS: usize = 41;
const FIRST_RUNS: usize = 5;

pub async fn pay(stage: &Stage, peer: &mut Peer) -> Usage {
    let to = stage.payer.client.address().to_string();
    let usage = measure(peer, async |peer| peer.send(&to, 1_000).await).await;
    tokio::time::sleep(INDEX_LAG).await;
    usage
}

pub async fn run(stage: &Stage) {
    report::heading("Send off-chain");
    let (mut medians, mut first) = (Vec::new(), Vec::new());
    for delay in DELAYS {
        stage.delay(0);
        let mut senders = Vec::new();
        for wallet in Kind::ALL.map(Contender::new) {
            senders.push((wallet.funded(stage, 1_000_000).await, wallet, Vec::new()));
        }
        stage.delay(delay);
        for _ in 0..if delay == 0 { RUNS } else { RUNS / 4 } {
            for (peer, _, runs) in &mut senders {
                runs.push(pay(stage, peer).await);
            }
        }
        if delay == 0 {
            // ark-client lists every coin that it ever had, so its cost grows with each send.
            for (_, wallet, runs) in &senders {
                let label = format!("{}, first sends", wallet.kind.name());
                first.push(Runs(runs[..FIRST_RUNS].into()).show(&label).cpu_millis);
            }
        }
        for (_, wallet, runs) in senders {
            medians.push(Runs(runs).show(&format!("{}, {delay} ms", wallet.kind.name())));
        }
    }
    let cpu_against = |peer: usize| medians[0].cpu_millis / medians[peer].cpu_millis;
    report::at_most("CPU against ark-client", cpu_against(1), 1.0);
    report::at_most("the same, in the first sends", first[0] / first[1], 1.0);
    report::at_most("CPU against the TS SDK", cpu_against(2), 0.1);
    report::round_trips("round trips", [medians[0], medians[Kind::ALL.len()]], 2.0);
}
