//! Exits of coins that a payment or a renewal held when the operator went away.

use ararat_core::view::*;
use ararat_tests::{Proxy, Sandbox, eventually, eventually_some};
use ararat_wire::ark::{GetEventStreamResponse, get_event_stream_response::Event};
use tonic::Status as GrpcStatus;

use crate::{
    exit::{in_blocks, only},
    support::*,
};

async fn funded_behind_proxy(sandbox: &Sandbox) -> (Proxy, User) {
    let (proxy, alice) = User::behind_proxy(sandbox).await;
    alice.fund(sandbox, 60_000).await;
    (proxy, alice)
}

#[tokio::test(flavor = "multi_thread")]
async fn b10_coins_leave_from_a_payment_that_the_operator_will_not_finish() {
    let Some(sandbox) = in_blocks().start().await else { return };
    let (proxy, alice) = funded_behind_proxy(&sandbox).await;
    let bob = sandbox.client().await;
    proxy.requests("FinalizeTx").fail(GrpcStatus::invalid_argument("no"));
    alice.complete(&alice.quote(&exact(bob.address(), 1_000)).await.unwrap()).await;
    assert_eq!(alice.checked_balance().stuck_sat, 60_000);

    sandbox.stop_operator().await;
    alice.leave_to(&sandbox, &bob.boarding_address().to_string()).await;
    alice.mine_until_stage(&sandbox, ExitStage::Done).await;
    assert_eq!((alice.checked_balance().total_sat, alice.snapshot().unwrap().work), (0, vec![]));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_payment_that_an_exit_overtakes_signs_nothing_more() {
    let Some(sandbox) = in_blocks().start().await else { return };
    let (proxy, alice) = funded_behind_proxy(&sandbox).await;
    let mut answer = proxy.responses("SubmitTx").pause();
    let quote = alice.quote(&exact(sandbox.client().await.address(), 1_000)).await.unwrap();
    let payment = alice.pay(quote.id).await.unwrap();
    answer.reached().await;

    alice.leave(&sandbox).await;
    answer.release();
    alice.mine_until_stage(&sandbox, ExitStage::Done).await;
    assert_eq!(alice.entry(payment.id).unwrap().problem.unwrap().code, "taken_by_exit");
    assert_eq!(proxy.calls("FinalizeTx"), 0);
}

/// Of two coins in a payment that the operator has taken, the smaller one exits.
async fn cancel_by_exit(sandbox: &Sandbox, sats: SendAmount) -> (Proxy, User) {
    let (proxy, alice) = funded_behind_proxy(sandbox).await;
    let (small, bob) = (alice.fund(sandbox, 30_000).await, sandbox.client().await);
    let mut answer = proxy.responses("SubmitTx").pause();
    let quote = alice.quote(&Order::to(bob.address().to_string(), sats)).await.unwrap();
    alice.pay(quote.id).await.unwrap();
    answer.reached().await;
    alice.start_exit(&only(small), &bob.boarding_address().to_string()).await.unwrap();
    answer.release();
    alice.sync_until("the other coin is stuck", |balance| balance.stuck_sat == 60_000).await;
    (proxy, alice)
}

#[tokio::test(flavor = "multi_thread")]
async fn b10_coins_of_a_payment_that_an_exit_cancelled_are_stuck_and_not_sent() {
    let Some(sandbox) = in_blocks().start().await else { return };
    let (proxy, alice) = cancel_by_exit(&sandbox, SendAmount::Exact { sat: 80_000 }).await;
    alice.cancel_exit(&[]).unwrap();
    alice.rescan(20).await.unwrap();
    alice.sync().await;
    assert_eq!((alice.checked_balance().stuck_sat, proxy.calls("FinalizeTx")), (90_000, 0));
    assert!(alice.notices().contains(&Notice::Stuck { amount_sat: 90_000 }));

    alice.leave(&sandbox).await;
    alice.mine_until_stage(&sandbox, ExitStage::Done).await;
    assert_eq!(alice.checked_balance().total_sat, 0);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_cancelled_payment_that_another_device_finishes_shows_as_sent() {
    let Some(sandbox) = in_blocks().start().await else { return };
    let (_proxy, alice) = cancel_by_exit(&sandbox, SendAmount::Max).await;
    alice.cancel_exit(&[]).unwrap();
    User::restored(&direct(&sandbox), &alice.reveal_secret()).await;
    alice.sync_until("the coins are gone", |balance| balance.total_sat == 0).await;
    let row = alice.entries().into_iter().find(|row| row.change_sat < 0).unwrap();
    assert_eq!((row.kind, row.change_sat), (EntryKind::Sent, -90_000));
}

#[tokio::test(flavor = "multi_thread")]
async fn the_change_of_a_payment_that_overtakes_an_exit_leaves_in_its_place() {
    let Some(sandbox) = in_blocks().start().await else { return };
    let ((proxy, mut alice), bob) = (funded_behind_proxy(&sandbox).await, sandbox.client().await);
    let mut answer = proxy.responses("FinalizeTx").pause();
    let quote = alice.quote(&exact(bob.address(), 1_000)).await.unwrap();
    let payment = alice.pay(quote.id).await.unwrap();
    answer.reached().await;
    alice.restart().await;
    let paid = eventually_some("Bob is paid", async || bob.coins().await.unwrap().pop()).await;
    let mut history = bob.ancestry(paid.spend.outpoint).await.unwrap();
    let checkpoint = history.swap_remove(history.len() - 2);
    sandbox.stop_operator().await;

    alice.add_fee_money(&sandbox, 20_000).await;
    alice.start_exit(&ExitOrder::default(), &bob.boarding_address().to_string()).await.unwrap();
    alice.mine_until_stage(&sandbox, ExitStage::Waiting).await;
    sandbox.publish(&checkpoint).await;
    alice.mine_until_stage(&sandbox, ExitStage::Done).await;

    assert_eq!(alice.entry(payment.id).unwrap().status, Status::Completed);
    let exits = alice.exit_status().unwrap().coins;
    let exits: Vec<_> = exits.iter().map(|exit| (exit.amount_sat, exit.stage)).collect();
    assert_eq!(exits, [(59_000, ExitStage::Done), (60_000, ExitStage::Failed)]);
}

#[tokio::test(flavor = "multi_thread")]
async fn x1_a_renewal_whose_operator_dies_at_its_end_is_found_on_the_chain() {
    let Some(sandbox) = in_blocks().start().await else { return };
    let (proxy, mut alice) = funded_behind_proxy(&sandbox).await;
    let is_the_end =
        |message: &GetEventStreamResponse| matches!(message.event, Some(Event::BatchFinalized(_)));
    let mut end = proxy.responses("GetEventStream").matching(is_the_end).pause();
    tokio::select! {
        renewed = alice.renew_all() => panic!("it ended unheard: {renewed:?}"),
        () = end.reached() => {}
    }
    alice.restart().await;
    let destination = onchain_address(&sandbox).await;
    sandbox.stop_operator().await;

    eventually("the new coin is found", async || {
        alice.sync().await;
        alice.checked_balance().settled_sat == 60_000
    })
    .await;
    alice.leave_to(&sandbox, &destination).await;
    alice.mine_until_stage(&sandbox, ExitStage::Done).await;
    assert!(onchain_values(&sandbox, &destination).await[0] > 59_000);
}
