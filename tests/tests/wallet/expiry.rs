use std::time::{Duration, SystemTime, UNIX_EPOCH};

use ararat_core::view::*;
use ararat_tests::{Sandbox, eventually};
use ararat_wire::ark::GetVtxosResponse;
use tonic::Status as GrpcStatus;

use crate::support::*;

const LIFETIME: u32 = 6_144;
const HOUR: i64 = 3_600;
const DAY: i64 = 24 * HOUR;

async fn short_lived() -> Option<Sandbox> {
    Sandbox::builder().lifetime(LIFETIME).needs_builtin("warp").start().await
}

#[tokio::test(flavor = "multi_thread")]
async fn the_background_task_renews_a_week_long_coin_days_ahead() {
    let start = SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_secs() - 30 * DAY as u64;
    let Some(sandbox) = Sandbox::builder().start_time(start).start().await else { return };
    let alice = User::new(&sandbox).await;
    alice.set_clock_offset(-30 * DAY).unwrap();
    alice.fund(&sandbox, 20_000).await;
    alice.run_in_background();
    let before = alice.only_coin();
    assert_eq!(before.renews_at, before.expires_at.map(|at| at - 3 * DAY as u64));

    sandbox.warp(4 * DAY as u64 + 60).await;
    alice.set_clock_offset(-26 * DAY + 60).unwrap();
    eventually("it is renewed", async || alice.checked_balance().settled_sat == 20_000).await;
    assert!(alice.only_coin().expires_at.unwrap() > before.expires_at.unwrap() + 4 * DAY as u64);
    assert_eq!(alice.entries().len(), 1);
}

#[tokio::test(flavor = "multi_thread")]
async fn e1_a_coin_that_really_expires_is_swept_and_recovered() {
    let Some(sandbox) = Sandbox::builder().lifetime(20).start().await else { return };
    let (alice, bob) = (User::new(&sandbox).await, sandbox.client().await);
    alice.configure(|settings| settings.auto_renew = false);
    alice.deposit(&sandbox, 20_000).await;
    sandbox.mine(1).await;
    alice.sync_until("it boards", |b| b.boarding_sat == 0 && b.total_sat == 20_000).await;
    let outpoint = alice.only_coin().outpoint.parse().unwrap();

    eventually("it is swept", async || {
        sandbox.mine(5).await;
        tokio::time::sleep(Duration::from_millis(500)).await;
        bob.indexed(outpoint).await.unwrap().is_swept
    })
    .await;
    alice
        .sync_until("it is recoverable", |b| (b.recoverable_sat, b.spendable_sat) == (20_000, 0))
        .await;
    assert!(matches!(alice.notices()[..], [Notice::Expired { amount_sat: 20_000, .. }]));
    assert_eq!(alice.refusal(&exact(bob.address(), 1_000)).await.code(), "insufficient_funds");

    alice.configure(|settings| settings.auto_renew = true);
    alice
        .sync_until("it is recovered", |_| alice.only_coin().outpoint != outpoint.to_string())
        .await;
    assert_eq!((alice.checked_balance().total_sat, alice.entries().len()), (20_000, 1));
}

#[tokio::test(flavor = "multi_thread")]
async fn e1_an_expired_coin_that_is_not_swept_yet_is_recoverable_too() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let alice = User::new(&sandbox).await;
    alice.fund(&sandbox, 20_000).await;
    alice.set_clock_offset(8 * DAY).unwrap();
    let balance = alice.checked_balance();
    assert_eq!(
        (balance.total_sat, balance.recoverable_sat, balance.spendable_sat),
        (20_000, 20_000, 0)
    );
    assert_eq!(alice.quote_renewal(&[]).await.unwrap().amount_sat, 20_000);
}

