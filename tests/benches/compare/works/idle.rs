//! `ararat daemon` and the TS SDK, each watching a wallet to which nothing happens.

use std::{process::Stdio, time::Duration};

use ararat_tests::{Cli, binary};
use tokio::{process::Command, time::sleep};

use crate::{
    contender::{Contender, Kind},
    meter::Meter,
    report::{self, Runs},
    stage::Stage,
};

/// Long enough for Node to give back what starting took.
const SETTLING: Duration = Duration::from_secs(45);
/// Two of the daemon's passes.
const WINDOW: Duration = Duration::from_secs(60);

pub async fn run(stage: &Stage) {
    report::heading("Idle for a minute");
    let (mut ours, theirs) = (Contender::new(Kind::Ararat), Contender::new(Kind::TsSdk));
    ours.passphrase = Some(Cli::PASSPHRASE);
    ours.funded(stage, 100_000).await.close().await;
    // As the README installs it. Most of what a daemon keeps in memory is its code.
    let mut command = Command::new(binary("../small/ararat"));
    command.arg("--data-dir").arg(ours.dir()).arg("daemon");
    command.env("ARARAT_PASSPHRASE", Cli::PASSPHRASE).stdout(Stdio::null()).kill_on_drop(true);
    let (daemon, sdk) = (command.spawn().unwrap(), theirs.funded(stage, 100_000).await);

    sleep(SETTLING).await;
    let meters = [daemon.id().unwrap(), sdk.pid()].map(Meter::start);
    sleep(WINDOW).await;
    let [daemon, sdk] = meters.map(Meter::stop);
    for (name, usage) in [("ararat daemon", daemon), ("TS SDK", sdk)] {
        Runs(vec![usage]).show(name);
        report::figure("  resident MB", usage.megabytes);
        report::figure("  wake-ups", usage.wakeups);
    }
    report::at_most("MB", daemon.megabytes, 25.0);
    report::at_most("memory against the TS SDK", daemon.megabytes / sdk.megabytes, 0.25);
}
