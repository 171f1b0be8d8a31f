use ararat_core::{Amount, Error, view::*};
use ararat_tests::{Proxy, Sandbox, eventually};
use ararat_wire::ark::GetInfoResponse;

use crate::support::*;

#[tokio::test(flavor = "multi_thread")]
async fn sends_in_quick_succession_each_arrive_once() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (alice, bob) = (User::new(&sandbox).await, User::new(&sandbox).await);
    alice.fund(&sandbox, 100_000).await;
    for round in 1..=10 {
        alice.send(&exact(bob.address(), round * 1_000)).await;
    }
    assert_eq!(alice.checked_balance().spendable_sat, 45_000);
    bob.sync_until("all ten arrive", |b| b.preconfirmed_sat == 55_000).await;
    alice.sync().await;
    assert_eq!((alice.entries().len(), bob.entries().len()), (11, 10));

    let first = alice.history(&HistoryQuery { limit: 4, ..HistoryQuery::default() }).unwrap();
    let rest = HistoryQuery { before: Some(first[3].id), ..HistoryQuery::default() };
    assert_eq!(first[0].amount_sat, 10_000);
    assert_eq!([first, alice.history(&rest).unwrap()].concat(), alice.entries());
}

#[tokio::test(flavor = "multi_thread")]
async fn one_payment_pays_many_and_is_one_row() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (alice, bob, carol) =
        (User::new(&sandbox).await, User::new(&sandbox).await, User::new(&sandbox).await);
    alice.fund(&sandbox, 20_000).await;
    let recipients = vec![
        Recipient { destination: bob.ask(Some(3_000)).uri, amount: SendAmount::Requested },
        Recipient { destination: bob.address(), amount: SendAmount::Exact { sat: 4_000 } },
        Recipient { destination: carol.address(), amount: SendAmount::Max },
    ];
    let entry = alice
        .send(&Order { recipients, label: Some("Wages'); --".into()), ..Order::default() })
        .await;
    assert_eq!(
        (entry.recipients.len(), entry.amount_sat, alice.checked_balance().total_sat),
        (3, 20_000, 0)
    );
    bob.sync_until("Bob is paid", |b| b.total_sat == 7_000).await;
    carol.sync_until("Carol is paid", |b| b.total_sat == 13_000).await;

    let found = |text: &str| {
        alice
            .history(&HistoryQuery { search: Some(text.into()), ..HistoryQuery::default() })
            .unwrap()
    };
    assert_eq!(found("wages')"), [entry]);
    assert_eq!(found("%"), []);
}

#[tokio::test(flavor = "multi_thread")]
async fn the_soonest_expiry_is_spent_first_unless_coins_are_chosen() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (alice, bob) = (User::new(&sandbox).await, sandbox.client().await);
    let old = alice.fund(&sandbox, 5_000).await.to_string();
    let renewed = alice.fund(&sandbox, 9_000).await.to_string();
    alice.renew(&[renewed], 0).await.unwrap();
    let fresh =
        alice.coins().unwrap().into_iter().find(|coin| coin.state == CoinState::Settled).unwrap();

    assert_eq!(
        alice.quote(&exact(bob.address(), 1_000)).await.unwrap().coins,
        std::slice::from_ref(&old)
    );
    alice.send(&Order { coins: vec![fresh.outpoint.clone()], ..exact(bob.address(), 9_000) }).await;
    assert_eq!(alice.only_coin().outpoint, old);
    let again = Order { coins: vec![fresh.outpoint], ..exact(bob.address(), 1_000) };
    assert!(matches!(alice.refusal(&again).await, Error::CoinUnusable { .. }));
}

#[tokio::test(flavor = "multi_thread")]
async fn bad_orders_name_their_cause_and_lose_nothing() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (alice, bob) = (User::new(&sandbox).await, sandbox.client().await.address());
    alice.fund(&sandbox, 5_000).await;
    let foreign = ararat_protocol::ArkAddress { signer: bob.output_key, ..bob };

    let short = Error::InsufficientFunds { needed_sat: 5_001, available_sat: 5_000 };
    assert_eq!(alice.refusal(&exact(bob, 5_001)).await, short);
    assert_eq!(alice.refusal(&exact(bob, 0)).await, Error::AmountTooSmall { min_sat: 330 });
    assert_eq!(alice.refusal(&exact(bob, u64::MAX)).await.code(), "amount_too_large");
    assert_eq!(
        alice.refusal(&Order::to(bob.to_string(), SendAmount::Requested)).await,
        Error::AmountMissing
    );
    assert_eq!(alice.refusal(&exact(foreign, 1_000)).await, Error::OtherOperator);
    let nobody = alice.refusal(&exact("alice@example.com", 1_000)).await;
    assert_eq!(nobody.code(), "link_unreachable");
    assert_eq!(alice.refusal(&Order::default()).await, Error::NoRecipient);

    let either = format!("bitcoin:{}?ark={foreign}", onchain_address(&sandbox).await);
    assert_eq!(alice.quote(&exact(either, 1_000)).await.unwrap().route, Route::Onchain);

    let quote = alice.quote(&exact(bob, 1_000)).await.unwrap();
    alice.complete(&quote).await;
    assert_eq!(alice.pay(quote.id).await.unwrap_err(), Error::QuoteExpired);
    assert_eq!(alice.checked_balance().spendable_sat, 4_000);
}