#[tokio::test(flavor = "multi_thread")]
async fn e2_failures_are_counted_across_restarts_back_off_and_warn() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, mut alice) = User::behind_proxy(&sandbox).await;
    alice.fund(&sandbox, 20_000).await;
    proxy.requests("RegisterIntent").fail(GrpcStatus::invalid_argument("not today"));

    let mut pauses = Vec::new();
    for failures in 1..=3 {
        alice.restart().await;
        alice.set_clock_offset(5 * DAY + i64::from(failures) * HOUR).unwrap();
        alice.sync().await;
        let coin = alice.only_coin();
        assert_eq!(coin.failures, failures);
        let failed_at = alice
            .events_after(0)
            .await
            .unwrap()
            .into_iter()
            .rfind(|event| matches!(event.kind, EventKind::Failed { .. }))
            .unwrap()
            .at;
        pauses.push(coin.renews_at.unwrap() - failed_at);
    }
    assert_eq!(pauses, [12, 24, 48]);
    alice.sync().await;
    assert_eq!(proxy.calls("RegisterIntent"), 3);
    assert!(matches!(alice.notices()[..], [Notice::InDanger { amount_sat: 20_000, .. }]));
    assert_eq!(
        alice.events().await.iter().filter(|e| matches!(e, EventKind::InDanger { .. })).count(),
        1
    );

    proxy.clear();
    alice.set_clock_offset(5 * DAY + 5 * HOUR).unwrap();
    alice.sync_until("it is renewed", |b| b.settled_sat == 20_000).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn e3_e6_an_expiry_height_comes_due_and_counts_down_without_the_explorer() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, alice) = User::behind_proxy(&sandbox).await;
    let height = i64::from(sandbox.moment().await.height) + 100;
    proxy.responses("GetVtxos").rewrite(move |listing: &mut GetVtxosResponse| {
        listing
            .vtxos
            .iter_mut()
            .filter(|coin| coin.is_preconfirmed)
            .for_each(|coin| coin.expires_at = height);
    });
    alice.fund(&sandbox, 20_000).await;
    alice.sync().await;
    let coin = alice.only_coin();
    let nominal = alice.snapshot().unwrap().now + 100 * 600;
    assert!(
        coin.is_estimate
            && coin.state == CoinState::Preconfirmed
            && coin.expires_at < Some(nominal)
    );

    sandbox.mine(10).await;
    let moved = alice.sync().await.next_due_at;
    assert!(moved < coin.renews_at, "the reminder moves with the deadline");

    sandbox.outage("esplora", true).await;
    alice.configure(|settings| settings.auto_renew = false);
    alice.set_clock_offset(8 * HOUR).unwrap();
    alice.sync().await;
    assert!(matches!(alice.notices()[0], Notice::InDanger { is_estimate: true, .. }));

    alice.set_clock_offset(0).unwrap();
    sandbox.outage("esplora", false).await;
    alice.configure(|settings| settings.auto_renew = true);
    sandbox.mine(45).await;
    alice.sync_until("it is renewed by height", |b| b.settled_sat == 20_000).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn e5_a_short_lifetime_renews_once_at_half_of_it() {
    let Some(sandbox) = short_lived().await else { return };
    let (proxy, alice) = User::behind_proxy(&sandbox).await;
    alice.fund(&sandbox, 20_000).await;
    for renewals in 0..=2 {
        for _ in 0..3 {
            alice.sync().await;
        }
        assert_eq!(
            (proxy.calls("SubmitTreeNonces"), alice.checked_balance().spendable_sat),
            (renewals, 20_000)
        );
        if renewals < 2 {
            // A lifetime counts from the commitment's block.
            sandbox.mine(1).await;
            sandbox.warp(u64::from(LIFETIME) / 2 + 60).await;
        }
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn e5_an_index_that_calls_every_coin_swept_cannot_drain_fees() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, alice) = User::behind_proxy(&sandbox).await;
    alice.fund(&sandbox, 20_000).await;
    proxy.responses("GetVtxos").rewrite(|listing: &mut GetVtxosResponse| {
        listing.vtxos.iter_mut().for_each(|coin| coin.is_swept = true);
    });
    for _ in 0..4 {
        alice.sync().await;
    }
    assert_eq!(proxy.calls("SubmitTreeNonces"), 1);
}

#[tokio::test(flavor = "multi_thread")]
async fn c1_a_clock_that_is_hours_off_stops_nothing() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let bob = sandbox.client().await.address();
    for offset in [-5 * HOUR, 5 * HOUR] {
        let alice = User::new(&sandbox).await;
        alice.set_clock_offset(offset).unwrap();
        alice.deposit(&sandbox, 20_000).await;
        sandbox.mine(1).await;
        alice.sync_until("it boards", |b| b.settled_sat == 20_000).await;
        alice.send(&exact(bob, 5_000)).await;
        alice.renew_all().await;
        assert_eq!(alice.checked_balance().settled_sat, 15_000);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn m2_a_short_budget_syncs_but_joins_no_batch() {
    let Some(sandbox) = Sandbox::builder().cycle(60).start().await else { return };
    let (proxy, alice) = User::behind_proxy(&sandbox).await;
    alice.deposit(&sandbox, 20_000).await;
    sandbox.mine(1).await;
    let report = alice.maintain(Duration::from_secs(100)).await.unwrap();
    assert!(report.finished && report.unfinished.is_empty());
    assert_eq!((alice.checked_balance().boarding_sat, proxy.calls("RegisterIntent")), (20_000, 0));
}

#[tokio::test(flavor = "multi_thread")]
async fn c1_a_renewal_made_with_the_clock_a_year_ahead_does_not_put_off_the_next() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let alice = User::new(&sandbox).await;
    alice.fund(&sandbox, 20_000).await;
    alice.set_clock_offset(365 * DAY).unwrap();
    alice.sync().await;
    alice.set_clock_offset(0).unwrap();
    let coin = alice.only_coin();
    assert_eq!(coin.state, CoinState::Settled);
    assert_eq!(coin.renews_at, coin.expires_at.map(|at| at - 3 * DAY as u64));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_coin_beside_an_empty_leaf_is_accepted_and_renewed_early() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (alice, leaver) = (User::new(&sandbox).await, User::new(&sandbox).await);
    alice.fund(&sandbox, 20_000).await;
    leaver.fund(&sandbox, 20_000).await;
    sandbox.set_min_participants(2).await;
    let everything = max(onchain_address(&sandbox).await);
    tokio::join!(alice.renew_all(), leaver.send(&everything));

    alice.send(&exact(leaver.address(), 1_000)).await;
    let change = alice.only_coin();
    assert!(change.renews_at.unwrap() < change.expires_at.unwrap() - 5 * DAY as u64);
}
