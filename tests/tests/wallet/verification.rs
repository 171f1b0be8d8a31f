use ararat_core::view::*;
use ararat_tests::{EsploraProxy, Sandbox, eventually};
use ararat_wire::ark::{GetVirtualTxsRequest, GetVirtualTxsResponse, GetVtxosResponse};

use crate::support::*;

async fn pay(payer: &User, payee: &User, sats: u64) {
    let before = payee.checked_balance().spendable_sat;
    payer.send(&exact(payee.address(), sats)).await;
    payee.sync_until("it is verified", |balance| balance.spendable_sat == before + sats).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn only_new_ancestors_are_fetched_and_unneeded_ones_are_let_go() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let ((proxy, alice), bob) = (User::behind_proxy(&sandbox).await, User::new(&sandbox).await);
    let asked = proxy.requests("GetVirtualTxs").record::<GetVirtualTxsRequest>();
    let last_asked = || asked.messages().last().unwrap().txids.len();
    bob.fund(&sandbox, 50_000).await;
    pay(&bob, &alice, 1_000).await;
    let whole = last_asked();
    assert!(whole >= 5, "{whole}");

    pay(&bob, &alice, 1_000).await;
    assert_eq!(last_asked(), 2);
    let calls = proxy.calls("GetVtxoChain");
    alice.send(&exact(sandbox.client().await.address(), 1_500)).await;
    assert_eq!((alice.checked_balance().spendable_sat, proxy.calls("GetVtxoChain")), (500, calls));

    alice.send(&max(sandbox.client().await.address())).await;
    alice.sync().await;
    pay(&bob, &alice, 1_000).await;
    assert_eq!(last_asked(), whole + 4);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_coin_follows_its_commitment_and_expires_by_it() {
    let Some(sandbox) = Sandbox::builder().needs_builtin("follow a reorganisation").start().await
    else {
        return;
    };
    let (proxy, alice) = User::behind_proxy(&sandbox).await;
    let request = alice.ask(Some(9_000));
    sandbox.faucet(&request.ark_address, 9_000).await;
    alice.sync_until("it is verified", |balance| balance.spendable_sat == 9_000).await;
    assert_eq!(alice.only_coin().verification, Some(Verification::Unconfirmed));

    proxy.responses("GetVtxos").rewrite(|listing: &mut GetVtxosResponse| {
        listing.vtxos.iter_mut().for_each(|vtxo| vtxo.expires_at += 90 * 86_400);
    });
    let block = sandbox.mine(1).await;
    alice.sync().await;
    let coin = alice.only_coin();
    let mined_at =
        sandbox.esplora(&format!("/blocks/{}", block.height)).await[0]["timestamp"].as_u64();
    assert_eq!(
        (coin.verification, coin.expires_at),
        (Some(Verification::Verified), mined_at.map(|at| at + 604_672))
    );

    sandbox.reorg(1, true).await;
    alice.sync().await;
    let coin = alice.only_coin();
    assert_eq!(
        (coin.state, coin.problem.unwrap().code.as_str()),
        (CoinState::Unverified, "commitment_unknown")
    );
    assert_eq!(alice.request(request.id).unwrap().status, RequestStatus::Pending);
    assert_eq!(alice.checked_balance().unverified_sat, 9_000);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_coin_whose_history_is_withheld_counts_once_it_is_renewed() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, alice) = User::behind_proxy(&sandbox).await;
    proxy.responses("GetVirtualTxs").rewrite(|reply: &mut GetVirtualTxsResponse| reply.txs.clear());
    let request = alice.ask(Some(9_000));
    sandbox.faucet(&request.ark_address, 9_000).await;
    alice.sync_until("it shows", |balance| balance.unverified_sat == 9_000).await;
    alice.sync().await;
    assert!(
        matches!(&alice.notices()[..], [Notice::Unverified { amount_sat: 9_000, problem }] if problem.code == "history_withheld")
    );
    assert!(matches!(&alice.events().await[..], [EventKind::Unverified { amount_sat: 9_000, .. }]));
    assert_eq!(alice.request(request.id).unwrap().status, RequestStatus::Pending);
    assert_eq!(alice.refusal(&max(alice.address())).await.code(), "insufficient_funds");

    alice.renew_all().await;
    assert_eq!((alice.checked_balance().settled_sat, alice.notices()), (9_000, vec![]));
    assert_eq!(alice.request(request.id).unwrap().status, RequestStatus::Paid);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_payment_waits_for_an_explorer_to_vouch_for_it() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let explorer = EsploraProxy::start(sandbox.esplora_url()).await;
    let alice = User::with(&servers(sandbox.operator_url(), explorer.url())).await;
    explorer.fail("", usize::MAX);
    alice.fund(&sandbox, 9_000).await;
    assert_eq!(alice.only_coin().problem.unwrap().code, "unreachable");
    assert_eq!(
        (alice.checked_balance().spendable_sat, alice.entries()[0].status),
        (0, Status::Pending)
    );

    explorer.clear();
    alice.sync().await;
    assert_eq!(
        (alice.checked_balance().spendable_sat, alice.entries()[0].status),
        (9_000, Status::Completed)
    );
}

#[tokio::test(flavor = "multi_thread")]
async fn a_history_that_has_grown_too_costly_is_cut_short_by_a_renewal() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (alice, bob) = (User::new(&sandbox).await, sandbox.client().await);
    alice.fund(&sandbox, 100_000).await;
    let is_due = || alice.only_coin().renews_at.unwrap() <= alice.snapshot().unwrap().now;
    let mut payments = 0;
    while !is_due() {
        alice.send(&exact(bob.address(), 400)).await;
        payments += 1;
    }
    assert!((20..=25).contains(&payments), "{payments}");
    let before = alice.only_coin().exit_fee_sat.unwrap();
    alice.sync_until("it is renewed", |balance| balance.settled_sat > 0).await;
    assert!(alice.only_coin().exit_fee_sat.unwrap() < before / 10);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_check_that_failed_under_a_clock_that_was_ahead_is_soon_tried_again() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, alice) = User::behind_proxy(&sandbox).await;
    alice.set_clock_offset(86_400).unwrap();
    proxy.requests("GetVtxoChain").fail(tonic::Status::invalid_argument("not now"));
    alice.run_in_background();
    sandbox.faucet(alice.address(), 20_000).await;
    let has_failed = async || alice.coins().unwrap().iter().any(|coin| coin.problem.is_some());
    eventually("the check fails", has_failed).await;

    proxy.clear();
    alice.set_clock_offset(0).unwrap();
    eventually("it is verified", async || alice.checked_balance().spendable_sat == 20_000).await;
}