#[tokio::test(flavor = "multi_thread")]
async fn paying_oneself_changes_nothing_but_pays_the_request() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let alice = User::new(&sandbox).await;
    alice.fund(&sandbox, 5_000).await;
    let request = alice.ask(Some(2_000));
    alice.send(&Order::to(&request.uri, SendAmount::Requested)).await;
    assert_eq!(alice.checked_balance().total_sat, 5_000);
    alice.sync().await;
    assert_eq!((alice.checked_balance().total_sat, alice.entries().len()), (5_000, 3));
    assert_eq!(alice.request(request.id).unwrap().status, RequestStatus::Paid);
}

#[tokio::test(flavor = "multi_thread")]
async fn an_onchain_payment_confirms_with_and_without_change() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (alice, address) = (User::new(&sandbox).await, onchain_address(&sandbox).await);
    alice.fund(&sandbox, 50_000).await;
    let entry = alice.send(&exact(&address, 20_000)).await;
    assert_eq!((entry.kind, alice.checked_balance().settled_sat), (EntryKind::Withdrawal, 30_000));
    sandbox.mine(1).await;
    let status = sandbox.esplora(&format!("/tx/{}/status", entry.txid.unwrap())).await;
    assert_eq!(status["confirmed"], true);

    alice.send(&max(&address)).await;
    alice.sync().await;
    let mut paid = onchain_values(&sandbox, &address).await;
    paid.sort_unstable();
    assert_eq!((paid, alice.checked_balance().total_sat), (vec![20_000, 30_000], 0));
}

#[tokio::test(flavor = "multi_thread")]
async fn b3_more_coins_than_fit_are_split_for_renewal_and_named_for_a_send() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (payer, alice) = (User::new(&sandbox).await, User::new(&sandbox).await);
    payer.fund(&sandbox, 100_000).await;
    let address = alice.address();
    let recipients = (0..100).flat_map(|_| exact(&address, 1_000).recipients).collect();
    payer.send(&Order { recipients, ..Order::default() }).await;
    alice.sync_until("a hundred coins arrive", |b| b.total_sat == 100_000).await;

    let Error::TooManyCoins { max_sat } = alice.refusal(&max(payer.address())).await else {
        panic!()
    };
    assert_eq!(
        alice.refusal(&exact(payer.address(), 99_000)).await,
        Error::TooManyCoins { max_sat }
    );
    assert_eq!(alice.quote(&exact(payer.address(), max_sat)).await.unwrap().amount_sat, max_sat);

    assert_eq!(alice.renew_all().await.coins.len(), 100);
    assert_eq!((alice.checked_balance().settled_sat, alice.coins().unwrap().len()), (100_000, 3));
    alice.send(&max(payer.address())).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn b3_the_largest_send_that_is_offered_goes_through() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (payer, alice) = (User::new(&sandbox).await, User::new(&sandbox).await);
    payer.fund(&sandbox, 100_000).await;
    let recipients = (0..100).flat_map(|_| exact(alice.address(), 1_000).recipients).collect();
    payer.send(&Order { recipients, ..Order::default() }).await;
    alice.sync_until("a hundred coins arrive", |b| b.total_sat == 100_000).await;
    let Error::TooManyCoins { max_sat } = alice.refusal(&max(payer.address())).await else {
        panic!()
    };
    alice.send(&exact(payer.address(), max_sat)).await;
    assert_eq!(alice.checked_balance().spendable_sat, 100_000 - max_sat);
}

#[tokio::test(flavor = "multi_thread")]
async fn b5_a_coin_in_renewal_is_not_also_sent() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (proxy, alice) = User::behind_proxy(&sandbox).await;
    let bob = sandbox.client().await;
    alice.fund(&sandbox, 5_000).await;
    alice.fund(&sandbox, 5_000).await;
    let quote = alice.quote(&exact(bob.address(), 2_000)).await.unwrap();

    let mut registering = proxy.requests("RegisterIntent").pause();
    let (wallet, quoted) = (alice.wallet.clone(), quote.coins.clone());
    let renewal = tokio::spawn(async move { wallet.renew(&quoted, 0).await });
    registering.reached().await;
    assert_eq!(
        alice.refusal(&exact(bob.address(), 7_000)).await,
        Error::CoinsBusy { busy_sat: 5_000 }
    );
    assert_eq!(alice.complete(&quote).await.status, Status::Completed);

    registering.release();
    renewal.await.unwrap().unwrap();
    let balance = alice.checked_balance();
    assert_eq!((balance.settled_sat, balance.preconfirmed_sat), (5_000, 3_000));
    assert_eq!(bob.balance().await.unwrap(), Amount::from_sat(2_000));
}

