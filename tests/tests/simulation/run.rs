//! One run: the rounds of its plan, a quiet week, and the audit.

use std::time::Duration;

use ararat_tests::Catch;
use futures::future::join_all;
use tokio::time::{Instant, timeout_at};

use crate::{
    audit::{self, Verdict},
    journal::{Counts, variant},
    lull,
    owner::Owner,
    plan::{Mishap, Plan, Round, Source, Turn},
    world::World,
};

/// An owner then stops waiting. What the wallet has begun goes on into the next round.
const PATIENCE: Duration = Duration::from_secs(4);

pub async fn play(plan: &Plan, has_disks: bool) -> (Verdict, Counts) {
    let world = World::start(&plan.providers, plan.operator_charges, has_disks).await;
    let (providers, charges) = (plan.providers, plan.operator_charges);
    world.journal.note(format_args!("{providers:?}, and the operator charges: {charges}"));
    fund(&world, &plan.funds).await;
    let verdict = async {
        for round in &plan.rounds {
            play_round(&world, round).await?;
        }
        lull::quiet_week(&world).await?;
        audit::all(&world).await
    };
    let verdict = verdict.await;
    if verdict.is_err() {
        crate::report::show_wallets(&world).await;
    }
    crate::report::count_outcomes(&world).await;
    (verdict, world.journal.counts())
}

pub async fn fund(world: &World, funds: &[u64]) {
    for (index, sats) in funds.iter().enumerate() {
        Owner { world, index }.receive(Source::Arkade, *sats).await.unwrap();
    }
    world.mine(1);
    join_all(world.devices.iter().map(|device| device.pass())).await;
}

async fn play_round(world: &World, round: &Round) -> Verdict {
    world.journal.note(format_args!("--- a round with {} providers", round.conduct));
    if round.conduct != "honest" {
        world.set_conduct(round.conduct).await;
    }
    let mut turns = Vec::new();
    for (index, turn) in round.turns.iter().enumerate() {
        let owner = Owner { world, index };
        owner.device().note(format_args!("{turn:?}"));
        let payment = owner.prepare(turn.action).await;
        turns.push(take_turn(owner, turn, payment));
    }
    join_all(turns).await;
    world.mend().await;
    if round.conduct != "honest" {
        world.set_conduct("honest").await;
    }
    audit::histories(world)?;

    world.mine(round.blocks);
    if round.jump > 0 {
        world.journal.count("jumps of time between rounds");
        world.jump(round.jump);
    }
    if round.ends_in_lull { lull::lull(world).await } else { Ok(()) }
}

async fn take_turn(owner: Owner<'_>, turn: &Turn, payment: Option<usize>) {
    let (world, device, deadline) = (owner.world, owner.device(), Instant::now() + PATIENCE);
    let catch = turn.mishap.map(|(moment, _)| owner.set_trap(moment));
    let mishap = turn.mishap.map(|(_, mishap)| mishap);
    if mishap == Some(Mishap::Garble) {
        owner.prepare_to_garble();
    }
    // A mishap that has begun is seen through, however the turn ends.
    let striking = tokio::sync::Mutex::new(());
    let strike = async |catch: Option<Catch>| {
        let ((moment, mishap), tell) = (turn.mishap?, catch?.await.ok()?);
        let _striking = striking.lock().await;
        tell.send(owner.suffer(moment, mishap).await).ok()
    };
    let listen = async {
        if turn.is_listening {
            let run = device.call("run", async |wallet| {
                wallet.run().await;
                Ok(())
            });
            run.await;
        }
    };
    let act = async {
        world.journal.count(format!("turns: {}", variant(turn.action)));
        owner.act(turn.action, payment).await;
        drop(striking.lock().await);
        if !matches!(mishap, Some(Mishap::Kill { stays_off: true, .. })) {
            device.switch_on(world).await;
        }
        if let Some(payment) = payment.filter(|_| turn.insists) {
            owner.insist(turn.action, payment).await;
        }
        device.pass().await;
    };
    let turn = async {
        if timeout_at(deadline, act).await.is_err() {
            device.note("stops waiting");
        }
        drop(striking.lock().await);
    };
    tokio::select! {
        () = turn => {}
        _ = async { tokio::join!(strike(catch), listen, std::future::pending::<()>()) } => {}
    }
}