#[tokio::test(flavor = "multi_thread")]
async fn b7_dust_change_is_avoided_or_refused_with_a_workable_amount() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let (alice, bob) = (User::new(&sandbox).await, sandbox.client().await.address());
    alice.fund(&sandbox, 5_000).await;
    let expected = Error::ChangeTooSmall { change_sat: 100, reduce_by_sat: 230 };
    assert_eq!(alice.refusal(&exact(bob, 4_900)).await, expected);
    assert_eq!(alice.refusal(&exact(onchain_address(&sandbox).await, 4_900)).await, expected);
    assert!(alice.quote(&exact(bob, 4_900 - 230)).await.is_ok());

    alice.fund(&sandbox, 1_000).await;
    alice.send(&exact(bob, 4_900)).await;
    assert_eq!(alice.only_coin().amount_sat, 1_100);
}

#[tokio::test(flavor = "multi_thread")]
async fn b7_sub_dust_is_shown_apart_and_merged_at_the_next_renewal() {
    let Some(sandbox) = Sandbox::builder().vtxo_min_amount(1).start().await else { return };
    let (alice, bob) = (User::new(&sandbox).await, User::new(&sandbox).await);
    alice.fund(&sandbox, 5_000).await;
    alice.send(&exact(bob.address(), 100)).await;
    let quote = alice.quote(&exact(bob.address(), 4_850)).await.unwrap();
    assert_eq!(quote.warnings, [Warning::SubDustChange { change_sat: 50 }]);
    alice.complete(&quote).await;
    alice.sync().await;
    assert_eq!(alice.checked_balance().sub_dust_sat, 50);
    assert_eq!(alice.renew(&[], 0).await.unwrap_err(), Error::NothingToRenew);

    bob.sync_until("both arrive", |b| (b.sub_dust_sat, b.spendable_sat) == (100, 4_850)).await;
    bob.renew_all().await;
    assert_eq!(bob.checked_balance().settled_sat, 4_950);

    // Sub-dust that adds up to a coin is recovered unasked.
    bob.send(&exact(alice.address(), 300)).await;
    alice.sync_until("the dust is merged", |b| b.settled_sat == 350).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_send_with_the_operator_away_locks_nothing() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let mut alice = User::new(&sandbox).await;
    let bob = sandbox.client().await.address();
    alice.fund(&sandbox, 5_000).await;
    alice.restart().await;
    sandbox.outage("operator", true).await;
    assert_eq!(alice.refusal(&exact(bob, 1_000)).await.code(), "unreachable");
    assert_eq!(alice.checked_balance().spendable_sat, 5_000);
    sandbox.outage("operator", false).await;
    eventually("it answers again", async || alice.refresh().await.is_ok()).await;
    alice.send(&exact(bob, 1_000)).await;
}

#[tokio::test(flavor = "multi_thread")]
async fn an_operators_upper_limit_splits_a_renewal() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let proxy = Proxy::start(sandbox.operator_url()).await;
    proxy.responses("GetInfo").rewrite(|info: &mut GetInfoResponse| info.vtxo_max_amount = 6_000);
    let alice = User::with(&servers(proxy.url(), sandbox.esplora_url())).await;
    alice.fund(&sandbox, 4_000).await;
    alice.fund(&sandbox, 4_000).await;
    assert_eq!(
        alice.refusal(&max(alice.address())).await,
        Error::AmountTooLarge { max_sat: 6_000 }
    );
    alice.renew_all().await;
    assert_eq!((alice.checked_balance().settled_sat, alice.coins().unwrap().len()), (8_000, 2));
}

#[tokio::test(flavor = "multi_thread")]
async fn a_payment_that_needs_no_forfeit_is_not_called_failed_for_an_explorers_hiccup() {
    let Some(sandbox) = Sandbox::builder().vtxo_min_amount(1).start().await else { return };
    let explorer = ararat_tests::EsploraProxy::start(sandbox.esplora_url()).await;
    let alice = User::with(&servers(sandbox.operator_url(), explorer.url())).await;
    for _ in 0..3 {
        alice.fund(&sandbox, 300).await;
    }
    let address = onchain_address(&sandbox).await;
    explorer.fail("/hex", 1);
    alice.send(&max(&address)).await;
    assert_eq!(
        (onchain_values(&sandbox, &address).await, alice.checked_balance().total_sat),
        (vec![900], 0)
    );
}
